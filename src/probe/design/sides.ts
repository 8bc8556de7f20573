import { type LaneParts, splitLane } from '../../demux/split/lane.js';
import { clocksIn, firstRise, type Pair, windowEdges } from '../pairs.js';
import { edgesUntil, isHighAfter, type Trace } from '../traces.js';
import type { Group, LaneGroup, Wires } from './lane-groups.js';

interface Enable {
  readonly wires: Wires;
  readonly activeLow: boolean;
}

/** In how many frames a wire moves during the first eight clocks, which are nearly always the host's. */
function openings(trace: Trace | undefined, { clk, windows }: Pair): number {
  if (!trace) return 0;
  return windows.filter((window) => {
    const clocks = Math.min(clocksIn(clk, window), 8);
    const first = firstRise(clk, window);
    return clocks > 1 && edgesUntil(trace, clk.edgesNs[first + 2 * clocks - 2]) > edgesUntil(trace, clk.edgesNs[first]);
  }).length;
}

/** Whether the names are from the other end of the bus than they seem: the host speaks first. */
const isTurned = (host: Trace | undefined, chip: Trace | undefined, pair: Pair | undefined): boolean =>
  pair !== undefined && openings(chip, pair) > 2 * openings(host, pair);

/** Whether an enable is low as most frames open; undefined if none does. */
function opensLow(enable: Trace, { clk, windows }: Pair): boolean | undefined {
  const timesNs = windows.flatMap((window) => (clocksIn(clk, window) > 1 ? clk.edgesNs[firstRise(clk, window)] : []));
  const low = timesNs.filter((timeNs) => !isHighAfter(enable, edgesUntil(enable, timeNs)));
  return timesNs.length > 0 ? low.length > timesNs.length / 2 : undefined;
}

/**
 * An enable's active level is the one that it has during opcodes. Its name overrules that only where the chip never
 * answers, since an enable that is the wrong way round is then the bug.
 */
export function isActiveLow(
  enable: Trace,
  byName: boolean | undefined,
  answer: Trace | undefined,
  pair?: Pair,
): boolean {
  const seen = pair && opensLow(enable, pair);
  const isAnswered = pair && answer && windowEdges(answer, pair) > 0;
  return (isAnswered ? (seen ?? byName) : (byName ?? seen)) ?? false;
}

/** The probe follows the part that carries a single-lane frame. */
export function splitTrace(lane: number, output: Trace, input: Trace, parts: LaneParts): Trace {
  return { ...(lane === 1 ? input : output), floats: false, channel: splitLane(parts) };
}

/** The first of these that is connected, and isn't tied off against its name. */
function pickEnable(enables: readonly Group[], answer: Trace | undefined, pair?: Pair): Enable | null {
  for (const { name, wires } of enables) {
    const [first] = wires;
    if (!first || first.floats) continue;
    const activeLow = isActiveLow(first, name.activeLow, answer, pair);
    if (first.edgesNs.length > 0 || activeLow === (name.activeLow ?? activeLow)) return { wires, activeLow };
  }
  return null;
}

/** A group's wires as IO0-3, with the host's side and the chip's told apart by the frames of `pair`. */
export function wireLanes(group: LaneGroup, pair: Pair | undefined): Wires {
  if (group.kind === 'pads') {
    const [io0, io1, io2, io3] = group.wires;
    // Only a chip has /WP or /HOLD.
    const turns = group.name.isTurnable && !io2 && !io3 && isTurned(io0, io1, pair);
    return turns ? [io1, io0] : group.wires;
  }
  // In a flash model's scope, the input is the host's, and the enable is the chip's.
  const turned = isTurned(group.outputs[0], group.inputs[0], pair);
  const [outputs, inputs] = turned ? [group.inputs, group.outputs] : [group.outputs, group.inputs];
  return joinSides(outputs, inputs, turned ? null : pickEnable(group.enables, inputs[1], pair));
}

/** A lane that lacks a side is left out, unless the other is all that single-lane commands need. */
export function joinSides(outputs: Wires, inputs: Wires, enable: Enable | null): Wires {
  return outputs.map((output, lane) => {
    const input = inputs[lane];
    if (!output || !input || output === input) return [output, input][lane];
    const wire = enable?.wires[lane]?.channel;
    const parts = { output: output.channel, input: input.channel, enable: wire, activeLow: wire && enable?.activeLow };
    return splitTrace(lane, output, input, parts);
  });
}
