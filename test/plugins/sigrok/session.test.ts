// What sigrok-cli can't show: the shorter labels, and which reply holds a mark.
import { expect, test } from 'vitest';
import { Session } from '../../../src/plugins/sigrok/session.js';
import { parseSetup } from '../../../src/plugins/sigrok/setup.js';
import { bus } from '../../support/waveform/index.js';

const SAMPLE_NS = 5;

/** The marks of the reply to each frame. */
async function replies(traffic, chip = '') {
  const options = { chip, vcc: '', start: '', dummy: '' };
  const setup = { version: 1, rateHz: 1e9 / SAMPLE_NS, pins: [0, 1, 2, 3, 4, 5], options };
  const session = new Session(await parseSetup(JSON.stringify(setup)));
  const all = [];
  let rows = [];
  let wasSelected = false;
  for (const [timeNs, levels] of traffic.draw().sample(setup.rateHz).rows()) {
    const word = [...levels].reduce((sum, level, pin) => sum + (level === '1' ? 1 << pin : 0), 0);
    rows.push(Math.round(timeNs / SAMPLE_NS) * 64 + word);
    if (wasSelected && word & 1) {
      rows.push(rows.at(-1) + 2 * 64);
      all.push(await session.take(Float64Array.from(rows), 'rests'));
      rows = [];
    }
    wasSelected = !(word & 1);
  }
  return all;
}

const labelsOf = (marks, ...kinds) => marks.filter((mark) => kinds.includes(mark[2])).map((mark) => mark[3]);

test('each frame is answered as it ends, with labels that shrink to three letters or fewer', async () => {
  const traffic = bus().jedecId().quadIoRead(0x1000, 'cafe').writeEnable().program(0, '00');
  const all = await replies(traffic.readStatus(0x03, { gapNs: 30 }), 'W25Q128FV');
  expect(all.map((marks) => labelsOf(marks, 'read', 'write', 'command').map((labels) => labels.at(-1)))).toEqual(
    ['9Fh', 'EBh', '06h', '02h', '05h'].map((opcode) => [opcode]),
  );
  expect(labelsOf(all[4], 'error')).toEqual([expect.arrayContaining(['error timing/tSHSL', 'tSHSL2', '!'])]);
  for (const [, , kind, labels] of all.flat()) {
    if (kind === 'binary') continue;
    expect(labels).toEqual(labels.toSorted((a, b) => b.length - a.length));
    expect(labels.at(-1).length).toBeLessThanOrEqual(3);
  }
});

test('a finding that only a later poll proves comes with that poll, and lies on its own frame', async () => {
  const traffic = bus().jedecId().writeEnable().program(0, '00').writeEnable({ gapNs: 1e5 }).readStatus(0x03);
  const errors = (await replies(traffic)).map((marks) => marks.filter(([, , kind]) => kind === 'error'));
  const { startNs, endNs } = traffic.frames[3];
  expect(errors.slice(0, 4).flat()).toEqual([]);
  expect(errors[4]).toEqual([
    [Math.ceil(startNs / SAMPLE_NS), Math.ceil(endNs / SAMPLE_NS), 'error', expect.arrayContaining(['busy'])],
  ]);
});

test('a finding that a later frame disproves is withdrawn', async () => {
  // The chip answers after B9h, so it must have lost power.
  const traffic = bus().jedecId().powerDown().writeEnable({ gapNs: 1e6 }).jedecId();
  const all = await replies(traffic);
  expect(labelsOf(all[2], 'error', 'warning').flat()).toContain('powered-down');
  expect(labelsOf(all[3], 'info').flat()).toContain('withdrawn protocol/powered-down');
});
