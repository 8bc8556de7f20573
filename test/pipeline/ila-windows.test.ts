import { expect, test } from 'vitest';
import { run } from '../support/run.js';
import { bus } from '../support/waveform/index.js';

/** As Vivado's ILA writes it: a tick is a sample, and _WINDOW toggles with each window. */
function ilaVcd(windows) {
  const names = [...windows[0].names, '_TRIGGER', '_WINDOW'];
  const lines = [
    '$timescale 1ps $end',
    ...names.map((name, n) => `$var reg 1 ${n} ${name} $end`),
    '$enddefinitions $end',
  ];
  let first = 0;
  for (const [count, window] of windows.entries()) {
    for (const [timeNs, levels] of window.rows()) {
      lines.push(
        `#${first + Math.round(timeNs / 5)}`,
        ...[...`${levels}0${count % 2}`].map((level, n) => `${level}${n}`),
      );
    }
    first += Math.round(window.endNs / 5);
  }
  return Buffer.from(`${lines.join('\n')}\n`);
}

test("frames in two windows of an ILA's VCD don't join", async () => {
  const first = bus().jedecId().read(0x10, 'c0ffee');
  const second = bus().read(0x20, '123456').readStatus(0);
  const windows = [
    first.draw().cut(0, first.frames[1].risesNs[39] + 25),
    second.draw().cut(second.frames[0].risesNs[39] + 25),
  ];
  const { transactions, rules } = await run(ilaVcd(windows.map((window) => window.sample(200e6))), {
    sampleRate: 200e6,
  });
  expect(transactions.map(({ opcode, data }) => [opcode, data])).toEqual([
    [0x9f, 'ef4018'],
    [0x03, 'c0'],
    [null, ''],
    [0x05, '00'],
  ]);
  expect(rules).toEqual(['capture/assumed']);
});
