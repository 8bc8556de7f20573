import { formatSize } from '../../../units.js';
import { decodeText, LF, SPACE } from '../encoding.js';
import { DAMAGED, faultAt, quoted } from '../faults.js';
import { MAX_HEADER_BYTES, MAX_SCOPE_DEPTH, MAX_VECTOR_BITS } from '../limits.js';
import type { TextInput } from '../text-input.js';
import { unitExponent } from '../time-units.js';
import { Signals } from './signals.js';

/** One tick is `digits` × 10^`exponent` ns. */
export interface Timescale {
  digits: number;
  exponent: number;
}

const ANALOG_TYPES = /^(?:real|realtime|shortreal|real_parameter)$/;
const OTHER_TYPES = /^(?:string|event)$/;
/** Enough of a command for any declaration, and for a comment that names the writer. */
const KEPT_WORDS = 64;
const KEPT_REMARK_CHARS = 4096;

const textOf = (word: string): string => (/[\x80-\xff]/.test(word) ? decodeText(Buffer.from(word, 'latin1')) : word);

/** The declarations of a VCD (IEEE 1364, 18.2). */
export class VcdHeader {
  readonly signals = new Signals();
  timescale: Timescale | null = null;
  /** Ticks to add to every time. */
  timezero = 0;
  version = '';
  comments = '';
  /** Nested scopes or variables that aren't wires, neither of which an analyzer writes. */
  hasDesign = false;
  hasAnalog = false;
  /** The prefix of names in each open scope. */
  private readonly prefixes: string[] = [];
  private words: string[] = [];
  private line = 1;
  private size = 0;
  private namesSize = 0;

  static async read(input: TextInput): Promise<VcdHeader> {
    const header = new VcdHeader();
    while (!header.scan(input, input.wholeEnd)) {
      if (await input.more()) continue;
      if (header.scan(input, input.end)) break;
      throw faultAt(input.line, 'the VCD is cut short in its header, before $enddefinitions. Export it again');
    }
    return header;
  }

  /** True once the declarations have ended. */
  private scan(input: TextInput, end: number): boolean {
    const { bytes } = input;
    let done = false;
    let at = input.start;
    while (at < end && !done) {
      const start = at;
      while (at < end && bytes[at] > SPACE) at++;
      if (at > start) done = this.take(bytes.toString('latin1', start, at), input.line);
      else if (bytes[at++] === LF) input.line++;
    }
    this.size += at - input.start;
    input.start = at;
    if (this.size > MAX_HEADER_BYTES) throw tooLarge(input.line);
    return done;
  }

  private take(word: string, line: number): boolean {
    const { words } = this;
    if (words.length === 0) {
      if (word === '$enddefinitions' || word === '$end') return word !== '$end';
      if (!/^\$(?!dump)/.test(word)) throw faultAt(line, `${quoted(textOf(word))} is no VCD declaration. ${DAMAGED}`);
      this.line = line;
    }
    // A variable's id may be any word at all.
    if (word !== '$end' || (words[0] === '$var' && words.length === 3)) {
      if (words.length < KEPT_WORDS) words.push(word);
      return false;
    }
    this.words = [];
    this.run(words[0], words.slice(1));
    return false;
  }

  private run(command: string, words: string[]): void {
    if (command === '$var') this.declare(words);
    else if (command === '$scope') this.enter(textOf(words.slice(1).join(' ')));
    else if (command === '$upscope') this.prefixes.pop();
    else if (command === '$timescale') this.timescale = this.parseTimescale(textOf(words.join('')));
    else if (command === '$timezero' && /^-?\d{1,20}$/.test(words[0])) this.timezero = Number(words[0]);
    else if (command === '$version') this.version = words.join(' ').slice(0, KEPT_REMARK_CHARS);
    else if (command === '$comment') this.comments = `${this.comments}${words.join(' ')}\n`.slice(0, KEPT_REMARK_CHARS);
  }

  private enter(scope: string): void {
    const { prefixes } = this;
    if (prefixes.length >= MAX_SCOPE_DEPTH) {
      throw faultAt(this.line, `scopes nest deeper than the limit of ${MAX_SCOPE_DEPTH}. Dump fewer levels`);
    }
    if (prefixes.length > 0) this.hasDesign = true;
    const isWrapper = scope === '' || (prefixes.length === 0 && /^libsigrok(?:4DSL)?$/.test(scope));
    prefixes.push(`${prefixes.at(-1) ?? ''}${isWrapper ? '' : `${unescaped(scope)}.`}`);
  }

  private declare([type, size, id, ...reference]: string[]): void {
    if (type === 'port')
      throw faultAt(this.line, 'this is an extended VCD ($dumpports). Write a plain one with $dumpvars');
    if (reference.length === 0 || !/^\d+$/.test(size) || reference.includes('$var')) {
      throw faultAt(this.line, `a $var needs a type, a width, an id and a name. ${DAMAGED}`);
    }
    const isAnalog = ANALOG_TYPES.test(type);
    if (isAnalog) this.hasAnalog = true;
    else if (type !== 'wire') this.hasDesign = true;
    const width = isAnalog || OTHER_TYPES.test(type) || Number(size) > MAX_VECTOR_BITS ? 0 : Number(size);
    const name = unescaped(textOf(reference.join(' '))).replaceAll(' [', '[');
    const fullName = `${this.prefixes.at(-1) ?? ''}${name}`;
    this.namesSize += fullName.length * width;
    if (this.namesSize > MAX_HEADER_BYTES) throw tooLarge(this.line);
    this.signals.declare(Buffer.from(id, 'latin1'), fullName, width, this.line);
  }

  private parseTimescale(text: string): Timescale {
    const [, whole, fraction = '', unit = ''] = /^(\d{1,12})(?:[.,](\d{0,12}))?(\D+)$/.exec(text) ?? [];
    const exponent = unitExponent(unit);
    const timescale = { digits: Number(whole + fraction), exponent: (exponent ?? 0) - fraction.length };
    if (exponent === null || timescale.digits === 0) {
      throw faultAt(this.line, `the timescale ${quoted(text)} is not a time such as "1 ns" or "10 ps". Correct it`);
    }
    for (; timescale.digits % 10 === 0; timescale.exponent++) timescale.digits /= 10;
    return timescale;
  }
}

const tooLarge = (line: number): Error =>
  faultAt(line, `the VCD's declarations pass the limit of ${formatSize(MAX_HEADER_BYTES)}. Dump fewer signals`);

const unescaped = (identifier: string): string => identifier.replace(/^\\/, '');
