import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import fc from 'fast-check';
import { describe, expect, it, onTestFinished } from 'vitest';
import { run } from '../support/run.js';
import { bus, type Drawing, FORMATS, inChunks, saleaeBinaries, sigrokSession } from '../support/waveform/index.js';
import { play, sessions, withLaneEvidence } from './session.js';

const SAMPLE_NS = 2;
const PINS = ['CS', 'CLK', 'IO0', 'IO1', 'IO2', 'IO3'];

async function expectItself(drawing: Drawing, file: Parameters<typeof run>[0], toleranceNs = SAMPLE_NS) {
  const { frames } = drawing.draw();
  const result = await run(file);
  // Only the continuous read mode reset is drawn from bare phases.
  const wanted = frames.map(({ fields, risesNs }) => ({ ...(fields ?? { opcode: 0xff }), clocks: risesNs.length }));
  expect(result.transactions).toMatchObject(wanted);
  const errorsNs = result.transactions.flatMap(({ start_ns, end_ns }, n) => [
    Math.abs(start_ns - frames[n].startNs),
    Math.abs(end_ns - frames[n].endNs),
  ]);
  expect(Math.max(...errorsNs)).toBeLessThanOrEqual(toleranceNs);
  return result;
}

describe('a legal command sequence decodes to itself', { timeout: 60_000 }, () => {
  it.each(Object.keys(FORMATS).map((name, seed) => [name, seed] as const))(
    'saved as %s and read in chunks of any size',
    async (name, seed) => {
      const property = fc.asyncProperty(
        sessions,
        fc.double({ min: 0, max: 1, noNaN: true }),
        async (session, share) => {
          const { traffic } = play(session);
          const file = FORMATS[name](traffic);
          // At most 2,000 chunks, to stay quick.
          const size = Math.ceil(Math.max(file.length ** share, file.length / 2000));
          await expectItself(traffic, inChunks(file, size));
        },
      );
      await fc.assert(property, { seed, numRuns: 6 });
    },
  );

  it.each([0, 1] as const)('saved as a folder of version %i Logic 2 binaries', async (version) => {
    const folder = mkdtempSync(join(tmpdir(), 'flashtrace-'));
    onTestFinished(() => rmSync(folder, { recursive: true }));
    const property = fc.asyncProperty(sessions.map(withLaneEvidence), async (session) => {
      const { traffic } = play(session);
      for (const [name, bytes] of Object.entries(saleaeBinaries(traffic, { version }))) {
        writeFileSync(join(folder, name), bytes);
      }
      await expectItself(traffic, folder);
    });
    await fc.assert(property, { seed: 20 + version, numRuns: 3 });
  });

  it('sampled four times a clock or more, at any phase', async () => {
    const samplesPerClock = fc.integer({ min: 400, max: 1200 }).map((hundredths) => hundredths / 100);
    const property = fc.asyncProperty(sessions, samplesPerClock, fc.nat(99), async (session, samples, percent) => {
      const rateHz = Math.ceil((1e3 * samples) / session.periodNs) * 1e6;
      const waveform = play(session)
        .traffic.draw()
        .sample(rateHz, { phase: percent / 100 });
      await expectItself(waveform, sigrokSession(waveform), 1e9 / rateHz);
    });
    await fc.assert(property, { seed: 30, numRuns: 25 });
  });

  it("at the edge of the datasheet's timing (9.6)", async () => {
    const tenths = (min: number, max: number) => fc.integer({ min: 10 * min, max: 10 * max }).map((n) => n / 10);
    const timings = fc.record({
      spiMode: fc.constantFrom(0, 3),
      periodNs: tenths(9.7, 12),
      tCLQV: tenths(2, 7),
      tCHSH: tenths(3, 5),
      gapNs: tenths(10, 20),
    });
    const property = fc.asyncProperty(timings, fc.constantFrom(1e9, 2.5e9, 4e9), async (timing, rateHz) => {
      const traffic = bus(timing).jedecId().fastRead(0x1234, 'a55a3c96').quadIoRead(0x1236, '3c9669');
      const waveform = traffic.draw().sample(rateHz);
      await expectItself(waveform, waveform, 1e9 / rateHz + 0.01);
    });
    await fc.assert(property, { seed: 35, numRuns: 25 });
  });

  it('with its channels unnamed and shuffled, among unrelated ones', async () => {
    const orders = fc.shuffledSubarray([...PINS, 'tick', 'spare'], { minLength: 8 });
    const property = fc.asyncProperty(sessions.map(withLaneEvidence), orders, async (session, order) => {
      const probes = play(session).traffic.draw().square('tick', 1370).channel('spare', '1');
      const waveform = probes.pick(...order).unnamed();
      const { info } = await expectItself(waveform, sigrokSession(waveform));
      expect(info.channels).toEqual(
        Object.fromEntries(PINS.map((pin) => [pin.toLowerCase(), `D${order.indexOf(pin)}`])),
      );
    });
    await fc.assert(property, { seed: 40, numRuns: 6 });
  });
});
