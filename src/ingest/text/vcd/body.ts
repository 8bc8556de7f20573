import type { Finding } from '../../../findings.js';
import { slotOf, UNDECLARED, widthOf } from '../../dump/design.js';
import type { TickClock } from '../../dump/tick-clock.js';
import type { EdgeWriter } from '../../edge-writer.js';
import type { BodyReader } from '../blocks.js';
import { decodeText, LF, SPACE } from '../encoding.js';
import { backwardsTime, cutShort, DAMAGED, faultAt, quoted } from '../faults.js';
import { HIGH, LEVEL_OF_BYTE, type Levels, LOW, NO_LEVEL, UNKNOWN } from '../levels.js';
import { MAX_LINE_BYTES } from '../limits.js';
import type { TextInput } from '../text-input.js';
import type { SignalIds } from './ids.js';

const HASH = 0x23;
const DOLLAR = 0x24;
const ZERO = 0x30;
const LOWER_CASE = 0x20;
const [BINARY, REAL, STRING] = Buffer.from('brs');
/** A word's partner is not in the input yet. */
const INCOMPLETE = -1;
const VALUE_SECTIONS = /^\$dump(?:vars|all|on|off)$/;

/** The value changes of a VCD. All changes of one time make one row for each bank. */
export class VcdBody implements BodyReader {
  readonly writer: EdgeWriter;
  private timeNs = Number.NEGATIVE_INFINITY;
  private section: 'none' | 'values' | 'remark' = 'none';
  private sectionNs = 0;
  /** The line of a run of zero bytes, which a crash leaves in place of data. */
  private holeLine = 0;

  constructor(
    private readonly input: TextInput,
    private readonly signals: SignalIds,
    private readonly levels: Levels,
    private readonly clock: TickClock,
    private readonly notices: Finding[],
    private readonly onUndriven: () => void,
  ) {
    this.writer = this.levels.writer;
  }

  scan(): void {
    const { input } = this;
    for (;;) {
      if (this.section !== 'remark' && this.holeLine === 0) this.scanPlain();
      if (input.start >= input.wholeEnd || !this.step(input.wholeEnd)) return;
    }
  }

  finish(): number | null {
    const isWhole = this.takeUnterminatedWord() && !this.isInSection && this.holeLine === 0;
    const endNs = Number.isFinite(this.timeNs) ? this.timeNs : null;
    this.levels.commit(endNs ?? 0);
    if (!isWhole) this.notices.push(cutShort(this.holeLine || this.input.line, endNs));
    return endNs;
  }

  /** Some writers never close $dumpvars, so a later time does too. */
  private get isInSection(): boolean {
    return this.section !== 'none' && this.sectionNs === this.timeNs;
  }

  /** Takes whole-number times and changes of one wire to 0 or 1, and stops at any other word. */
  private scanPlain(): void {
    const { input, levels, clock } = this;
    const { bytes, wholeEnd } = input;
    const { byShortId } = this.signals;
    let { start, line } = input;
    let timeNs = this.timeNs;
    while (start < wholeEnd) {
      let byte = bytes[start];
      let at = start + 1;
      if (byte === HASH) {
        let ticks = 0;
        for (byte = bytes[at]; (byte - ZERO) >>> 0 < 10; byte = bytes[++at]) ticks = ticks * 10 + (byte - ZERO);
        if (byte > SPACE || at === start + 1 || ticks > Number.MAX_SAFE_INTEGER) break;
        const nextNs = clock.toNs(ticks);
        if (!(nextNs > timeNs && timeNs >= 0)) break;
        levels.commit(timeNs);
        timeNs = nextNs;
      } else if ((byte - ZERO) >>> 0 < 2) {
        const level = byte - ZERO;
        let key = bytes[at];
        if (key <= SPACE) break;
        byte = bytes[++at];
        if (byte > SPACE) {
          key = (key << 8) | byte;
          byte = bytes[++at];
        }
        const signal = byShortId[key];
        if (byte > SPACE || widthOf(signal) !== 1) break;
        levels.set(slotOf(signal), level);
      } else if (byte > SPACE || byte === 0) break;
      else at = start;
      if (byte === LF) line++;
      start = byte === 0 ? at : at + 1;
    }
    input.start = start;
    input.line = line;
    this.timeNs = timeNs;
  }

  /** Takes one blank, word, or value with its id; false if the id lies beyond `limit`. */
  private step(limit: number): boolean {
    const { input } = this;
    const { bytes, start } = input;
    const first = bytes[start];
    if (first <= SPACE) {
      if (first === 0) this.holeLine ||= input.line;
      input.skipTo(start + 1);
      return true;
    }
    if (this.holeLine > 0) throw faultAt(this.holeLine, `zero bytes stand in place of text. ${DAMAGED}`);
    let end = this.wordEnd(start, limit);
    if (first === DOLLAR) this.command(bytes.toString('latin1', start, end));
    else if (this.section !== 'remark') {
      if (first === HASH) this.advance(start, end);
      else end = this.change(start, end, limit);
    }
    if (end !== INCOMPLETE) input.skipTo(end);
    return end !== INCOMPLETE;
  }

