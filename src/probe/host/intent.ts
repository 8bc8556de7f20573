import type { Command } from '../../chip/command.js';
import { addressOf, type Commands, headerClocks, type Sent, spiCommand } from './sent.js';

/** How much some frames look like the work of a flash driver. */
export interface Intent {
  /** Clues, less objections, in bits: each is about how unlikely it is from another device's driver. */
  readonly score: number;
  readonly frames: number;
  /** The frames that are flash commands, with their lengths. */
  readonly commands: number;
  /** Reads in which the other line kept still for the header, and then carried something. */
  readonly answered: number;
  /** Reads in which it kept still throughout. */
  readonly unanswered: number;
  /** Some command can't be answered by one level throughout, and got just that. */
  readonly isSnubbed: boolean;
  /** The device talks during opcodes or addresses, when a flash chip's output is off. */
  readonly interrupts: boolean;
  /** The host waits for an ID as drivers do, and always gets the same. */
  readonly readsOneId: boolean;
  /** It holds a driver's usual opening, and too little else to be chance. */
  readonly isMeant: boolean;
}

/** One status read, of which a single wrong reading could be a register's number. */
export const FAINT = 4;
/** One 9Fh, or a read of several bytes. */
export const CLEAR = 8;
export const CERTAIN = 16;
const LEAST_SHARE = 0.6;
/** Only so many addresses count for a command, or any long capture would be certain. */
const MOST_ADDRESSES = 3;
/** What hosts send while they read. */
const USUAL_FILLERS = [0x00, 0xff, 0xa5];
/** A noisy ID changes now and then; one with more values than this is a sensor's register. */
const MOST_IDS = 3;

export const isLevel = (bytes: readonly number[]): boolean =>
  [0x00, 0xff].some((level) => bytes.every((byte) => byte === level));

function changesIn(bytes: readonly number[]): number {
  const bits = bytes.map((byte) => byte.toString(2).padStart(8, '0')).join('');
  return (bits.match(/0+|1+/g)?.length ?? 1) - 1;
}

/** The other line carries something during the opcode or address. One that floats may drift once, or echo the host. */
export function talksOver({ bytes, heard }: Sent, known: Commands): boolean {
  const command = spiCommand(known, bytes[0]);
  const header = heard.slice(0, command?.addressLanes === 1 ? 1 + command.addressBytes : 1);
  return changesIn(header) >= 2 && header.some((byte, at) => byte !== bytes[at]);
}

function hasItsLength({ clocks, open }: Sent, command: Command): boolean {
  const dataClocks = clocks - headerClocks(command);
  if (open || (command.effect === 'release-power-down' && clocks === 8)) return true;
  // The chip may be set to four address bytes.
  if (command.direction === 'none') return dataClocks === 0 || (command.addressBytes === 3 && dataClocks === 8);
  // Dummy clocks can be set, and a read may end anywhere.
  if (command.kind === 'read') return dataClocks > 0;
  const bytes = (dataClocks * command.dataLanes) / 8;
  return Number.isInteger(bytes) && bytes > 0 && (command.effect !== 'write-status' || bytes <= 3);
}

/** JEP106 gives every maker's code odd parity. Some makers of flash pay no heed, so a size will do too. */
const couldBeId = ([maker, , size]: readonly number[]) =>
  maker.toString(2).replaceAll('0', '').length % 2 === 1 || (size >= 0x10 && size <= 0x22);

