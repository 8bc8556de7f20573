import { shifted } from '../time-units.js';

type IndexOf = (time: number, row: number) => number;

/** So many rows don't keep to a whole period by chance. */
const CONCLUSIVE_ROWS = 100;

/** The unit of sigrok's times is the coarsest of s, ms, µs, ns and ps in which a period is at least 1. */
function unitsPerSecond(rateHz: number): number {
  let units = 1;
  while (units < rateHz) units *= 1000;
  return units;
}

/**
 * Finds a row's sample from its time. libsigrok 0.5 writes (index + 1) × the period cut to an integer. Later versions
 * cut index ÷ rate × units, worked out in doubles, so a whole time may be one too low; where the period is 1 it then
 * equals the last. They count every row, so a row is the next sample if its time allows that.
 */
export function sampleFinder(rateHz: number, firstTimes: number[], isNamedOld: boolean): IndexOf {
  const units = unitsPerSecond(rateHz);
  const period = units / rateHz;
  const cut = Math.floor(period);
  if (isNamedOld || firstTimes[0] === cut) return (time) => Math.round(time / cut) - 1;
  const fits = (index: number, time: number): boolean =>
    time === Math.floor((index / rateHz) * units) || time === Math.floor(index * period);
  const nearest = (time: number): number => Math.ceil(time / period - 1e-6) + 0;
  // Rows may have been removed from the top.
  const guess = nearest(firstTimes[0]);
  const first = [guess, guess + 1].find((start) => firstTimes.every((time, row) => fits(start + row, time))) ?? guess;
  return (time, row) => (fits(first + row, time) ? first + row : nearest(time));
}

/** The rate that a later version's first times show, where its period is a whole number of 10^`unit` ns. */
export function evidentRate(firstTimes: number[], unit: number): number | null {
  const period = Math.round(firstTimes[firstTimes.length - 1] / (firstTimes.length - 1));
  const isSteady = firstTimes.every((time, row) => time === row * period || time === row * period - 1);
  const [units, rateHz] = [shifted(1, 9 - unit), shifted(1, 9 - unit) / period];
  return firstTimes.length >= CONCLUSIVE_ROWS && isSteady && period > 0 && unitsPerSecond(rateHz) === units
    ? rateHz
    : null;
}
