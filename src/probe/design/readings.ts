import { isSplit } from '../../demux/split/lane.js';
import { decide, readAsWired } from '../decide.js';
import type { Found } from '../find-bus.js';
import { LANE_PINS } from '../labels.js';
import { clocksIn, type Pair, rankPairs, scorePair } from '../pairs.js';
import { chosenTrace, type Scene } from '../scene.js';
import type { Standing } from '../standing.js';
import { edgesUntil, type Trace } from '../traces.js';
import { courseOf, type NamedBus } from './named-buses.js';
import { narrowScene, pinsOf } from './narrow.js';
import type { Scope } from './scopes.js';
import { unnamedSplits } from './unnamed-splits.js';

/** What one named bus carries. */
export interface Reading {
  readonly bus: NamedBus;
  readonly scene: Scene;
  /** Its likeliest /CS and clock. */
  readonly pair: Pair;
  readonly found: Found | null;
}

const MOST_READ = 12;
/** Buses whose ranks are this close are named equally well. */
const TIE = 0.5;
const STANDINGS: readonly (Standing | undefined)[] = [undefined, 'none', 'plausible', 'meant', 'proven'];

const sureness = ({ found }: Reading) => STANDINGS.indexOf(found?.standing);
const carriesFlash = ({ found }: Reading) => found !== null && found.standing !== 'none';
export const isClocked = ({ clk, windows }: Pair): boolean => windows.some((window) => clocksIn(clk, window) >= 2);
/** Only flash and its kin have four lanes. */
export const isQuad = ({ lanes }: NamedBus): boolean => lanes.filter(Boolean).length === 4;

/** Whether most of a pair's frames begin within a few clocks of an edge of this channel. */
function follows({ clk, windows }: Pair, cs: Trace): boolean {
  const clocked = windows.filter((window) => clocksIn(clk, window) >= 2);
  const near = clocked.filter(({ startNs, firstEdge }) => {
    const slackNs = 3 * (clk.edgesNs[firstEdge + 2] - clk.edgesNs[firstEdge]);
    return edgesUntil(cs, startNs + slackNs) > edgesUntil(cs, startNs - slackNs);
  });
  return near.length > clocked.length / 2;
}

/** As two places along one bus's path through a design are. */
export const isSameBus = (a: Pair, b: Pair): boolean => follows(a, b.cs) || follows(b, a.cs);

/** Named as well as the first, and not just the inside of it. */
const isPeer = (first: NamedBus, bus: NamedBus) =>
  first.rank - bus.rank < TIE && (bus.scope === first.scope || !bus.scope.path.startsWith(first.scope.path));

/** Whether better-named pins leave nothing to learn from this place on the same bus. */
function isCovered(bus: NamedBus, pair: Pair, readings: readonly Reading[]): boolean {
  const outer = readings.filter((each) => each.bus.isSure && isSameBus(each.pair, pair));
  if (bus.lanes.length === 0) return outer.length > 0;
  return outer.some((each) => each.found?.standing === 'proven' && !isPeer(each.bus, bus));
}

/** Where IO0 and IO1 turn out to be bits of different vectors, an equal score is enough. */
function isBetterJoined(joined: Reading, best: Reading): boolean {
  if (!joined.found || !best.found || sureness(joined) < sureness(best)) return false;
  const [io1, found] = [joined.found.best.order[1]?.channel, best.found.best.order[1]?.channel];
  const margin = isSplit(io1) && io1.parts.input === found ? -1 : 1;
  return joined.found.best.trial.score > best.found.best.trial.score + margin;
}

/** Decides on each bus by itself, in the order given. */
export function readBuses(
  whole: Scene,
  scopes: readonly Scope[],
  buses: readonly NamedBus[],
  last: boolean,
): Reading[] {
  const readings: Reading[] = [];
  const seen = new Set<string>();
  for (const bus of buses) {
    if (readings.length === MOST_READ) break;
    const { selects, clocks, lanes } = bus;
    const key = [...selects, ...clocks, ...lanes].map((trace) => courseOf(trace) + isSplit(trace?.channel)).join();
    if (seen.has(key)) continue;
    seen.add(key);
    const scene = narrowScene(whole, scopes, pinsOf(bus));
    const { named } = scene;
    if (!named?.selects.length || named.clocks.length === 0) continue;
    const pair = rankPairs(named.selects, named.clocks).at(0) ?? scorePair(named.selects[0], named.clocks[0]);
    if ((!bus.isSure && !isClocked(pair)) || isCovered(bus, pair, readings)) continue;
    const found = decide(scene, last);
    const reading = { bus, scene, pair: found?.best.pair ?? pair, found };
    const splits = found && lanes.length === 0 ? unnamedSplits(bus, found) : [];
    const joined = splits.map((split) => {
      const narrowed = narrowScene(whole, scopes, pinsOf(split));
      return { ...reading, bus: split, scene: narrowed, found: decide(narrowed, last) };
    });
    readings.push(joined.reduce((best, each) => (isBetterJoined(each, best) ? each : best), reading));
  }
  return readings;
}

/** What is on the named pins, sense or not. */
export function asNamed({ scene, pair }: Reading, standing: Standing): Found | null {
  const [io0, io1] = LANE_PINS.map(
    (pin) => chosenTrace(scene, pin) ?? scene.named?.lanes.find(({ label }) => label.pin === pin),
  );
  return io0 ? readAsWired({ ...pair, io0, io1 }, scene, standing, null) : null;
}

const differs = ({ best: { trial: a } }: Found, { best: { trial: b } }: Found): boolean =>
  a.digests.some((digest, frame) => digest !== (b.digests[frame] ?? digest));

/** Another bus for flash, or other traffic at a place on this one that is as well named or makes more sense. */
function isAlternative(other: Reading, winner: Reading, found: Found): boolean {
  if (!other.found || !carriesFlash(other) || found.others.some(({ pair }) => isSameBus(pair, other.pair)))
    return false;
  if (!isSameBus(other.pair, winner.pair))
    return sureness(other) >= Math.min(sureness(winner), STANDINGS.indexOf('meant'));
  const isBetter = other.bus.isSure && sureness(other) > sureness(winner);
  return (isBetter || isPeer(winner.bus, other.bus)) && differs(other.found, found);
}

/** The best-named pins of the bus that is surest to be flash, and the other pins that the user may have meant. */
export function chooseReading(readings: readonly Reading[]): Found | null {
  const traffic = ({ pair }: Reading) => pair.cs.edgesNs.length;
  const [lead] = readings.filter(carriesFlash).sort((a, b) => sureness(b) - sureness(a) || traffic(b) - traffic(a));
  if (!lead?.found) return null;
  // A design's registers often make tidier traffic than its faulty pins.
  const standsFor = (each: Reading) =>
    (each.bus.isSure || sureness(each) === sureness(lead)) && isSameBus(each.pair, lead.pair);
  const winner = readings.find((each) => each === lead || standsFor(each)) ?? lead;
  const standing = lead.found.standing === 'proven' ? 'meant' : isQuad(winner.bus) ? 'plausible' : 'none';
  const found = carriesFlash(winner) ? winner.found : asNamed(winner, standing);
  if (!found) return lead.found;
  const others = readings
    .filter((other) => other !== winner && isAlternative(other, winner, found))
    .filter((other, at, all) => !all.slice(0, at).some(({ pair }) => isSameBus(pair, other.pair)));
  return { ...found, otherPins: others.flatMap((other) => other.found?.best ?? []) };
}
