import { stripVTControlCharacters } from 'node:util';
import fc from 'fast-check';
import Papa from 'papaparse';
import { describe, expect, test } from 'vitest';
import { LOG_FORMATS } from '../../../src/export/log/log.js';
import { finding } from '../../../src/findings.js';
import { toTransaction } from '../../../src/transaction.js';
import { bytes, logOf, poll, read, shortGap } from '../records.js';

const variants = [
  {},
  { data: bytes('00') },
  { data: bytes('0303') },
  { clocks: 17 },
  { opcode: 0x35 },
  { name: 'Another' },
  { lanes: '4-4-4' },
  { dummyClocks: 8 },
  { address: 1 },
  { mode: 1 },
  { continuous: true },
  { direction: 'none' },
  { ignored: true },
  { doubtful: true },
  { meaning: { summary: '', details: { clocks: 1 } } },
  { findings: [shortGap()] },
  { kind: 'read' },
];
const traffic = fc
  .array(fc.oneof(fc.constant({}), fc.constantFrom(...variants)), { maxLength: 30, size: 'max' })
  .map((all) => all.map((fields, index) => poll(index, fields)));

test.each(LOG_FORMATS)('%s is the same however the transactions are batched', async (format) => {
  const property = fc.asyncProperty(traffic, async (rows) => {
    expect(await logOf(format, [[], ...rows.map((row) => [row])])).toBe(await logOf(format, [rows]));
  });
  await fc.assert(property, { seed: 1, numRuns: 30 });
});

test('JSON lines equal the plain serialisation, also where a line is reused', async () => {
  const property = fc.asyncProperty(traffic, async (rows) => {
    expect(await logOf('jsonl', [rows])).toBe(rows.map((row) => `${JSON.stringify(toTransaction(row))}\n`).join(''));
  });
  await fc.assert(property, { seed: 2 });
});

describe('text', () => {
  const rows = [
    read(0),
    read(1, { continuous: true, doubtful: true, data: bytes('000102030405060708') }),
    poll(2, { findings: [shortGap()] }),
    poll(3),
    poll(4),
    poll(5),
    read(6, { ignored: true, address: 0x1000000, data: bytes('') }),
  ];

  test('aligns rows, folds polls, and marks what is special', async () => {
    expect((await logOf('text', [rows])).split('\n')).toEqual([
      '     #          Time  Op  Command                    Lanes  Address Bytes  Data',
      '     0        100 ns  EBh Fast Read Quad I/O         1-4-4  001000h     4  e9 04 00 22',
      '     1      1.100 µs (EB) Fast Read Quad I/O         1-4-4  001000h     9  [doubtful] 00 01 02 03 …',
      '     2      2.100 µs  05h Read Status                1-1-1              1  BUSY WEL',
      '        └ error timing/tSHSL: /CS was high for 30 ns',
      '     3      3.100 µs  05h Read Status                1-1-1  ×3          1  BUSY WEL 2.8 µs',
      '     6      6.100 µs  EBh Fast Read Quad I/O         1-4-4  01000000h      [ignored]',
      '',
    ]);
  });

  test('a long message is one line, except for a screen', async () => {
    const row = read(0, { findings: [finding('protocol/busy', 'error', 0, 'wait 30 ns '.repeat(20).trim())] });
    expect((await logOf('text', [[row]])).split('\n')).toHaveLength(4);
    expect(await logOf('text', [[row]], { wraps: true })).not.toMatch(/.{101}|30\n/);
  });

  test('colour changes nothing else', async () => {
    const coloured = await logOf('text', [rows], { colour: true });
    expect(coloured).toContain('\x1b[31merror timing/tSHSL');
    expect(stripVTControlCharacters(coloured)).toBe(await logOf('text', [rows]));
  });

  test('polls are not folded across a change, or across rows that a filter took out', async () => {
    const text = await logOf('text', [[poll(0), poll(2), poll(3, { data: bytes('00') }), poll(4, { opcode: 0x35 })]]);
    expect(text.match(/Read Status/g)).toHaveLength(4);
  });

  test('control characters become visible', async () => {
    const meaning = { summary: 'b\x07', details: {} };
    const findings = [finding('capture/glitch', 'info', 0, 'c\nd')];
    expect(await logOf('text', [[read(0, { name: 'a\x1b[2J', meaning, findings })]])).toMatch(
      /a\\x1b\[2J.*b\\x07\n.*c\\x0ad\n$/,
    );
  });
});

describe('CSV', () => {
  const parse = async (...rows) => Papa.parse(await logOf('csv', [rows]), { header: true, skipEmptyLines: true }).data;

  test('holds every frame, with hex that a spreadsheet leaves alone', async () => {
    const rows = await parse(
      read(0, { startNs: -1.5, data: bytes('1e10') }),
      poll(1),
      poll(2, { findings: [shortGap()] }),
    );
    expect(rows).toMatchObject([
      { start_ns: '-1.5', opcode: '0xeb', address: '0x001000', mode: '0xa0', length: '2', data: '0x1e10' },
      { index: '1', address: '', summary: 'BUSY WEL', findings: '' },
      { index: '2', findings: 'error timing/tSHSL: /CS was high for 30 ns' },
    ]);
  });

  test.each(['=1+1', '+1', '-1', '@A1', ' =1,"2"'])('%s is no formula', async (name) => {
    const rows = await parse(read(0, { name, meaning: { summary: name, details: {} } }));
    expect(rows).toMatchObject([{ name: `'${name}`, summary: `'${name}` }]);
  });

  test('an empty log has its header', async () =>
    expect(await logOf('csv', [])).toMatch(/^index,start_ns,.*findings\n$/));
});

describe('Perfetto', () => {
  async function tracks(...rows) {
    const events = JSON.parse(await logOf('perfetto', [rows])).traceEvents;
    const names = events.filter((event) => event.name === 'thread_name');
    return Object.fromEntries(
      names.map(({ tid, args }) => [args.name, events.filter((e) => e.tid === tid && e.ph !== 'M')]),
    );
  }

  test('has a track for each kind of event, in microseconds', async () => {
    const phases = [
      { name: 'opcode', startNs: 2100.4, endNs: 2400.8, clocks: 8 },
      { name: 'data', startNs: 2400.8, endNs: 2900, clocks: 8 },
    ];
    const busy = { name: 'Page Program', cause: 0, startNs: 900, endNs: 1900 };
    expect(await tracks(poll(2, { view: { phases, state: [], busy }, findings: [shortGap(2070)] }))).toMatchObject({
      Transactions: [{ ph: 'X', name: 'Read Status', ts: 2.1, dur: 0.8, args: { index: 2, data: '03' } }],
      Phases: [
        { name: 'opcode', ts: 2.1, dur: 0.301 },
        { name: 'data', ts: 2.401, dur: 0.499 },
      ],
      Busy: [{ ph: 'X', name: 'Page Program', ts: 0.9, dur: 1 }],
      Findings: [{ ph: 'i', name: 'timing/tSHSL', ts: 2.07, args: { measured: 30, limit: 50 } }],
    });
  });

  test('shifts negative times, and keeps the true ones as arguments', async () => {
    const { Transactions } = await tracks(read(0, { startNs: -5000, endNs: -4000 }), read(1));
    expect(Transactions).toMatchObject([{ ts: 0, dur: 1, args: { start_ns: -5000 } }, { ts: 6.1 }]);
  });

  test('an empty trace is valid', async () => expect((await tracks()).Transactions).toEqual([]));
});
