import type { Rule, Severity } from '../../findings.js';
import { formatCount, hex } from '../../units.js';
import { COUNTERS, type Command, type CommandType, counterValue, STATUS } from './fields.js';

export interface Problem {
  rule: Rule;
  severity: Severity;
  message: string;
}

/** A key that the chip holds; if it isn't `certain`, no status has shown that the chip took it. */
export interface Key {
  bytes: Uint8Array;
  certain: boolean;
  /** Where it comes from, such as `the root key written at #3`. */
  origin: string;
}

/** A 9Bh command, with what was known of its counter when it was sent. */
export interface Sent {
  index: number;
  command: Command;
  value: { count: number; index: number } | null;
  /** A reset cleared the HMAC key, and no update has followed. */
  keyCleared: boolean;
}

const problem = (rule: Rule, severity: Severity, text: string): Problem => ({ rule, severity, message: `${text}.` });
const rejected = (text: string): Problem => problem('rpmc/rejected', 'warning', text);

/** What makes the chip refuse a command whatever its keys are. */
export function malformed({ payload, type, counter }: Command): Problem | null {
  if (payload.length > 0 && !type) {
    return rejected(`RPMC type ${hex(payload[0])} is reserved, so the chip refuses it. Send a type from 00h to 03h`);
  }
  if (payload.length + 1 !== type?.bytes) {
    const needs = type ? `${type.name} takes ${type.bytes}` : 'an RPMC command takes 40, 48 or 64';
    const sent = `The host sent ${formatCount(payload.length + 1, 'byte')}, 9Bh included, but ${needs}`;
    const message = `${sent}, so the chip refuses it. Send the whole message with /CS held low`;
    return problem('rpmc/length', 'error', message);
  }
  if (counter === null || counter < COUNTERS) return null;
  return rejected(`${type.name} names counter ${counter}, so the chip refuses it. Use a counter from 0 to 3`);
}

export const reservedByte = (type: CommandType, value: number): Problem =>
  rejected(`${type.name} has ${hex(value)} in its reserved byte, so the chip may refuse it. Send 00h there`);

export const exposedRootKey = (counter: number | null): Problem => ({
  rule: 'rpmc/root-key',
  severity: 'warning',
  message:
    `The root key of counter ${counter} crossed the bus here, and the chip never lets it be changed. Whoever has ` +
    "this capture, or a log of it, can forge that counter's messages: keep both as secret as the key.",
});

const SIGNING: Record<CommandType['kind'], string> = {
  'root-key': 'Send the last 28 bytes of HMAC-SHA-256 over the four header bytes, 9Bh included',
  'hmac-key': 'Sign the header, 9Bh included, and the key data with HMAC-SHA-256(root key, key data)',
  increment: "Sign the header, 9Bh included, and the counter's present value, big-endian",
  request: 'Sign the header, 9Bh included, and the tag',
};

const badSignature = (key: Key, text: string): Problem =>
  problem('rpmc/signature', key.certain ? 'error' : 'warning', text);
const proviso = (key: Key): string => (key.certain ? '' : ' (if the chip took that key; no status shows it)');

export const wrongSignature = (type: CommandType, key: Key): Problem =>
  badSignature(
    key,
    `The signature of ${type.name} doesn't match ${key.origin}${proviso(key)}, so the chip refuses it. ` +
      SIGNING[type.kind],
  );

export const wrongAnswerSignature = (request: Sent, key: Key): Problem =>
  badSignature(
    key,
    `The chip's answer to the request at #${request.index} isn't signed with ${key.origin}${proviso(key)}. ` +
      "Don't trust the value; check the data lines and the clock rate, and request it again",
  );

export const wrongTag = (request: Sent): Problem => ({
  rule: 'rpmc/signature',
  severity: 'warning',
  message:
    `The answer doesn't carry the tag of the request at #${request.index}, so it is stale or replayed. ` +
    'Wait until the chip is no longer busy before each 9Bh, and request the value again.',
});

function reasons(status: number, sent: Sent | null): string[] {
  const kind = sent?.command.type?.kind;
  const { field } = sent?.command ?? {};
  const value =
    sent?.value && field && kind === 'increment' && counterValue(field) !== sent.value.count
      ? ` (the host sent ${counterValue(field)}, and it was ${sent.value.count} after #${sent.value.index})`
      : '';
  const cleared = sent?.keyCleared ? ', since a reset cleared it' : '';
  const byBit: [number, string][] = [
    [
      STATUS.root_key_error,
      kind === 'hmac-key'
        ? 'The counter has no root key: write one first (type 00h)'
        : 'The root key is already written, or its message is wrong: a root key can be written only once',
    ],
    [STATUS.signature_mismatch, "The signature, size, type or counter is wrong: check the host's root key"],
    [
      STATUS.hmac_key_uninitialized,
      `The counter has no HMAC key${cleared}: update it (type 01h) after each power-up or reset`,
    ],
    [STATUS.counter_mismatch, `The value sent is not the counter's${value}: request it (type 03h) first`],
    [STATUS.fatal_error, "The chip couldn't write or find the counter: check the supply, or replace the chip"],
  ];
  return byBit.filter(([bit]) => status & bit).map(([, reason]) => reason);
}

export function failure(status: number, sent: Sent | null): Problem {
  const what = sent ? `${sent.command.type?.name ?? 'the command'} at #${sent.index}` : 'an earlier RPMC command';
  return rejected([`The chip refused ${what}, with status ${hex(status)}`, ...reasons(status, sent)].join('. '));
}
