import { afterEach, describe, expect, test, vi } from 'vitest';
import { Framer } from '../../../src/demux/framer.js';
import { Payload } from '../../../src/demux/payload.js';
import { noise } from '../../support/fields.js';
import { run } from '../../support/run.js';
import { bus, hex, sigrokSession } from '../../support/waveform/index.js';
import { dice } from '../coarse-traffic.js';

const WIRED = { chip: 'W25Q128FV', map: 'cs=CS,clk=CLK,io0=IO0,io1=IO1,io2=IO2,io3=IO3', start: 'spi' };
const seeds = (count) => Array.from({ length: Number(process.env.SEEDS ?? count) }, (_, seed) => seed);
/** Two rows each, so that well over a piece of the frame is left to skim. */
const CLOCKS = 96_000;

afterEach(() => vi.restoreAllMocks());

/** A long run of the clock is measured in stretches, which begin elsewhere when it is skimmed. */
const withoutRunEnds = ({ timing, ...check }) => ({
  ...check,
  timing: timing.map((row) =>
    row.unit === 'MHz' && row.count > 0 ? [row.verdict, row.count, expect.closeTo(row.worst, 1)] : row,
  ),
});

async function bothWays(file, options, logOnly) {
  const results = [];
  for (const noShortcuts of [false, true]) {
    const { transactions, check, info } = await run(file, options, { noShortcuts, logOnly });
    results.push({ transactions, check, info });
  }
  return results;
}

/** With more than eight channels, a sample has two bytes. */
const widened = (waveform) => ['A', 'B', 'C', 'D'].reduce((wide, name) => wide.channel(name, '0'), waveform);

function setting(seed) {
  const { between, pick } = dice(seed);
  const rateHz = pick(24e6, 50e6, 100e6, 200e6);
  const sampleNs = 1e9 / rateHz;
  const periodNs = Math.max(sampleNs * pick(2, 2.5, 4, between(2, 4), between(4, 9)), 12.5);
  const traffic = bus({ periodNs, tCLQV: between(1, 6), spiMode: pick(0, 3), idle: '1111', gapNs: 8 * sampleNs + 60 });
  const late = () => between(0.8, 0.95) * traffic.nowNs;
  const session = () => {
    const drawn = pick(
      (waveform) => waveform,
      (waveform) => waveform.glitch('IO1', late(), sampleNs).glitch('IO1', late(), 3 * sampleNs),
      (waveform) => waveform.glitch('CLK', late(), sampleNs),
      (waveform) => waveform.glitch('IO3', late(), 5 * periodNs),
      (waveform) => waveform.glitch('CS', late(), sampleNs),
    )(traffic.draw());
    const sampled = pick(widened, (waveform) => waveform)(drawn).sample(rateHz, { phase: between(0, 1) });
    return sigrokSession(sampled, { chunkSamples: pick(4 << 20, 200_001) });
  };
  return { traffic, session, between, pick, periodNs };
}

