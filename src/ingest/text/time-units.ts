const UNITS: readonly (readonly [numberParts: RegExp, exponent: number])[] = [
  [/^(?:s|secs?|seconds?)$/, 9],
  [/^(?:ms|msecs?|milli-?seconds?)$/, 6],
  // µ as micro sign and Greek letter, and what DOS code pages and double encoding make of it.
  [/^(?:(?:[uµμæ]|âµ|î¼)s(?:ecs?)?|micro-?seconds?)$/, 3],
  [/^(?:ns|nsecs?|nano-?seconds?)$/, 0],
  [/^(?:ps|psecs?|pico-?seconds?)$/, -3],
  [/^(?:fs|fsecs?|femto-?seconds?)$/, -6],
];

/** The power of ten that turns a unit of time into nanoseconds. */
export function unitExponent(unit: string): number | null {
  const lower = unit.toLowerCase();
  return UNITS.find(([numberParts]) => numberParts.test(lower))?.[1] ?? null;
}

/** Every power of ten that a double holds exactly. */
export const POWERS_OF_TEN = Float64Array.from({ length: 23 }, (_, exponent) => Number(`1e${exponent}`));

/** `digits` × 10^`exponent`, rounded once. */
export const shifted = (digits: string | number, exponent: number): number => Number(`${digits}e${exponent}`);
