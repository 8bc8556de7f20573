import type { Sampling } from '../demux/bus.js';
import type { FieldReader } from '../demux/field-reader.js';
import type { Frame } from '../demux/frame.js';
import { applyHolds, findHolds, IO3, isHeld } from '../demux/hold.js';
import { hostLag } from '../demux/host-bits.js';
import type { Decoded } from '../transaction.js';
import { fitOf, type Reading } from './reading.js';
import type { Shadow } from './shadow.js';
import { judgeInterval } from './waits.js';

/** IO3 is /HOLD or /RESET only while QE is 0; null while that is unknown. */
function io3IsControlPin({ identity, status, modes }: Shadow): boolean | null {
  if (modes.qpi || identity.agree((chip) => chip.controlPins) === false) return false;
  const quad = status.named('QE');
  return quad === null ? null : !quad;
}

/** Takes the clocks during /HOLD out of a single or dual frame. `reading` is known from the frame's second piece on. */
export function honourHold(
  shadow: Shadow,
  frame: Frame,
  reading: Reading | null,
  reader: FieldReader,
  sampling: Sampling,
): void {
  const { modes, identity, status } = shadow;
  if ((frame.moved & IO3) === 0 || frame.cutAtStart) return;
  const role = io3IsControlPin(shadow);
  if (role === false || status.named('HOLD/RST') === true) return;
  const early = reading?.command ?? modes.continuous?.command;
  const usual = early ?? (frame.clocks > 8 ? identity.command(reader.peek(frame, 0, 8, 1) ?? -1) : undefined);
  const quiet = early !== undefined || (reader.steadyLanes(frame, 8).high & IO3) !== 0;
  if (usual?.dataLanes === 4 && quiet) return;
  const pulses = findHolds(frame, sampling);
  if (pulses.length === 0) return;
  const heard = frame.rises.subarray(0, frame.clocks).filter((row) => !isHeld(pulses, row));
  const opcode = heard
    .subarray(0, 8)
    .reduce((bits, row) => (bits << 1) | (frame.words[row - hostLag(sampling)] & 1), 0);
  const command = early ?? (heard.length >= 8 ? identity.command(opcode) : undefined);
  if (!command || command.dataLanes === 4) return;
  const layout = reading?.layout ?? modes.layout(command, modes.continuous !== null);
  // Where QE is unknown, IO3 may be a data line that picks up noise: it counts as /HOLD only if that makes sense.
  if (role === null && frame.ended && fitOf(command, layout, frame.dropped + heard.length) !== 'whole') return;
  applyHolds(frame, pulses, reader.extremes);
}

/** Acts on a /RESET pulse that ended before this frame. */
export function honourResetPin(shadow: Shadow, frame: Frame, decoded: Decoded): void {
  const { reset, io3 } = frame.lead;
  const onIo3 =
    !Number.isNaN(io3.roseNs) && shadow.status.named('HOLD/RST') === true && io3IsControlPin(shadow) === true;
  const { fellNs, roseNs } = onIo3 ? io3 : reset;
  if (Number.isNaN(roseNs)) return;
  const brief = judgeInterval(
    shadow.judge,
    decoded,
    ['tRESET'],
    [fellNs, roseNs],
    (length) => `/RESET was low for ${length}`,
  );
  if (brief) shadow.forget(decoded);
  // The reset starts while the pin is low, so its time counts from the fall.
  else shadow.reset(decoded, fellNs, `the /RESET pulse before #${decoded.index}`);
}
