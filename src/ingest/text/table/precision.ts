import { type Finding, finding } from '../../../findings.js';
import { formatDuration } from '../../../units.js';
import { POWERS_OF_TEN, shifted } from '../time-units.js';
import { EXACT_MANTISSA, type TimeCell } from './time-cell.js';

/** Rounding to a nanosecond, as analyzers do themselves, is no loss. */
const HARMLESS_STEP = 0;
/** C's %g, the coarsest default of any tool. */
const LEAST_KEPT_DIGITS = 6;
/** Beyond this, digits are the noise of binary fractions, as in 0.30000000000000004. */
const MOST_KEPT_DIGITS = 12;
/** So many rows in a row don't end in zero by chance. */
const CONCLUSIVE_RUN = 64;

/** Follows how finely a table's times are written. A step is the power of ten, in ns, of a last digit. */
export class TimePrecision {
  /** While every cell has this step, none needs a closer look. */
  private steadyStep = Number.NaN;
  private finestStep = Number.POSITIVE_INFINITY;
  /** Of a digit other than 0. */
  private finestUsedStep = Number.POSITIVE_INFINITY;
  private coarsestScientificStep = Number.NEGATIVE_INFINITY;
  /** A mantissa that ends in 0 has a fixed length, so its last digit is where it was rounded. */
  private isMantissaFixed = false;
  private mostDigits = 0;
  /** The latest rows that are all coarser than `finestStep`. */
  private runLength = 0;
  private runStep = 0;
  private magnitude = 0;
  private roundedStep = Number.NEGATIVE_INFINITY;
  private warning: Finding | null = null;

  constructor(private readonly notices: Finding[]) {}

  get tickNs(): number {
    return Number.isFinite(this.finestStep) ? shifted(1, Math.max(this.finestStep, this.roundedStep)) : 0;
  }

  note(cell: TimeCell): void {
    if (cell.step !== this.steadyStep || cell.isScientific) this.examine(cell);
  }

  /** Two changes share a time, so their order and distance are lost. */
  noteSharedTime(timeNs: number): void {
    const { runLength, runStep, magnitude, mostDigits } = this;
    this.warnOfRounding(runLength > 0 ? Math.min(runStep, magnitude - mostDigits) : this.finestStep, timeNs);
  }

  private examine({ mantissa, step, isScientific, value }: TimeCell): void {
    if (mantissa === 0) return;
    this.steadyStep = Number.isFinite(this.finestStep) || isScientific ? Number.NaN : step;
    let digits = 1;
    while (mantissa >= POWERS_OF_TEN[digits]) digits++;
    this.magnitude = step + digits;
    this.mostDigits = Math.max(this.mostDigits, digits);
    this.finestStep = Math.min(this.finestStep, step);
    this.runStep = this.runLength > 0 ? Math.min(this.runStep, step) : step;
    this.runLength = step > this.finestStep ? this.runLength + 1 : 0;
    if (mantissa < EXACT_MANTISSA) this.examineZeros(mantissa, step, isScientific);
    if (this.isMantissaFixed) this.round(this.coarsestScientificStep, value);
    if (this.runLength >= CONCLUSIVE_RUN && this.lacksDigits) {
      this.round(this.runStep, value);
      this.runLength = 0;
    }
  }

  private examineZeros(mantissa: number, step: number, isScientific: boolean): void {
    let zeros = 0;
    while (Number.isInteger(mantissa / POWERS_OF_TEN[zeros + 1])) zeros++;
    this.finestUsedStep = Math.min(this.finestUsedStep, step + zeros);
    if (!isScientific) return;
    this.coarsestScientificStep = Math.max(this.coarsestScientificStep, step);
    this.isMantissaFixed ||= zeros > 0;
  }

  /** Whether the last time would need more digits than any had, to be as fine as the finest. */
  private get lacksDigits(): boolean {
    const { mostDigits } = this;
    return (
      mostDigits >= LEAST_KEPT_DIGITS && mostDigits <= MOST_KEPT_DIGITS && this.magnitude - this.finestStep > mostDigits
    );
  }

  private round(step: number, timeNs: number): void {
    if (step > HARMLESS_STEP && step > this.finestUsedStep) this.warnOfRounding(step, timeNs);
    else this.roundedStep = Math.max(this.roundedStep, step);
  }

  private warnOfRounding(step: number, timeNs: number): void {
    if (this.warning && !(step > this.roundedStep)) return;
    if (Number.isFinite(step)) this.roundedStep = Math.max(this.roundedStep, step);
    if (!this.warning) {
      this.warning = finding('capture/precision', 'warning', timeNs, '');
      this.notices.push(this.warning);
    }
    const extent = this.tickNs > 0 ? ` to steps of up to ${formatDuration(this.tickNs)}` : '';
    this.warning.message =
      `The times have lost precision: they were rounded${extent}, as a spreadsheet does when it saves. ` +
      "Edges that now share a time can't be told apart, so bytes may be wrong or missing. Use the analyzer's own export";
  }
}
