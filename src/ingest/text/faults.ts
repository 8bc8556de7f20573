import { CaptureError } from '../../errors.js';
import { type Finding, finding, type Severity } from '../../findings.js';
import { formatDuration, printable, tidy } from '../../units.js';
import type { ReadOptions } from '../capture.js';

export const DAMAGED = 'The file is damaged; export it again';

/** A piece of the file, fit for a message. */
export const quoted = (text: string): string => `"${printable(text.length > 40 ? `${text.slice(0, 40)}…` : text)}"`;

export const faultAt = (line: number, message: string): CaptureError => new CaptureError(`line ${line}: ${message}`);

export const notACapture = (why: string): CaptureError =>
  new CaptureError(
    `this is not a capture that flashtrace knows: ${why}. It reads VCD, FST, sigrok (.sr, CSV), Saleae (.sal, ` +
      'binary exports, CSV, SPI analyzer tables), DSView (.dsl, CSV), Vivado ILA (.ila, CSV), oscilloscope records ' +
      '(CSV, Keysight and Rigol .bin), any table of times and levels or volts, and gzip of these',
  );

export const backwardsTime = (line: number, fromNs: number, toNs: number): CaptureError =>
  faultAt(
    line,
    `time runs backwards by ${formatDuration(fromNs - toNs)}, from ${tidy(fromNs)} ns to ${tidy(toNs)} ns. ` +
      'If the file was sorted, edited or joined from two captures, export it again',
  );

export const cutShort = (line: number, atNs: number | null): Finding =>
  finding(
    'capture/truncated',
    'warning',
    atNs,
    `The file seems cut short: it ends in the middle of line ${line}. Everything before the cut was read`,
  );

/** The rate for a file that counts samples; `why` says what the file lacks. */
export function requireRate(options: ReadOptions, why: string): number {
  if (options.sampleRateHz) return options.sampleRateHz;
  throw new CaptureError(`${why}. Give the rate of its samples, as in --sample-rate 100MHz`);
}

/** A choice that the file left open. */
export const assumed = (severity: Severity, message: string, atNs: number | null = null): Finding =>
  finding('capture/assumed', severity, atNs, message);

export const newIlaWindow = (place: string, timeNs: number): Finding =>
  assumed(
    'warning',
    `A new ILA window starts ${place}. The time between windows is not recorded, and was taken as none`,
    timeNs,
  );
