import { IO1, type Sampling } from './bus.js';
import { type FrameEdges, UNTIMED } from './frame-edges.js';
import { laneBits } from './host-bits.js';
import { Interval, type WorstIntervals } from './intervals.js';

/** The host drives IO1 too in a dual or quad address, which is over after this many clocks even with four bytes. */
const ADDRESS_CLOCKS = 28;
/** A burst this short is one ID or status read, or a piece of a frame. */
const SHORT_CLOCKS = 40;
/** How much earlier than the clock a lane may arrive through the probes. */
const SKEW_NS = 2;

/**
 * Measures tCLQV on IO1 where no command says when the chip drives it. A released line moves too, at any time, but
 * only once before it is driven again. So a burst's first change doesn't count, nor its slowest, nor any after the last
 * clock rose. Two changes in one clock are double rate or noise, and then none counts.
 */
export function measureLoneOutput(edges: FrameEdges, { sampleNs }: Sampling, intervals: WorstIntervals): void {
  const { timesNs, words, rises, falls, clocks } = edges;
  if (clocks < 2) return;
  const first = edges.dropped === 0 && clocks > SHORT_CLOCKS ? ADDRESS_CLOCKS : 0;
  const earlyNs = sampleNs > 0 ? Math.max(1.5 * sampleNs, SKEW_NS) : 0;
  // A change just before a falling edge is more likely that edge's than a whole period late.
  const reachNs = (next: number) => Math.min(earlyNs, (timesNs[falls[next]] - timesNs[rises[next]]) / 2);
  const slowest = { delayNs: -1, launchNs: 0 };
  const second = { delayNs: -1, launchNs: 0 };
  let clock = first;
  let lastClock = -1;
  for (let row = falls[first]; row <= rises[clocks - 1]; row++) {
    if (((words[row] ^ words[row - 1]) & IO1) === 0 || words[row] & (UNTIMED | (laneBits(IO1) ^ IO1))) continue;
    while (clock + 2 < clocks && timesNs[falls[clock + 1]] - reachNs(clock + 1) <= timesNs[row]) clock++;
    if (clock === lastClock) return;
    const launchNs = timesNs[falls[clock]];
    const delayNs = lastClock < 0 ? -1 : timesNs[row] - launchNs;
    lastClock = clock;
    if (delayNs > slowest.delayNs) Object.assign(second, slowest);
    const beaten = delayNs > slowest.delayNs ? slowest : delayNs > second.delayNs ? second : null;
    if (!beaten) continue;
    beaten.delayNs = delayNs;
    beaten.launchNs = launchNs;
  }
  if (second.delayNs >= 0) intervals.most(Interval.tCLQV, second.delayNs, second.launchNs);
}
