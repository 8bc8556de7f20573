import { gradeOf, type Measurement, NOISE, rankOf, VIOLATED } from './doubt.js';
import type { Bounds } from './limits.js';
import type { Row } from './row.js';
import type { Sighting } from './survey.js';

/** A limit as it applies in one situation. Several may share a row of the report. */
export class Check {
  /** The rank of the worst measurement that broke nothing. */
  private harmless = Number.NaN;

  constructor(
    readonly row: Row,
    private readonly bounds: Bounds,
    /** Keeps the worst measurement where the chip is unknown. */
    private readonly sighting: Sighting | null,
    /** What parts with the same ID and no decoder may allow. */
    readonly elsewhere: readonly { readonly name: string; readonly limit: number }[] = [],
  ) {}

  /** Counts an interval that is no worse than one already found harmless, as most are; false if it needs `record`. */
  passes(valueNs: number): boolean {
    if (!(this.row.sign * valueNs <= this.harmless)) return false;
    this.row.count++;
    return true;
  }

  /** Counts a measurement, and says whether it proves a violation. */
  record(measurement: Measurement, index: number): boolean {
    const { row, bounds } = this;
    const grade = gradeOf(measurement, row.parameter.bound, bounds.loosest, bounds.strictest);
    const rank = rankOf(measurement, row.parameter);
    row.record(measurement, grade, rank, bounds, index);
    this.sighting?.note(measurement, rank);
    if (grade !== VIOLATED && !row.histogram && !(rank < this.harmless)) this.harmless = rank + NOISE / 2;
    return grade === VIOLATED;
  }
}
