import { expect, test } from 'vitest';
import { jsonlLog } from '../../src/export/log/jsonl.js';
import { analyze } from '../../src/pipeline/analyze.js';
import { run } from '../support/run.js';
import { bus, vcd } from '../support/waveform/index.js';

/** Leaves a lane at z for these clocks of one frame. */
function release(traffic, lane, frame, from, to) {
  const drawn = traffic.draw();
  const { risesNs } = traffic.frames[frame];
  const [fromNs, toNs] = [risesNs[from] - 20, risesNs[to - 1] + 20];
  const changes = drawn.changes(lane);
  return drawn.channel(lane, [
    ...changes.filter(([at]) => at < fromNs),
    [fromNs, 'z'],
    [toNs, drawn.levelAt(lane, toNs)],
    ...changes.filter(([at]) => at > toNs),
  ]);
}

const write = () => bus().jedecId().writeEnable().program(0x1200, 'deadbeef');

test.each([
  ['opcode', 7, 8, { opcode: null, address: null, data: '' }],
  ['address', 8, 32, { opcode: 2, address: null, data: 'deadbeef' }],
  ['address', 20, 21, { opcode: 2, address: null, data: 'deadbeef' }],
  ['data', 40, 41, { opcode: 2, address: 0x1200, data: '' }],
])('z in the %s, from clock %i, is the cause, and stays out of the image', async (field, from, to, fields) => {
  const { transactions, rules, check, memory } = await run(release(write(), 'IO0', 2, from, to));
  expect(transactions[2]).toMatchObject(fields);
  expect(rules).toEqual(['bus/undriven']);
  expect(check.causes[0]).toMatchObject({ rule: 'bus/undriven', severity: 'error', index: 2 });
  expect(check.causes[0].message).toMatch(new RegExp(`IO0 .* ${field}`));
  expect(memory.ranges('after')).toEqual([]);
});

test('undriven data is null in a log', async () => {
  const analysis = await analyze(vcd(release(write(), 'IO0', 2, 40, 41)), {});
  const log = jsonlLog();
  let text = '';
  for await (const batch of analysis.batches) text += log.write(batch);
  const rows = text.trim().split('\n');
  expect(rows.map((row) => JSON.parse(row).data)).toEqual(['ef4018', '', null]);
});

const quad = () => bus().jedecId().quadIoRead(0x1234, 'c0ffee11');

test('one undriven lane of a quad address is named', async () => {
  const { transactions, memory } = await run(release(quad(), 'IO2', 1, 8, 14));
  expect(transactions[1]).toMatchObject({ opcode: 0xeb, address: null, data: 'c0ffee11' });
  expect(transactions[1].findings).toMatchObject([{ rule: 'bus/undriven', message: expect.stringMatching(/IO2/) }]);
  expect(memory.ranges('after')).toEqual([]);
});

// W25Q128FV, 8.2.11: the lower nibble of the mode bits is "don't care".
test('the last mode bits and the dummy clocks may float', async () => {
  const { transactions, rules } = await run(release(quad(), 'IO0', 1, 15, 19));
  expect(transactions[1]).toMatchObject({ address: 0x1234, data: 'c0ffee11' });
  expect(rules).toEqual([]);
});
