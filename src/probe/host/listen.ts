import { type BusBlock, CLK, CS, IO0, IO1 } from '../../demux/bus.js';
import type { Trace } from '../traces.js';
import { HostReader } from './reader.js';
import type { Commands, Framing, Sent } from './sent.js';

/** The channels of a single-lane bus. */
export interface Lines {
  readonly cs: Trace;
  readonly clk: Trace;
  readonly io0: Trace;
  readonly io1: Trace | undefined;
}

const MOST_ROWS = 1 << 14;

/** The first edges of these channels as bus words. A clock that runs while /CS is at `idle` is left out. */
function rowsOf({ cs, clk, io0, io1 }: Lines, idle: number): BusBlock {
  const traces = io1 ? [cs, clk, io0, io1] : [cs, clk, io0];
  const masks = [CS, CLK, IO0, IO1];
  const size = Math.min(
    traces.reduce((sum, { edgesNs }) => sum + edgesNs.length, 1),
    MOST_ROWS,
  );
  const rows = { count: 1, timesNs: new Float64Array(size), words: new Uint16Array(size) };
  const next = traces.map(() => 0);
  let word = traces.reduce((levels, { startsHigh }, line) => levels | (startsHigh ? masks[line] : 0), 0);
  rows.words[0] = word;
  for (let before = word; rows.count < size; before = word) {
    let timeNs = Number.POSITIVE_INFINITY;
    for (let line = 0; line < traces.length; line++)
      if (next[line] < traces[line].edgesNs.length) timeNs = Math.min(timeNs, traces[line].edgesNs[next[line]]);
    if (timeNs === Number.POSITIVE_INFINITY) break;
    for (let line = 0; line < traces.length; line++) {
      if (traces[line].edgesNs[next[line]] !== timeNs) continue;
      next[line]++;
      word ^= masks[line];
    }
    const isIdle = (word & CS) === idle && (before & CS) === idle;
    if (isIdle && rows.count > 1 && (rows.words[rows.count - 2] & CS) === idle) rows.count--;
    rows.timesNs[rows.count] = timeNs;
    rows.words[rows.count++] = word;
  }
  return rows;
}

/** The first commands that the host sends on these channels, under a framing. */
export function listen(lines: Lines, framing: Framing, commands: Commands): Sent[] {
  const reader = new HostReader(framing, commands);
  reader.push(rowsOf(lines, { low: CS, high: 0, any: -1 }[framing.selected]));
  return reader.sent;
}
