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

/** With the digits that tell it from the ticks beside it. */
function offsetText(offsetNs: number, stepNs: number): string {
  if (offsetNs === 0) return '0';
  const [factor, , unit] = UNITS.find(([least]) => Math.abs(offsetNs) >= least) ?? [1, 0, 'ns'];
  const decimals = Math.max(0, Math.ceil(Math.log10(factor / stepNs) - 1e-9));
  return `${offsetNs > 0 ? '+' : ''}${(offsetNs / factor).toFixed(decimals)} ${unit}`;
}

/** An axis's ticks between two offsets: at round ones, and at least `leastNs` apart. */
export function timeTicks(fromNs: number, toNs: number, leastNs: number): { offsetNs: number; text: string }[] {
  const decade = 10 ** Math.floor(Math.log10(leastNs));
  const stepNs = decade * ([1, 2, 5].find((factor) => factor * decade >= leastNs) ?? 10);
  const first = Math.ceil(fromNs / stepNs);
  return Array.from({ length: Math.floor(toNs / stepNs) - first + 1 }, (_, at) => {
    const offsetNs = (first + at) * stepNs;
    return { offsetNs, text: offsetText(offsetNs, stepNs) };
  });
}
