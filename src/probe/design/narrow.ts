import { isSplit, type LaneParts, wiresOf } from '../../demux/split/lane.js';
import type { Channel } from '../../ingest/capture.js';
import { LANE_PINS, type Label } from '../labels.js';
import { opcodeMeter } from '../opcodes.js';
import { type Pair, rankPairs } from '../pairs.js';
import { type Candidates, type Chosen, chosenTrace, type Scene } from '../scene.js';
import type { Trace } from '../traces.js';
import { courseOf, type NamedBus } from './named-buses.js';
import { type Scope, withRole } from './scopes.js';
import { isActiveLow, splitTrace } from './sides.js';

const PAIRS_TRIED = 16;

const relabelled = (trace: Trace, pin: Label['pin']): Trace => ({
  ...trace,
  label: { pin, weight: pin ? Math.max(trace.label.weight, 2) : 0, name: trace.label.name },
});

const givenLanes = ({ chosen }: Scene): Channel[] => LANE_PINS.flatMap((pin) => chosen[pin] ?? []);
export const givesLanes = (scene: Scene): boolean => givenLanes(scene).length > 0;

function traceOf({ traces }: Scene, wire: Channel): Trace {
  return traces.find(({ channel }) => channel === wire) as Trace;
}

/** The buses that agree with `--map`, so that their other pins may complete it. */
export function agreeing(buses: readonly NamedBus[], scene: Scene): readonly NamedBus[] {
  const isLaneOf = ({ lanes }: NamedBus, given: Channel) =>
    lanes.some((lane) => lane && isSplit(lane.channel) === isSplit(given) && lane.channel.slot === given.slot);
  const open = buses.filter((bus) => givenLanes(scene).every((given) => isLaneOf(bus, given)));
  const cs = chosenTrace(scene, 'cs');
  if (!cs) return open;
  const own = open.filter(({ selects }) => selects.includes(cs));
  const alike = open.filter(({ selects }) => selects.some((select) => courseOf(select) === courseOf(cs)));
  return [own, alike].find((some) => some.some(({ lanes }) => lanes.length > 0)) ?? (own.length > 0 ? own : open);
}

export function pinsOf({ scope, selects, clocks, lanes }: NamedBus): Candidates {
  const namesClock = (trace: Trace) => withRole(scope, 'clock').some((signal) => signal.trace === trace);
  const others = () =>
    [...new Set(scope.signals.filter(({ name }) => !name || name.role === 'lane').map(({ trace }) => trace))].filter(
      (trace) => !selects.includes(trace) && !clocks.includes(trace),
    );
  return {
    selects: selects.map((trace) => relabelled(trace, 'cs')),
    clocks: clocks.map((trace) => relabelled(trace, namesClock(trace) ? 'clk' : null)),
    lanes:
      lanes.length > 0 ? lanes.flatMap((trace, lane) => (trace ? relabelled(trace, LANE_PINS[lane]) : [])) : others(),
  };
}

/** Where `--map` gives lanes that no names go with, only their own vector's bits and the pads beside them may join. */
export function besideMap(scene: Scene, scopes: readonly Scope[], bus: NamedBus | undefined): Candidates {
  const given = givenLanes(scene);
  const lanes = scopes.flatMap(({ signals }) => {
    const own = signals.filter(({ trace }) => given.includes(trace.channel));
    const vectors = own.every(({ vector }) => vector === own[0].vector) && own[0]?.width <= 4 ? own[0].vector : null;
    const joins = signals.filter(({ trace, vector }) =>
      vectors ? vector === vectors : trace.floats && trace.edgesNs.length > 0,
    );
    return own.length === given.length ? joins.map(({ trace }) => trace) : [];
  });
  const { selects, clocks } = bus ? pinsOf(bus) : { selects: scene.traces, clocks: scene.traces };
  return { selects, clocks, lanes: [...new Set(lanes)] };
}

/** The /CS and clock under which this IO0 is likeliest to carry opcodes. */
function pairFor(scene: Scene, { selects, clocks }: Candidates, io0: Trace): Pair | undefined {
  const [cs, clk] = [chosenTrace(scene, 'cs'), chosenTrace(scene, 'clk')];
  const promise = (pair: Pair) => pair.score + opcodeMeter(pair, scene.setup.identity)(io0);
  const pairs = cs === null ? [] : rankPairs(cs ? [cs] : selects, clk ? [clk] : clocks).slice(0, PAIRS_TRIED);
  return pairs.sort((a, b) => promise(b) - promise(a)).at(0);
}

/** The lanes that `--map` splits, each with its enable's active level. */
function givenSplits(scene: Scene, scopes: readonly Scope[], pins: Candidates): Map<string, Trace> {
  const parts = LANE_PINS.map((pin): LaneParts | undefined => {
    const channel = scene.chosen[pin];
    return isSplit(channel) ? channel.parts : undefined;
  });
  const enable = parts.find((each) => each?.enable)?.enable;
  let activeLow = false;
  if (enable) {
    const pair = parts[0]?.enable && pairFor(scene, pins, traceOf(scene, parts[0].output));
    const named = scopes.flatMap((scope) => withRole(scope, 'lane')).find(({ trace }) => trace.channel === enable);
    const io1 = scene.chosen.io1 && traceOf(scene, parts[1]?.input ?? scene.chosen.io1);
    const answer = io1 ?? pins.lanes.find(({ label }) => label.pin === 'io1');
    // Only IO0's enable is on in every opcode, and the others are taken to work like it.
    activeLow = isActiveLow(traceOf(scene, enable), named?.name.activeLow, answer, pair);
  }
  return new Map(
    parts.flatMap((each, lane) => {
      if (!each) return [];
      const settled = { ...each, activeLow: each.activeLow ?? activeLow };
      return [[LANE_PINS[lane], splitTrace(lane, traceOf(scene, each.output), traceOf(scene, each.input), settled)]];
    }),
  );
}

/** The scene with only these channels and the user's, so that no search can leave them. */
export function narrowScene(scene: Scene, scopes: readonly Scope[], pins: Candidates): Scene {
  const splits = givenSplits(scene, scopes, pins);
  const chosen: Chosen = {
    ...scene.chosen,
    ...Object.fromEntries([...splits].map(([pin, { channel }]) => [pin, channel])),
  };
  const wires = Object.values(chosen).flatMap((channel) => (channel ? wiresOf(channel).slice(0, 2) : []));
  const isFree = ({ channel }: Trace) => wiresOf(channel).every((wire) => !wires.includes(wire));
  const given = scene.traces.filter(({ channel }) => Object.values(chosen).includes(channel));
  const on = (pin: 'cs' | 'clk', traces: readonly Trace[]) =>
    chosen[pin] === undefined ? traces.filter(isFree) : given.filter(({ channel }) => channel === chosen[pin]);
  const isOpen = ({ label }: Trace) => LANE_PINS.every((pin) => label.pin !== pin || chosen[pin] !== null);
  const set = {
    selects: on('cs', pins.selects),
    clocks: on('clk', pins.clocks),
    lanes: pins.lanes.filter((trace) => isFree(trace) && isOpen(trace)),
  };
  const traces = [...new Set([...given, ...splits.values(), ...set.selects, ...set.clocks, ...set.lanes])];
  return {
    ...scene,
    chosen,
    traces,
    pinSets: set.selects.some(({ label }) => label.pin === 'cs') ? [set] : [],
    named: set,
  };
}
