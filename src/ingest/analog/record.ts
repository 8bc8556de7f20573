import { CaptureError } from '../../errors.js';
import type { AnalogCapture, AnalogChannel, SampleBlock } from '../analog-capture.js';
import type { Channel } from '../capture.js';

/** Readers hand on their samples in blocks of this many. */
export const BLOCK_SAMPLES = 1 << 14;
export const MAX_ANALOG_CHANNELS = 64;
/** Instruments write a huge number, such as 9.9E+37, where they have no reading. */
export const MAX_VOLTS = 1e9;

export function checkAnalogCount(count: number): void {
  if (count <= MAX_ANALOG_CHANNELS) return;
  throw new CaptureError(
    `the record has ${count} analog channels, and the limit is ${MAX_ANALOG_CHANNELS}. Save only the bus and its supply`,
  );
}

export const sampleBlock = (channelCount: number): SampleBlock => ({
  count: 0,
  timesNs: new Float64Array(BLOCK_SAMPLES),
  volts: Array.from({ length: channelCount }, () => new Float32Array(BLOCK_SAMPLES)),
  logic: null,
});

/**
 * Where every name is an instrument's default, such as `CH2`, its number becomes the index. Otherwise they count on
 * from the logic channels. A channel with no name is called by its position.
 */
export function numberAnalog(names: readonly string[], logic: readonly Channel[] = []): AnalogChannel[] {
  const full = names.map((name, at) => name || `CH${at + 1}`);
  const numbers = full.map((name) => Number(/^(?:channel|chan|ch|c|a)?[ _]?(\d{1,3})$/i.exec(name)?.[1]));
  const taken = logic.map(({ index }) => index);
  const fit = !numbers.some(Number.isNaN) && new Set([...numbers, ...taken]).size === numbers.length + taken.length;
  const first = Math.max(-1, ...taken) + 1;
  return full.map((name, at) => ({
    name,
    index: fit ? numbers[at] : first + at,
    ...(names[at] === '' && { isUnnamed: true }),
  }));
}

/** An instrument's record with exact times and no logic channels. */
export const instrumentRecord = (
  facts: Pick<AnalogCapture, 'format' | 'analogChannels' | 'periodNs' | 'samples' | 'notices'>,
): AnalogCapture => ({ origin: 'instrument', logicChannels: [], logicPeriodNs: null, tickNs: 0, ...facts });

/** Reads the first block ahead, for what only the samples tell. */
export async function peekSamples(
  samples: AsyncIterable<SampleBlock>,
): Promise<{ first: SampleBlock | null; samples: AsyncIterable<SampleBlock> }> {
  const iterator = samples[Symbol.asyncIterator]();
  const first = await iterator.next();
  async function* replay(): AsyncGenerator<SampleBlock> {
    try {
      for (let next = first; !next.done; next = await iterator.next()) yield next.value;
    } finally {
      await iterator.return?.();
    }
  }
  return { first: first.done ? null : first.value, samples: replay() };
}
