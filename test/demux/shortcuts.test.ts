import { afterEach, describe, expect, test, vi } from 'vitest';
import { Annotator } from '../../src/annotate/annotator.js';
import { Payload } from '../../src/demux/payload.js';
import { noise } from '../support/fields.js';
import { run } from '../support/run.js';
import { bus } from '../support/waveform/index.js';
import { dice } from './coarse-traffic.js';

const WIRED = { chip: 'W25Q128FV', map: 'cs=CS,clk=CLK,io0=IO0,io1=IO1,io2=IO2,io3=IO3', start: 'spi' };
const SEEDS = Array.from({ length: 16 }, (_, seed) => seed);

afterEach(() => vi.restoreAllMocks());

/** `logOnly` keeps no output delays, so that a read is steady from its first bytes on. */
async function expectSameAsPlain(capture, logOnly) {
  const [quick, plain] = await Promise.all(
    [false, true].map(async (noShortcuts) => {
      const { transactions, check, info } = await run(capture, WIRED, { noShortcuts, logOnly });

      return { transactions, check, info };
    }),
  );
  expect(quick).toEqual(plain);
}

/** A board, an analyzer or a simulator, and now and then a fault of either. */
function setting(seed) {
  const { between, pick } = dice(seed);
  const rateHz = pick(24e6, 50e6, 100e6, 200e6, 500e6, null);
  const sampleNs = 1e9 / (rateHz ?? 200e6);
  const periodNs = sampleNs * pick(2, 2.5, 4, between(2, 4), between(4, 12));
  const tCLQV = between(1, Math.min(periodNs * 0.9, 12));
  const traffic = bus({ periodNs, tCLQV, spiMode: pick(0, 3), idle: '1111', gapNs: 20 * sampleNs + 60 });
  const somewhere = () => between(0.3, 0.9) * traffic.nowNs;
  const capture = () => {
    const drawn = pick(
      (waveform) => waveform,
      (waveform) => waveform,
      (waveform) => waveform.skew(pick('IO0', 'IO1'), between(-2, 2)),
      (waveform) => waveform.glitch('IO1', somewhere(), sampleNs).glitch('IO1', somewhere(), 3 * sampleNs),
      (waveform) => waveform.glitch('CLK', somewhere(), sampleNs),
    )(traffic.draw());
    return rateHz ? drawn.sample(rateHz, { phase: between(0, 1) }) : drawn;
  };
  return { traffic, capture, between, pick, periodNs };
}

describe('a long read', () => {
  test.each(SEEDS)('comes out the same by the quick way and the plain one, seed %i', async (seed) => {
    const { traffic, capture, pick } = setting(seed);
    const read = pick(traffic.fastRead, traffic.fastRead, traffic.dualIoRead, traffic.quadIoRead);
    const data = [...noise(200, seed), ...Buffer.alloc(40, 0xff), ...noise(pick(100, 1100), seed + 1)];
    read(0x1000, data);
    traffic.fastRead(0x8000, noise(24, seed));
    await expectSameAsPlain(capture(), data.length < 1000);
  });

  test('takes the quick way for most of its bits, also over several pieces', async () => {
    const added = vi.spyOn(Payload.prototype, 'addBefore');
    const data = noise(9000, 1);
    const capture = bus({ periodNs: 40, tCLQV: 0 }).read(0, data).draw().sample(50e6);
    const { transactions } = await run(capture, WIRED, { logOnly: true });
    expect(transactions[0].data).toBe(Buffer.from(data).toString('hex'));
    expect(added.mock.calls.reduce((bits, [, , from, to]) => bits + to - from, 0)).toBeGreaterThan(8 * 8800);
  });

  test('still shows the one late bit in its middle', async () => {
    const traffic = bus({ periodNs: 40, tCLQV: 4 }).fastRead(0, Buffer.alloc(200, 0x55));
    const waveform = traffic.draw();
    const changes = waveform.changes('IO1').map(([ns, level], n) => [n === 900 ? ns + 5 : ns, level]);
    const { check } = await run(waveform.channel('IO1', changes).sample(1e9), WIRED, { logOnly: true });
    // The W25Q128FV's tCLQV is 7 ns (9.6).
    expect(check.findings).toMatchObject([{ rule: 'timing/tCLQV', measured: 9, limit: 7 }]);
  });
});

describe('a run of busy polls', () => {
  test.each(SEEDS)('comes out the same by the quick way and the plain one, seed %i', async (seed) => {
    const { traffic, capture, between, pick, periodNs } = setting(seed);
    const length = pick(1, 1, 2);
    const poll = (status, gapNs) => traffic.readStatus(new Array(length).fill(status), { gapNs });
    traffic.writeEnable().erase(0);
    for (let n = 0; n < 200; n++) poll(0x03, n === 150 ? pick(5, 200) : 100 + periodNs * (2 + (n % 5) / 5));
    poll(0x00, between(100, 200)).fastRead(0, Buffer.alloc(8, 0xff));
    await expectSameAsPlain(capture(), seed % 2 === 0);
  });

  test('takes the quick way, and still shows a short deselect and how long the chip was busy', async () => {
    const repeated = vi.spyOn(Annotator.prototype, 'repeat');
    const traffic = bus({ periodNs: 40, idle: '1111' }).writeEnable().erase(0);
    // The W25Q128FV needs 10 ns between reads, and erases a sector in 400 ms at most (9.6).
    traffic.repeat(200, (host, n) => host.readStatus(0x03, { gapNs: n === 180 ? 6 : 2.5e6 })).readStatus(0x00);
    const { rules } = await run(traffic.draw().sample(1e9), WIRED);
    expect(rules).toEqual(['timing/tSHSL', 'timing/tSE']);
    expect(repeated.mock.calls.length).toBeGreaterThan(100);
  });
});
