import { PLAIN_START } from '../model/modes/modes.js';
import { candidatesOf } from './candidates.js';
import { findCoarseLines, isTooCoarse } from './coarse-bus.js';
import type { Fault } from './faults/fault.js';
import { findFault } from './faults/find-fault.js';
import { findLaterFault } from './faults/later-fault.js';
import { type Found, findBus } from './find-bus.js';
import { CLEAR } from './host/intent.js';
import type { Lines } from './host/listen.js';
import { findWithoutSelect } from './no-select/find.js';
import { findThreeProbes } from './no-select/two-probes.js';
import { Orders } from './orders.js';
import { otherBus } from './other-buses.js';
import { scorePair } from './pairs.js';
import { quietLane } from './quiet-lane.js';
import { chosenTrace, isKnownAs, type Scene } from './scene.js';
import { findSpiBus } from './spi-bus.js';
import { intentOf, isForFlash } from './standing.js';
import { WiringSearch } from './wiring-search.js';

/** A host that has asked for the ID and does more than this has most likely had an answer. */
const MOST_BLIND_TRANSFERS = 2;

/** Reads these channels as a flash chip in SPI mode would, sense or not. */
export function readAsWired(
  { cs, clk, io0, io1 }: Lines,
  scene: Scene,
  standing: Found['standing'],
  fault: Fault | null,
): Found {
  const free = candidatesOf(scene).lanes.filter((trace) => trace !== io0 && trace !== io1);
  const upper = (['io2', 'io3'] as const).map(
    (pin) => chosenTrace(scene, pin) ?? free.find((trace) => isKnownAs(scene, trace, pin)) ?? null,
  );
  const orders = new Orders([], [io0, io1 ?? null, ...upper]);
  const [best] = new WiringSearch(scorePair(cs, clk), orders, scene.stretch, PLAIN_START, scene.setup).run(false);
  return { best, rival: null, others: [], standing, fault };
}

/** Where the host reads and no channel answers, one that keeps still may be the chip's output. */
function withQuietLane(found: Found, scene: Scene): Found {
  const { best } = found;
  const [io0, io1, ...upper] = best.order;
  if (!io0 || io1 || best.trial.clues.reads === 0 || best.trial.widest > 1) return found;
  const { transfers, asksId } = best.trial.clues;
  const goesOn = transfers > (asksId ? MOST_BLIND_TRANSFERS : 0);
  const quiet = quietLane(scene, [best.pair.cs, best.pair.clk, ...upper], io0, goesOn);
  return quiet ? { ...found, rival: null, best: { ...best, order: [io0, quiet, ...upper] } } : found;
}

/** The commands arrive whole and none goes unanswered, so there is no fault to find. A stuck /CS allows one answer. */
function isWorking({ best, standing }: Found, scene: Scene): boolean {
  const { answers, sensible, frames, clues, identity, consecutive, agreements } = best.trial;
  // 5Ah reads the same from either end, so a chip may give its table to a host that sends the low bit first.
  const isAllSfdp = clues.hasSfdpSignature && consecutive + agreements === 0 && identity.jedecId === null;
  if (isAllSfdp && sensible < frames) return false;
  // The faults are looked for on one lane, where QPI and continuous reads could spell anything.
  if (standing === 'proven' && clues.wideSpans.length > 0) return true;
  if (best.pair.cs.edgesNs.length < 2) return false;
  if (standing === 'proven' && answers > 0) return true;
  if (sensible < (answers > 0 ? 0.8 : 1) * frames) return false;
  const { isMeant, unanswered } = intentOf(best, scene);
  return isMeant && (answers > 0 || (unanswered === 0 && frames > 1));
}

/** A fault must be on the same chip select as commands that make sense as they are, or explain far more. */
const overrules = ({ lines, intent }: Fault, { best }: Found, scene: Scene): boolean =>
  lines.cs === best.pair.cs || intent.score >= intentOf(best, scene).score + CLEAR;

/**
 * Weighs the readings of a stretch, the surest kind of evidence first. Null if it has none to decode. `last` says
 * that no more rows will be added to it.
 */
export function decide(scene: Scene, last: boolean): Found | null {
  if (scene.chosen.cs === null) return findWithoutSelect(scene, last);
  const outputOnly = findThreeProbes(scene, last);
  if (outputOnly) return outputOnly;
  const plain = findBus(scene);
  const isMeant = plain !== null && isForFlash(plain.standing);
  if (isMeant && isWorking(plain, scene))
    return { ...withQuietLane(plain, scene), fault: findLaterFault(plain.best, scene) };
  const fault = findFault(scene);
  if (fault && (!isMeant || overrules(fault, plain, scene))) {
    // A /CS that keeps still may yet move.
    return fault.framing.selected === 'any' && !last ? null : readAsWired(fault.lines, scene, 'meant', fault);
  }
  if (isMeant) return withQuietLane(plain, scene);

  // Nothing shows flash behind a chip select.
  const { chosen, setup } = scene;
  if (plain && chosen.cs && chosen.clk) return plain;
  const coarseLines = last ? findCoarseLines(scene) : null;
  const coarse = coarseLines && readAsWired(coarseLines, scene, 'none', null);
  if (coarse && isTooCoarse(coarse.best.trial)) return coarse;
  const unselected = scene.named && scene.pinSets.length > 0 ? null : findWithoutSelect(scene, last);
  if (unselected) return withQuietLane(unselected, scene);
  if (plain?.standing === 'plausible' && otherBus(scene.traces)?.clock !== plain.best.pair.clk) return plain;
  const spi = last && setup.identity.source === 'option' && setup.identity.chip.generic ? findSpiBus(scene) : null;
  return spi && readAsWired(spi.lines, scene, 'none', null);
}
