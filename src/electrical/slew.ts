import { HIGH_MARK, LOW_MARK } from '../analog/levels.js';
import { Shape } from '../analog/line-log.js';
import type { Span } from '../demux/edge-shapes.js';
import type { Measurement } from '../timing/doubt.js';
import type { Bench } from './bench.js';
import { DEVIATIONS } from './edge-shapes.js';

/** Two probes of one kind differ by less than this. */
const PROBE_SPREAD = 1.25;

export interface Slew extends Measurement {
  readonly rises: boolean;
}

/**
 * The clock's slew from 30% to 70% in one frame, in V/ns. An instrument only ever slows an edge, by no more than the
 * record's sharpest edges and its sample period show; where that could be all of it, there is no upper bound.
 */
export function measureSlew(bench: Bench, { startNs, endNs }: Span): Slew | null {
  const finder = bench.finderOn('clk');
  if (!finder?.line.swing) return null;
  const { log, line } = finder;
  const { pace, isSimulated } = bench.measured;
  let [spanNs, provenNs, longestNs, atNs, rises] = [0, 0, 0, 0, false];
  for (let kind = 0; kind < 4; kind++) {
    const bins = (kind < 2 ? log.edges : log.releases)[kind & 1];
    for (let bin = bins.find(startNs); bin < bins.count && bins.fromNs(bin) <= endNs; bin++) {
      const noiseNs = DEVIATIONS * Math.SQRT2 * bins.value(bin, Shape.jitter);
      const ownNs = -bins.value(bin, Shape.sharpness);
      const slowestNs = bins.value(bin, Shape.lead) + bins.value(bin, Shape.tail);
      longestNs = Math.max(longestNs, Math.max(slowestNs, ownNs) + bins.value(bin, Shape.early) + noiseNs);
      if (ownNs <= spanNs) continue;
      [spanNs, provenNs, rises] = [ownNs, ownNs - noiseNs, (kind & 1) === 1];
      atNs =
        bins.atNs(bin) >= startNs && bins.atNs(bin) <= endNs ? bins.atNs(bin) : Math.max(bins.fromNs(bin), startNs);
    }
  }
  if (spanNs === 0) return null;
  const volts = (HIGH_MARK - LOW_MARK) * (line.high - line.low) * line.factor;
  const instrumentNs = isSimulated ? 0 : Math.max(PROBE_SPREAD * pace.spanNs, pace.sampleNs);
  const leastNs = Math.sqrt(Math.max(Math.max(provenNs, 0) ** 2 - instrumentNs ** 2, 0));
  const slack = bench.tolerance(volts);
  return {
    value: volts / spanNs,
    low: (volts - slack) / longestNs,
    high: (volts + slack) / leastNs,
    startNs: atNs - spanNs / 2,
    endNs: atNs + spanNs / 2,
    rises,
  };
}
