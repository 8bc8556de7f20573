import { IO0, IO1, LANES, type Sampling } from '../bus.js';
import type { Frame } from '../frame.js';
import type { FrameEdges } from '../frame-edges.js';
import { Interval, type WorstIntervals } from '../intervals.js';
import { LONGEST_DELAY_NS } from '../launch-ties.js';
import { dataLaneMask, type Layout } from '../layout.js';
import { type KnownRate, KnownRates } from './known-rates.js';
import { NearLimitSigns } from './near-limit.js';
import { briefPulses, crowdedPeriods, skipsBeat } from './undersampling.js';

/** `unsure` is a frame that a faster clock would explain as well. */
export type Verdict = 'intact' | 'unsure' | 'lost';

/** A lane's pulse of fewer samples than this is one or two bits of a clock that samples can miss. */
const FAST_BIT = 4.5;

/** Ringing mimics a hidden clock in fewer than one slip of this many. */
const RARE = 10;

/** The first frames at a rate have no others to lean on. */
const YOUNG = 2;

// Odds, as powers of two.
/** A rate is taken for real from here on. */
const PROVEN = 8;
/** A whole command, against a frame that lost clocks and is whole by chance. */
const WHOLE = 2;
/** The same for a command that has one usual length, and has just that. */
const EXACT = 5;
/** A known opcode, against one that is known by chance though it lost a bit. */
const KNOWN_OPCODE = 2;
/** A slip that shows a hidden clock, against noise. */
const HIDDEN_CLOCK = 8;

/** Judges from each frame's own edges, and from the earlier frames at its rate, whether it lost clocks. */
export class LossDetector {
  private readonly signs = new NearLimitSigns();
  private readonly rates: KnownRates;
  /** What the earlier pieces of a long frame showed: a beat missed inside a byte, or anywhere, or an odd pause. */
  private readonly earlier = { skips: false, rests: false, oddPause: false };

  constructor(private readonly sampling: Sampling) {
    this.rates = new KnownRates(sampling.sampleNs);
  }

  /** Takes a piece of a frame that goes on. */
  piece(edges: FrameEdges, layout: Layout, intervals: WorstIntervals, chipIsPrompt: boolean): void {
    const { earlier, signs, sampling } = this;
    const { shortestPeriodNs } = intervals;
    if (edges.dropped === 0) earlier.skips = earlier.rests = earlier.oddPause = false;
    if (layout.beatsPerClock === 2) return;
    if (shortestPeriodNs < 2.5 * sampling.sampleNs) {
      signs.read(layout, edges, sampling.sampleNs, chipIsPrompt);
      earlier.skips ||= signs.skips;
      earlier.oddPause ||= signs.oddPause;
    } else if (this.isNarrow(intervals)) {
      earlier.skips ||= skipsBeat(edges, shortestPeriodNs, sampling, false);
      earlier.rests ||= skipsBeat(edges, shortestPeriodNs, sampling, true);
    }
  }

  /** `broken` says that its length fits no command, and `wary` that a frame just before lost clocks. */
  judge(frame: Frame, edges: FrameEdges, broken: boolean, wary: boolean, chipIsPrompt: boolean): Verdict {
    const { sampleNs } = this.sampling;
    const { earlier } = this;
    if (edges.dropped === 0) earlier.skips = earlier.rests = earlier.oddPause = false;
    if (edges.clocks < 2) return broken && this.movesUnclocked(edges) ? 'lost' : 'intact';
    const period = frame.intervals.shortestPeriodNs / sampleNs;
    if (frame.format.layout.beatsPerClock === 2) return this.doubleRate(edges, period, broken);
    const rate = this.rates.of(frame.intervals);
    const verdict =
      period < 2.5
        ? this.nearLimit(frame, edges, rate, broken, chipIsPrompt)
        : this.seemsSlower(frame, edges, rate, broken, wary);
    if (verdict === 'lost') rate.proof = rate.wholeFrames = rate.commands = 0;
    else if (!broken) {
      rate.wholeFrames++;
      if (frame.format.supported) rate.commands++;
      else rate.unknownOpcodes.add(frame.format.opcode);
    }
    return verdict;
  }

  private isNarrow({ valuesNs }: WorstIntervals): boolean {
    return Math.min(valuesNs[Interval.tCLH], valuesNs[Interval.tCLL]) < 1.5 * this.sampling.sampleNs;
  }

  /** Bits of a few samples with no clock: it is in step with the samples, which all find it at one level. */
  private movesUnclocked(edges: FrameEdges): boolean {
    const { sampleNs } = this.sampling;
    return edges.endNs - edges.startNs > 3.5 * sampleNs && briefPulses(edges, FAST_BIT * sampleNs, sampleNs) > 0;
  }

  /** Each half of the clock carries a bit, and needs two samples. */
  private doubleRate(edges: FrameEdges, period: number, broken: boolean): Verdict {
    const { sampleNs } = this.sampling;
    const brief = period < 8 ? briefPulses(edges, 1.5 * sampleNs, sampleNs) : 0;
    return period < 3.5 || outruns(brief, broken ? 1 : 3, edges.clocks) ? 'lost' : 'intact';
  }

