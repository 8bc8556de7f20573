import { BANK_WIDTH, bankCountOf, bankOf, type Channel, type EdgeBlock, levelBitOf } from '../ingest/capture.js';
import { type Label, labelChannel, wideVectors } from './labels.js';

/** One channel's edges within a stretch. z counts as high, and x as low. */
export interface Trace {
  readonly channel: Channel;
  readonly label: Label;
  startsHigh: boolean;
  /** It is at z at some time. */
  floats: boolean;
  readonly edgesNs: number[];
}

/** The `index` of a channel that the capture doesn't have: a /CS that was made up from the clock's rests. */
export const MADE_UP = -1;
export const isMadeUp = ({ channel }: Trace): boolean => channel.index === MADE_UP;

export function traceChannels(channels: readonly Channel[], { count, timesNs, words, banks }: EdgeBlock): Trace[] {
  const bySlot: (Trace | undefined)[] = [];
  const wide = wideVectors(channels);
  const traces = channels.map((channel) => {
    const trace: Trace = { channel, label: labelChannel(channel, wide), startsHigh: false, floats: false, edgesNs: [] };
    bySlot[channel.slot] = trace;
    return trace;
  });
  const levels: number[] = [];
  const floating = new Int32Array(bankCountOf(channels));
  for (let row = 0; row < count; row++) {
    const bank = banks ? banks[row] : 0;
    const timeNs = timesNs[row];
    let changed = (words[row] ^ (levels[bank] ?? 0)) & 0xffff;
    levels[bank] = words[row];
    floating[bank] |= words[row] & (words[row] >> BANK_WIDTH);
    for (; changed !== 0; changed &= changed - 1) {
      const trace = bySlot[bank * BANK_WIDTH + 31 - Math.clz32(changed & -changed)];
      if (!trace) continue;
      if (timeNs === timesNs[0]) trace.startsHigh = !trace.startsHigh;
      else if (trace.edgesNs[trace.edgesNs.length - 1] === timeNs) trace.edgesNs.pop();
      else trace.edgesNs.push(timeNs);
    }
  }
  for (const trace of traces) trace.floats = (floating[bankOf(trace.channel)] & levelBitOf(trace.channel)) !== 0;
  return traces;
}

/** How many edges come at or before this time. */
export function edgesUntil({ edgesNs }: Trace, timeNs: number): number {
  let low = 0;
  let high = edgesNs.length;
  while (low < high) {
    const middle = (low + high) >> 1;
    if (edgesNs[middle] <= timeNs) low = middle + 1;
    else high = middle;
  }
  return low;
}

export const isHighAfter = (trace: Trace, edges: number): boolean => trace.startsHigh !== (edges % 2 === 1);

/** The period that this share of a channel's first cycles keep to; null if it has none, or too few edges. */
export function periodOf({ edgesNs }: Trace, share: number): number | null {
  const periods = edgesNs
    .slice(2, 402)
    .map((timeNs, edge) => timeNs - edgesNs[edge])
    .sort((a, b) => a - b);
  const usual = periods[periods.length >> 1];
  const regular = periods.filter((period) => Math.abs(period - usual) <= 0.25 * usual).length;
  return periods.length >= 8 && regular >= share * periods.length ? usual : null;
}

/** Best named first, and then nearest the top of a design. */
const byName = (a: Trace, b: Trace): number =>
  b.label.weight - a.label.weight ||
  Number(b.floats) - Number(a.floats) ||
  a.channel.name.split('.').length - b.channel.name.split('.').length;

/** A design carries one signal on many wires; keeps the best named of each. */
export function withoutCopies(traces: readonly Trace[]): Trace[] {
  const kept = new Map<string, Trace[]>();
  return traces.toSorted(byName).filter((trace) => {
    const { edgesNs, startsHigh, label } = trace;
    if (edgesNs.length === 0) return true;
    const key = `${startsHigh} ${edgesNs.length} ${edgesNs.reduce((sum, timeNs) => sum + timeNs)}`;
    const same = kept.get(key) ?? [];
    // Two lanes may well move alike for a while.
    if (same.some((other) => other.label.pin === label.pin || (label.weight < 2 && other.label.weight >= 2)))
      return false;
    kept.set(key, [...same, trace]);
    return true;
  });
}
