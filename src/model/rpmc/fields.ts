// The messages of the Replay Protected Monotonic Counters: W25R64JV datasheet, 6.2.5, 8.1.3 and 8.1.4.
import { createRequire } from 'node:module';
import { sameBytes } from '../../bytes.js';
import type { Details, Meaning } from '../../transaction.js';
import { hex, hexBytes } from '../../units.js';

export const COUNTERS = 4;
const OPCODE = Uint8Array.of(0x9b);
/** Type, counter address and a reserved byte. */
const HEADER_BYTES = 3;

/** By command type. `bytes` counts the opcode, as the datasheet does. */
const TYPES = [
  { kind: 'root-key', name: 'Write Root Key Register', bytes: 64, fieldBytes: 32 },
  { kind: 'hmac-key', name: 'Update HMAC Key Register', bytes: 40, fieldBytes: 4 },
  { kind: 'increment', name: 'Increment Monotonic Counter', bytes: 40, fieldBytes: 4 },
  { kind: 'request', name: 'Request Monotonic Counter', bytes: 48, fieldBytes: 12 },
] as const;
export type CommandType = (typeof TYPES)[number];

/** What follows 9Bh. A part is null where the frame ends before it does. */
export interface Command {
  payload: Uint8Array;
  /** Null if reserved. */
  type: CommandType | null;
  counter: number | null;
  reserved: number | null;
  /** The root key, key data, counter value or tag. */
  field: Uint8Array | null;
  signature: Uint8Array | null;
}

/** What follows the status byte of 96h after a successful request. */
interface Answer {
  tag: Uint8Array | null;
  value: number | null;
  /** The tag and the value, as they are signed. */
  signed: Uint8Array;
  signature: Uint8Array | null;
}

/** `unverified`: the key is unknown, or the message is incomplete. */
export type Check = 'verified' | 'wrong' | 'unverified';

export const STATUS = {
  busy: 0x01,
  root_key_error: 0x02,
  signature_mismatch: 0x04,
  hmac_key_uninitialized: 0x08,
  counter_mismatch: 0x10,
  fatal_error: 0x20,
  success: 0x80,
} as const;

const part = (bytes: Uint8Array, start: number, end: number): Uint8Array | null =>
  end <= bytes.length ? Uint8Array.from(bytes.subarray(start, end)) : null;
const hexOrNull = (bytes: Uint8Array | null): string | null => bytes && hexBytes(bytes);

export const counterValue = (bytes: Uint8Array): number => bytes.reduce((value, byte) => value * 256 + byte, 0);

export function hmac(key: Uint8Array, ...parts: Uint8Array[]): Uint8Array {
  // Most captures have no RPMC, and node:crypto is slow to load.
  const { createHmac }: typeof import('node:crypto') = createRequire(import.meta.url)('node:crypto');
  return createHmac('sha256', key).update(Buffer.concat(parts)).digest();
}

export function parseCommand(payload: Uint8Array): Command {
  const type = TYPES[payload[0]] ?? null;
  const fieldEnd = HEADER_BYTES + (type?.fieldBytes ?? 0);
  return {
    payload,
    type,
    counter: payload.at(1) ?? null,
    reserved: payload.at(2) ?? null,
    field: type && part(payload, HEADER_BYTES, fieldEnd),
    signature: type && part(payload, fieldEnd, type.bytes - 1),
  };
}

export function parseAnswer(data: Uint8Array): Answer {
  const value = part(data, 13, 17);
  return {
    tag: part(data, 1, 13),
    value: value && counterValue(value),
    signed: data.subarray(1, 17),
    signature: part(data, 17, 49),
  };
}

/** A root key signs only the header, and only the last 28 bytes of that signature are sent. */
export function isSignedBy({ payload, type, signature }: Command, key: Uint8Array): boolean {
  if (!type || !signature) return false;
  const signed = payload.subarray(0, HEADER_BYTES + (type.kind === 'root-key' ? 0 : type.fieldBytes));
  return sameBytes(hmac(key, OPCODE, signed).subarray(-signature.length), signature);
}

/** Never the root key: details end up in logs. */
function fieldDetails({ type, field }: Command): Details {
  if (type?.kind === 'hmac-key') return { key_data: hexOrNull(field) };
  if (type?.kind === 'increment') return { counter_value: field && counterValue(field) };
  return type?.kind === 'request' ? { tag: hexOrNull(field) } : {};
}

const checkWords = (check: Check): string[] => (check === 'unverified' ? [] : [`signature ${check}`]);

export function commandMeaning(command: Command, check: Check): Meaning {
  const { payload, type, counter, reserved, field, signature } = command;
  if (payload.length === 0) return { summary: '', details: {} };
  const name = type?.name ?? `Reserved type ${hex(payload[0])}`;
  const from = type?.kind === 'increment' && field ? [`from ${counterValue(field)}`] : [];
  return {
    summary: [name, ...(counter === null ? [] : [`counter ${counter}`]), ...from, ...checkWords(check)].join(', '),
    details: {
      command: name,
      type: payload[0],
      counter,
      reserved,
      ...fieldDetails(command),
      signature: hexOrNull(signature),
      signature_check: check,
    },
  };
}

export function statusMeaning(status: number): Meaning {
  const bits = Object.entries(STATUS).map(([name, mask]) => [name, (status & mask) !== 0] as const);
  const set = bits.filter(([, isSet]) => isSet).map(([name]) => name.replaceAll('_', ' '));
  return { summary: set.join(', ') || 'power-on state', details: { status, ...Object.fromEntries(bits) } };
}

export function answerMeaning(status: number, answer: Answer, counter: number | null, check: Check): Meaning {
  const { summary, details } = statusMeaning(status);
  const value = answer.value === null || counter === null ? [] : [`counter ${counter} = ${answer.value}`];
  return {
    summary: [summary, ...value, ...checkWords(check)].join(', '),
    details: {
      ...details,
      counter,
      tag: hexOrNull(answer.tag),
      counter_value: answer.value,
      signature: hexOrNull(answer.signature),
      signature_check: check,
    },
  };
}
