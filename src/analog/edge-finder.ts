import { EdgeWriter } from '../ingest/edge-writer.js';
import { HIGH_MARK, LOW_MARK } from './levels.js';
import type { Line } from './line.js';
import { LineLog, SHAPE_WIDTH, Shape } from './line-log.js';
import { Overshoot } from './overshoot.js';

/** The word of a row where samples are missing. Other rows have the level. */
export const MISSING = 2;

/** A line has arrived once it has gone this share of the way from the threshold to a level. */
const ARRIVED = 0.7;
/** A pulse that never arrives is real if it lasts this share of the clock's pulses, or of the pulse before it. */
const RUNT_OF_CLOCK = 0.4;
const RUNT_OF_PULSE = 0.6;
/** Long after an edge, where it can't be ringing, it is enough to pass the threshold by this share of the swing. */
const RUNT_DEPTH = 0.1;
/** Ringing is over sooner than this, or than so many of the line's edges. A supply's sag is not. */
const LONGEST_DIP = { ns: 100, spans: 20 };
const OVERSHOOT_VOLTS = 0.25;
const EDGES_A_BIN = 16;
/** Times are kept to a picosecond. */
export const TICK_NS = 1e-3;

/**
 * Turns one channel's volts into edges. An edge is open from when the line clears the threshold's hysteresis until it
 * arrives at the other level; if it turns back first, its width tells a weak pulse from ringing. Heights are shares of
 * the swing, from 0 at the low to 1 at the high.
 */
export class EdgeFinder {
  readonly rows = new EdgeWriter();
  readonly log = new LineLog();
  private readonly overshoot = new Overshoot(this.log);
  private readonly shape = new Float64Array(SHAPE_WIDTH);
  private readonly dip = new Float64Array(1);
  private readonly binned = new Int32Array(2);

  private low = 0;
  private swing = 1;
  private middle = 0.5;
  private hysteresis = 0;
  private lowMark = 0;
  private highMark = 0;
  /** In the file's volts: a line at rest is between the first two, or between the last two. */
  private readonly bounds = new Float64Array(4);
  private noise = 0;
  private levelError = 0;
  private releaseNs = 0;

  /** 0 or 1; `MISSING` before the first sample and in a long gap. */
  private level = MISSING;
  private isResting = false;
  private lastNs = Number.NaN;
  private lastHeight = Number.NaN;
  private isInGap = false;
  private lastEdgeNs = Number.NEGATIVE_INFINITY;
  private lastSpanNs = 0;
  /** The latest crossing of each mark. */
  private lowMarkNs = Number.NaN;
  private highMarkNs = Number.NaN;
  /** The crossings of the threshold since the line was last clear of it, and what is known of the latest. */
  private firstCrossNs = Number.NaN;
  private lastCrossNs = Number.NaN;
  private crossEarlyNs = 0;
  private crossLateNs = 0;
  private crossSlopeNs = 0;
  /** The open edge. Its lead and tail are NaN until it has passed their marks. */
  private isOpen = false;
  private openNs = 0;
  private leadNs = 0;
  private tailNs = 0;
  private earlyNs = 0;
  private lateNs = 0;
  private slopeNs = 0;
  /** When the line left its level, and the furthest that it has been since. */
  private leftNs = Number.NaN;
  private furthest = 0;
  private furthestNs = 0;

  constructor(
    readonly line: Line,
    private readonly isNoiseless: boolean,
  ) {
    this.followLine();
  }

  /** No later row will come before this time. */
  get horizonNs(): number {
    if (this.level === MISSING) return Number.POSITIVE_INFINITY;
    const soonestNs = this.isOpen ? this.openNs : Number.isNaN(this.firstCrossNs) ? this.lastNs : this.firstCrossNs;
    return soonestNs - TICK_NS;
  }

  /** Takes up the line's levels. */
  followLine(): void {
    const { line } = this;
    const { low, high, threshold } = line;
    const swing = high - low;
    const middle = (threshold - low) / swing;
    const margin = Math.max(OVERSHOOT_VOLTS / line.factor, 5 * line.noise);
    this.lastHeight = (this.low + this.lastHeight * this.swing - low) / swing;
    this.low = low;
    this.swing = swing;
    this.middle = middle;
    this.noise = this.isNoiseless ? 0 : line.noise / swing;
    this.hysteresis = Math.min(Math.max(0.04, 4 * this.noise), 0.4 * middle, 0.4 * (1 - middle));
    this.lowMark = Math.min(LOW_MARK, 0.6 * middle);
    this.highMark = Math.max(HIGH_MARK, 1 - 0.6 * (1 - middle));
    const arrived = (level: number) => threshold + ARRIVED * (level - threshold);
    this.bounds.set([low - margin, arrived(low), arrived(high), high + margin]);
    this.levelError = Number.isNaN(line.settledLow + line.settledHigh) ? 0.05 : 0.005;
    // Datasheets time an edge around half its swing, wherever the threshold was put.
    this.levelError += 1.5 * Math.abs(middle - 0.5);
    this.releaseNs = line.releaseNs;
    this.isResting = false;
  }

