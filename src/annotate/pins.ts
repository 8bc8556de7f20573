import { IO3, RESET, type Sampling } from '../demux/bus.js';
import type { FieldReader } from '../demux/field-reader.js';
import type { Frame } from '../demux/frame.js';
import { applyHolds, findHolds, type HoldPulse, hearing } from '../demux/hold.js';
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
  const heard = frame.rises.subarray(0, frame.clocks).filter(hearing(pulses));
  const opcode = heard
    .subarray(0, 8)
    .reduce((bits, row) => (bits << 1) | (frame.words[row - hostLag(sampling)] & 1), 0);
  const command = early ?? (heard.length >= 8 ? identity.command(opcode) : undefined);
  if (!command || command.dataLanes === 4) return;
  const layout = reading?.layout ?? modes.layout(command, modes.continuous !== null);
  // Where QE is unknown, IO3 may be a data line that picks up noise: it counts as /HOLD only if that makes sense.
  const senseless = frame.ended && fitOf(command, layout, frame.dropped + heard.length) !== 'whole';
  if (role === null && (senseless || (heard.length === frame.clocks && !pausesClock(frame, pulses)))) return;
  applyHolds(frame, pulses, layout.direction === 'read' ? layout.dataStart : Number.POSITIVE_INFINITY, reader.extremes);
}

/** Some pulse outlasts two of the frame's first clock periods, so the host stopped the clock for it. */
function pausesClock({ timesNs, rises, clocks }: Frame, pulses: readonly HoldPulse[]): boolean {
  const periodNs = clocks < 2 ? 0 : timesNs[rises[1]] - timesNs[rises[0]];
  return pulses.some(([fell, rose]) => timesNs[rose] - timesNs[fell] > 2 * periodNs);
}

/** Acts on a /RESET pulse that ended before this frame. */
export function honourResetPin(shadow: Shadow, frame: Frame, decoded: Decoded): void {
  const { reset, io3 } = frame.lead;
  const onIo3 =
    !Number.isNaN(io3.roseNs) && shadow.status.named('HOLD/RST') === true && io3IsControlPin(shadow) === true;
  const { fellNs, roseNs } = onIo3 ? io3 : reset;
  // A reset during the frame leaves it unknown how much of the command came before it.
  if (frame.moved & RESET) shadow.forget(decoded);
  if (Number.isNaN(roseNs)) return;
  const what = (length: string) => `/RESET was low for ${length}`;
  if (judgeInterval(shadow.judge, decoded, ['tRESET'], [fellNs, roseNs], what)) {
    // A pulse that is too short may or may not reset the chip.
    shadow.forget(decoded);
    return;
  }
  const cause = `the /RESET pulse before #${decoded.index}`;
  shadow.reset(decoded, fellNs, cause);
  // The datasheets give tRST for 99h only. The reset starts while the pin is low, so it counts from the fall.
  shadow.wait = { symbols: ['tRST'], sinceNs: fellNs, after: '/RESET fell', implied: true };
}
