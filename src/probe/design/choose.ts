import { isSplit } from '../../demux/split/lane.js';
import { decide } from '../decide.js';
import type { Found } from '../find-bus.js';
import { chosenTrace, type Scene } from '../scene.js';
import type { Trace } from '../traces.js';
import { findNamedBuses, type NamedBus } from './named-buses.js';
import { agreeing, besideMap, givesLanes, narrowScene, pinsOf } from './narrow.js';
import { asNamed, chooseReading, isClocked, isQuad, isSameBus, type Reading, readBuses } from './readings.js';
import { type Scope, scopesOf } from './scopes.js';

const closed = (found: Found | null): Found | null => found && { ...found, isClosed: true };
const isUndriven = (io0: Trace | undefined) => io0?.floats && io0.edgesNs.length <= 1;

/** `--map` gives lanes that no names go with. Names may still give /CS and the clock. */
function decideByMap(scene: Scene, scopes: readonly Scope[], buses: readonly NamedBus[], last: boolean): Found | null {
  const cs = chosenTrace(scene, 'cs');
  const bus = buses.find(({ selects }) => selects.some((each) => (cs ? each === cs : each.edgesNs.length > 1)));
  const among = (named?: NamedBus) => decide(narrowScene(scene, scopes, besideMap(scene, scopes, named)), last);
  return among(bus) ?? (bus && last ? among() : null);
}

/** No named bus carries flash commands. */
function decideWithoutCommands(scene: Scene, readings: readonly Reading[], last: boolean): Found | null {
  const cs = chosenTrace(scene, 'cs');
  const meant = readings.filter(({ bus }) => !cs || givesLanes(scene) || bus.selects.includes(cs));
  const forced = meant.find(({ found }) => found)?.found;
  if (forced) return closed(forced);
  const sure = meant.filter(({ bus }) => bus.isSure);
  if (sure.length === 0 && !givesLanes(scene)) return decide(scene, last);
  // The pins may yet begin.
  if (!last) return null;
  const active = sure.filter(({ pair }) => isClocked(pair));
  const pins = active.find(({ bus }) => isQuad(bus) || isUndriven(bus.lanes[0]));
  if (pins || givesLanes(scene)) return pins ? closed(asNamed(pins, 'none')) : null;
  // The named bus is another device's, and the flash may be elsewhere.
  const unnamed = decide({ ...scene, pinSets: [] }, last);
  const isApart = unnamed && active.every(({ pair }) => !isSameBus(pair, unnamed.best.pair));
  return isApart && unnamed.standing === 'proven' ? unnamed : null;
}

/**
 * Finds the bus by its pins' names in a simulation, and in any capture whose lanes are split, as inside an FPGA.
 * Elsewhere, and where the names lead nowhere, all channels are searched.
 */
export function decideInDesign(scene: Scene, last: boolean): Found | null {
  const { chosen, traces, setup } = scene;
  const scopes = scopesOf(traces);
  const all = findNamedBuses(scopes);
  const lanes = [...Object.values(chosen), ...all.flatMap((bus) => bus.lanes.map((lane) => lane?.channel))];
  if (setup.sampling.origin !== 'simulator' && !lanes.some(isSplit)) return decide(scene, last);
  const buses = chosen.cs === null ? [] : agreeing(all, scene);
  if (givesLanes(scene) && buses.length === 0) return closed(decideByMap(scene, scopes, all, last));
  const readings = readBuses(scene, scopes, buses, last);
  return closed(chooseReading(readings)) ?? decideWithoutCommands(scene, readings, last);
}

/** What a refusal should describe: the best-named bus of a design, where it has one. */
export function namedScene(scene: Scene): Scene {
  if (scene.setup.sampling.origin !== 'simulator') return scene;
  const scopes = scopesOf(scene.traces);
  const bus = agreeing(findNamedBuses(scopes), scene).find(({ isSure }) => isSure);
  return bus ? narrowScene(scene, scopes, pinsOf(bus)) : scene;
}