  scan(count: number, timesNs: Float64Array, volts: Float32Array): void {
    const { bounds } = this;
    for (let at = 0; at < count; at++) {
      if (this.isResting) {
        const least = bounds[2 * this.level];
        const most = bounds[2 * this.level + 1];
        const from = at;
        while (at < count && volts[at] > least && volts[at] < most) at++;
        if (at > from) {
          this.lastNs = timesNs[at - 1];
          this.lastHeight = (volts[at - 1] - this.low) / this.swing;
        }
        if (at === count) break;
      }
      this.step(timesNs, volts, at);
    }
    if (count > 0) this.stopWaiting(timesNs[0], timesNs[count - 1]);
  }

  finish(): void {
    if (this.overshoot.isActive) this.overshoot.end();
    if (this.isOpen) this.commit();
    this.level = MISSING;
  }

  /** One sample of a line that isn't at rest. */
  private step(timesNs: Float64Array, volts: Float32Array, at: number): void {
    const { bounds, overshoot } = this;
    const timeNs = timesNs[at];
    const value = volts[at];
    if (Number.isNaN(value)) {
      this.isInGap = true;
      this.isResting = false;
      return;
    }
    const height = (value - this.low) / this.swing;
    if (this.isInGap) this.bridgeGap(timeNs);
    this.isInGap = false;
    if (this.level === MISSING) {
      this.level = height > this.middle ? 1 : 0;
      this.rows.push(timeNs, this.level);
      this.firstCrossNs = this.leftNs = Number.NaN;
    } else this.move(timesNs, volts, at);
    this.lastNs = timeNs;
    this.lastHeight = height;

    const { factor } = this.line;
    if (value >= bounds[3]) overshoot.add(1, bounds[3] * factor, timeNs, value * factor);
    else if (value <= bounds[0]) overshoot.add(0, -bounds[0] * factor, timeNs, -value * factor);
    else if (overshoot.isActive) overshoot.end();

    const side = this.isOpen ? 1 - this.level : this.level;
    const hasArrived = side === 1 ? value > bounds[2] : value < bounds[1];
    if (hasArrived) {
      if (this.isOpen) this.commit();
      else if (!Number.isNaN(this.leftNs)) this.noteDip();
      this.firstCrossNs = Number.NaN;
    }
    this.isResting = hasArrived && !overshoot.isActive;
  }

  /** Follows the straight line from the last sample to this one. */
  private move(timesNs: Float64Array, volts: Float32Array, at: number): void {
    const { lastNs, lastHeight: from, middle, lowMark, highMark, level } = this;
    const value = volts[at];
    const to = (value - this.low) / this.swing;
    const slopeNs = (timesNs[at] - lastNs) / (to - from);
    if (from < lowMark !== to < lowMark) this.lowMarkNs = lastNs + (lowMark - from) * slopeNs;
    if (from < highMark !== to < highMark) this.highMarkNs = lastNs + (highMark - from) * slopeNs;
    if (from < middle !== to < middle) {
      this.lastCrossNs = lastNs + (middle - from) * slopeNs;
      if (Number.isNaN(this.firstCrossNs)) this.firstCrossNs = this.lastCrossNs;
      // The straight line is this late on an exponential edge, and far less early on any. With a sample at rest, the
      // edge may be a step anywhere between the two.
      const rise = Math.abs(to - from);
      const isOnEdge = Math.min(from, to) > 0.04 + 2 * this.noise && Math.max(from, to) < 0.96 - 2 * this.noise;
      this.crossSlopeNs = Math.abs(slopeNs);
      const bowNs = this.crossSlopeNs * (middle - from) * (to - middle);
      this.crossEarlyNs = (isOnEdge ? 0.7 + rise : 2) * bowNs;
      this.crossLateNs = (isOnEdge ? rise ** 2 : 2) * bowNs;
    }

    const away = level === 1 ? 1 - to : to;
    const isAway = level === 1 ? value <= this.bounds[2] : value >= this.bounds[1];
    if (isAway && Number.isNaN(this.leftNs) && (level === 1 ? 1 - from : from) < away) {
      this.leftNs = lastNs;
      this.furthest = 0;
    }
    if (away > this.furthest) {
      this.furthest = away;
      this.furthestNs = timesNs[at];
    }

    const isHigh = this.isOpen === (level === 0);
    if (isHigh ? to < middle - this.hysteresis : to > middle + this.hysteresis) this.turn();
    if (this.isOpen && Number.isNaN(this.tailNs) && (this.level === 0 ? to >= highMark : to < lowMark)) {
      this.tailNs = Math.max((this.level === 0 ? this.highMarkNs : this.lowMarkNs) - this.openNs, 0);
    }
  }

