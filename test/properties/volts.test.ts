import fc from 'fast-check';
import { expect, it } from 'vitest';
import { DATA, FOUR, host, scope } from '../analog/support.js';

/** Spread evenly on a log scale. fast-check's own numbers would crowd at the ends. */
const between = (least: number, most: number) =>
  fc.noBias(fc.nat(1000)).map((step) => Math.round(1000 * least * (most / least) ** (step / 1000)) / 1000);

const wishes = fc.record({
  seed: fc.nat(),
  sampleNs: between(0.2, 5),
  phase: between(1, 2).map((value) => value - 1),
  edgeNs: between(0.3, 6),
  chipEdgeNs: between(0.5, 8),
  shape: fc.constantFrom('ramp', 'smooth', 'exponential'),
  noise: between(0.003, 0.08),
  ringing: between(0.01, 0.25),
  ringNs: between(2, 12),
  pullNs: between(40, 600),
  order: fc.shuffledSubarray(FOUR, { minLength: 4 }),
  highNs: between(3, 16),
  lowNs: between(3, 16),
  tSLCH: between(2.5, 15),
  tCHSH: between(1.5, 12),
  gapNs: between(5, 25),
  marginNs: between(1, 6),
  tight: fc.constantFrom('setup', 'hold'),
  delayNs: between(2, 12),
});
type Wish = typeof wishes extends fc.Arbitrary<infer Value> ? Value : never;

/** Stretches a wish so far that every pulse is sampled and settles, and every bit falls in its own clock. */
function timingOf(wish: Wish) {
  const { sampleNs, edgeNs, chipEdgeNs, shape } = wish;
  const settlingOf = (ns: number) => ns * (shape === 'exponential' ? 3.2 : 1.6);
  const whole = (ns: number) => Math.max(ns, 2.5 * sampleNs, settlingOf(edgeNs));
  const highNs = whole(wish.highNs);
  const lowNs = Math.max(whole(wish.lowNs), settlingOf(chipEdgeNs) - highNs);
  const periodNs = highNs + lowNs;
  const apart = (ns: number) => Math.max(ns, 1.1 * sampleNs, edgeNs / 4);
  const marginNs = Math.min(apart(wish.marginNs), periodNs / 2);
  const [tSLCH, tCHSH] = [apart(wish.tSLCH), apart(wish.tCHSH)];
  return {
    periodNs,
    highNs,
    tSLCH,
    tCHSH,
    gapNs: Math.max(whole(wish.gapNs), 3.5 * sampleNs, periodNs - tCHSH - tSLCH),
    tCHDX: wish.tight === 'hold' ? marginNs : periodNs - marginNs,
    tCLQV: Math.min(wish.delayNs, periodNs - 2.5 * sampleNs - 1, lowNs + tCHSH - 1.5 * sampleNs - 1),
  };
}

it('no verdict on a record in volts is untrue, and the truth lies within each doubt', async () => {
  const seen = new Set<string>();
  const holds = async (wish: Wish) => {
    const timing = timingOf(wish);
    const traffic = host(timing).fastRead(0x012345, DATA).fastRead(0x012349, '69c35aa5').readStatus(0x02).wait(100);
    const board = { ...wish, rateHz: 1e9 / wish.sampleNs, lines: { IO1: { edgeNs: wish.chipEdgeNs } } };
    const { check, data, faults } = await scope(traffic, board, { chip: 'W25Q128FV' }, wish.order);
    expect(data).toEqual([DATA, '69c35aa5', '02']);
    expect(faults.filter((fault) => !fault.includes('timing/'))).toEqual([]);
    const truths = {
      'timing/fCLK': 1e3 / timing.periodNs,
      'timing/tCLH': timing.highNs,
      'timing/tCLL': timing.periodNs - timing.highNs,
      'timing/tSLCH': timing.tSLCH,
      'timing/tCHSH': timing.tCHSH,
      'timing/tSHSL': timing.gapNs,
      'timing/tDVCH': timing.periodNs - timing.tCHDX,
      'timing/tCHDX': timing.tCHDX,
      'timing/tCLQV': timing.tCLQV,
      'timing/tCLQX': timing.tCLQV,
      'timing/tCLCH': 3.3 / wish.edgeNs,
    };
    for (const { rule, bound, limit, worst, doubt, verdict } of check.timing.filter(({ count }) => count > 0)) {
      const truth = truths[rule];
      const breaks = bound === 'min' ? truth < limit : truth > limit;
      seen.add(`${rule} ${verdict}`);
      expect(verdict, rule).not.toBe(breaks ? 'met' : 'violated');
      if (rule !== 'timing/tCLCH') expect(Math.abs(worst - truth), rule).toBeLessThanOrEqual(1.05 * doubt);
    }
  };
  await fc.assert(fc.asyncProperty(wishes, holds), { seed: 14, numRuns: 50, endOnFailure: true });
  for (const rule of ['tCLQV', 'tSHSL', 'tDVCH'])
    expect([...seen]).toEqual(expect.arrayContaining([`timing/${rule} met`, `timing/${rule} violated`]));
}, 120_000);
