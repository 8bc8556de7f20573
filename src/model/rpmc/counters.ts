import { sameBytes } from '../../bytes.js';
// The Replay Protected Monotonic Counters: W25R64JV datasheet, 6.2 and 8.2.38 to 8.2.43.
import type { Meaning } from '../../transaction.js';
import {
  answerMeaning,
  type Check,
  COUNTERS,
  type Command,
  type CommandType,
  commandMeaning,
  counterValue,
  hmac,
  isSignedBy,
  parseAnswer,
  parseCommand,
  STATUS,
  statusMeaning,
} from './fields.js';
import {
  exposedRootKey,
  failure,
  type Key,
  malformed,
  type Problem,
  reservedByte,
  type Sent,
  wrongAnswerSignature,
  wrongSignature,
  wrongTag,
} from './problems.js';

type BusyTime = 'tKEY' | 'tHMAC' | 'tINC1' | 'tINC2' | 'tREQ';

/** Each part is null while unknown. */
interface Counter extends Readonly<Pick<Sent, 'value' | 'keyCleared'>> {
  readonly rootKey: Key | null;
  readonly hmacKey: Key | null;
}

/** The command that the status register speaks of. */
interface Pending extends Sent {
  /** Its fault has been reported. */
  flagged: boolean;
  /** Its counter's state for either outcome; null once a status has settled it, or if it can't be executed. */
  outcomes: { counter: number; accepted: Counter; refused: Counter } | null;
}

const BUSY_TIMES = { 'root-key': 'tKEY', 'hmac-key': 'tHMAC', increment: 'tINC2', request: 'tREQ' } as const;
const FAILURE_BITS = 0x3e;
/**
 * The datasheet doesn't say whether "counter switching" means another counter, or other storage for one that has
 * filled its own. The short time is held to only where neither can be: the same counter again, below this value.
 */
const SURELY_UNSWITCHED = 256;

/** 8.2.38: a root key of all ones is no secret, and can be replaced. */
const isTemporary = (key: Uint8Array): boolean => key.every((byte) => byte === 0xff);
const confirmed = (key: Key | null): Key | null => key && { ...key, certain: true };
const doubted = (key: Key | null): Key | null => key && { ...key, certain: false };
const checkOf = (key: Key | null, isSigned: (key: Uint8Array) => boolean): Check =>
  key ? (isSigned(key.bytes) ? 'verified' : 'wrong') : 'unverified';

export class Rpmc {
  private counters: Counter[];
  private pending: Pending | null = null;
  /** A failure has been reported for the status as it stands, with no command to pin it on. */
  private strayFlagged = false;
  private lastIncremented: number | null = null;

  /** `rootKey` is taken to be that of every counter, until the bus shows otherwise. */
  constructor(rootKey?: Uint8Array) {
    const key = rootKey ? { bytes: rootKey, certain: true, origin: 'the root key from --rpmc-key' } : null;
    this.counters = Array(COUNTERS).fill({ rootKey: key, hmacKey: null, value: null, keyCleared: false });
  }

  /** A 9Bh frame that the chip takes in; `payload` is all that follows the opcode. */
  command(payload: Uint8Array, index: number): { meaning: Meaning; problems: Problem[]; busy: BusyTime | null } {
    const command = parseCommand(Uint8Array.from(payload));
    const { type, counter, reserved, field } = command;
    const key = this.signingKey(command);
    const check = checkOf(key, (bytes) => isSignedBy(command, bytes));
    const problems: Problem[] = [];
    const refusal = malformed(command);
    const pending: Pending = { index, command, value: null, keyCleared: false, flagged: false, outcomes: null };
    let busy: BusyTime | null = null;
    if (refusal) problems.push(refusal);
    else if (type && field && counter !== null) {
      if (key && check === 'wrong') problems.push(wrongSignature(type, key));
      if (reserved) problems.push(reservedByte(type, reserved));
      busy = this.busyTime(type, counter, field);
      this.begin(pending, type, counter, field, key, check);
    }
    pending.flagged = problems.length > 0;
    this.pending = pending;
    if (type?.kind === 'root-key' && field && !isTemporary(field)) problems.push(exposedRootKey(counter));
    return { meaning: commandMeaning(command, check), problems, busy };
  }

  /** The meaning of a 9Bh frame that the chip ignores. */
  describe(payload: Uint8Array): Meaning {
    const command = parseCommand(payload);
    const check = checkOf(this.signingKey(command), (bytes) => isSignedBy(command, bytes));
    return commandMeaning(command, check);
  }

  /** A 96h frame, from its status byte on. `busy` is null where it shows no status that the chip can have. */
  reply(data: Uint8Array, index: number): { meaning: Meaning; problems: Problem[]; busy: boolean | null } {
    if (data.length === 0) return { meaning: { summary: '', details: {} }, problems: [], busy: null };
    const status = data[0];
    if (status & STATUS.success && status & (FAILURE_BITS | STATUS.busy)) {
      return { meaning: { summary: 'no valid status', details: { status } }, problems: [], busy: null };
    }
    const meaning = statusMeaning(status);
    if (status & STATUS.busy) return { meaning, problems: [], busy: true };
    if (status & FAILURE_BITS) return { meaning, problems: this.refuse(status), busy: false };
    if (status & STATUS.success) {
      this.settle('accepted');
      return { meaning, problems: [], ...this.answer(data, index), busy: false };
    }
    // Only power-up and reset leave this status, and both clear the HMAC keys.
    this.forget();
    return { meaning, problems: [], busy: false };
  }

  /** The chip was reset, which clears the HMAC keys and cuts short any operation. */
  reset(): void {
    this.counters = this.counters.map((counter) => ({ ...counter, hmacKey: null, keyCleared: true }));
    this.dropStatus();
  }

