import { RESET } from '../demux/bus.js';
import type { FrameStart } from '../demux/frame.js';
import type { Decoded } from '../transaction.js';
import type { Shadow } from './shadow.js';
import { judgeInterval } from './waits.js';

/** IO3 is /HOLD or /RESET only while QE is 0; null while that is unknown. */
function io3IsControlPin({ identity, status, modes }: Shadow): boolean | null {
  if (modes.qpi || identity.agree((chip) => chip.controlPins) === false) return false;
  const quad = status.named('QE');
  return quad === null ? null : !quad;
}

/** Null while that is unknown. */
export function io3IsHold(shadow: Shadow): boolean | null {
  return shadow.status.named('HOLD/RST') === true ? false : io3IsControlPin(shadow);
}

/** Acts on a /RESET pulse that ended before this frame. */
export function honourResetPin(shadow: Shadow, frame: FrameStart, decoded: Decoded): void {
  const { reset, io3 } = frame.idleBefore;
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
