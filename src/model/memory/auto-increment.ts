// Word programs whose address is sent once and then counts up inside the chip, as in SST's AAI.
import { type Command, named } from '../../chip/command.js';
import type { Effect } from '../../chip/definition.js';
import { holdsIn, type Register } from '../../chip/register.js';
import type { Rule } from '../../findings.js';
import { flag } from '../../transaction.js';
import { formatDuration, hex, hexAddress, KiB } from '../../units.js';
import type { ChipModel } from '../chip-model.js';
import type { Instruction } from '../instruction.js';
import { aligned, type Range } from '../range.js';

/** The run ends by itself where protection begins, which is at a multiple of this. */
const PROTECTION_STEP = 16 * KiB;

/** The datasheets give a word 7 to 9 µs as typical. */
const QUICKEST_WORD_NS = 5000;

/** Drivers send these around every word, and lose nothing where the chip ignores them. */
// biome-ignore format: a list
const HARMLESS = new Set<Effect>(['read-status', 'write-disable', 'write-enable', 'enable-busy-output', 'disable-busy-output']);

/** Only the opcode says that this chip has word programs. */
export const isGuessed = ({ identity: { chip } }: ChipModel): boolean => chip.generic && !chip.roles.autoIncrement;

/** Where a word goes. The lowest address bits don't count. */
export function wordRange({ autoIncrement }: ChipModel, command: Command, address: number | null): Range | null {
  const start = command.addressBytes === 0 ? autoIncrement.next : address;
  return start === null ? null : aligned(start, command.dataBytes ?? 1);
}

/** Follows a word that the chip took, once its write has begun. */
export function countWord({ autoIncrement, writeEnable, identity }: ChipModel, { decoded, fit }: Instruction): void {
  const next = decoded.range && fit === 'whole' ? decoded.range.end : null;
  if (decoded.range && decoded.address === null)
    decoded.meaning = { summary: `at ${hexAddress(decoded.range.start)}`, details: { start: decoded.range.start } };
  autoIncrement.seen = true;
  autoIncrement.next = next;
  autoIncrement.on = next === null || next % PROTECTION_STEP === 0 ? null : true;
  if (next !== null && next === identity.sizeBytes) autoIncrement.end(false);
  else if (autoIncrement.on) writeEnable.set(decoded.index);
  else writeEnable.forgetLatch();
}

/** Takes the mode from a status read. */
export function noteAutoIncrement({ autoIncrement }: ChipModel, { roles }: Register, byte: number): void {
  if (roles.autoIncrement) {
    if (holdsIn(roles.autoIncrement, byte)) autoIncrement.on = true;
    else autoIncrement.end(false);
  } else if (autoIncrement.on && roles.writeEnable && !holdsIn(roles.writeEnable, byte)) autoIncrement.end(null);
}

/** A command that doesn't suit the run, or the lack of one. */
export function outOfRun(model: ChipModel, instruction: Instruction): boolean {
  const { autoIncrement: run } = model;
  const { command, decoded, answered } = instruction;
  if (command.autoIncrement && command.addressBytes === 0) {
    const noRun = run.on === false || (run.on === null && run.opener?.ignored === true);
    return noRun ? wordWithNoRun(model, instruction) : wordTooSoon(model, instruction);
  }
  if (run.on && !HARMLESS.has(command.effect)) {
    if (!answered && !isGuessed(model)) return refuseInRun(model, instruction);
    run.end(answered ? false : null);
    model.writeEnable.forgetLatch();
  }
  if (command.autoIncrement) {
    run.opener = decoded;
    run.refusal = null;
  }
  return false;
}

function refuseInRun(model: ChipModel, { command, decoded }: Instruction): true {
  const { autoIncrement: run } = model;
  const since = run.opener ? ` since #${run.opener.index}` : '';
  if (command.autoIncrement) {
    const message = `${named(command)} has an address, but the chip has been counting its own${since}, and may program those bytes as data. Send the address only with the first word, or Write Disable (04h) before a new one.`;
    flag(decoded, 'protocol/wrong-length', 'error', message);
    if (run.next !== null) model.memory.forget(run.next, run.next + Math.floor(decoded.clocks / 8));
    run.next = null;
    model.forgetStatus();
  } else {
    const message = `${named(command)} was ignored: the chip has been programming words${since}, and takes nothing else meanwhile. Send Write Disable (04h) after the last word.`;
    flag(decoded, 'protocol/busy', 'error', message);
  }
  return true;
}

function wordWithNoRun(model: ChipModel, { command, decoded }: Instruction): true {
  const { opener, refusal: found } = model.autoIncrement;
  const refusal = opener?.ignored ? opener.findings.find(({ rule }) => rule.startsWith('protocol/')) : found;
  const rule = (refusal?.rule as Rule | undefined) ?? 'protocol/wrong-length';
  const message = refusal
    ? `${named(command)} was ignored, as was the first word${opener ? `, #${opener.index}` : ''}.`
    : `${named(command)} has no address, and no run of words is under way, so the chip discarded it. Send Write Enable (06h), then ${hex(command.opcode)} with an address.`;
  const severity = refusal?.severity ?? (isGuessed(model) ? 'warning' : 'error');
  flag(decoded, rule, severity, message);
  return true;
}

function wordTooSoon(model: ChipModel, { command, decoded }: Instruction): boolean {
  const { operations, autoIncrement } = model;
  const { running } = operations;
  if (!running?.command?.autoIncrement || running.seenBusy || isGuessed(model)) return false;
  const sinceNs = decoded.endNs - running.startNs;
  if (sinceNs >= QUICKEST_WORD_NS) return false;
  const message = `${named(command)} was very likely ignored: it ended ${formatDuration(sinceNs)} after the word at #${running.index}, with no poll between. Poll BUSY, or wait tBP, after every word.`;
  flag(decoded, 'protocol/busy', 'warning', message);
  autoIncrement.next = null;
  return true;
}
