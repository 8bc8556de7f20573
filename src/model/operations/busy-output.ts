// The ready or busy level that some chips put on IO1 during a run of word programs, whenever /CS is low.
import { IO1 } from '../../demux/bus.js';
import type { Decoded } from '../../transaction.js';
import type { ChipModel } from '../chip-model.js';
import type { FrameFacts, Instruction } from '../instruction.js';
import type { Reading } from '../reading.js';

/** What hosts clock out, if anything, while they watch IO1. */
const FILLERS = new Set([null, 0x00, 0xff]);
/** With no ID, these opcodes with nothing after them are taken to turn the output on and off. */
// biome-ignore format: pairs
const SWITCHES = new Map<number | null, boolean>([[0x70, true], [0x80, false]]);

export function setBusyOutput({ autoIncrement }: ChipModel, { command }: Instruction): void {
  autoIncrement.busyOutput = command.effect === 'enable-busy-output';
}

function isLook({ autoIncrement: { seen, on, busyOutput } }: ChipModel, { form, opcode, isPoll }: Reading): boolean {
  if (!seen || on === false || busyOutput === false || form === 'cut' || form === 'unreadable') return false;
  // The level hides the status register.
  return FILLERS.has(opcode) || (isPoll && busyOutput === true);
}

/** Takes a frame for a look at that level, where it can be one: low is busy. Says whether it was. */
export function watchesBusyOutput(model: ChipModel, decoded: Decoded, reading: Reading, frame: FrameFacts): boolean {
  const { autoIncrement, operations, captured, identity } = model;
  if (reading.form === 'unknown' && decoded.clocks === 8 && identity.anonymous)
    autoIncrement.busyOutput = SWITCHES.get(reading.opcode) ?? autoIncrement.busyOutput;
  if (!isLook(model, reading)) return false;
  decoded.name = 'Busy Output';
  decoded.kind = 'poll';
  if ((captured.lanes & IO1) === 0) return true;
  const ready = (frame.lastWord & IO1) !== 0;
  decoded.meaning = { summary: ready ? 'ready' : 'busy', details: { BUSY: ready ? 0 : 1 } };
  if (ready) operations.finish(decoded, frame.endNs);
  // A line that nothing drives may be low too.
  else if (autoIncrement.busyOutput) operations.noteBusy(decoded, frame.startNs);
  if (autoIncrement.busyOutput) operations.noteStatus(!ready, decoded.index);
  return true;
}