  private wordEnd(start: number, limit: number): number {
    const { bytes } = this.input;
    let end = start;
    while (end < limit && bytes[end] > SPACE) end++;
    if (end - start > MAX_LINE_BYTES) throw this.input.tooLong(this.input.line);
    return end;
  }

  private command(word: string): void {
    if (word === '$end') this.section = 'none';
    else if (this.section === 'remark') return;
    else if (/^\$(?:var|scope|timescale|enddefinitions)$/.test(word)) {
      throw faultAt(this.input.line, `${word} follows the header. If two dumps were joined, read each by itself`);
    } else this.section = VALUE_SECTIONS.test(word) ? 'values' : 'remark';
    this.sectionNs = this.timeNs;
    if (word === '$dumpoff') this.levels.forget();
  }

  private advance(start: number, end: number): void {
    const nextNs = this.clock.parse(this.input.bytes.toString('latin1', start + 1, end));
    if (nextNs === null) throw this.unreadable(start, end, 'is not a time');
    if (nextNs < this.timeNs) throw backwardsTime(this.input.line, this.timeNs, nextNs);
    // Values that precede the first time are those of time 0.
    if (Number.isFinite(this.timeNs) ? nextNs > this.timeNs : nextNs > 0) {
      this.levels.commit(Number.isFinite(this.timeNs) ? this.timeNs : 0);
    }
    this.timeNs = nextNs;
  }

  /** Takes the change whose first word is given, and returns where it ends. */
  private change(start: number, end: number, limit: number): number {
    const { bytes } = this.input;
    const isScalar = LEVEL_OF_BYTE[bytes[start]] !== NO_LEVEL;
    const kind = bytes[start] | LOWER_CASE;
    if (!isScalar && kind !== BINARY && kind !== REAL && kind !== STRING) {
      throw this.unreadable(start, end, 'is neither a time nor a change of value');
    }
    const valueEnd = isScalar ? start + 1 : end;
    let idStart = valueEnd;
    while (idStart < limit && bytes[idStart] <= SPACE) idStart++;
    if (idStart - start > MAX_LINE_BYTES) throw this.input.tooLong(this.input.line);
    if (idStart === limit) return INCOMPLETE;
    const idEnd = this.wordEnd(idStart, limit);
    const signal = this.signals.find(bytes, idStart, idEnd);
    if (signal === UNDECLARED) throw this.unreadable(start, idEnd, 'changes a signal that the header does not declare');
    if (widthOf(signal) === 0) return idEnd;
    if (!(isScalar || kind === BINARY) || !this.assign(signal, isScalar ? start : start + 1, valueEnd)) {
      throw this.unreadable(start, idEnd, `is not a value of ${widthOf(signal)} bits`);
    }
    return idEnd;
  }

  /** A short value extends to the left with 0, or with its first digit where that is x or z (IEEE 1364, 18.2.1). */
  private assign(signal: number, start: number, end: number): boolean {
    const { bytes } = this.input;
    const width = widthOf(signal);
    while (end - start > width && bytes[start] === ZERO) start++;
    if (end === start || end - start > width) return false;
    const first = LEVEL_OF_BYTE[bytes[start]];
    const fill = first === HIGH ? LOW : first;
    for (let bit = 0; bit < width; bit++) {
      const level = bit < end - start ? LEVEL_OF_BYTE[bytes[end - 1 - bit]] : fill;
      if (level === NO_LEVEL) return false;
      if (level >= UNKNOWN) this.onUndriven();
      this.levels.set(slotOf(signal) + bit, level);
    }
    return true;
  }

  /** Takes what no blank follows, unless a cut may have changed its meaning. */
  private takeUnterminatedWord(): boolean {
    const { input } = this;
    const { bytes, start, wholeEnd, end } = input;
    if (start === end) return true;
    if (wholeEnd === end) return false;
    const word = bytes.toString('latin1', wholeEnd, end);
    const isAlone = start === wholeEnd;
    if (isAlone && word[0] === '$') return word === '$end' && this.step(end);
    if (isAlone && word[0] === '#')
      return (this.clock.parse(word.slice(1)) ?? Number.NaN) >= this.timeNs && this.step(end);
    if (isAlone && LEVEL_OF_BYTE[bytes[start]] === NO_LEVEL) return false;
    const id = bytes.subarray(isAlone ? start + 1 : wholeEnd, end);
    return this.signals.find(id) !== UNDECLARED && !this.signals.isPrefix(id) && this.step(end);
  }

  private unreadable(start: number, end: number, why: string): Error {
    return faultAt(this.input.line, `${quoted(decodeText(this.input.bytes.subarray(start, end)))} ${why}. ${DAMAGED}`);
  }
}