  /** Frames were lost. Only the root keys outlast that, and a temporary one may have been replaced. */
  forget(): void {
    this.counters = this.counters.map(({ rootKey }) => ({
      rootKey: rootKey && isTemporary(rootKey.bytes) ? null : rootKey,
      hmacKey: null,
      value: null,
      keyCleared: false,
    }));
    this.dropStatus();
  }

  private dropStatus(): void {
    this.pending = null;
    this.strayFlagged = false;
    this.lastIncremented = null;
  }

  private signingKey({ type, counter, field, signature }: Command): Key | null {
    if (!type || !field || !signature || counter === null) return null;
    if (type.kind === 'root-key') return { bytes: field, certain: true, origin: 'the root key that it carries' };
    const { rootKey, hmacKey } = this.counters.at(counter) ?? {};
    if (type.kind !== 'hmac-key') return hmacKey ?? null;
    return rootKey ? { ...rootKey, bytes: hmac(rootKey.bytes, field) } : null;
  }

  private busyTime(type: CommandType, counter: number, field: Uint8Array): BusyTime {
    const isRepeat = type.kind === 'increment' && this.lastIncremented === counter;
    if (!isRepeat) this.lastIncremented = null;
    return isRepeat && counterValue(field) < SURELY_UNSWITCHED ? 'tINC1' : BUSY_TIMES[type.kind];
  }

  /** Works out both outcomes of a well-formed command, and what can be said until a status picks one. */
  private begin(sent: Pending, type: CommandType, counter: number, field: Uint8Array, key: Key | null, check: Check) {
    const old = this.counters[counter];
    const { index } = sent;
    const isWrong = check === 'wrong';
    // A chip that accepts what we can't verify holds other keys than we thought.
    let accepted: Counter = isWrong ? { ...old, rootKey: null, hmacKey: null } : old;
    let meanwhile = old;
    if (type.kind === 'root-key') {
      const rootKey = isWrong ? null : { bytes: field, certain: true, origin: `the root key written at #${index}` };
      const isLocked = old.rootKey?.certain && !isTemporary(old.rootKey.bytes) && sameBytes(old.rootKey.bytes, field);
      accepted = { ...old, rootKey, hmacKey: null };
      meanwhile = isLocked ? old : { ...accepted, rootKey: doubted(rootKey) };
    } else if (type.kind === 'hmac-key') {
      const hmacKey = key && !isWrong ? { ...key, origin: `the HMAC key set at #${index}` } : null;
      accepted = { ...old, rootKey: confirmed(accepted.rootKey), hmacKey: confirmed(hmacKey), keyCleared: false };
      meanwhile = { ...old, hmacKey: sent.command.reserved ? doubted(hmacKey) : hmacKey, keyCleared: false };
    } else {
      const value = type.kind === 'increment' ? { count: counterValue(field) + 1, index } : old.value;
      accepted = { ...accepted, hmacKey: confirmed(accepted.hmacKey), value, keyCleared: false };
      if (type.kind === 'increment') meanwhile = { ...old, value: null };
    }
    this.counters[counter] = isWrong && key?.certain ? old : meanwhile;
    sent.value = old.value;
    sent.keyCleared = old.keyCleared;
    sent.outcomes = { counter, accepted, refused: old };
  }

  private settle(outcome: 'accepted' | 'refused'): void {
    const { pending } = this;
    if (!pending?.outcomes) return;
    const { counter } = pending.outcomes;
    this.counters[counter] = pending.outcomes[outcome];
    this.lastIncremented = outcome === 'accepted' && pending.command.type?.kind === 'increment' ? counter : null;
    pending.outcomes = null;
  }

  private refuse(status: number): Problem[] {
    const { pending } = this;
    const counter = pending?.outcomes?.counter;
    const wasFlagged = pending ? pending.flagged : this.strayFlagged;
    this.settle('refused');
    if (counter !== undefined) {
      // What the chip reports outranks what we held.
      const { rootKey, hmacKey, value, keyCleared } = this.counters[counter];
      const isDisproved = !wasFlagged && (status & STATUS.signature_mismatch) !== 0;
      this.counters[counter] = {
        rootKey: isDisproved ? null : rootKey,
        hmacKey: isDisproved || status & STATUS.hmac_key_uninitialized ? null : hmacKey,
        value: status & (STATUS.counter_mismatch | STATUS.fatal_error) ? null : value,
        keyCleared,
      };
    }
    if (pending) pending.flagged = true;
    else this.strayFlagged = true;
    return wasFlagged ? [] : [failure(status, pending)];
  }

  /** The tag, value and signature, which follow a success only if the last command was a request. */
  private answer(data: Uint8Array, index: number): { meaning: Meaning; problems: Problem[] } | null {
    const { pending } = this;
    const answer = parseAnswer(data);
    const { tag, value, signed, signature } = answer;
    if (!tag) return null;
    if (!pending) return { meaning: answerMeaning(data[0], answer, null, 'unverified'), problems: [] };
    const { type, counter, field } = pending.command;
    if (type?.kind !== 'request' || counter === null || !field || malformed(pending.command)) return null;
    if (!sameBytes(tag, field)) {
      return { meaning: answerMeaning(data[0], answer, null, 'unverified'), problems: [wrongTag(pending)] };
    }
    const state = this.counters[counter];
    const key = state.hmacKey;
    const check = signature ? checkOf(key, (bytes) => sameBytes(hmac(bytes, signed), signature)) : 'unverified';
    if (value !== null && check !== 'wrong') this.counters[counter] = { ...state, value: { count: value, index } };
    const problems = key && check === 'wrong' ? [wrongAnswerSignature(pending, key)] : [];
    return { meaning: answerMeaning(data[0], answer, counter, check), problems };
  }
}