describe('a long read in a session', () => {
  test.each(seeds(8))('comes out the same from its samples as from its edges, seed %i', async (seed) => {
    const { traffic, session, pick } = setting(seed);
    const [read, lanes] = pick([traffic.fastRead, 1], [traffic.dualIoRead, 2], [traffic.quadIoRead, 4]);
    const data = Buffer.from(noise((CLOCKS * lanes) / 8, seed));
    // QE says whether a pulse on IO3 is /HOLD.
    traffic.readStatus(lanes === 4 ? 0x02 : 0x00, { register: 2 });
    read(0x1000, data.fill(0xff, data.length - 900, data.length - 300));
    traffic.fastRead(0x80000, noise(24, seed));
    const [quick, plain] = await bothWays(session(), WIRED, seed % 2 === 0);
    const rated = quick.check.timing.map((row) =>
      row.unit === 'MHz' && row.count > 0 ? [row.verdict, row.count, row.worst] : row,
    );
    expect({ ...quick, check: { ...quick.check, timing: rated } }).toEqual({
      ...plain,
      check: withoutRunEnds(plain.check),
    });
  });

  test.each([
    ['03h at two samples a clock', 'read', 1, 40, 0],
    ['EBh in mode 3, out of step with the samples', 'quadIoRead', 4, 87, 3],
  ])('%s is skimmed, and read right', async (_, command, lanes, periodNs, spiMode) => {
    const added = vi.spyOn(Payload.prototype, 'addBytes');
    const data = noise((CLOCKS * lanes) / 8, 1);
    const traffic = bus({ periodNs, spiMode, tCLQV: 0, idle: '1111' })[command](0, data);
    const { transactions, rules } = await run(sigrokSession(traffic.draw().sample(50e6)), WIRED, { logOnly: true });
    expect([transactions[0].data === hex(data), rules]).toEqual([true, []]);
    expect(added.mock.calls.reduce((sum, [bytes]) => sum + bytes.length, 0)).toBeGreaterThan(data.length / 8);
  });

  test('is doubtful if pulses were missed inside a byte, however long before its end', async () => {
    const traffic = bus({ periodNs: 40, tCLQV: 0, idle: '1111' }).read(0, noise((2 * CLOCKS) / 8, 1));
    const drawn = traffic.draw();
    // Eight in all, so that the frame is whole bytes still.
    const missed = Array.from({ length: 8 }, (_, n) => traffic.frames[0].risesNs[90_003 + 16 * n]);
    const changes = drawn.changes('CLK').filter(([ns]) => !missed.includes(ns));
    const { transactions } = await run(sigrokSession(drawn.channel('CLK', changes).sample(50e6)), WIRED);
    expect(transactions).toMatchObject([{ clocks: 32 + 2 * CLOCKS - 8, doubtful: true }]);
  });

  test('still shows one late bit near its end', async () => {
    const drawn = bus({ periodNs: 20, tCLQV: 4 })
      .fastRead(0, Buffer.alloc(CLOCKS / 8, 0x55))
      .draw();
    const changes = drawn.changes('IO1').map(([ns, level], n) => [n === 90_000 ? ns + 6 : ns, level]);
    const { check } = await run(sigrokSession(drawn.channel('IO1', changes).sample(500e6)), WIRED, { logOnly: true });
    // The W25Q128FV's tCLQV is 7 ns (9.6).
    expect(check.findings).toMatchObject([{ rule: 'timing/tCLQV', measured: 10, limit: 7 }]);
  });
});

describe('a run of busy polls in a session', () => {
  test.each(seeds(12))('comes out the same from its samples as from its edges, seed %i', async (seed) => {
    const { traffic, session, between, pick, periodNs } = setting(seed);
    const length = pick(1, 1, 2);
    const poll = (status, gapNs) => traffic.readStatus(new Array(length).fill(status), { gapNs });
    for (const sector of [0, 0x1000]) {
      traffic.writeEnable().erase(sector);
      for (let n = 0; n < 700; n++) poll(0x03, n === 650 ? pick(5, 90_000) : 100 + periodNs * (2 + (n % 5) / 5));
      poll(0x00, between(100, 200)).fastRead(sector, Buffer.alloc(8, 0xff));
    }
    const [quick, plain] = await bothWays(session(), WIRED, seed % 2 === 0);
    expect(quick).toEqual(plain);
  });

  const polled = (host, gapNs) =>
    host
      .writeEnable()
      .erase(0)
      .repeat(3000, (each, n) => each.readStatus(0x03, { gapNs: gapNs(n) }));

  test('is skimmed, and still shows a short deselect', async () => {
    const skimmed = vi.spyOn(Framer.prototype, 'restAfter');
    const traffic = polled(bus({ periodNs: 20, idle: '1111' }), (n) => (n === 2900 ? 6 : 60)).readStatus(0x00);
    const { check, transactions } = await run(sigrokSession(traffic.draw().sample(500e6)), WIRED);
    // The W25Q128FV needs 10 ns between reads (9.6).
    expect(check.findings).toMatchObject([{ rule: 'timing/tSHSL', index: 2902, measured: 6 }]);
    expect(transactions.map(({ start_ns }) => start_ns)).toEqual(traffic.frames.map(({ startNs }) => startNs));
    expect(skimmed.mock.calls.length).toBeGreaterThan(500);
  });

  test('gives way to a lane that only then begins to move', async () => {
    const traffic = polled(bus({ periodNs: 80, idle: '1111' }).jedecId(), () => 200).readStatus(0x00);
    const text = Buffer.from('The quick brown fox jumps over the lazy dog, twice.');
    traffic.repeat(4, (host, n) => host.quadIoRead(0x2000 + n * text.length, text));
    const { transactions } = await run(sigrokSession(traffic.draw().unnamed().sample(50e6)));
    expect(transactions.at(-1).data).toBe(hex(text));
  });
});
