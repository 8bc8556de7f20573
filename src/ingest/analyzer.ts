import { CaptureError } from '../errors.js';
import { parseRate, printable } from '../units.js';
import type { AnalogCapture } from './analog-capture.js';
import type { Capture, Channel, EdgeBlock, OpenCapture, ReadOptions } from './capture.js';

/** What a reader returns. Releasing the input is not its job. */
export interface ReaderResult extends Pick<OpenCapture, 'progress'> {
  capture: Capture | AnalogCapture;
}

/** A block is handed on once it has about this many rows. */
export const BLOCK_ROWS = 1 << 14;

const MAX_CHANNELS = 256;

export function checkChannelCount(count: number): void {
  if (count <= MAX_CHANNELS) return;
  throw new CaptureError(`the capture has ${count} channels, and the limit is ${MAX_CHANNELS}. Save only the bus`);
}

export const noSamples = (): CaptureError =>
  new CaptureError('the session holds no logic samples. Run the capture, then save it again');

/** Turns sample numbers into times. The period is kept as a fraction, so that round rates give exact times. */
export class SampleClock {
  readonly numerator: number;
  private readonly denominator: number;

  constructor(rateHz: number) {
    const common = Number.isInteger(rateHz) ? greatestCommonDivisor(1e9, rateHz) : 1;
    this.numerator = 1e9 / common;
    this.denominator = rateHz / common;
  }

  /** The clock of a session, which may state no rate. */
  static stated(rate: string | undefined, memberName: string, options: ReadOptions): SampleClock {
    const stated = parseRate(rate ?? '');
    const rateHz = isSampleRate(stated) ? stated : options.sampleRateHz;
    if (rateHz) return new SampleClock(rateHz);
    const problem = rate ? `gives the sample rate as "${printable(rate.slice(0, 40))}"` : 'gives no sample rate';
    throw new CaptureError(`the session's ${memberName} ${problem}. Pass the rate, as in --sample-rate 100MHz`);
  }

  timeNs(sample: number): number {
    return (sample * this.numerator) / this.denominator;
  }

  /** Replaces the sample numbers that a block holds for its times. */
  stamp(block: EdgeBlock): EdgeBlock {
    const { numerator } = this;
    const { count, timesNs } = block;
    for (let row = 0; row < count; row++) timesNs[row] *= numerator;
    return this.stampScaled(block);
  }

  /** The same for sample numbers that are already multiplied by `numerator`. At most rates they are then times. */
  stampScaled(block: EdgeBlock): EdgeBlock {
    const { denominator } = this;
    const { count, timesNs } = block;
    if (denominator !== 1) for (let row = 0; row < count; row++) timesNs[row] /= denominator;
    return block;
  }
}

export const isSampleRate = (hertz: number | null): hertz is number => hertz !== null && hertz >= 1e-3 && hertz <= 1e15;

const greatestCommonDivisor = (a: number, b: number): number => (b === 0 ? a : greatestCommonDivisor(b, a % b));

/** An analyzer's capture with exact times, whose `blocks` may go on to fill in the rest of it. */
export function analyzerCapture(
  format: string,
  channels: readonly Omit<Channel, 'aliases'>[],
  periodNs: number | null,
  blocks: (capture: Capture) => AsyncIterable<EdgeBlock>,
): Capture {
  const capture: Capture = {
    format,
    channels: channels.map(({ name, index, slot }) => ({ name, aliases: [], index, slot })),
    timeBase: { origin: 'analyzer', periodNs, tickNs: 0 },
    blocks: { [Symbol.asyncIterator]: () => blocks(capture)[Symbol.asyncIterator]() },
    endNs: null,
    notices: [],
  };
  return capture;
}
