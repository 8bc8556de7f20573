import type { Shadow } from '../shadow.js';
import type { Step } from '../step.js';
import { busy } from './busy.js';
import { enableConflict, noWriteEnable, resetNotEnabled } from './enables.js';
import type { Gate } from './gate.js';
import { wrongLength } from './length.js';
import { poweredDown, quadDisabled, unsupported } from './mode.js';
import { writeProtected } from './protected.js';
import { suspended } from './suspended.js';

/** In the order in which a chip meets them, so that the first cause is the one reported. */
const GATES: readonly Gate[] = [
  poweredDown,
  unsupported,
  busy,
  suspended,
  quadDisabled,
  wrongLength,
  noWriteEnable,
  enableConflict,
  resetNotEnabled,
  writeProtected,
];

export function isIgnored(shadow: Shadow, step: Step): boolean {
  // Most frames are polls, which only these can stop.
  if (step.command.effect === 'read-status' && step.fit === 'whole')
    return poweredDown(shadow, step) || unsupported(shadow, step);
  const { command, decoded } = step;
  const ignored = GATES.some((gate) => gate(shadow, step));
  // The next poll shows whether the chip really refused a write.
  const idle = !shadow.running && shadow.poweredDownBy === null && !shadow.paused;
  if (ignored && command.busy !== null && idle) shadow.suspects.push({ decoded, command });
  return ignored;
}
