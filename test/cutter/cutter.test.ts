import { describe, expect, it } from 'vitest';
import { analyze } from '../../src/pipeline/analyze.js';
import { run } from '../support/run.js';
import { ascii, bus, host, logic2Csv } from '../support/waveform/index.js';
import { bytewise, pausing, random, WIRED, withoutSelect } from './hosts.js';

const Q128 = { ...WIRED, chip: 'W25Q128FV' };
const TEXT = ascii('What the flash holds, at length.');
const board = (options = {}) => bus({ idle: '0111', gapNs: 400, ...options });

/** 14 frames. The programmed bytes spell a status read and a write enable. */
const driver = (options = {}) =>
  board(options)
    .jedecId()
    .readStatus(0)
    .read(0x1000, TEXT)
    .fastRead(0x1020, TEXT)
    .writeEnable()
    .erase(0x2000)
    .pollUntilReady()
    .writeEnable()
    .program(0x2000, '48050006699f03')
    .pollUntilReady()
    .fastRead(0x2000, '48050006699f03ff')
    .readStatus(0);

async function expectAllRight(drawing, options = WIRED, rateHz?: number) {
  const { right, drawn, transactions, rules } = await withoutSelect(drawing, options, rateHz);
  expect({ right, count: transactions.length, rules }).toEqual({ right: drawn, count: drawn, rules: [] });
}

describe.each([0, 3])('in mode %i', (spiMode) => {
  it.each([undefined, 500e6, 100e6])('cuts where the clock rests, at %s samples a second', (rateHz) =>
    expectAllRight(driver({ spiMode }), WIRED, rateHz),
  );

  it('starts a frame at its first clock edge', async () => {
    const traffic = driver({ spiMode });
    const { transactions } = await withoutSelect(traffic, WIRED);
    const leadNs = spiMode === 3 ? 20 : 0;
    expect(transactions.map(({ start_ns }) => start_ns)).toEqual(traffic.frames.map((f) => f.risesNs[0] - leadNs));
  });

  it('joins the bytes of a host that pauses between them', () => {
    const next = random(1);
    const pauses = bytewise(() => 500 + 100 * next());
    return expectAllRight(pausing(driver({ spiMode }), pauses, () => 4000));
  });

  it('joins bytes that are a thousand periods apart, with ones as filler', () => {
    const traffic = driver({ spiMode, idle: '1111' }).read(0x6000, 'ff'.repeat(40)).readStatus(0);
    return expectAllRight(
      pausing(
        traffic,
        bytewise(() => 40_000),
        () => 5e6,
      ),
    );
  });

  it('reads on through an interrupt that is longer than any gap', () => {
    const interrupt = (clock, { fields }) => (fields.opcode === 0x03 && clock === 96 ? 80_000 : 0);
    return expectAllRight(pausing(driver({ spiMode }), interrupt));
  });

  it('follows the clock to a faster rate and back', () => {
    const traffic = driver({ spiMode, periodNs: 1000, gapNs: 2000 });
    traffic.timing({ periodNs: 12.5, gapNs: 100, tCLQV: 5.5 }).repeat(4, (b, n) => b.fastRead(0x3000 + 32 * n, TEXT));
    return expectAllRight(traffic.timing({ periodNs: 1000, gapNs: 2000 }).jedecId().readStatus(0), WIRED, 1e9);
  });

  it('keeps the last bit, however soon the chip lets go of it', () =>
    expectAllRight(driver({ spiMode, periodNs: 200, tCHSH: spiMode === 0 ? 10 : 20, tSHQZ: 2 }), Q128, 500e6));

  it('cuts dual, quad, continuous and QPI reads', () => {
    const traffic = driver({ spiMode }).readStatus(2, { register: 2 });
    traffic.dualOutputRead(0x4000, TEXT).quadOutputRead(0x4020, TEXT);
    traffic.dualIoRead(0x4040, TEXT, { mode: 0xa0 }).dualIoRead(0x4060, TEXT, { continuous: true });
    traffic.quadIoRead(0x4080, TEXT, { mode: 0xa0 }).quadIoRead(0x40a0, TEXT, { mode: 0xa0, continuous: true });
    traffic.continuousReadReset().enterQpi().setReadParameters(0x20).fastRead(0x40c0, TEXT).exitQpi().readStatus(0);
    return expectAllRight(traffic);
  });
});

