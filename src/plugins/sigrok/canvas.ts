import type { Severity } from '../../findings.js';
import type { Decoded, Phase } from '../../transaction.js';
import { bareHex, hexBytes } from '../../units.js';
import { fieldLabels, transactionLabels } from './labels.js';

/** The decoder's annotation classes. */
type Class = 'read' | 'write' | 'command' | Phase['name'] | Severity;

/** An annotation, or bytes in hex for the binary output. It spans sample numbers. */
export type Mark = [start: number, end: number, kind: Class | 'binary', content: string[] | string];

/** The data of a longer frame is one box, since a viewer keeps every annotation in memory. */
const MOST_CLOCKS = 1 << 20;
const BYTE_LABELS = Array.from({ length: 256 }, (_, byte) => [bareHex(byte)]);

const classOf = ({ kind }: Decoded): Class =>
  kind === 'read' ? 'read' : kind === 'program' || kind === 'erase' ? 'write' : 'command';

function clocksPerByte({ lanes }: Decoded): number {
  const width = lanes.slice(lanes.lastIndexOf('-') + 1);
  return 8 / Number.parseInt(width, 10) / (width.endsWith('D') ? 2 : 1);
}

/** Collects the marks of one reply. */
export class Canvas {
  private marks: Mark[] = [];
  /** The samples at which the clock fell in the frames that have yet to be drawn. */
  private readonly falls = new Float64Array(MOST_CLOCKS);
  private fallCount = 0;
  /** Fields that begin before this sample have been drawn. */
  private fieldsEnd = 0;

  constructor(private readonly rateHz: number) {}

  sampleOf(timeNs: number): number {
    return Math.max(Math.round((timeNs * this.rateHz) / 1e9), 0);
  }

  noteClockFall(sample: number): void {
    if (this.fallCount < MOST_CLOCKS) this.falls[this.fallCount++] = sample;
  }

  forgetClocks(): void {
    this.fallCount = 0;
  }

  box(start: number, end: number, kind: Class, labels: string[]): void {
    this.marks.push([start, end, kind, labels]);
  }

  /** A frame for the first time. */
  frame(t: Decoded): void {
    this.transaction(t);
    for (const phase of t.view?.phases ?? []) this.field(t, phase);
    if (t.kind === 'read' && !t.ignored && t.data.length > 0)
      this.marks.push([this.sampleOf(t.startNs), this.sampleOf(t.endNs), 'binary', hexBytes(t.data)]);
  }

  transaction(t: Decoded): void {
    this.box(this.sampleOf(t.startNs), this.sampleOf(t.endNs), classOf(t), transactionLabels(t));
  }

  field(t: Decoded, phase: Phase): void {
    const start = this.sampleOf(phase.startNs);
    if (start < this.fieldsEnd) return;
    this.fieldsEnd = this.sampleOf(phase.endNs);
    if (phase.name !== 'data' || !this.bytes(t, phase.clocks, start, this.fieldsEnd))
      this.box(start, this.fieldsEnd, phase.name, fieldLabels(t, phase));
  }

  take(): Mark[] {
    const { marks } = this;
    this.marks = [];
    return marks;
  }

  /** A box for each byte. False where the clock's edges aren't just the data's, as around a glitch or /HOLD. */
  private bytes(t: Decoded, clocks: number, start: number, end: number): boolean {
    const falls = this.falls.subarray(0, this.fallCount);
    const first = firstAfter(falls, start);
    const count = firstAfter(falls, end) - first;
    const step = clocksPerByte(t);
    // In mode 3 the last clock doesn't fall, and where the data begins with /CS the first fall ends no clock.
    if (t.data.length === 0 || t.data.length !== Math.floor(clocks / step) || clocks === t.clocks) return false;
    if (count !== clocks && count !== clocks - 1) return false;
    let from = start;
    for (let at = 0; at < t.data.length; at++) {
      const last = (at + 1) * step - 1;
      const to = last < count ? falls[first + last] : end;
      this.box(from, to, 'data', BYTE_LABELS[t.data[at]]);
      from = to;
    }
    return true;
  }
}

function firstAfter(sorted: Float64Array, value: number): number {
  let low = 0;
  for (let high = sorted.length; low < high; ) {
    const middle = (low + high) >> 1;
    if (sorted[middle] > value) high = middle;
    else low = middle + 1;
  }
  return low;
}
