import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { SfdpTable } from '../../../src/model/sfdp/table.js';

// W25Q64ESDR-TD datasheet, tables 9 and 10.
const HEADERS = Buffer.from('53464450000101ff' + '00000109300000ff' + '68000103600000ff', 'hex');
const BASIC = Buffer.from('e520f1ffffffff0344eb086b083b42bbeeffffffffff00ffffff00ff0c200f5210d800ff', 'hex');
const PRINTED = {
  revision: '1.0',
  size_bytes: 8 * 1024 * 1024,
  page_bytes: null,
  address_bytes: '3',
  erase: [
    { opcode: 0x20, size_bytes: 4096 },
    { opcode: 0x52, size_bytes: 32768 },
    { opcode: 0xd8, size_bytes: 65536 },
  ],
  reads: [
    { lanes: '1-1-2', opcode: 0x3b, mode_clocks: 0, dummy_clocks: 8 },
    { lanes: '1-2-2', opcode: 0xbb, mode_clocks: 2, dummy_clocks: 2 },
    { lanes: '1-1-4', opcode: 0x6b, mode_clocks: 0, dummy_clocks: 8 },
    { lanes: '1-4-4', opcode: 0xeb, mode_clocks: 2, dummy_clocks: 4 },
  ],
  quad_enable: null,
};

/** The printed table with some DWORDs replaced, and its length in the header set to `length`. */
function parsedWith(dwords, length = 16) {
  const basic = Buffer.concat([BASIC, Buffer.alloc(28, 0xff)]);
  for (const [number, value] of Object.entries(dwords)) basic.writeUInt32LE(value, 4 * (Number(number) - 1));
  const table = new SfdpTable();
  table.add(0, Uint8Array.from(HEADERS).with(11, length));
  table.add(0x30, basic);
  return table.parse();
}

describe('the printed table', () => {
  it('is parsed, and each read is named', () => {
    const table = new SfdpTable();
    expect(table.add(0, HEADERS.subarray(0, 8)).summary).toBe('header');
    expect(table.parse()).toBeNull();
    expect(table.add(8, HEADERS.subarray(8)).summary).toBe('parameter headers');
    expect(table.parse()).toMatchObject({ size_bytes: null, address_bytes: null, erase: [], reads: [] });
    expect(table.add(0x30, BASIC)).toMatchObject({ summary: 'basic table: 8 MiB', details: PRINTED });
    const parsed = table.parse();
    expect(parsed).toEqual(PRINTED);
    table.add(0x30, BASIC);
    expect(table.parse()).toBe(parsed);
  });

  it('can be read a byte at a time, in any order', () => {
    const bytes = [...HEADERS.entries(), ...[...BASIC].map((byte, i) => [0x30 + i, byte])];
    const property = fc.property(fc.shuffledSubarray(bytes, { minLength: bytes.length }), (order) => {
      const table = new SfdpTable();
      for (const [address, byte] of order) table.add(address, Uint8Array.of(byte));
      expect(table.parse()).toEqual(PRINTED);
    });
    fc.assert(property, { seed: 1, numRuns: 30 });
  });

  it('is found far into one long read', () => {
    const space = Buffer.alloc(0x20100, 0xff);
    space.set(Uint8Array.from(HEADERS).with(12, 0).with(14, 2));
    space.set(BASIC, 0x20000);
    const table = new SfdpTable();
    table.add(0, space);
    expect(table.parse()).toEqual(PRINTED);
  });
});

describe('other tables', () => {
  it('give the later DWORDs only where the header counts them', () => {
    const later = { 11: 0x00000080, 15: 0x00200000 };
    expect(parsedWith(later)).toMatchObject({ page_bytes: 256, quad_enable: expect.stringMatching(/bit 6 of .* 1/) });
    expect(parsedWith(later, 9)).toEqual(PRINTED);
    expect(parsedWith({})).toEqual(PRINTED);
  });

  it('list only the reads that are flagged', () => {
    const { reads, address_bytes } = parsedWith({ 1: 0xff8320e5, 5: 0xfffffffe, 7: 0xeb42ffff });
    expect(reads.map(({ lanes }) => lanes)).toEqual(['1-1-2', '4-4-4']);
    expect(address_bytes).toBe('3 or 4');
  });

  it.each([
    [0x80000021, 2 ** 30],
    [0x7fffffff, 2 ** 28],
    [0xffffffff, null],
    [0x80000024, null],
    [0, null],
  ])('read the density %d as %s bytes', (density, size) => {
    expect(parsedWith({ 2: density }).size_bytes).toBe(size);
  });

  it('drop impossible erase types', () => {
    expect(parsedWith({ 8: 0xffffffff, 9: 0xd8f00010 }).erase).toEqual([{ opcode: 0x20, size_bytes: 4096 }]);
  });

  it('prefer the newest revision of the basic table', () => {
    const table = new SfdpTable();
    table.add(0, Buffer.from('53464450060101ff' + '00000109300000ff' + '00060110800000ff', 'hex'));
    table.add(0x30, BASIC);
    table.add(0x84, Buffer.from('ffffff07', 'hex'));
    expect(table.parse()).toMatchObject({ revision: '1.6', size_bytes: 16 * 1024 * 1024 });
  });

  it('are refused without the signature', () => {
    const table = new SfdpTable();
    expect(table.add(0, Buffer.alloc(256, 0xff)).summary).toBe('no SFDP signature');
    expect(table.parse()).toBeNull();
  });
});
