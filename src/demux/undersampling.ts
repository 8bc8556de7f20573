import { CLK, type Sampling } from './bus.js';
import type { Frame } from './frame.js';

/** Some clock period is only two samples long, so a pulse could fall between samples. */
export function isAtSamplingLimit({ timesNs, rises, clocks }: Frame, { sampleNs }: Sampling): boolean {
  for (let clock = 1; clock < clocks; clock++) {
    if (timesNs[rises[clock]] - timesNs[rises[clock - 1]] < 2.5 * sampleNs) return true;
  }
  return false;
}

/**
 * At two samples a clock, a lost pulse leaves one three samples long. A host that pauses does so at the idle level,
 * so only pulses of the other level count.
 */
export function showsLostPulse(frame: Frame, { sampleNs }: Sampling): boolean {
  const { timesNs, rises, falls, clocks } = frame;
  const idlesHigh = (frame.firstWord & CLK) !== 0 && (frame.words[frame.endRow] & CLK) !== 0;
  for (let clock = 1; clock < clocks; clock++) {
    const fallNs = timesNs[falls[clock - 1]];
    const activeNs = idlesHigh ? timesNs[rises[clock]] - fallNs : fallNs - timesNs[rises[clock - 1]];
    if (activeNs > 2.5 * sampleNs) return true;
  }
  return false;
}

/** Lanes change more often than the clock could carry: the clock in the capture is an alias of a faster one. */
export function outrunsClock({ words, rises, clocks }: Frame, lanes: number): boolean {
  let crowded = 0;
  for (let clock = 1; clock < clocks; clock++) {
    let once = 0;
    let twice = 0;
    for (let row = rises[clock - 1] + 1; row <= rises[clock]; row++) {
      const changed = words[row] ^ words[row - 1];
      twice |= once & changed;
      once |= changed;
    }
    if (twice & lanes) crowded++;
  }
  return crowded >= 3 && crowded * 8 >= clocks;
}

/**
 * A pulse narrower than a sample is sometimes missed, which leaves a period of twice the usual length. A host pauses
 * too, but only between bytes, so `anywhere` is for a frame that is broken already.
 */
export function skipsBeat({ timesNs, rises, clocks }: Frame, { sampleNs }: Sampling, anywhere: boolean): boolean {
  const periodNs = (clock: number) => timesNs[rises[clock]] - timesNs[rises[clock - 1]];
  let shortestNs = Number.POSITIVE_INFINITY;
  for (let clock = 1; clock < clocks; clock++) shortestNs = Math.min(shortestNs, periodNs(clock));
  for (let clock = 1; clock < clocks; clock += anywhere ? 1 : 2) {
    if (periodNs(clock) > 2 * shortestNs - 0.5 * sampleNs) return true;
  }
  return false;
}