describe('a guess', () => {
  it('is marked where a pause is as long as a gap, in data that could be anything', async () => {
    const pauses = bytewise(() => 1040);
    const { guessed, wrong, rules, check } = await withoutSelect(pausing(driver({ gapNs: 1000 }), pauses), WIRED);
    expect({ wrong, rules }).toEqual({ wrong: [], rules: [] });
    expect(guessed.map(({ opcode }) => opcode)).toContain(0x02);
    for (const { findings } of guessed)
      expect(findings).toMatchObject([{ rule: 'capture/no-select', severity: 'info' }]);
    const notice = check.findings.find(({ rule, index }) => rule === 'capture/no-select' && index === null);
    expect(notice?.message).toContain(`${guessed.length} frames are guesses`);
  });

  it.each([
    ['an unknown opcode', (b) => b.frame([host('d3a5')]), /no known command/],
    ['an erase with a clock too many', (b) => b.writeEnable().erase(0x5000, { extraClocks: 1 }), /length/],
    ['two polls with no rest', (b) => b.readStatus(0, { tCHSH: 15 }).readStatus(0, { gapNs: 10, tSLCH: 15 }), /beat/],
  ])('is marked for %s, and raises nothing', async (_, draw, why) => {
    const { guessed, wrong, rules } = await withoutSelect(draw(driver()).jedecId().readStatus(0), Q128);
    expect({ wrong, rules }).toEqual({ wrong: [], rules: [] });
    expect(guessed.at(-1)?.findings[0].message).toMatch(why);
  });

  it('still sets the dummy clocks of the reads after it', async () => {
    const traffic = driver().readStatus(2, { register: 2 }).enterQpi().fastRead(0x4000, TEXT);
    traffic.setReadParameters(0x30, { gapNs: 100 }).readStatus(0).readStatus(0).fastRead(0x4020, TEXT).readStatus(0);
    const refill = (clock, { fields }) => (fields.opcode === 0x03 && clock % 64 === 0 ? 140 : 0);
    const { guessed, wrong, transactions } = await withoutSelect(pausing(traffic, refill), Q128);
    expect(guessed.map(({ opcode }) => opcode)).toContain(0xc0);
    expect([wrong, transactions.at(-2)]).toMatchObject([[], { dummy_clocks: 8, doubtful: false }]);
  });

  it('is left out of the image, which has the rest', async () => {
    const traffic = driver().writeEnable().program(0x5000, 'aabb', { extraClocks: 3 }).pollUntilReady();
    const { memory } = await withoutSelect(traffic, Q128);
    expect(memory.bytes('before', 0x1000, 0x1020)).toEqual(TEXT);
    expect([...memory.ranges('after')].filter(({ start }) => start >= 0x5000)).toEqual([]);
  });
});

describe('verdicts', () => {
  const verdictOf = ({ timing }, rule) => timing.find((row) => row.rule === `timing/${rule}`);

  it('leaves out /CS timing, and keeps the rest', async () => {
    const traffic = driver({ gapNs: 5, tSLCH: 2, tCHSH: 80, tCLQV: 12 });
    expect(new Set((await run(traffic, { chip: 'W25Q128FV' })).rules)).toEqual(
      new Set(['timing/tSHSL', 'timing/tSLCH', 'timing/tCLQV']),
    );
    const { rules, check } = await withoutSelect(traffic, Q128);
    expect(new Set(rules)).toEqual(new Set(['timing/tCLQV']));
    for (const rule of ['tSHSL', 'tSLCH', 'tCHSH', 'tSHCH', 'tCHSL', 'tSHQZ'])
      expect(verdictOf(check, rule)).toMatchObject({ verdict: 'not-seen', note: '/CS was not captured' });
  });

  it('finds a fault between sure cuts', async () => {
    const { rules } = await withoutSelect(driver().program(0x2100, 'aa').readStatus(0), Q128);
    expect(rules).toEqual(['protocol/no-write-enable']);
  });

  // tRES1 is 3 µs (9.6).
  it.each([
    [1000, 'violated'],
    [3100, 'unresolved'],
  ])('calls a wait of %i ns after waking %s', async (waitNs, verdict) => {
    const traffic = driver().powerDown().wait(5000).releasePowerDown().wait(waitNs).jedecId();
    expect(verdictOf((await withoutSelect(traffic, Q128)).check, 'tRES').verdict).toBe(verdict);
  });

  // tPP is at most 3 ms from /CS rising (9.6).
  it('does not count as busy time what may have come before /CS rose', async () => {
    const program = (options) => driver().writeEnable().program(0x2100, 'aa', options);
    expect((await withoutSelect(program({ tCHSH: 5e6 }).pollUntilReady(), Q128)).rules).toEqual([]);
    expect((await withoutSelect(program({}).pollUntilReady(3, 2e6), Q128)).rules).toEqual(['timing/tPP']);
  });
});

describe('the ends of a capture', () => {
  it('says that it began inside a frame', async () => {
    const traffic = driver();
    const { transactions, rules } = await run(traffic.draw().cut(traffic.frames[2].risesNs[100]).drop('CS'), WIRED);
    expect(transactions.slice(0, 2)).toMatchObject([{ opcode: null }, { opcode: 0x0b, address: 0x1020 }]);
    expect([transactions[0].findings[0].rule, ...rules]).toEqual(['capture/truncated']);
  });

  it('says that it may have ended inside one', async () => {
    const traffic = driver();
    const { transactions } = await run(traffic.draw().cut(0, traffic.frames[9].risesNs[48]).drop('CS'), WIRED);
    expect(transactions.at(-1)).toMatchObject({ opcode: 0x02, findings: [{ rule: 'capture/truncated' }] });
  });
});

describe('a long capture', () => {
  const long = Uint8Array.from({ length: 12_000 }, (_, n) => Math.imul(n + 1, 0x9e3779b1) >>> 24);

  it('keeps frames whole that are longer than what is held', () => {
    const traffic = driver().read(0x10000, long).readStatus(0).quadOutputRead(0x20000, long).readStatus(0);
    const refills = (clock) => (clock > 64 && clock % 512 === 40 ? 150 : 0);
    return expectAllRight(pausing(traffic, refills, () => 2000));
  });

  it('gives frames out before the input ends', async () => {
    const traffic = driver().repeat(400, (b, n) => b.read(0x10000 + 32 * n, TEXT));
    const file = logic2Csv(traffic.draw().drop('CS').sample(100e6));
    let given = 0;
    async function* input() {
      for (; given < file.length; given += 1 << 16) yield file.slice(given, given + (1 << 16));
    }
    for await (const _ of (await analyze(input(), WIRED)).batches) break;
    expect(given).toBeLessThan(file.length / 2);
  });
});
