import { type Finding, finding } from '../../findings.js';
import { formatCount, formatDuration, formatSampleRate, tidy } from '../../units.js';
import { IO0, LANES, type Sampling } from '../bus.js';
import type { Frame } from '../frame.js';
import type { FrameEdges } from '../frame-edges.js';
import { Interval } from '../intervals.js';
import { dataLaneMask } from '../layout.js';
import { flag } from './flag.js';
import { outrunsClock, skipsBeat } from './undersampling.js';

/** After a frame that lost clocks, this many more that look as fast are in doubt, however whole they look. */
const DOUBT_FRAMES = 8;
const PLACES_SHOWN = 3;

/** Marks the frames that may have lost clocks between samples, and reports their stretches once. */
export class LostClocks {
  doubtfulCount = 0;
  private readonly stretches: { startNs: number; endNs: number }[] = [];
  private stretchCount = 0;
  private inStretch = false;
  /** For how many more frames the last loss casts doubt. */
  private suspicion = 0;
  /** The samples in a clock period, as the last frame that lost clocks showed it. */
  private lostAtSamples = 0;

  constructor(private readonly sampling: Sampling) {}

  /** Says whether the frame is doubtful. */
  check(frame: Frame, edges: FrameEdges): boolean {
    const { format, fit, intervals } = frame;
    const { sampleNs } = this.sampling;
    if (sampleNs === 0) return false;
    const judgeable = format.form !== 'mode-reset' && !frame.cutAtStart && !frame.cutAtEnd;
    const broken = judgeable && (fit !== 'whole' || format.form === 'stray');
    // Where clocks are being lost, nearly all of a frame's can go, and what is left no longer looks fast.
    const amid = this.suspicion > 0 && judgeable && (broken || format.form !== 'command');
    const period = intervals.shortestPeriodNs / sampleNs;
    const lost = edges.clocks >= 2 && this.showsLoss(frame, edges, broken);
    if (lost) this.lostAtSamples = period;
    this.suspicion = lost || amid ? DOUBT_FRAMES : Math.max(this.suspicion - 1, 0);
    const doubtful = lost || amid || (this.suspicion > 0 && period < this.lostAtSamples + 1.5);
    if (doubtful) this.note(frame);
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
    const rateHz = 1e9 / this.sampling.sampleNs;
    const message = `Clock pulses were lost between samples: ${formatCount(this.doubtfulCount, 'transaction')} marked doubtful, at ${places.join(', ')}. Capture at ${formatSampleRate(2 * rateHz)} or more, not ${formatSampleRate(rateHz)}.`;
    return [finding('capture/undersampled', 'warning', tidy(this.stretches[0].startNs), message)];
  }

  private showsLoss({ format: { layout, isPoll }, intervals }: Frame, edges: FrameEdges, broken: boolean): boolean {
    const { sampleNs } = this.sampling;
    const period = intervals.shortestPeriodNs / sampleNs;
    if (layout.beatsPerClock === 2) return period < 3.5;
    // At two samples a clock, a lost pulse leaves one of three. A host that pauses does so at the idle level.
    if (period < 2.5) return broken || intervals.longestPulseNs > 2.5 * sampleNs;
    const narrow = Math.min(intervals.valuesNs[Interval.tCLH], intervals.valuesNs[Interval.tCLL]) < 1.5 * sampleNs;
    if (narrow && skipsBeat(edges, intervals.shortestPeriodNs, this.sampling, broken)) return true;
    // On a slow clock, lanes that change twice in a period are more often picking up noise.
    const mayBeAlias = broken || this.suspicion > 0 || (period < 8 && !isPoll);
    return mayBeAlias && outrunsClock(edges, period < 4.5 ? LANES : IO0 | dataLaneMask(layout));
  }

  private note(frame: Frame): void {
    const message = "The clock is too fast for the sample rate here, so this frame's fields can't be trusted.";
    flag(frame, 'capture/undersampled', 'warning', message);
    this.doubtfulCount++;
    const { startNs, endNs } = frame;
    if (!this.inStretch && this.stretchCount++ < PLACES_SHOWN) this.stretches.push({ startNs, endNs });
    if (this.stretchCount <= PLACES_SHOWN) this.stretches[this.stretchCount - 1].endNs = endNs;
  }
}
