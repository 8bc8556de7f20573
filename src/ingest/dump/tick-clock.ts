import { shifted } from '../text/time-units.js';

/** One tick is `digits` × 10^`exponent` ns. */
export interface Timescale {
  digits: number;
  exponent: number;
}

/** Turns a dump's ticks into nanoseconds with a single rounding. */
export class TickClock {
  private constructor(
    private readonly multiplier: number,
    private readonly divisor: number,
    private readonly zero: number,
  ) {}

  static ofTimescale({ digits, exponent }: Timescale, zero: number): TickClock {
    return new TickClock(shifted(digits, Math.max(exponent, 0)), shifted(1, Math.max(-exponent, 0)), zero);
  }

  static ofRate(hertz: number): TickClock {
    return new TickClock(1e9, hertz, 0);
  }

  get tickNs(): number {
    return this.multiplier / this.divisor;
  }

  toNs(ticks: number): number {
    return ((ticks + this.zero) * this.multiplier) / this.divisor;
  }

  /** Also reads the signs and fractions that some writers use, and counts beyond 2^53: 9 s in femtoseconds. */
  parse(text: string): number | null {
    if (!/^-?\d{1,30}(?:\.\d{0,30})?(?:e[+-]?\d\d?)?$/i.test(text)) return null;
    const ticks = Number(text);
    return ticks <= Number.MAX_SAFE_INTEGER || !/^\d+$/.test(text) ? this.toNs(ticks) : this.longToNs(BigInt(text));
  }

  longToNs(ticks: bigint): number {
    if (!Number.isInteger(this.divisor)) return this.toNs(Number(ticks));
    const scaled = (ticks + BigInt(this.zero)) * BigInt(this.multiplier);
    const divisor = BigInt(this.divisor);
    return Number(scaled / divisor) + Number(scaled % divisor) / this.divisor;
  }
}
