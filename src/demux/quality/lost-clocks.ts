import { type Finding, finding } from '../../findings.js';
import { formatCount, formatDuration, tidy } from '../../units.js';
import { IO1, type Sampling } from '../bus.js';
import type { Frame } from '../frame.js';
import type { FrameEdges } from '../frame-edges.js';
import type { WorstIntervals } from '../intervals.js';
import type { LaunchTies } from '../launch-ties.js';
import type { Layout } from '../layout.js';
import { flag } from './flag.js';
import { LossDetector } from './loss-detector.js';
import { NeededRate } from './needed-rate.js';

/** After a frame that lost clocks, this many more that look as fast are in doubt, however whole they look. */
const DOUBT_FRAMES = 8;
/** A clock that seems slower than this many samples keeps too few pulses for a frame to look whole. */
const SLOWEST_ALIAS = 8;
const PLACES_SHOWN = 3;

/** Marks the frames that the analyzer was too slow for, and reports their stretches once. */
export class LostClocks {
  doubtfulCount = 0;
  private readonly detector: LossDetector;
  private readonly needed: NeededRate;
  private readonly stretches: { startNs: number; endNs: number }[] = [];
  private stretchCount = 0;
  private inStretch = false;
  private sawLoss = false;
  /** For how many more frames the last loss casts doubt. */
  private suspicion = 0;
  /** The samples in a clock period, as the last frame that lost clocks showed it. */
  private lostAtSamples = 0;

  constructor(private readonly sampling: Sampling) {
    this.detector = new LossDetector(sampling);
    this.needed = new NeededRate(sampling.sampleNs);
  }

  /** Takes a piece of a frame that goes on. */
  piece(edges: FrameEdges, layout: Layout, intervals: WorstIntervals, ties: LaunchTies): void {
    if (this.sampling.sampleNs > 0) this.detector.piece(edges, layout, intervals, !ties.late);
  }

  /** Says whether the frame is doubtful. */
  check(frame: Frame, edges: FrameEdges, ties: LaunchTies): boolean {
    const { format, fit, intervals } = frame;
    const { sampleNs } = this.sampling;
    if (sampleNs === 0) return false;
    const judgeable = format.form !== 'mode-reset' && !frame.cutAtStart && !frame.cutAtEnd;
    // No chip answers a run of ones, so that may be what is left of a command.
    const answeredReset = format.form === 'mode-reset' && fit !== 'whole' && (frame.moved & IO1) !== 0;
    const broken = (judgeable && (fit !== 'whole' || format.form === 'stray')) || answeredReset;
    const wary = this.suspicion > 0;
    // Where clocks are being lost, nearly all of a frame's can go, and what is left no longer looks fast.
    const amid = wary && judgeable && (broken || format.form !== 'command');
    const period = intervals.shortestPeriodNs / sampleNs;
    const verdict = this.detector.judge(frame, edges, broken, wary, !ties.late);
    const lost = verdict === 'lost';
    if (lost && edges.clocks >= 2) this.lostAtSamples = Math.min(period, SLOWEST_ALIAS);
    this.sawLoss ||= lost;
    this.suspicion = lost || amid ? DOUBT_FRAMES : Math.max(this.suspicion - 1, 0);
    const asFast = this.suspicion > 0 && period < this.lostAtSamples + 1.5;
    const doubtful = verdict !== 'intact' || amid || asFast || ties.unsettled;
    if (doubtful) this.note(frame);
    if (verdict !== 'intact' || ties.unsettled)
      this.needed.add(edges, format.layout.beatsPerClock === 2 && !broken, lost);
    this.inStretch = doubtful || (this.inStretch && this.suspicion > 0);
    return doubtful;
  }

  notices(): Finding[] {
    if (this.doubtfulCount === 0) return [];
    const places = this.stretches.map(
      ({ startNs, endNs }) => `${formatDuration(startNs)} for ${formatDuration(endNs - startNs)}`,
    );
    const more = this.stretchCount - PLACES_SHOWN;
    if (more > 0) places.push(`and ${formatCount(more, 'more stretch', 'more stretches')}`);
    const what = this.sawLoss
      ? 'The analyzer is too slow for this bus, and lost clock pulses between samples'
      : 'The analyzer is barely fast enough for this bus, so some bits can be read in two ways';
    const { clock, advice } = this.needed.describe();
    const message = `${what}: ${formatCount(this.doubtfulCount, 'transaction')} marked doubtful, at ${places.join(', ')}. ${clock} ${advice}`;
    return [finding('capture/undersampled', 'warning', tidy(this.stretches[0].startNs), message)];
  }

  private note(frame: Frame): void {
    const message = "The clock is too fast for the sample rate here, so this frame's fields can't be trusted.";
    flag(frame, 'capture/undersampled', 'warning', message);
    this.doubtfulCount++;
    const { startNs, endNs } = frame;
    if (!this.inStretch) this.needed.endStretch();
    if (!this.inStretch && this.stretchCount++ < PLACES_SHOWN) this.stretches.push({ startNs, endNs });
    if (this.stretchCount <= PLACES_SHOWN) this.stretches[this.stretchCount - 1].endNs = endNs;
  }
}