  /** The line has cleared the threshold, towards the other level or back from it. */
  private turn(): void {
    if (Number.isNaN(this.firstCrossNs)) this.firstCrossNs = this.lastCrossNs = this.lastNs;
    const timeNs = (this.firstCrossNs + this.lastCrossNs) / 2;
    const chatterNs = this.lastCrossNs - timeNs;
    this.firstCrossNs = Number.NaN;
    if (this.isOpen) {
      const { pulseNs } = this.line.pace;
      const widthNs = timeNs - this.openNs;
      const sinceNs = this.openNs - this.lastEdgeNs;
      const depth = this.furthest - (this.level === 1 ? 1 - this.middle : this.middle);
      const isWide = widthNs >= Math.min(RUNT_OF_CLOCK * pulseNs, RUNT_OF_PULSE * sinceNs);
      this.isOpen = false;
      if (!isWide && !(depth > RUNT_DEPTH && sinceNs > Math.max(2 * pulseNs, LONGEST_DIP.spans * this.lastSpanNs)))
        return;
      this.commit();
    }
    const markNs = this.level === 0 ? this.lowMarkNs : this.highMarkNs;
    this.isOpen = true;
    this.openNs = timeNs;
    this.leadNs = markNs > this.lastEdgeNs ? Math.max(timeNs - markNs, 0) : Number.NaN;
    this.tailNs = Number.NaN;
    this.earlyNs = this.crossEarlyNs + chatterNs;
    this.lateNs = this.crossLateNs + chatterNs;
    this.slopeNs = this.crossSlopeNs;
  }

  /** Makes the open edge a row. One that missed a mark is taken to be as slow there as at the other. */
  private commit(): void {
    const { shape, openNs } = this;
    const guessNs = Number.isNaN(this.leadNs) ? this.tailNs : this.leadNs;
    const halfNs = Number.isNaN(guessNs) ? (0.5 - LOW_MARK) * this.slopeNs : guessNs;
    const leadNs = Number.isNaN(this.leadNs) ? halfNs : this.leadNs;
    const tailNs = Number.isNaN(this.tailNs) ? halfNs : this.tailNs;
    const spanNs = leadNs + tailNs;
    const swingNs = spanNs / (this.highMark - this.lowMark);
    shape[Shape.lead] = leadNs;
    shape[Shape.tail] = tailNs;
    const eitherNs = this.levelError * swingNs + TICK_NS / 2;
    shape[Shape.early] = this.earlyNs + eitherNs;
    shape[Shape.late] = this.lateNs + eitherNs;
    shape[Shape.jitter] = this.noise * swingNs;
    shape[Shape.sharpness] = -swingNs * (HIGH_MARK - LOW_MARK);

    const level = 1 - this.level;
    const timeNs = Math.round(openNs / TICK_NS) * TICK_NS;
    const edges = this.log.edges[level];
    const isNear = edges.count > 0 && timeNs - edges.toNs(edges.count - 1) < 3 * this.line.pace.pulseNs;
    if (spanNs > this.releaseNs) this.log.releases[level].add(timeNs, timeNs, shape);
    else if (isNear && this.binned[level]++ < EDGES_A_BIN) edges.extend(timeNs, shape);
    else {
      edges.add(timeNs, timeNs, shape);
      this.binned[level] = 1;
    }
    this.rows.push(timeNs, level);
    this.level = level;
    this.isOpen = false;
    this.lastEdgeNs = openNs;
    this.lastSpanNs = spanNs;
    this.leftNs = Number.NaN;
    this.furthest = 0;
  }

  private noteDip(): void {
    const { level, lastSpanNs, furthestNs } = this;
    const isBrief = this.lastNs - this.leftNs < Math.max(LONGEST_DIP.ns, LONGEST_DIP.spans * lastSpanNs);
    // Noise on the last of an edge is no dip.
    if (isBrief && furthestNs - this.lastEdgeNs > 1.5 * lastSpanNs) {
      const volts = (this.low + this.swing * (level === 1 ? 1 - this.furthest : this.furthest)) * this.line.factor;
      this.dip[0] = level === 1 ? -volts : volts;
      this.log.dips[level].add(furthestNs, furthestNs, this.dip);
    }
    this.leftNs = Number.NaN;
  }

  /** A gap that could hide a pulse leaves the level unknown. A shorter one is only a long step. */
  private bridgeGap(nowNs: number): void {
    const { pulseNs, sampleNs } = this.line.pace;
    if (this.level === MISSING || nowNs - this.lastNs < Math.max(0.8 * pulseNs, 2.5 * sampleNs)) return;
    this.finish();
    this.rows.push(this.lastNs, MISSING);
  }

  /** Settles what has been undecided for a whole block, so that a floating line can't hold up the others. */
  private stopWaiting(startNs: number, nowNs: number): void {
    if (this.isInGap) this.bridgeGap(nowNs);
    if (this.isOpen && this.openNs < startNs && nowNs - this.openNs > this.line.pace.pulseNs) this.commit();
    if (!(this.firstCrossNs < startNs)) return;
    this.firstCrossNs = startNs;
    this.lastCrossNs = Math.max(this.lastCrossNs, startNs);
  }
}
