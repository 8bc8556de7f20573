import type { WorstIntervals } from '../intervals.js';

const REMEMBERED = 8;
/** How far a clock drifts or is spread, as a share of its period. */
const DRIFT = 0.005;

export interface KnownRate {
  periodNs: number;
  doubtNs: number;
  /** The odds that frames have given for this being the real rate and no alias, as a power of two. */
  proof: number;
  /** The frames of whole length at this rate, and those of them that were known commands. */
  wholeFrames: number;
  commands: number;
  /** The opcodes of those that weren't. */
  readonly unknownOpcodes: Set<number | null>;
}

/** The latest rates that the clock was seen at. A host has only a few, so each frame can lean on those before it. */
export class KnownRates {
  private readonly rates: KnownRate[] = [];
  private oldest = 0;

  constructor(private readonly sampleNs: number) {}

  /** The entry for a frame's fastest steady run, which is new if no rate so far fits. */
  of({ runNs, runPeriods }: WorstIntervals): KnownRate {
    const { rates } = this;
    const periodNs = runNs / runPeriods;
    const doubtNs = this.sampleNs / runPeriods + DRIFT * periodNs;
    for (const rate of rates) {
      if (Math.abs(rate.periodNs - periodNs) > rate.doubtNs + doubtNs) continue;
      if (doubtNs < rate.doubtNs) {
        rate.periodNs = periodNs;
        rate.doubtNs = doubtNs;
      }
      return rate;
    }
    const rate = { periodNs, doubtNs, proof: 0, wholeFrames: 0, commands: 0, unknownOpcodes: new Set<number | null>() };
    rates[this.oldest++ % REMEMBERED] = rate;
    return rate;
  }
}
