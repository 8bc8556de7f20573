import { HIGH_MARK } from '../analog/levels.js';
import { Shape } from '../analog/line-log.js';
import type { Peaks } from '../analog/peaks.js';
import { IO1, type Pin } from '../demux/bus.js';
import type { EdgeShapes, Span } from '../demux/edge-shapes.js';
import type { IntervalName } from '../demux/intervals.js';
import { dataLaneMask, type Layout } from '../demux/layout.js';
import { lanesOf } from '../demux/pin-mapper.js';
import { LANE_PINS } from '../probe/labels.js';
import type { Bench } from './bench.js';

/** The edges at one end of an interval. `host` and `chip` are the lanes that each drives. */
type End = readonly [pin: Pin | 'host' | 'chip', directions: readonly number[]];

const [FALL, RISE, EITHER] = [[0], [1], [0, 1]];
const CLOCK_RISE: End = ['clk', RISE];
const CLOCK_FALL: End = ['clk', FALL];
const SELECT: End = ['cs', FALL];
const DESELECT: End = ['cs', RISE];
const HOST: End = ['host', EITHER];
const CHIP: End = ['chip', EITHER];
const HOLD: End = ['io3', FALL];
const UNHOLD: End = ['io3', RISE];

const ENDS: Record<IntervalName | 'tSHSL', readonly [from: End, to: End]> = {
  tCLH: [CLOCK_RISE, CLOCK_FALL],
  tCLL: [CLOCK_FALL, CLOCK_RISE],
  tSLCH: [SELECT, CLOCK_RISE],
  tCHSH: [CLOCK_RISE, DESELECT],
  tSHCH: [DESELECT, CLOCK_RISE],
  tCHSL: [CLOCK_RISE, SELECT],
  tSHSL: [DESELECT, SELECT],
  tDVCH: [HOST, CLOCK_RISE],
  tCHDX: [CLOCK_RISE, HOST],
  tCLQV: [CLOCK_FALL, CHIP],
  tCLQX: [CLOCK_FALL, CHIP],
  tSHQZ: [DESELECT, CHIP],
  tHLCH: [HOLD, CLOCK_RISE],
  tCHHH: [CLOCK_RISE, UNHOLD],
  tHHCH: [UNHOLD, CLOCK_RISE],
  tCHHL: [CLOCK_RISE, HOLD],
  tHHQX: [UNHOLD, CHIP],
  tHLQZ: [HOLD, CHIP],
};

/** Noise moves fewer than one interval in 100,000 by more deviations than this. */
export const DEVIATIONS = 4.5;
const SAME_NS = 1e-6;

/** How much further than the 30% or 70% mark a reference level is, in time, at worst for an exponential edge. */
function reach(share: number): number {
  const ratio = Math.abs(share - 0.5) / (HIGH_MARK - 0.5);
  return ratio === 0 ? 0 : ratio ** (ratio < 1 ? 0.85 : 1.45);
}

/** How much earlier and later than its row an edge may count for the datasheet. */
class Slack {
  earlyNs = 0;
  lateNs = 0;
  jitterNs = 0;
  isFound = false;
  private fromNs = 0;
  private toNs = 0;

  /** Starts again, for the edges between these times. */
  clear(fromNs: number, toNs: number): void {
    this.earlyNs = this.lateNs = this.jitterNs = 0;
    this.isFound = false;
    this.fromNs = fromNs - SAME_NS;
    this.toNs = toNs + SAME_NS;
  }

  /** `before` and `after` are how much of each edge's lead and tail lie between the reference levels. */
  add(bins: Peaks, before: number, after: number): void {
    for (let bin = bins.find(this.fromNs); bin < bins.count && bins.fromNs(bin) <= this.toNs; bin++) {
      this.earlyNs = Math.max(this.earlyNs, bins.value(bin, Shape.early) + before * bins.value(bin, Shape.lead));
      this.lateNs = Math.max(this.lateNs, bins.value(bin, Shape.late) + after * bins.value(bin, Shape.tail));
      this.jitterNs = Math.max(this.jitterNs, bins.value(bin, Shape.jitter));
      this.isFound = true;
    }
  }

  /** A logic channel's edge has the time of the sample after it. */
  addStamped(sampleNs: number): void {
    this.earlyNs = Math.max(this.earlyNs, sampleNs);
    this.isFound = true;
  }
}

/** Gives each interval the doubt of the edges at its ends. A frame's edges on one pin count as the worst of them. */
export class BenchEdges implements EdgeShapes {
  private readonly slacks = [new Slack(), new Slack()];

  constructor(private readonly bench: Bench) {}

  get sharpestNs(): number {
    return this.bench.measured.pace.spanNs;
  }

  releases(fromNs: number, toNs: number): number[] {
    const timesNs: number[] = [];
    for (const pin of LANE_PINS) {
      for (const bins of this.bench.finderOn(pin)?.log.releases ?? []) {
        for (let bin = bins.find(fromNs); bin < bins.count && bins.fromNs(bin) <= toNs; bin++)
          timesNs.push(bins.atNs(bin));
      }
    }
    return timesNs.sort((a, b) => a - b);
  }

  doubtNs(name: keyof typeof ENDS, interval: Span, frame: Span, layout: Layout | null): number {
    const from = this.slackOf(this.slacks[0], ENDS[name][0], interval.startNs, frame, layout);
    const to = this.slackOf(this.slacks[1], ENDS[name][1], interval.endNs, frame, layout);
    const noiseNs = DEVIATIONS * Math.hypot(from.jitterNs, to.jitterNs);
    return Math.max(from.lateNs + to.earlyNs, from.earlyNs + to.lateNs) + noiseNs;
  }

  private slackOf(slack: Slack, [owner, directions]: End, atNs: number, frame: Span, layout: Layout | null): Slack {
    const { bench } = this;
    const reference = owner === 'chip' ? bench.limits.outputReference : bench.limits.inputReference;
    const isLane = owner === 'host' || owner === 'chip';
    const isDoubleRate = owner === 'clk' && layout !== null && layout.beatsPerClock > 1;
    slack.clear(
      owner === 'cs' ? atNs : Math.min(atNs, frame.startNs),
      owner === 'cs' ? atNs : Math.max(atNs, frame.endNs),
    );
    for (const pin of isLane ? this.lanesOf(owner, layout) : [owner]) {
      const log = bench.finderOn(pin)?.log;
      if (!log) {
        if (bench.wiring()[pin]) slack.addStamped(bench.measured.logicSampleNs);
        continue;
      }
      for (const rises of isDoubleRate ? EITHER : directions) {
        const before = reach(reference[1 - rises]);
        const after = reach(reference[rises]);
        slack.add(log.edges[rises], before, after);
        // A lane's slow edges aren't timed. Any other pin's count, however they came about.
        if (!isLane) slack.add(log.releases[rises], before, after);
      }
    }
    // An edge at the end of a gap in the samples, or of a /CS that was made up.
    if (!slack.isFound)
      slack.earlyNs = slack.lateNs = Math.max(bench.measured.pace.pulseNs, bench.measured.pace.sampleNs);
    return slack;
  }

  private lanesOf(driver: 'host' | 'chip', layout: Layout | null): Pin[] {
    const width = layout
      ? Math.max(layout.opcodeLanes, layout.addressLanes, layout.direction === 'write' ? layout.dataLanes : 1)
      : 1;
    const isLone = !layout || lanesOf(this.bench.wiring()) === IO1;
    const mask = driver === 'host' ? (1 << width) - 1 : isLone ? IO1 : dataLaneMask(layout);
    return LANE_PINS.filter((_, lane) => mask & (1 << lane));
  }
}
