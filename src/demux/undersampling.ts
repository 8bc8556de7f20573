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

/** IO0 changes again and again within one clock period: the clock on the screen is an alias of a faster one. */
export function outrunsClock({ words, rises, clocks }: Frame): boolean {
  let crowded = 0;
  for (let clock = 1; clock < clocks; clock++) {
    if (rises[clock] - rises[clock - 1] < 3) continue;
    let changes = 0;
    for (let row = rises[clock - 1] + 1; row <= rises[clock]; row++) changes += (words[row] ^ words[row - 1]) & 1;
    if (changes >= 2) crowded++;
  }
  return crowded >= 2 && crowded * 8 >= clocks;
}
