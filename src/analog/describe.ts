import { CaptureError } from '../errors.js';
import { formatCount, formatSampleRate, formatVolts } from '../units.js';
import type { Line } from './line.js';

/** A channel's levels, as the file has them. */
export function describeLevels({ swing, first: { least, most } }: Line): string {
  if (Number.isNaN(least)) return 'no samples';
  if (swing) return `low ${formatVolts(swing.low)}, high ${formatVolts(swing.high)}`;
  return least === most ? `at ${formatVolts(least)}` : `from ${formatVolts(least)} to ${formatVolts(most)}`;
}

/** For a record that is still quiet when no more of it can be held. */
export function tooLongQuiet(lines: readonly Line[], samples: number, sampleNs: number): CaptureError {
  const rate = sampleNs > 0 ? ` at ${formatSampleRate(1e9 / sampleNs)}` : '';
  return new CaptureError(
    [
      `no channel switches between two logic levels in the first ${formatCount(samples, 'sample')}${rate}, which is as far as the levels are looked for. The channels:`,
      ...lines.map((line) => `  ${line.channel.name}: ${describeLevels(line)}`),
      'Save the part of the record around the traffic, or give the level with --threshold',
    ].join('\n'),
  );
}
