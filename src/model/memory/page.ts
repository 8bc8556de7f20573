import type { KnownRange, When } from './image.js';
import { Origins } from './origins.js';

export const PAGE_BYTES = 4096;

/** The first byte that contradicts what was known, and how many do. */
export interface Conflict {
  address: number;
  known: number;
  given: number;
  count: number;
  how: KnownRange['how'];
  /** The transaction that established the known byte. */
  origin: number;
  /** A read has shown that byte since it was written. */
  wasRead: boolean;
}

/** What comparing has shown so far; `conflict` is of the current read or program alone. */
export interface Tally {
  conflict: Conflict | null;
  agreements: number;
}

// A byte's flags. The low two bits say how its value became known; 0 is unknown, and its value is then FFh.
const HOW = 3;
const READ = 1;
const PROGRAMMED = 2;
const ERASED = 3;
/** Programmed over unknown content: only its 0 bits are certain. */
const PARTIAL = 4;
/** An unseen write may have changed it. */
const STALE = 8;
/** A read no longer shows what it held when the capture opened. */
const WRITTEN = 16;
/** What it held when the capture opened is known. */
const BEFORE = 32;
/** A read has agreed with what was written. */
const READ_BACK = 64;

const HOW_NAMES = ['read', 'programmed', 'erased'] as const;

const filled = (value: number): Uint8Array => new Uint8Array(PAGE_BYTES).fill(value);
const BLANK = filled(0xff);
const UNIFORM_FLAGS = { unseen: filled(0), forgotten: filled(WRITTEN), erased: filled(ERASED | WRITTEN) };

/** 4 KiB of the array. A uniform page owns no bytes and may stand at many addresses, so only its `copy` is changed. */
export class Page {
  /** Whether any byte of the `before` image is here. */
  hasBefore = false;
  /** Null until a byte of the `before` image changes; `values` serves both images until then. */
  private before: Uint8Array | null = null;

  private constructor(
    private readonly values: Uint8Array,
    private readonly flags: Uint8Array,
    private readonly origins: Origins,
    private epoch: number,
  ) {}

  static uniform(kind: keyof typeof UNIFORM_FLAGS, origin: number, epoch: number): Page {
    return new Page(BLANK, UNIFORM_FLAGS[kind], new Origins(origin), epoch);
  }

  get isUniform(): boolean {
    return this.values === BLANK;
  }

  /** Of a uniform page. */
  copy(): Page {
    return new Page(this.values.slice(), this.flags.slice(), new Origins(this.origins.at(0)), this.epoch);
  }

  /** Makes stale all that was known before this epoch. */
  enter(epoch: number): void {
    if (epoch === this.epoch) return;
    this.epoch = epoch;
    const { flags } = this;
    for (let at = 0; at < PAGE_BYTES; at++) if (flags[at] & HOW) flags[at] |= STALE;
  }

  /** `data` lies within this page and starts at `address`. */
  read(address: number, data: Uint8Array, origin: number, tally: Tally): void {
    const { values, flags } = this;
    const start = address % PAGE_BYTES;
    let newFrom = start;
    for (let i = 0, at = start; i < data.length; i++, at++) {
      const given = data[i];
      const flag = flags[at];
      if (flag & HOW && given === values[at]) {
        if (!(flag & PARTIAL) && given !== 0xff && given !== 0) tally.agreements++;
        flags[at] = (flag & ~(PARTIAL | STALE)) | READ_BACK;
        if (newFrom < at) this.origins.assign(newFrom, at, origin);
        newFrom = at + 1;
        continue;
      }
      if (flag & HOW && !(flag & STALE) && (!(flag & PARTIAL) || given & ~values[at])) {
        this.contradict(address + i, given, tally);
      }
      if (flag & (WRITTEN | STALE)) {
        if (flag & BEFORE) this.keepBefore();
        flags[at] = (flag & BEFORE) | WRITTEN | READ;
      } else {
        flags[at] = BEFORE | READ;
        this.hasBefore = true;
        if (this.before) this.before[at] = given;
      }
      values[at] = given;
    }
    if (newFrom < start + data.length) this.origins.assign(newFrom, start + data.length, origin);
  }