  /** A clock that seems to have two or three samples may really have 1.5 to 2, or pulses narrower than one. */
  private nearLimit(frame: Frame, edges: FrameEdges, rate: KnownRate, broken: boolean, chipIsPrompt: boolean): Verdict {
    const { signs } = this;
    const { sampleNs } = this.sampling;
    // At two samples a clock, a lost pulse leaves one of three. A host that pauses does so at the idle level.
    if (broken || frame.intervals.longestPulseNs > 2.5 * sampleNs) return 'lost';
    if (frame.cutAtStart) return 'intact';
    signs.read(frame.format.layout, edges, sampleNs, chipIsPrompt);
    const { hiddenClocks, slips } = signs;
    const isCommand = frame.format.supported;
    const proven = rate.proof >= PROVEN;
    const couldBeLonger = signs.couldBeLonger(frame);
    const proof = signs.proof - hiddenClocks * HIDDEN_CLOCK;
    if (signs.skips || this.earlier.skips) return 'lost';
    if (hiddenClocks >= (couldBeLonger ? 2 : 3) && proof + (proven ? PROVEN : 0) < 0) return 'lost';
    if (rate.wholeFrames < YOUNG && outruns(crowdedPeriods(edges, isCommand ? IO0 : LANES), 3, edges.clocks))
      return 'lost';
    if (signs.oddPause || this.earlier.oddPause) return 'unsure';
    if ((couldBeLonger && hiddenClocks * RARE > slips) || this.looksOdd(frame, rate)) return 'unsure';
    // A clock in step with the samples has no slips, and says nothing of one that is a little faster.
    if (proven || slips === 0) return 'intact';
    const opcodeProof = isCommand ? KNOWN_OPCODE * Math.min(signs.opcodeSlips, 4) : 0;
    rate.proof += Math.max(proof + opcodeProof + (isCommand && hasUsualLength(frame) ? EXACT : WHOLE), 0);
    return rate.proof < PROVEN && couldBeLonger ? 'unsure' : 'intact';
  }

  /** What a sound bus may do too, but what is likelier the trace of lost clocks while the rate has little to its name. */
  private looksOdd({ format: { form, opcode, supported }, moved, intervals }: Frame, rate: KnownRate): boolean {
    const { signs } = this;
    const { sampleNs } = this.sampling;
    // An opcode that lost a bit is seldom known, and where pulses are narrow the loss may leave no other trace.
    const isUnknown = form === 'mode-reset' ? (moved & IO1) !== 0 : !supported;
    const isFirst = isUnknown && !rate.unknownOpcodes.has(opcode);
    if (isFirst && signs.proof < PROVEN && (rate.commands > 0 || rate.wholeFrames < YOUNG)) return true;
    if (rate.commands >= YOUNG || !supported) return false;
    const tooLate =
      intervals.has(Interval.tCLQV) && intervals.valuesNs[Interval.tCLQV] > LONGEST_DELAY_NS + 1.5 * sampleNs;
    return tooLate || signs.runsOn || signs.bytePause;
  }

  /** A clock of less than 1.5 samples seems to have three or more, and the nearer it is to one, the more. */
  private seemsSlower(frame: Frame, edges: FrameEdges, rate: KnownRate, broken: boolean, wary: boolean): Verdict {
    const { format, intervals } = frame;
    const { sampleNs } = this.sampling;
    const period = intervals.shortestPeriodNs / sampleNs;
    if (this.earlier.skips || (this.earlier.rests && broken)) return 'lost';
    if (this.isNarrow(intervals) && skipsBeat(edges, intervals.shortestPeriodNs, this.sampling, broken)) return 'lost';
    // A chip in another mode drives against the host, so its lanes change twice a clock at any sample rate.
    if (format.meant && rate.commands > 0) return 'intact';
    // Its mode may be unknown, but no alias spells an ID read of just the right length.
    const isWholeId = format.supported && !format.isPoll && frame.data.length === format.layout.drivenBytes;
    if (isWholeId && frame.data.length >= 3 && period >= 3.5 && !broken && !wary) return 'intact';
    const isNew = rate.commands === 0;
    const strange = isNew && (broken || (!format.supported && !frame.cutAtStart));
    // On a slow clock, lanes that change twice in a period are more often picking up noise.
    if (broken || wary || (period < 8 && !format.isPoll)) {
      const lanes = period < 4.5 ? LANES : IO0 | dataLaneMask(format.layout);
      if (outruns(crowdedPeriods(edges, lanes), 3, edges.clocks)) return 'lost';
    }
    if (isNew && period < 4.5 && outruns(crowdedPeriods(edges, IO0), 2, edges.clocks / 4)) return 'lost';
    // At a rate that has carried no command, even one bit that is too short for the clock tells.
    const shortBitNs = Math.min(period - 1.5, FAST_BIT) * sampleNs;
    const shortBits = strange ? briefPulses(edges, shortBitNs, sampleNs) : 0;
    if (period < 3.5 ? shortBits > 0 : outruns(shortBits, 1, edges.clocks)) return 'lost';
    return strange && broken && format.form !== 'command' && period < 4.5 ? 'unsure' : 'intact';
  }
}

const hasUsualLength = ({ format: { layout, isPoll }, data }: Frame) =>
  layout.direction === 'none' || data.length === (isPoll ? 1 : layout.drivenBytes);

/** Lanes change more often than the clock could carry: the clock in the capture is an alias of a faster one. */
const outruns = (crowded: number, least: number, clocks: number) => crowded >= least && crowded * 8 >= clocks;
