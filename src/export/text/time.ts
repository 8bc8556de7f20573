const UNITS = [
  [1e9, 9, 's'],
  [1e6, 6, 'ms'],
  [1e3, 3, 'µs'],
] as const;

/** The width of any time from 0 to 10 s. */
export const TIME_WIDTH = 13;

/** A place on the capture's axis, to the nanosecond: `520 ns`, `1.520 µs`, `12.345678 ms`, `1.000000250 s`. */
export function formatTime(ns: number): string {
  const whole = Math.round(Math.abs(ns));
  const sign = ns < 0 && whole > 0 ? '-' : '';
  for (const [factor, decimals, unit] of UNITS) {
    if (whole >= factor) {
      return `${sign}${Math.floor(whole / factor)}.${String(whole % factor).padStart(decimals, '0')} ${unit}`;
    }
  }
  return `${sign}${whole} ns`;
}