  /** `data` lies within this page, starts at `address` and has no padding at its ends. */
  program(address: number, data: Uint8Array, origin: number, tally: Tally): void {
    const { values, flags } = this;
    const start = address % PAGE_BYTES;
    let newFrom = start;
    this.keepBefore();
    for (let i = 0, at = start; i < data.length; i++, at++) {
      const given = data[i];
      const flag = flags[at];
      const how = flag & HOW;
      if (given !== 0xff && !(flag & STALE) && given & ~values[at]) this.contradict(address + i, given, tally);
      const value = values[at] & given;
      // An FFh amid data on erased bytes counts as programmed, or firmware would show as thousands of ranges.
      if (given === 0xff ? how !== ERASED : how === PROGRAMMED && value === values[at]) {
        if (newFrom < at) this.origins.assign(newFrom, at, origin);
        newFrom = at + 1;
        continue;
      }
      values[at] = value;
      flags[at] = (flag & ~(HOW | READ_BACK)) | PROGRAMMED | WRITTEN | (how ? 0 : PARTIAL);
    }
    if (newFrom < start + data.length) this.origins.assign(newFrom, start + data.length, origin);
  }

  /** Makes these offsets like those of a uniform page, keeping their `before` image. */
  overwrite(start: number, end: number, model: Page): void {
    const { flags } = this;
    const flag = model.flags[0];
    this.keepBefore();
    this.values.fill(0xff, start, end);
    for (let at = start; at < end; at++) flags[at] = (flags[at] & BEFORE) | flag;
    this.origins.assign(start, end, model.origins.at(0));
  }

  /** Makes unknown those of these offsets whose value rests on this transaction. */
  retract(start: number, end: number, origin: number): void {
    const { values, flags } = this;
    for (let at = start; at < end; at++) {
      if (!(flags[at] & HOW) || this.origins.at(at) !== origin) continue;
      if (flags[at] & WRITTEN) this.keepBefore();
      flags[at] = flags[at] & WRITTEN ? flags[at] & (WRITTEN | BEFORE) : 0;
      values[at] = 0xff;
    }
  }

  /** Whether it is uniform, and all of it rests on this transaction. */
  isAllFrom(origin: number): boolean {
    return this.isUniform && this.origins.at(0) === origin;
  }

  bytes(when: When, start: number, end: number): Uint8Array {
    if (when === 'after') return this.values.subarray(start, end);
    if (!this.hasBefore) return BLANK.subarray(start, end);
    return (this.before ?? this.values).subarray(start, end).map((value, i) => {
      return this.flags[start + i] & BEFORE ? value : 0xff;
    });
  }

  /** Appends this page's known ranges, given the address of its first byte. */
  addRanges(when: When, base: number, ranges: KnownRange[]): void {
    const { flags } = this;
    const mask = when === 'after' ? HOW : BEFORE;
    for (let start = 0, end = 0; start < PAGE_BYTES; start = end) {
      const kind = flags[start] & mask;
      if (this.isUniform) end = PAGE_BYTES;
      while (end < PAGE_BYTES && (flags[end] & mask) === kind) end++;
      if (!kind) continue;
      const how = when === 'after' ? HOW_NAMES[kind - 1] : 'read';
      const last = ranges.at(-1);
      if (last?.how === how && last.end === base + start) last.end = base + end;
      else ranges.push({ start: base + start, end: base + end, how });
    }
  }

  private keepBefore(): void {
    if (this.hasBefore) this.before ??= this.values.slice();
  }

  private contradict(address: number, given: number, tally: Tally): void {
    const at = address % PAGE_BYTES;
    tally.conflict ??= {
      address,
      known: this.values[at],
      given,
      count: 0,
      how: HOW_NAMES[(this.flags[at] & HOW) - 1],
      origin: this.origins.at(at),
      wasRead: (this.flags[at] & READ_BACK) !== 0,
    };
    tally.conflict.count++;
  }
}
