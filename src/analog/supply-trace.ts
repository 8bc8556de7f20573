import { type Levels, quantile, type Samples } from './levels.js';
import { probeFactor } from './line.js';
import { Peaks } from './peaks.js';

/** The values of a bin, in true volts. The least is negated. */
export const [LEAST, MOST] = [0, 1];
/** Each reading is the mean of this many samples, which takes out most of an instrument's noise. */
const GROUP = 8;

/** The voltage of the `vcc` channel over time. A bin lasts while it stays steady. */
export class SupplyTrace {
  readonly bins = new Peaks(2);
  readonly factor: number;
  /** The deviation of a reading, in true volts. */
  readonly noise: number;
  private readonly steadyVolts: number;
  private readonly values = new Float64Array(2);
  private readonly group: number;
  private sum = 0;
  private summed = 0;
  private fromNs = 0;

  constructor(
    readonly name: string,
    readonly column: number,
    first: Samples,
    levels: Levels,
    /** The probe factor of the other channels, for a supply that is still off. */
    usualFactor: number,
    private readonly sampleNs: number,
  ) {
    const top = Math.max(levels.rest, levels.swing?.high ?? 0, 0.8 * levels.most);
    // A supply can really be at a tenth of what it should be, so that is a probe's doing only if the others agree.
    const isAlone = probeFactor(top) > usualFactor && levels.least < 0.5 * top;
    this.factor = isAlone ? usualFactor : probeFactor(top);
    this.group = sampleNs > 0 ? GROUP : 1;
    const last = first.volts.subarray(Math.max(first.count - 4096, 0), first.count);
    const steps = Array.from(last.subarray(2), (volts, at) => Math.abs(volts - last[at])).filter((step) => step >= 0);
    const sampleNoise = sampleNs > 0 ? (quantile(steps, 0.85) / 2 || 0) * this.factor : 0;
    // Neighbouring samples may share their noise, so a mean has less of it than this only at best.
    this.noise = sampleNoise / 2;
    this.steadyVolts = Math.max(0.02, 6 * this.noise);
  }

  scan(count: number, timesNs: Float64Array, volts: Float32Array): void {
    const { group } = this;
    const longestNs = (group - 1.5) * this.sampleNs;
    let { sum, summed, fromNs } = this;
    for (let at = 0; at < count; at++) {
      if (Number.isNaN(volts[at])) continue;
      if (summed++ === 0) fromNs = timesNs[at];
      sum += volts[at];
      if (summed < group && timesNs[at] - fromNs <= longestNs) continue;
      this.values[MOST] = (this.factor * sum) / summed;
      this.record(fromNs, timesNs[at]);
      sum = summed = 0;
    }
    Object.assign(this, { sum, summed, fromNs });
  }

  private record(fromNs: number, toNs: number): void {
    const { bins, values, steadyVolts } = this;
    const last = bins.count - 1;
    const volts = values[MOST];
    values[LEAST] = -volts;
    const isSteady =
      last >= 0 && volts + bins.value(last, LEAST) < steadyVolts && bins.value(last, MOST) - volts < steadyVolts;
    if (isSteady) bins.extend(toNs, values);
    else bins.add(fromNs, toNs, values);
  }
}