/** What one whole command says, after the one before it. */
function weightOf(sent: Sent, command: Command, before: Command | undefined): number {
  const dataFrom = Math.ceil(headerClocks(command) / 8);
  const filler = sent.bytes.slice(dataFrom);
  const answer = sent.heard.slice(dataFrom);
  const waits = filler.length > 1 ? filler.every((byte) => byte === filler[0]) : USUAL_FILLERS.includes(filler[0]);

  // A chip that answers on several lanes drives the host's too, where another device would leave it to its filler.
  if (command.kind === 'read' && command.dataLanes > 1 && !isLevel(answer))
    return !waits ? FAINT + 2 : filler.length > 1 ? -CLEAR : 1;
  switch (command.effect) {
    case 'read-jedec-id':
      if (filler.length < 3) return FAINT - 1;
      return Math.max(FAINT * (Number(waits) + Number(isLevel(answer) || couldBeId(answer))), 1);
    case 'release-power-down':
      return waits || sent.clocks === 8 ? FAINT : 1;
    case 'reset':
      return before?.effect === 'enable-reset' ? CLEAR + 2 : 1;
    case 'read-status':
      if (!waits || command.opcode !== 0x05) return Number(waits);
      // A driver checks that WEL has come on.
      return before?.effect === 'write-enable' ? CLEAR - 1 : FAINT;
    case 'read':
    case 'read-sfdp':
    case 'read-device-id': {
      // A line that goes high and stays so spells 03h and an address of ones.
      const isAddressed = sent.clocks >= headerClocks(command) && addressOf(sent, command) !== 0xffffff;
      if (!isAddressed) return 1;
      if (command.dataLanes > 1 || command.doubleRate) return 2;
      return !waits ? 1 : Math.min(FAINT - 1 + filler.length, CLEAR);
    }
    default:
      return command.needsWriteEnable && before?.effect === 'write-enable' ? CLEAR : 1;
  }
}

/** Weighs the host's side of some frames. A repeat adds nothing, since any driver repeats itself. */
export function weighIntent(all: readonly Sent[], known: Commands): Intent {
  const frames = all.filter(({ bytes, clocks }) => bytes.length > 0 && !(bytes[0] === 0xff && clocks <= 16));
  const clues = new Map<number, Map<number | null, number>>();
  const objections = new Map<number, number>();
  const tally = { commands: 0, answered: 0, unanswered: 0, isSnubbed: false };

  let before: Command | undefined;
  for (const sent of frames) {
    const [opcode] = sent.bytes;
    const command = spiCommand(known, opcode);
    const isInterrupted = talksOver(sent, known);
    if (!command || !hasItsLength(sent, command)) {
      objections.set(opcode, command ? 2 : 3);
      before = undefined;
      continue;
    }
    const weights = clues.get(opcode) ?? new Map<number | null, number>();
    const address = command.kind === 'read' ? addressOf(sent, command) : null;
    const weight = Math.min(weightOf(sent, command, before), isInterrupted ? 0 : CERTAIN);
    if (weights.size < MOST_ADDRESSES || weights.has(address))
      clues.set(opcode, weights.set(address, Math.max(weight, weights.get(address) ?? weight)));
    // A converter's words may begin with 05h, and now and then end like filler.
    if (opcode === 0x05 && weight === 0 && !isInterrupted) objections.set(opcode, 1);
    const answer = command.direction === 'read' ? sent.heard.slice(Math.ceil(headerClocks(command) / 8)) : [];
    const mustVary =
      command.kind === 'id' || (opcode === 0x05 && (answer[0] === 0xff || before?.effect === 'write-enable'));
    tally.commands++;
    if (answer.length > 0 && isLevel(answer)) {
      tally.unanswered++;
      tally.isSnubbed ||= mustVary;
    } else if (answer.length > 0 && !isInterrupted) tally.answered++;
    before = command;
  }
  const weights = [...clues.values()].flatMap((each) => [...each.values()]);
  const sum = (values: Iterable<number>) => [...values].reduce((total, value) => total + value, 0);
  const ids = frames.flatMap(({ bytes, heard }) => (bytes[0] === 0x9f && heard.length > 3 ? [heard.slice(1, 4)] : []));
  const idCount = new Set(ids.filter((id) => !isLevel(id)).map(String)).size;
  if (idCount > MOST_IDS) objections.set(0x9f, CERTAIN);
  const readsOneId = idCount === 1 && clues.get(0x9f)?.get(null) === CLEAR;
  const score = sum(weights) - sum(objections.values());
  const reads = frames.filter(({ bytes }) => spiCommand(known, bytes[0])?.kind === 'read');
  // With a shorter address, a device answers 03h too early, but a dummy byte hides that in Fast Read.
  const plainReads = reads.filter(({ bytes }) => bytes[0] === 0x03);
  const interrupts = [frames, reads, plainReads].some((some) => {
    const count = some.filter((sent) => talksOver(sent, known)).length;
    return count > 0 && count >= 0.5 * some.length;
  });
  const opens = weights.some((weight) => weight >= FAINT);
  const isMeant = opens && score >= FAINT && tally.commands >= LEAST_SHARE * frames.length && !interrupts;
  return { ...tally, score, frames: frames.length, interrupts, readsOneId, isMeant };
}
