import fc from 'fast-check';
import { expect, it } from 'vitest';
import { run } from '../support/run.js';
import { bus, logic2Csv, sigrokVcd } from '../support/waveform/index.js';

/** Spread evenly on a log scale, to 1 ps. fast-check's own numbers would crowd at the ends. */
const between = (least: number, most: number) =>
  fc.noBias(fc.nat(1000)).map((step) => Math.round(1000 * least * (most / least) ** (step / 1000)) / 1000);

const wishes = fc.record({
  phase: between(1, 2).map((value) => (value - 1) % 1),
  highNs: between(2.5, 20),
  lowNs: between(2.5, 20),
  tSLCH: between(1.5, 30),
  tCHSH: between(1, 20),
  gapNs: between(4, 40),
  writeGapNs: between(20, 120),
  marginNs: between(0.5, 8),
  tight: fc.constantFrom('setup', 'hold'),
  delayNs: between(0.7, 16),
  mode3: fc.boolean(),
});
type Wish = typeof wishes extends fc.Arbitrary<infer Value> ? Value : never;

/** Stretches a wish only so far that every pulse is sampled, and every bit falls in its own clock. */
function timingOf(wish: Wish, sampleNs: number) {
  const visible = (ns: number, samples = 1.05) => Math.max(ns, samples * sampleNs);
  const [highNs, lowNs] = [visible(wish.highNs, 2), visible(wish.lowNs, 2)];
  const periodNs = highNs + lowNs;
  const marginNs = Math.min(visible(wish.marginNs), periodNs / 2);
  const { tSLCH, tCHSH } = wish;
  const apart = (ns: number) => Math.max(visible(ns), periodNs - tCHSH - tSLCH);
  return {
    periodNs,
    highNs,
    tSLCH,
    tCHSH,
    gapNs: apart(wish.gapNs),
    writeGapNs: apart(wish.writeGapNs),
    tCHDX: wish.tight === 'hold' ? marginNs : periodNs - marginNs,
    tCLQV: Math.min(wish.delayNs, periodNs - 2.5 * sampleNs, lowNs + tCHSH - 1.05 * sampleNs),
    spiMode: wish.mode3 && tSLCH > lowNs ? (3 as const) : (0 as const),
  };
}
type Timing = ReturnType<typeof timingOf>;

/** Every opcode starts with IO0's idle level, so that all of the host's changes come tCHDX after a rising edge. */
function draw({ writeGapNs, ...timing }: Timing) {
  return bus(timing)
    .wait(200)
    .readStatus(0x02, { register: 2 })
    .fastRead(0x012345, 'a55a3c96')
    .read(0x012349, '69c35aa5')
    .writeEnable()
    .program(0x02a500, '5a96')
    .readStatus(0x03, { gapNs: writeGapNs })
    .readStatus(0x00)
    .quadOutputRead(0x012345, 'a55a3c96')
    .draw();
}

/** Whether each limit of the W25Q128FV at 3.3 V (9.6) is truly met. */
function truthOf(timing: Timing): Record<string, boolean> {
  const { periodNs, highNs, tSLCH, tCHSH, gapNs, writeGapNs, tCHDX, tCLQV } = timing;
  return {
    FR: 1000 / periodNs <= 104,
    fR: 1000 / periodNs <= 50,
    tCLH: highNs >= 4,
    tCLL: periodNs - highNs >= 4,
    tCRLH: highNs >= 8,
    tCRLL: periodNs - highNs >= 8,
    tSLCH: tSLCH >= 5,
    tCHSH: tCHSH >= 3,
    tSHSL1: gapNs >= 10,
    tSHSL2: writeGapNs >= 50,
    tDVCH: periodNs - tCHDX >= 2,
    tCHDX: tCHDX >= 3,
    tCLQV1: tCLQV <= 6,
    tCLQV2: tCLQV <= 7.5,
    tCLQX: tCLQV >= 2,
  };
}

/** Returns each `parameter verdict` that came up. */
async function checkVerdicts(ratesHz: fc.Arbitrary<number>, save: typeof sigrokVcd, seed: number, numRuns: number) {
  const seen = new Set<string>();
  const property = fc.asyncProperty(wishes, ratesHz, async (wish, rateHz) => {
    const timing = timingOf(wish, 1e9 / rateHz);
    const truth = truthOf(timing);
    const file = save(draw(timing).sample(rateHz, { phase: wish.phase }));
    const { check } = await run(file, { chip: 'W25Q128FV', vcc: 3.3 });
    for (const { parameter, verdict, worst } of check.timing) {
      if (verdict !== 'met' && verdict !== 'violated') continue;
      // The traffic keeps to every limit that isn't varied.
      const wanted = (truth[parameter] ?? true) ? 'met' : 'violated';
      expect(verdict, `${parameter} read as ${worst} in ${JSON.stringify(timing)}`).toBe(wanted);
      seen.add(`${parameter} ${verdict}`);
    }
  });
  await fc.assert(property, { seed, numRuns });
  return [...seen];
}

const bothVerdicts = (parameters: string[]) => parameters.flatMap((name) => [`${name} met`, `${name} violated`]);

it('a verdict is true at any stated sample rate and phase', { timeout: 60_000 }, async () => {
  const ratesHz = between(80, 10_000).map((megahertz) => Math.round(megahertz) * 1e6);
  const parameters = Object.keys(truthOf(timingOf(fc.sample(wishes, { seed: 0, numRuns: 1 })[0], 1)));
  expect(await checkVerdicts(ratesHz, sigrokVcd, 1, 200)).toEqual(expect.arrayContaining(bothVerdicts(parameters)));
});

it('a verdict is true where the rate must be inferred from times rounded to 1 ns', { timeout: 60_000 }, async () => {
  const ratesHz = fc.constantFrom(24e6, 50e6, 100e6, 125e6, 250e6, 400e6, 500e6);
  const seen = await checkVerdicts(ratesHz, logic2Csv, 2, 100);
  expect(seen).toEqual(expect.arrayContaining(bothVerdicts(['fR', 'tSHSL2', 'tCLQV1'])));
});
