import { followModeBits } from './continuous.js';
import { flagSilence } from './effects/ids.js';
import { APPLY } from './effects/index.js';
import { rangeOf } from './effects/place.js';
import { isIgnored } from './gates/index.js';
import { type Describer, NO_MEANING } from './meaning.js';
import type { Shadow } from './shadow.js';
import { isBlank, type Step } from './step.js';
import { endWait } from './waits.js';

/** Gives a command its meaning, decides whether the chip acted on it, and if so lets it act. */
export function executeCommand(shadow: Shadow, step: Step, describer: Describer, modeBits: number | null): void {
  const { command, decoded, reading, frame } = step;
  decoded.range = rangeOf(shadow, command, decoded);
  decoded.meaning = describer.describe(command, decoded);
  if (decoded.doubtful || reading.meant) {
    if (reading.meant) decoded.range = null;
    if (command.modeClocks > 0) followModeBits(shadow, step, modeBits);
    // Ones on IO0 may have spelled Exit QPI.
    if (decoded.doubtful || command.effect === 'exit-qpi') shadow.modes.sure = false;
    return;
  }
  const early = shadow.wait !== null && endWait(shadow.judge, shadow.wait, decoded);
  shadow.wait = null;
  // A chip that isn't ready yet stays silent, and a write takes effect only when /CS rises.
  const unheard = early && command.direction === 'read' && decoded.data.length > 0 && isBlank(decoded.data);
  if (frame.cutAtEnd && command.direction !== 'read') {
    decoded.range = null;
    return;
  }
  decoded.ignored = unheard || isIgnored(shadow, step);
  if (decoded.ignored) {
    if (command.direction === 'read') decoded.meaning = NO_MEANING;
    else if (command.effect === 'rpmc-command') decoded.meaning = shadow.rpmc.describe(decoded.data);
    return;
  }
  if (step.floating && command.effect === 'read') flagSilence(step);
  APPLY[command.effect](shadow, step);
  if (command.modeClocks > 0) followModeBits(shadow, step, modeBits);
  if (shadow.volatileEnabled === null && command.effect !== 'write-disable') shadow.volatileEnabled = false;
  // A control command of the wrong length may have been ignored, so what it set isn't known.
  if (step.fit !== 'whole' && command.direction === 'none') shadow.forget(decoded);
}
