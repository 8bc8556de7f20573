import { expect, test } from 'vitest';
import type { Options } from '../../src/options.js';
import { analyze } from '../../src/pipeline/analyze.js';
import { eyeOf } from '../../src/store/eye.js';
import { Recording } from '../../src/store/recording.js';
import type { Curve } from '../../src/store/samples.js';
import { lateRead, scopeRecord } from '../support/scope-record.js';
import { bus } from '../support/waveform/index.js';

async function eyeIn(file: Uint8Array, options: Options = {}) {
  const recording = new Recording();
  const analysis = await analyze(file, options, recording.hooks);
  for await (const batch of analysis.batches) for (const transaction of batch) recording.add(transaction);
  const rows = analysis.check().timing.filter(({ rule }) => rule === 'timing/tCLQV');
  const [row] = rows.sort((a, b) => (b.worst ?? 0) - (a.worst ?? 0));
  const view = analysis.volts();
  return view && eyeOf(recording, view, row);
}

/** When curves pass 1.65 V, to the nanosecond. */
const crossings = (curves: readonly Curve[] = []) =>
  curves.flatMap(({ timesNs, volts }) =>
    volts.slice(1).flatMap((after, n) => {
      const share = (1.65 - volts[n]) / (after - volts[n]);
      return share >= 0 && share < 1 ? Math.round(timesNs[n] + share * (timesNs[n + 1] - timesNs[n])) + 0 : [];
    }),
  );

test("the chip's bits cross at their delays after the falling clock, and the worst is the late one", async () => {
  const eye = await eyeIn(scopeRecord(lateRead(9)));
  expect(new Set(crossings(eye?.bits))).toEqual(new Set([4, 9]));
  expect(crossings(eye?.worst ? [eye.worst] : [])).toEqual([9]);
  expect(new Set(crossings(eye?.clock?.curves))).toEqual(new Set([0, 20]));
  expect(eye?.lanes).toBe('IO1');
});

test("a dual read has both lanes in it, but not the host's address", async () => {
  const eye = await eyeIn(scopeRecord(bus({ tCLQV: 5 }).jedecId().dualIoRead(0x5a5a5a, '1be41be4')));
  expect(eye?.lanes).toBe('IO0,1');
  expect(new Set(crossings(eye?.bits))).toEqual(new Set([5]));
});

test('a long read is sampled to its end, past blank memory', async () => {
  const traffic = bus({ periodNs: 20 }).jedecId().fastRead(0, 'ff'.repeat(300));
  const eye = await eyeIn(
    scopeRecord(traffic.fastRead(0x1000, '55'.repeat(200)).fastRead(0x2000, '55'.repeat(60), { tCLQV: 8 })),
  );
  expect(eye?.bits.length).toBeLessThan(250);
  expect(crossings(eye?.bits).filter((ns) => ns === 8).length).toBeGreaterThan(25);
});

test('two probes give an eye too', async () => {
  const eye = await eyeIn(scopeRecord(lateRead(9), ['CLK', 'IO1']), { chip: 'W25Q128FV', map: 'clk=CH1,io1=CH2' });
  expect(crossings(eye?.bits).filter((ns) => ns === 9).length).toBeGreaterThan(30);
});
