import { type Found, findBus } from '../find-bus.js';
import { LANE_PINS } from '../labels.js';
import { otherBus } from '../other-buses.js';
import { chosenTrace, type Scene } from '../scene.js';
import { isForFlash } from '../standing.js';
import { edgesUntil, isHighAfter, type Trace } from '../traces.js';
import { clockedShare, type Draft, draftOf, withSelect } from './draft.js';
import { findTwoProbes } from './two-probes.js';

const CLOCKS_TRIED = 3;
const TALKERS_TRIED = 8;
const DRAFTS_TRIED = 2;
/** Of a draft's frames, for it to be worth a search. */
const LEAST_SHARE = 0.2;
/** One opcode. */
const LEAST_EDGES = 15;
/** Cuts are chosen to suit the commands, so it takes more of those than behind a real /CS to show flash. */
const SURE_SHARE = { proven: 0.5, meant: 0.8, plausible: 0.9 };

const isFree = ({ chosen }: Scene, { channel }: Trace) => !Object.values(chosen).includes(channel);

/** Those named for a pin first, then the busiest. */
const likeliest = (traces: readonly Trace[], pin: string, count: number) =>
  traces
    .toSorted(
      (a, b) => Number(b.label.pin === pin) - Number(a.label.pin === pin) || b.edgesNs.length - a.edgesNs.length,
    )
    .slice(0, count);

/** The cut with the most commands. Then the cut at every rest, for a bus that opens in another mode. */
function draftsOf(scene: Scene): Draft[] {
  const moving = scene.traces.filter((trace) => trace.edgesNs.length > 0 && isFree(scene, trace));
  const [givenClock, givenTalker] = [chosenTrace(scene, 'clk'), chosenTrace(scene, 'io0')];
  const busy = moving.filter(({ edgesNs }) => edgesNs.length >= LEAST_EDGES);
  const clocks = givenClock ? [givenClock] : likeliest(busy, 'clk', CLOCKS_TRIED);
  const byCommands = clocks.flatMap((clk) => {
    const slower = moving.filter(({ edgesNs }) => edgesNs.length < clk.edgesNs.length);
    return (givenTalker ? [givenTalker] : likeliest(slower, 'io0', TALKERS_TRIED)).map((io0) =>
      draftOf(scene, clk, io0),
    );
  });
  const promising = byCommands.filter(
    ({ commands, edgesNs }) => 2 * commands > LEAST_SHARE * edgesNs.length || givenTalker,
  );
  const byRests = clocks.map((clk) => draftOf(scene, clk)).find(({ edgesNs }) => edgesNs.length > 2 || givenClock);
  return [...promising.sort((a, b) => b.commands - a.commands).slice(0, DRAFTS_TRIED), ...(byRests ? [byRests] : [])];
}

/** Some channel moves with each frame, but hardly ever while the clock runs: a /CS, however faulty. */
function hasSelect(scene: Scene, { clk, edgesNs }: Draft): boolean {
  const timesNs = clk.edgesNs.slice(0, 4096);
  return scene.traces.some((trace) => {
    if (trace === clk || edgesUntil(trace, edgesNs.at(-1) ?? 0) < Math.max(edgesNs.length / 2, 2)) return false;
    const high = timesNs.filter((timeNs) => isHighAfter(trace, edgesUntil(trace, timeNs))).length / timesNs.length;
    return Math.abs(high - 0.5) > 0.45 && clockedShare(trace, clk) < 0.1;
  });
}

function isConvincing({ standing, best: { trial, start, pair, order } }: Found, draft: Draft): boolean {
  if (standing === 'none' || (standing === 'plausible' && !trial.clues.latchesWriteEnable)) return false;
  const opensInSpi = !start.qpi && start.continuous === null;
  const namedLanes = order.filter((trace, lane) => trace?.label.pin === LANE_PINS[lane]).length;
  if (trial.identity.source === 'id' || trial.clues.hasSfdpSignature || !opensInSpi)
    return standing === 'proven' || (standing === 'meant' && namedLanes === 4);
  // IO0 alone doesn't show where a frame on more lanes ends.
  const sure = trial.widest > 1 || standing !== 'meant' ? trial.sensible : Math.min(draft.commands, trial.sensible);
  const isNamed = pair.clk.label.pin === 'clk' && namedLanes > 0;
  const hasId = standing === 'proven' && trial.identity.jedecId !== null;
  // Only flash and its kin have four lanes.
  return sure >= SURE_SHARE[namedLanes === 4 ? 'proven' : standing] * trial.frames && (sure >= 2 || isNamed || hasId);
}

/**
 * Finds a flash bus whose /CS wasn't captured, by searching as usual behind a made-up one. With `--map cs=none`, the
 * best reading is taken, flash or not. `last` says that no more rows will be added to the stretch.
 */
export function findWithoutSelect(scene: Scene, last: boolean): Found | null {
  const { chosen, setup, traces } = scene;
  const isTold = chosen.cs === null;
  if (chosen.cs || setup.sampling.origin === 'bytes') return null;
  const isOtherBus = !isTold && !chosen.clk && otherBus(traces) !== null;
  const readings: Found[] = [];
  for (const draft of chosen.io0 === null ? [] : draftsOf(scene)) {
    if (!isTold && hasSelect(scene, draft)) return null;
    const found = findBus(withSelect(scene, draft));
    if (!found || (isOtherBus && found.standing !== 'proven')) continue;
    if (isConvincing(found, draft)) return found;
    readings.push(found);
  }
  const share = ({ best: { trial } }: Found) => trial.sensible / (trial.frames + 1);
  const best = readings.sort((a, b) => share(b) - share(a)).at(0);
  const hasCommands = best && ((isTold && isForFlash(best.standing)) || share(best) >= 0.5);
  if (hasCommands) return isTold ? best : null;
  return (isOtherBus ? null : findTwoProbes(scene, last)) ?? (isTold && chosen.clk && best ? best : null);
}
