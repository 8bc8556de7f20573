import type { TimeBase } from '../ingest/capture.js';
import type { InfoReport } from '../report.js';
import { inferPeriodNs } from './sample-grid.js';

export interface Resolution {
  /** The sample period; null where the times say nothing about it. */
  ns: number | null;
  /** How far an interval between two edges can be from the truth. */
  doubtNs: number;
  source: InfoReport['resolution_source'];
}

/** How fine a capture is, given the sorted times of its first rows and any rate that the user gave. */
export function findResolution(timesNs: Float64Array, timeBase: TimeBase, sampleRateHz?: number): Resolution {
  const { origin, periodNs, tickNs } = timeBase;
  if (origin === 'bytes') return { ns: null, doubtNs: 0, source: 'none' };
  if (sampleRateHz !== undefined) return sampled(1e9 / sampleRateHz, tickNs, 'option');
  if (periodNs !== null) return sampled(periodNs, tickNs, 'stated');
  if (origin === 'simulator') return { ns: tickNs, doubtNs: tickNs, source: 'timescale' };
  const ns = inferPeriodNs(timesNs, tickNs);
  // Times that were rounded, and later padded with zeros, show the rounding as their grid.
  const roundingNs = [0.1, 1].find((step) => step > tickNs && Math.abs(ns - step) < 1e-9);
  return roundingNs
    ? sampled(inferPeriodNs(timesNs, roundingNs), roundingNs, 'inferred')
    : sampled(ns, tickNs, 'inferred');
}

function sampled(ns: number, tickNs: number, source: Resolution['source']): Resolution {
  const ticks = ns / tickNs;
  const isWhole = tickNs === 0 || Math.abs(ticks - Math.round(ticks)) < ticks * 1e-12;
  return { ns, doubtNs: isWhole ? ns : ns + tickNs, source };
}
