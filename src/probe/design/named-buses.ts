import { isGated, rankPairs, scorePair } from '../pairs.js';
import { edgesUntil, isHighAfter, type Trace } from '../traces.js';
import { distance, type LaneGroup, laneGroupsOf, type Wires } from './lane-groups.js';
import { isBusWord } from './names.js';
import { type Scope, withRole } from './scopes.js';
import { wireLanes } from './sides.js';

/** The signals of one scope that are named as one bus. */
export interface NamedBus {
  readonly scope: Scope;
  /** Several, where chips share the bus. */
  readonly selects: readonly Trace[];
  /** Several, where the names leave it open. */
  readonly clocks: readonly Trace[];
  /** Empty where no names give the lanes. */
  readonly lanes: Wires;
  /** The names are a serial bus's, and could not as well be a memory's or a register's. */
  readonly isSure: boolean;
  /** Highest for what is likeliest to be at the chip's pins. */
  readonly rank: number;
}

/** Names that are this much further from the lanes' than the nearest are something else's. */
const NEAR = 0.5;
/** What each step of doubt in a clock's name counts as. */
const CLOCK_DOUBT = 0.6;

function nearest<T>(items: readonly T[], gap: (item: T) => number): [T[], number] {
  const least = Math.min(...items.map(gap));
  return [items.filter((item) => gap(item) <= least + NEAR).sort((a, b) => gap(a) - gap(b)), least];
}

/** Another chip's select is high whenever this one falls, which an inner copy of it is not. */
function takesTurns(other: Trace, cs: Trace): boolean {
  const lowsNs = cs.edgesNs.slice(0, 64).flatMap((timeNs, edge, all) => {
    const isFrame = !isHighAfter(cs, edge + 1) && edge + 1 < all.length;
    return isFrame ? (timeNs + all[edge + 1]) / 2 : [];
  });
  return lowsNs.length > 0 && lowsNs.every((timeNs) => isHighAfter(other, edgesUntil(other, timeNs)));
}

function selectsFor(scope: Scope, family: readonly string[]): [Trace[], number] {
  const named = withRole(scope, 'select');
  const [near, gap] = nearest(named, ({ name }) => distance(name.family, family));
  const shares = named.filter(({ trace, name }) => !name.isDerived && near.every((cs) => takesTurns(trace, cs.trace)));
  return [[...new Set([...near, ...shares].map(({ trace }) => trace))], gap];
}

/** A plain `clk` that rests between frames is the bus's. One that runs free may be, or else the system's. */
function clocksFor(scope: Scope, family: readonly string[], selects: readonly Trace[]): [Trace[], number] {
  const named = withRole(scope, 'clock');
  const [near, gap] = nearest(named, ({ name }) => distance(name.family, family) + CLOCK_DOUBT * name.doubt);
  if (near.length > 0 && near[0].name.doubt < 2 && gap < 1.2) return [near.map(({ trace }) => trace), gap];
  const rests = ({ trace }: { trace: Trace }) =>
    trace.edgesNs.length >= 16 && rankPairs(selects, [trace]).some(isGated);
  const resting = near.filter(rests);
  const unnamed = () => scope.signals.filter(({ name, vector }) => !name && !vector).filter(rests);
  const clocks = resting.length > 0 ? resting : [...named, ...unnamed()];
  return [[...new Set(clocks.map(({ trace }) => trace))], resting.length > 0 ? gap - CLOCK_DOUBT : Math.min(gap, 3)];
}

function busOf(scope: Scope, group: LaneGroup | null, family: readonly string[]): NamedBus[] {
  const [selects, selectGap] = selectsFor(scope, family);
  if (selects.length === 0) return [];
  const [clocks, clockGap] = clocksFor(scope, family, selects);
  const isSerial = clockGap < 1.2;
  if (clocks.length === 0 || (!group && !isSerial)) return [];
  const pair = rankPairs(selects, clocks).at(0) ?? scorePair(selects[0], clocks[0]);
  const lanes = group ? wireLanes(group, pair) : [];
  const floats = lanes.some((lane) => lane?.floats);
  const isPads = group?.kind === 'pads' && (group.name.isSure || floats);
  const isSure = group !== null && selectGap < 1 && (group.name.isSure || isSerial);
  const rank =
    (isPads ? 4 : group?.kind === 'split' ? 2.5 : group ? 1 : 0) +
    Number(floats) +
    Math.min(lanes.filter(Boolean).length, 4) +
    (family.some(isBusWord) ? 0.25 : 0) -
    // `io0_delayed` and `xfer_io0` are inner signals.
    (family.some((word) => !isBusWord(word) && !/^\d/.test(word)) ? 0.5 : 0) -
    2 * Math.floor(selectGap) -
    clockGap / 4 -
    0.4 * (scope.path.split('.').length - 1);
  return [{ scope, selects, clocks, lanes, isSure, rank }];
}

function busesIn(scope: Scope): NamedBus[] {
  const selects = withRole(scope, 'select').filter(({ name }) => !name.isDerived);
  if (selects.length === 0) return [];
  const families = new Map(selects.map(({ name }) => [name.family.join(), name.family]));
  return [
    ...laneGroupsOf(scope).flatMap((group) => busOf(scope, group, group.name.family)),
    ...[...families.values()].flatMap((family) => busOf(scope, null, family)),
  ];
}

/** Equal for wires that move alike, as a signal does in each scope that it passes through. */
export const courseOf = (trace: Trace | undefined): string =>
  trace ? `${trace.startsHigh} ${trace.edgesNs.length} ${trace.edgesNs.reduce((sum, timeNs) => sum + timeNs, 0)}` : '';

/** Every set of signals that is named as a bus, the likeliest to be a chip's pins first. */
export function findNamedBuses(scopes: readonly Scope[]): NamedBus[] {
  return scopes.flatMap(busesIn).sort((a, b) => b.rank - a.rank);
}
