import { Design } from '../../dump/design.js';
import type { Timescale } from '../../dump/tick-clock.js';
import { decodeText, LF, SPACE } from '../encoding.js';
import { DAMAGED, faultAt, quoted } from '../faults.js';
import { MAX_HEADER_BYTES } from '../limits.js';
import type { TextInput } from '../text-input.js';
import { unitExponent } from '../time-units.js';
import { SignalIds } from './ids.js';

/** Enough of a command for any declaration, and for a comment that names the writer. */
const KEPT_WORDS = 64;

const textOf = (word: string): string => (/[\x80-\xff]/.test(word) ? decodeText(Buffer.from(word, 'latin1')) : word);

/** The declarations of a VCD (IEEE 1364, 18.2). */
export class VcdHeader {
  readonly design = new Design('VCD', (message) => faultAt(this.line, message));
  readonly ids = new SignalIds();
  private words: string[] = [];
  private line = 1;
  private size = 0;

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
    if (this.size <= MAX_HEADER_BYTES) return done;
    this.line = input.line;
    throw this.design.tooLarge();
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
    const { design } = this;
    if (command === '$var') this.declare(words);
    else if (command === '$scope') design.enter(textOf(words.slice(1).join(' ')));
    else if (command === '$upscope') design.leave();
    else if (command === '$timescale') design.timescale = this.parseTimescale(textOf(words.join('')));
    else if (command === '$timezero' && /^-?\d{1,20}$/.test(words[0])) design.timezero = Number(words[0]);
    else if (command === '$version') design.setVersion(words.join(' '));
    else if (command === '$comment') design.addComment(words.join(' '));
  }

  private declare([type, size, id, ...reference]: string[]): void {
    // A port's width may be a range, and the design has better words for refusing it.
    if (reference.length === 0 || (type !== 'port' && !/^\d+$/.test(size)) || reference.includes('$var')) {
      throw faultAt(this.line, `a $var needs a type, a width, an id and a name. ${DAMAGED}`);
    }
    const key = Buffer.from(id, 'latin1');
    this.ids.set(key, this.design.declare(type, Number(size), textOf(reference.join(' ')), this.ids.find(key)));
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
