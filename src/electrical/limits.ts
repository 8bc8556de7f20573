import { TRANSIENT_NS } from '../analog/overshoot.js';
import type { Chip } from '../chip/chip.js';
import type { ElectricalDefinition, Level } from '../chip/definition.js';

/** What is assumed of a chip without a table. */
const USUAL: ElectricalDefinition = { vil: { vcc: 0.3 }, vih: { vcc: 0.7 }, inputReference: [0.3, 0.7] };
/** A datasheet that names no transient is given the commonest, since a probe's ground lead rings too. */
const USUAL_TRANSIENT = { range: [{ volts: -2 }, { vcc: 1, volts: 2 }], ns: TRANSIENT_NS } as const;

const voltsOf = ({ vcc = 0, volts = 0 }: Level, supply: number): number => vcc * supply + volts;

export type Reference = readonly [low: number, high: number];

/** The loosest electrical figures of the candidate chips. */
export class ElectricalLimits {
  /** Every candidate has a table, so breaking it is an error. */
  readonly isKnown: boolean;
  readonly supplyVolts: readonly [least: number, most: number] | null;
  readonly inputReference: Reference;
  readonly outputReference: Reference;
  readonly transientNs: number;
  readonly allowsEarlyPolls: boolean;
  private readonly tables: readonly ElectricalDefinition[];

  constructor(readonly chips: readonly Chip[]) {
    const tables = chips.map(({ electrical }) => electrical ?? USUAL);
    const ranges = chips.flatMap(({ supplyVolts }) => (supplyVolts ? [supplyVolts] : []));
    const widest = (all: readonly Reference[]) =>
      [Math.min(...all.map(([low]) => low)), Math.max(...all.map(([, high]) => high))] as const;
    this.tables = tables;
    this.isKnown = chips.every(({ electrical, generic }) => electrical && !generic);
    this.supplyVolts = ranges.length === chips.length ? widest(ranges) : null;
    this.inputReference = widest(tables.map(({ inputReference }) => inputReference ?? [0.5, 0.5]));
    this.outputReference = widest(tables.map(({ outputReference }) => outputReference ?? [0.5, 0.5]));
    this.transientNs = Math.max(...tables.map(({ transient = USUAL_TRANSIENT }) => transient.ns));
    this.allowsEarlyPolls = tables.some(({ earlyPolls }) => earlyPolls);
  }

  vil(supply: number): number {
    return Math.max(...this.tables.map(({ vil }) => voltsOf(vil, supply)));
  }

  vih(supply: number): number {
    return Math.min(...this.tables.map(({ vih }) => voltsOf(vih, supply)));
  }

  /** A pin's absolute maximum rating under ground (side 0) or over the supply (1); infinite if there is none. */
  rating(side: number, supply: number, isBrief: boolean): number {
    const sign = 2 * side - 1;
    const ratings = this.tables.map(({ pinRange, transient = USUAL_TRANSIENT }) =>
      pinRange ? sign * voltsOf((isBrief ? transient.range : pinRange)[side], supply) : Number.POSITIVE_INFINITY,
    );
    return sign * Math.max(...ratings);
  }
}
