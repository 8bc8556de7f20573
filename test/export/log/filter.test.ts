import { expect, test } from 'vitest';
import { OptionError } from '../../../src/errors.js';
import { FILTER_HELP, parseFilter } from '../../../src/export/log/filter.js';
import { finding } from '../../../src/findings.js';
import { bytes, poll, read, shortGap } from '../records.js';

const erase = { opcode: 0x20, name: 'Sector Erase', kind: 'erase', lanes: '1-1-1', data: bytes('') } as const;
const rows = [
  read(0, { startNs: -900, endNs: -100 }),
  poll(1, { findings: [shortGap()] }),
  read(2, { ...erase, address: 0x2345, range: { start: 0x2000, end: 0x3000 }, ignored: true }),
  read(3, { continuous: true, doubtful: true, data: Buffer.from('xx a, b').subarray(2), lanes: '1-4D-4D' }),
  read(4, { opcode: 0x5a, name: 'Read SFDP', kind: 'id', address: 0x80, range: null }),
  poll(5, { findings: [finding('protocol/busy', 'warning', 0, '')] }),
];

test.each([
  ['', [0, 1, 2, 3, 4, 5]],
  ['op:eb,20', [0, 2, 3]],
  ['OP:0x5A,5h', [1, 4, 5]],
  ['ERASE', [2]],
  ['name:"read status"', [1, 5]],
  ['"sector erase"', [2]],
  ['addr:1003', [0, 3]],
  ['addr:1004-1fff', []],
  ['addr:1004-2000', [2]],
  ['addr:0-fff', [4]],
  ['addr:2fffh-', [2]],
  ['data:0400', [0, 4]],
  ['data:4002', []],
  ['data:"a, b"', [3]],
  ['data:"xx"', []],
  ['rule:tshsl', [1]],
  ['rule:tSHSL2', [1]],
  ['rule:tSHSL1', []],
  ['rule:protocol', [5]],
  ['time:1.9us-2.1µs', [1, 2]],
  ['time:1.95-2.05us', []],
  ['time:-1us--500ns', [0]],
  ['time:0.005ms-', [5]],
  ['lanes:1-4d-4d', [3]],
  ['is:error', [1]],
  ['is:error,warning', [1, 5]],
  ['is:ignored is:erase', [2]],
  ['is:doubtful is:continuous', [3]],
  ['is:program', []],
  ['-is:poll  !is:read', [2, 4]],
  ['-read', [2]],
])('%j keeps %j', (text, indexes) => {
  expect(rows.filter(parseFilter(text)).map((row) => row.index)).toEqual(indexes);
});

test.each([
  ['op:100', 'opcodes in hex'],
  ['op:', 'opcodes in hex'],
  ['addr:2000-1000', 'rising range'],
  ['addr:1-2-3', 'rising range'],
  ['data:abc', 'whole bytes'],
  ['data:"open', 'quotes'],
  ['time:1-2', 'ns, us, ms or s'],
  ['time:2ms-1ms', 'rising range'],
  ['time:-2ms', 'range'],
  ['lanes:3-3-3', 'three widths'],
  ['is:constructor', 'error, warning'],
  ['colour:red', 'unknown key'],
])('%j is refused', (text, hint) => {
  expect(() => parseFilter(`is:read ${text}`)).toThrow(OptionError);
  expect(() => parseFilter(`is:read ${text}`)).toThrow(new RegExp(`'${text}'.*${hint}`));
});

test('every example in the help is a filter that leaves something out', () => {
  for (const [example] of FILTER_HELP) expect(rows.every(parseFilter(example)), example).toBe(false);
});
