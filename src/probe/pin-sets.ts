import { LANE_PINS, type Label, labelChannel, wideVectors } from './labels.js';
import type { Trace } from './traces.js';

/** The channels of one scope that are named as a flash chip's pins. */
export interface PinSet {
  readonly selects: readonly Trace[];
  /** Empty where the only name is a plain `clk`, which may be the system's. */
  readonly clocks: readonly Trace[];
  readonly lanes: readonly Trace[];
}

type Named = readonly [trace: Trace, label: Label];

/** Micron's and ST's datasheets call the chip select S and the clock C, which mean that only beside named lanes. */
function letterLabel(name: string): Label | null {
  const letter = /(?:^|\.)[/n]?([SC])(?:#|_[nN]?)?$/.exec(name)?.[1];
  return letter ? { pin: letter === 'S' ? 'cs' : 'clk', weight: 2, name } : null;
}

function setOf(named: readonly Named[]): PinSet[] {
  const on = (pin: Label['pin'], leastWeight: number) =>
    named.flatMap(([trace, label]) => (label.pin === pin && label.weight >= leastWeight ? [trace] : []));
  const isFull =
    on('cs', 2).length > 0 && on('clk', 1).length > 0 && on('io0', 2).length > 0 && on('io1', 2).length > 0;
  const lanes = LANE_PINS.flatMap((pin) => on(pin, 2));
  // Beside an `sclk`, a plain `clk` is the system's.
  const serial = named.filter(
    ([, { pin, weight, name }]) => pin === 'clk' && weight >= 2 && !/\.cl(oc)?k$/i.test(name),
  );
  const clocks = serial.length > 0 ? serial.map(([trace]) => trace) : on('clk', 2);
  return isFull ? [{ selects: on('cs', 2), clocks, lanes: [...new Set(lanes)] }] : [];
}

/** Each scope that names a chip select, a clock and two lanes or more. An analyzer's channels are all one scope. */
export function findPinSets(traces: readonly Trace[]): PinSet[] {
  const wide = wideVectors(traces.map(({ channel }) => channel));
  const scopes = new Map<string, Named[]>();
  for (const trace of traces) {
    const { channel } = trace;
    for (const name of [channel.name, ...channel.aliases]) {
      const label =
        letterLabel(name) ??
        (trace.label.pin === null ? trace.label : labelChannel({ ...channel, name, aliases: [] }, wide));
      if (label.pin === null) continue;
      const scope = name.slice(0, name.lastIndexOf('.') + 1);
      scopes.set(scope, [...(scopes.get(scope) ?? []), [trace, label]]);
    }
  }
  return [...scopes.values()].flatMap(setOf);
}

/** Whether some set has these as its chip select and clock. */
export const namesPair = (sets: readonly PinSet[], cs: Trace, clk: Trace): boolean =>
  sets.some(({ selects, clocks }) => selects.includes(cs) && (clocks.length === 0 || clocks.includes(clk)));
