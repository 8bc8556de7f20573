import { describe, expect, it } from 'vitest';
import { board, play } from '../../support/session.js';

const KiB = 1024;
const DATA = '0123456789abcdef';

/** A JESD216 header, and a basic table of nine DWORDs with these in it. */
function described(id, dwords) {
  const table = Buffer.alloc(36);
  for (const [number, value] of Object.entries({ 1: 3, 2: 2 ** 28 - 1, ...dwords }))
    table.writeUInt32LE(value, 4 * (Number(number) - 1));
  return board().jedecId(id).readSfdp(0, '53464450000100ff00000109800000ff').readSfdp(0x80, table);
}

describe("an unknown part's table", () => {
  it('keeps every size of an erase opcode, and the image claims only the smallest', async () => {
    const drawing = described('ac4019', { 8: 0xd80d200c, 9: 0xd810d80f }).read(0x8000, DATA).read(0x10000, DATA);
    const { info, memory } = await play(null, drawing.writeEnable().command(0xd8, { address: 0 }).pollUntilReady());
    expect(info.sfdp.erase.map(({ size_bytes }) => size_bytes / KiB)).toEqual([4, 8, 32, 64]);
    expect(memory.ranges('after')).toMatchObject([
      { start: 0, end: 8 * KiB },
      { start: 0x10000, end: 0x10008 },
    ]);
  });

  it('carries a size to the four-byte twin', async () => {
    const drawing = described('ac4019', { 8: 0xd812 }).writeEnable();
    const { memory } = await play(
      null,
      drawing.command(0xdc, { address: 0x1000000, addressBytes: 4 }).pollUntilReady(),
    );
    expect(memory.ranges('after')).toMatchObject([{ start: 0x1000000, end: 0x1000000 + 256 * KiB }]);
  });

  // DWORD 7 has the opcode, three bits of mode clocks and five of dummy clocks.
  it.each([
    [0xeb, 0xeb46, { mode: 0, dummyClocks: 6 }],
    [0x0b, 0x0b08, { dummyClocks: 8 }],
  ])('gives the gap of %i in QPI', async (opcode, settings, gap) => {
    const drawing = described('ac4019', { 5: 0x10, 7: settings * 0x10000 }).enterQpi();
    const { transactions } = await play(null, drawing.command(opcode, { ...gap, address: 0x100, read: DATA }));
    expect(transactions.at(-1)).toMatchObject({ lanes: '4-4-4', address: 0x100, data: DATA });
  });
});

describe('a table narrows the parts that share an ID', () => {
  const candidates = async (id, dwords) => (await play(null, described(id, dwords))).check.chip.candidates;

  it('by the QPI that it denies', async () => {
    expect(await candidates('ef4018', { 5: 0xffffffee })).toEqual(['W25Q128JV']);
  });

  it('but not by one that it claims', async () => {
    expect(await candidates('ef4018', { 5: 0xfffffffe, 7: 0xeb40ffff })).toHaveLength(2);
  });
});
