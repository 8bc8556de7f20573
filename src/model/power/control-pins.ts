// /HOLD, /RESET and /WP, which share IO2 and IO3 with quad data.
import { RESET } from '../../demux/bus.js';
import type { FrameStart } from '../../demux/frame.js';
import type { Decoded } from '../../transaction.js';
import type { ChipModel } from '../chip-model.js';
import type { Instruction } from '../instruction.js';
import { judgeInterval } from '../waits.js';

/** IO2 and IO3 are control pins only while quad commands are off; null while that is unknown. */
function hasControlPins({ identity, registers, modes }: ChipModel): boolean | null {
  if (modes.qpi || identity.agree((chip) => chip.controlPins) === false) return false;
  const quad = registers.holds('quadEnable');
  return quad === null ? null : !quad;
}

/** Null while that is unknown. */
export function io3IsHold(model: ChipModel): boolean | null {
  return !model.identity.chip.holdPin || model.registers.holds('resetPin') === true ? false : hasControlPins(model);
}

/** Acts on a /RESET pulse that ended before this frame. */
export function honourResetPin(model: ChipModel, frame: FrameStart, decoded: Decoded): void {
  const { reset, io3 } = frame.idleBefore;
  const onIo3 =
    !Number.isNaN(io3.roseNs) && model.registers.holds('resetPin') === true && hasControlPins(model) === true;
  const { fellNs, roseNs } = onIo3 ? io3 : reset;
  // A reset during the frame leaves it unknown how much of the command came before it.
  if (frame.moved & RESET) model.forget(decoded);
  if (Number.isNaN(roseNs)) return;
  const what = (length: string) => `/RESET was low for ${length}`;
  if (judgeInterval(model.judge, decoded, ['tRESET'], [fellNs, roseNs], what)) {
    // A pulse that is too short may or may not reset the chip.
    model.forget(decoded);
    return;
  }
  model.reset(decoded, fellNs, `the /RESET pulse before #${decoded.index}`);
  // The datasheets give tRST for 99h only. The reset starts while the pin is low, so it counts from the fall.
  const { interrupted, follows } = model.power.takeWait() ?? {};
  model.power.owe({ symbols: ['tRST'], sinceNs: fellNs, after: '/RESET fell', implied: true, interrupted, follows });
}

/** /WP has limits only while it guards the status registers. */
export function judgeWriteProtectPin(model: ChipModel, { frame, decoded }: Instruction): void {
  const { registers, judge } = model;
  const isPin = registers.field('quadEnable') ? hasControlPins(model) === true : hasControlPins(model) !== false;
  if (registers.holds('registersProtected') !== true || !isPin || registers.holds('writeProtectDisabled')) return;
  const setUp = [frame.idleBefore.io2RoseNs, frame.startNs] as const;
  judgeInterval(judge, decoded, ['tWHSL'], setUp, (length) => `/CS fell ${length} after /WP rose`);
  const held = [frame.endNs, frame.io2FellNs] as const;
  judgeInterval(judge, decoded, ['tSHWL'], held, (length) => `/WP fell ${length} after /CS rose`);
}
