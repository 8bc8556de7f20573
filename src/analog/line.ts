import type { AnalogChannel } from '../ingest/analog-capture.js';
import { type Levels, quantile, RELEASE_RATIO, type Swing } from './levels.js';

/** No logic swings less. */
const LEAST_VOLTS = 0.6;
const USUAL_VOLTS = 3.3;
/** Fewer edges than this say little about a channel's ways. */
const FEW_EDGES = 4;
/** An edge this many times slower than the record's sharpest is a supply's ramp or a pull-up's, if it is the only kind. */
const RAMP_RATIO = 30;
/** A level that moves by this share of the swing has changed. */
const DRIFT = 0.08;
const TELLING_EDGES = 32;

/** What undoes a probe that the instrument was told wrongly of: logic is high at 1.2 to 5 V. */
export function probeFactor(highVolts: number): number {
  if (highVolts > 0.11 && highVolts < 0.56) return 10;
  return highVolts > 11 && highVolts < 56 ? 0.1 : 1;
}

/** A low far under ground is the instrument's doing: AC coupling, or an offset that the file doesn't state. */
const isOffset = ({ low, high }: Swing): boolean => low < -0.25 * (high - low);
const factorOf = (swing: Swing): number => probeFactor(isOffset(swing) ? swing.high - swing.low : swing.high);
const trueSwing = (swing: Swing): number => (swing.high - swing.low) * factorOf(swing);
const trueHigh = (swing: Swing): number => Math.max(swing.high * factorOf(swing), trueSwing(swing));

/** A swing that is only logic with a probe factor must be square and stand on ground, as crosstalk does not. */
function hasLogicLevels(swing: Swing): boolean {
  const { low, high, spanNs, dwellNs } = swing;
  const isSquare = Math.min(...dwellNs) > Math.min(4 * spanNs, 0.5 * Math.max(...dwellNs));
  return trueSwing(swing) >= LEAST_VOLTS && (factorOf(swing) <= 1 || (isSquare && Math.abs(low) < 0.25 * (high - low)));
}

/** What the channels that switch have in common. */
export class Pace {
  /** The sharpest channel's edges, from 30% to 70%. The instrument is at least this fast. */
  readonly spanNs: number;
  /** The busiest channel's pulses, which on a bus are the clock's; 0 if nothing is busy. */
  readonly pulseNs: number;
  /** The lowest high and its probe factor, to go by for a channel that hasn't moved. */
  readonly highVolts: number;
  readonly factor: number;

  constructor(
    levels: readonly Levels[],
    readonly sampleNs: number,
  ) {
    const all = levels.flatMap(({ swing }) => (swing && hasLogicLevels(swing) ? [swing] : []));
    const busiest = all.toSorted((a, b) => b.edges - a.edges).at(0);
    this.spanNs = Math.min(...all.map(({ spanNs }) => spanNs));
    this.pulseNs = busiest && busiest.edges > FEW_EDGES ? busiest.pulseNs : 0;
    const logic = all.filter((swing) => this.isLogic(swing));
    this.highVolts = logic.length > 0 ? Math.min(...logic.map(trueHigh)) : USUAL_VOLTS;
    this.factor = quantile(logic.map(factorOf), 0.5) || 1;
  }

  /** Also false for a supply's ramp. */
  isLogic(swing: Swing): boolean {
    const isRamp = swing.edges <= FEW_EDGES && swing.spanNs > RAMP_RATIO * Math.max(this.spanNs, this.sampleNs);
    return hasLogicLevels(swing) && !isRamp;
  }
}

/** One analog channel as a logic line. Volts are as the file has them, unless named otherwise. */
export class Line {
  /** What it was last seen to do; null while it hasn't switched. */
  swing: Swing | null = null;
  /** Turns the file's volts into true ones. */
  factor: number;
  /** The levels that its edges are read between. */
  low = 0;
  high = 0;
  /** The furthest that it was seen to rest at, where its pulses gave it time to; NaN if they never did. */
  settledLow = Number.NaN;
  settledHigh = Number.NaN;

  constructor(
    readonly channel: AnalogChannel,
    /** Its place in the blocks of samples. */
    readonly column: number,
    readonly first: Levels,
    readonly pace: Pace,
    private readonly givenThreshold: number | undefined,
  ) {
    const { swing, rest } = first;
    const ownFactor = probeFactor(rest) < 1 ? probeFactor(rest) : rest * pace.factor > 6 ? 1 : pace.factor;
    this.factor = ownFactor;
    if (swing && pace.isLogic(swing)) this.take(swing);
    else this.readBetween(0, Math.max(pace.highVolts / ownFactor, rest || 0));
  }

  get threshold(): number {
    return this.givenThreshold ?? (this.low + this.high) / 2;
  }

  get noise(): number {
    return this.swing?.noise ?? 0.01 * (this.high - this.low);
  }

  /** Its volts aren't measured from ground, so they can't be held against a datasheet. */
  get isOffset(): boolean {
    return this.swing !== null && isOffset(this.swing);
  }

  /** An edge slower than this is a released line's, and no driver's. */
  get releaseNs(): number {
    const { swing, pace } = this;
    const own = swing ? swing.spanNs : Number.POSITIVE_INFINITY;
    const usual = swing && swing.edges > 1 ? own : Math.min(own, (RAMP_RATIO / RELEASE_RATIO) * pace.spanNs);
    return RELEASE_RATIO * Math.max(usual, 0.4 * pace.sampleNs);
  }

  /** Takes levels from later in the record, if it has begun to switch or its supply has moved. Says whether it did. */
  update({ swing }: Levels): boolean {
    const before = this.swing;
    if (!swing || !this.pace.isLogic(swing) || factorOf(swing) > this.factor) return false;
    if (before && swing.edges < TELLING_EDGES) return false;
    const moved = before && Math.max(Math.abs(swing.low - before.low), Math.abs(swing.high - before.high));
    if (before && before.edges >= FEW_EDGES && Number(moved) < DRIFT * (before.high - before.low)) return false;
    this.take(swing);
    return true;
  }

  private take(swing: Swing): void {
    const { low, high, dwellNs, spanNs } = swing;
    this.swing = swing;
    this.factor = factorOf(swing);
    this.readBetween(low, high);
    // An exponential edge is within 2% of its end after five such spans.
    if (dwellNs[0] >= 5 * spanNs && !(low > this.settledLow)) this.settledLow = low;
    if (dwellNs[1] >= 5 * spanNs && !(high < this.settledHigh)) this.settledHigh = high;
  }

  /** A given threshold that the levels don't lie around gets levels of its own. */
  private readBetween(low: number, high: number): void {
    const given = this.givenThreshold;
    const margin = (high - low) / 10;
    const fits = given === undefined || (this.swing !== null && given > low + margin && given < high - margin);
    const reach = given === undefined ? 0 : Math.max(Math.abs(given), 0.01);
    this.low = fits ? low : given - reach;
    this.high = fits ? high : given + reach;
  }
}
