import { named } from '../chip/command.js';
import { IO2_IO3 } from '../demux/bus.js';
import type { Decoded } from '../transaction.js';
import { flag } from '../transaction.js';
import { formatCount, hex } from '../units.js';
import type { ChipModel } from './chip-model.js';
import type { FrameFacts } from './instruction.js';
import { placesOf } from './memory/possible-write.js';
import { resetContinuous } from './modes/xip.js';
import { wakeOnSelect } from './power/wake-on-select.js';
import type { Reading } from './reading.js';

/** /CS and all lanes low for this long, with no clock, is a board without power. */
const POWER_LOSS_NS = 50_000;
const BEYOND_IO0 = 0b1110;
/** Sent to any chip on purpose: a filler byte, a probe for ST's EEPROMs, Spansion's reset, and an exit from QPI. */
const SENT_BLIND = new Set([0x00, 0x83, 0xf0, 0xf5]);

/** Handles a frame that holds no known command. */
export function noteOddFrame(model: ChipModel, decoded: Decoded, reading: Reading, frame: FrameFacts): void {
  const { modes } = model;
  if (wakeOnSelect(model, decoded)) {
    decoded.meaning = { summary: 'wakes the chip', details: {} };
    return;
  }
  switch (reading.form) {
    case 'mode-reset':
      decoded.meaning = { summary: modes.continuous ? '' : 'not in continuous read; no effect', details: {} };
      resetContinuous(model, decoded);
      break;
    case 'cut':
    case 'unreadable':
      // The opening state was chosen for the first whole frame.
      if (decoded.index > 0) model.forget(decoded);
      break;
    case 'stray':
      noteStray(model, decoded, frame);
      break;
    default:
      noteUnknown(model, decoded, reading, frame);
  }
}

function noteStray(model: ChipModel, decoded: Decoded, frame: FrameFacts): void {
  const unpowered = frame.allLanesLow && frame.endNs - frame.startNs > POWER_LOSS_NS;
  if (unpowered) {
    model.interrupt(frame.startNs);
    model.forget(decoded);
  }
  // A pulse on /CS wakes some makers' parts.
  if (model.identity.chip.generic) model.power.wake();
  if (decoded.clocks < 2 || frame.cutAtEnd) return;
  const message = `/CS rose after ${formatCount(decoded.clocks, 'clock')}, before a whole opcode, so the chip did nothing.`;
  // Boot code sends QPI commands blind, to get a chip out of QPI.
  if (decoded.clocks === 2 || (decoded.clocks % 2 === 0 && (frame.moved & BEYOND_IO0) !== 0))
    flag(decoded, 'protocol/partial-byte', 'info', `${message} It may be a QPI command, sent to a chip in SPI mode.`);
  else flag(decoded, 'protocol/partial-byte', 'warning', `${message} Look for lost clocks, or noise on /CS.`);
}

function noteUnknown(model: ChipModel, decoded: Decoded, { opcode, layout }: Reading, frame: FrameFacts): void {
  const { identity, operations } = model;
  if (!identity.chip.generic) {
    // A host that sends on four lanes moves IO1 itself.
    decoded.ignored = layout.direction !== 'read' || (frame.moved & IO2_IO3) !== 0;
    const message = decoded.ignored
      ? `The ${identity.label} has no command ${hex(opcode ?? 0)}, and ignores it. Check that the driver is set up for this part.`
      : `The ${identity.label} has no command ${hex(opcode ?? 0)}, yet IO1 moved: it may be another part. Try --chip generic.`;
    flag(decoded, 'protocol/unsupported', SENT_BLIND.has(opcode ?? 0) ? 'info' : 'warning', message);
  }
  const owner = identity.chip.generic && identity.chipsWith(opcode ?? -1).at(0);
  if (owner)
    decoded.meaning = { summary: `${owner.commands.get(opcode ?? -1)?.name}, with --chip ${owner.name}`, details: {} };
  if (identity.source === 'option' && !identity.chip.generic) return;
  if (layout.direction === 'read') {
    // A write on two or four lanes moves IO1 too. On two, it takes a poll to tell it from an answer.
    if (model.writeEnable.latch) model.possibleWrite.hold(null, (frame.moved & IO2_IO3) !== 0);
    return;
  }
  // On a part that isn't known for sure, it may have been a write, a suspend or a change of mode.
  if (model.writeEnable.latch !== false) {
    model.memory.distrust();
    const readable = layout.dataLanes > 1 || (frame.moved & IO2_IO3) === 0;
    model.possibleWrite.hold(placesOf(decoded, model.modes.bank, readable), model.writeEnable.latch);
  }
  if (identity.chip.generic) {
    operations.dropAll(decoded);
    model.modes.doubtBusMode();
  }
  operations.unsettled.clear();
  model.forgetStatus();
}

/** Reports a plain SPI command that was sent to a chip in QPI or continuous read. */
export function noteStuck({ modes }: ChipModel, decoded: Decoded, reading: Reading): void {
  if (!reading.meant) return;
  const sent = `The host sent ${named(reading.meant)} on IO0 alone`;
  const since = (index: number | null) => (index === null ? 'before the capture began' : `#${index}`);
  if (modes.continuous) {
    const ones = reading.layout.modeEnd;
    const message = `${sent}, but the chip has been in continuous read since ${since(modes.continuous.since)} and took it for an address. After a restart, send ${ones} clocks of ones on IO0 first.`;
    flag(decoded, 'protocol/stuck-in-continuous', 'error', message);
  } else {
    const message = `${sent}, but the chip has been in ${modes.qpi ? 'QPI' : 'the dual protocol'} since ${since(modes.qpiSince)} and read the opcode as ${hex(decoded.opcode ?? 0)}. After a restart, send ${modes.qpi ? 'Exit QPI, or 66h and 99h, on four' : '66h and 99h on two'} lanes first.`;
    flag(decoded, 'protocol/stuck-in-qpi', 'error', message);
  }
}
