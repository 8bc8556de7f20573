import { CLEAR, FAINT, type Intent, weighIntent } from './host/intent.js';
import { listen } from './host/listen.js';
import { AS_FLASH } from './host/sent.js';
import { LANE_PINS } from './labels.js';
import { isGated } from './pairs.js';
import { isKnownAs, type Scene } from './scene.js';
import type { Guess } from './wiring-search.js';

/**
 * How far a reading is known to be of a flash chip. `proven`: the chip did what only flash does. `meant`: the host or
 * the user says so. `plausible`: the frames fit flash commands, as another device's may. `none`: not even that.
 */
export type Standing = 'proven' | 'meant' | 'plausible' | 'none';

const opensInSpi = ({ start }: Guess) => !start.qpi && start.continuous === null;

const isNamed = ({ pair }: Guess, scene: Scene) =>
  (isKnownAs(scene, pair.cs, 'cs') && (pair.clk.label.pin === 'clk' || isKnownAs(scene, pair.clk, 'clk'))) ||
  scene.pinSets.some(({ selects }) => selects.includes(pair.cs));

/** Most frames have the opcodes, or the lengths, of flash commands. Named pins need less. */
function fitsCommands(guess: Guess, scene: Scene): boolean {
  const { frames, sensible, familiar, nonsense, answers } = guess.trial;
  if (isNamed(guess, scene) && sensible >= 0.5 * frames && sensible > 0) return true;
  // A host that gets every length wrong still sends opcodes, and gets answers.
  if (familiar >= Math.max(0.9 * frames, 4) && answers > 0) return true;
  // Without IO2 and IO3, continuous reads can't be checked, but don't speak against it.
  if (sensible >= 3 && nonsense <= 0.1 * frames) return true;
  // A write gets no answer, so it must be all that its clock ever does.
  const isLoneWrite = sensible > 0 && sensible === guess.trial.allFrames && isGated(guess.pair);
  return sensible >= 0.7 * frames && (sensible >= 3 || (sensible === frames && (answers > 0 || isLoneWrite)));
}

/** The host's side of the frames that the trial read on one lane. */
function weighHost({ pair, order: [io0, io1], trial }: Guess, { setup }: Scene): Intent {
  const framing = { ...AS_FLASH, takesOldLevel: setup.sampling.origin === 'simulator' };
  const sent = io0 ? listen({ ...pair, io0, io1 }, framing, trial.identity) : [];
  const isSpi = (timeNs: number) => !trial.clues.wideSpans.some(([from, to]) => timeNs >= from && timeNs <= to);
  return weighIntent(
    sent.filter(({ startNs }) => isSpi(startNs)),
    trial.identity,
  );
}

const intents = new WeakMap<Guess, Intent>();

export function intentOf(guess: Guess, scene: Scene): Intent {
  const intent = intents.get(guess) ?? weighHost(guess, scene);
  intents.set(guess, intent);
  return intent;
}

/** A counter or a repeated frame can pass for a few consecutive addresses, or for bytes read twice. */
function behavesAsMemory(guess: Guess): boolean {
  const { consecutive, agreements, frames, widest, contradictsItself } = guess.trial;
  if (opensInSpi(guess)) return consecutive >= 2 || agreements >= 4 || guess.trial.clues.latchesWriteEnable;
  const isRead = consecutive >= Math.max(2, 0.05 * frames) || (agreements >= 16 && widest === 4);
  return guess.trial.clues.latchesWriteEnable || (isRead && (!contradictsItself || consecutive >= 4));
}

/** Only flash chips and their kin have four lanes, or /WP and /HOLD. */
const hasFlashPins = ({ order }: Guess, scene: Scene) =>
  LANE_PINS.every((pin) => order.some((trace) => trace && isKnownAs(scene, trace, pin)));

function weigh(guess: Guess, scene: Scene): Standing {
  const { trial, pair } = guess;
  const { frames, sensible, familiar, nonsense } = trial;
  const { jedecId, candidates, source } = trial.identity;
  const isKnownId = jedecId !== null && candidates.some(({ jedecIds }) => jedecIds.includes(jedecId));
  if (isKnownId || trial.clues.hasSfdpSignature) return 'proven';
  const fits = fitsCommands(guess, scene);
  const { identity } = scene.setup;
  const isFlashByOption = identity.source === 'option' && !identity.chip.generic;
  if (trial.clues.otherMemory.behaviour && !isFlashByOption) return fits ? 'plausible' : 'none';
  const isMemory = behavesAsMemory(guess);
  if (isMemory && trial.consecutive >= 4 && (sensible >= 0.9 * frames || !opensInSpi(guess) || trial.widest > 1))
    return 'proven';
  const intent = intentOf(guess, scene);
  const isCredible = !intent.interrupts && intent.score >= 0 && (fits || familiar >= 0.7 * frames);
  const namesMaker = source === 'id' || (jedecId !== null && trial.identity.report().manufacturer !== null);
  if ((namesMaker && intent.readsOneId && !intent.interrupts) || (isCredible && (isMemory || namesMaker)))
    return 'proven';
  const named = isNamed(guess, scene);
  // Among channels that may be anything, a clock that never rests offers chance too many frames.
  const needed = !named && !isGated(pair) ? 1.5 * CLEAR : opensInSpi(guess) ? 0 : CLEAR;
  if (intent.isMeant && intent.score >= needed && nonsense <= 0.5 * frames) return 'meant';
  const isVouchedFor = scene.start !== null || isFlashByOption;
  if (
    isVouchedFor &&
    (fits ||
      (named && (sensible > 0.3 * frames || familiar > 0.8 * frames)) ||
      (scene.chosen.cs && scene.chosen.clk && frames > 0))
  )
    return 'meant';
  if (named && hasFlashPins(guess, scene) && !intent.interrupts && familiar > 0) {
    // Displays have four lanes too, and are written again and again with no poll.
    const isOnlyWritten = trial.clues.reads === 0 && trial.clues.transfers >= 3;
    if (intent.score >= 0 && !isOnlyWritten && (fits || intent.commands >= 0.5 * intent.frames)) return 'meant';
    if (intent.score >= -FAINT && intent.commands > 0) return 'plausible';
  }
  if (opensInSpi(guess)) return fits && intent.score >= (intent.interrupts ? 0 : -FAINT) ? 'plausible' : 'none';
  // Any bits fit a guessed mode, so it takes many frames, on lanes that all move.
  const lanesMove = guess.order.slice(0, trial.widest).every((trace) => trace && trace.edgesNs.length >= frames);
  // Two lanes that move are also what every other SPI device has.
  const bothAddress = [0x555555, 0xaaaaaa].every((lane) => trial.clues.addressChanges & lane);
  const isWide = trial.widest === 4 || (bothAddress && trial.clues.modesSent >= 0.8 * frames);
  return fits && lanesMove && isWide && (sensible >= 8 || hasFlashPins(guess, scene)) ? 'plausible' : 'none';
}

const standings = new WeakMap<Guess, Standing>();

export function standingOf(guess: Guess, scene: Scene): Standing {
  const standing = standings.get(guess) ?? weigh(guess, scene);
  standings.set(guess, standing);
  return standing;
}

/** Only then may it be judged by a flash chip's rules. */
export const isForFlash = (standing: Standing): boolean => standing === 'proven' || standing === 'meant';
