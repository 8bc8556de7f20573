import { describe, expect, it } from 'vitest';
import { board, play } from '../../support/session.js';

const read =
  (opcode, lanes, dummyClocks) =>
  (b, address, mode, continuous = false) =>
    b.command(opcode, {
      address,
      addressLanes: lanes,
      dataLanes: lanes,
      mode,
      dummyClocks,
      read: '1234abcd',
      continuous,
    });
const quad = read(0xeb, 4, 4);
const dual = read(0xbb, 2, 0);
const outline = ({ transactions }) =>
  transactions.map(({ opcode, continuous, address }) => [opcode, continuous, address]);

describe('with no ID, the next frame shows whether continuous read is on', () => {
  it.each([0xf0, 0x20, 0x5a])('after mode bits of %d, which end it on some parts only', async (mode) => {
    const drawing = dual(dual(dual(board(), 0x123456, 0xa5), 0x345678, 0xa5, true), 0x56789a, mode, true);
    const result = await play(null, drawing.jedecId('7e4018'));
    expect(result.transactions.at(-1)).toMatchObject({ opcode: 0x9f, data: '7e4018' });
    expect(result.found).toEqual([]);
  });

  it.each([
    [0xeb, quad, 0x345678],
    [0xeb, quad, 0x000000],
    [0xeb, quad, 0x000011],
    [0xbb, dual, 0x345678],
  ])("after Micron's confirmation bit on %d", async (opcode, draw, address) => {
    const drawing = draw(draw(draw(board(), 0x123456, 0x00), address, 0x00, true), 0x000110, 0xff, true);
    const result = await play(null, drawing.readStatus(0));
    expect(outline(result)).toEqual([
      [opcode, false, 0x123456],
      [opcode, true, address],
      [opcode, true, 0x000110],
      [0x05, false, null],
    ]);
    expect(result.found).toEqual([]);
  });

  it.each(['0111', '0000', 'zzzz'])(
    'after zeros from a host that sends each opcode, on lanes that rest at %s',
    async (idle) => {
      const drawing = board({ idle });
      const commands = [
        (b) =>
          b.command(0xec, {
            address: 0x10,
            addressBytes: 4,
            addressLanes: 4,
            dataLanes: 4,
            mode: 0,
            dummyClocks: 4,
            read: '1234abcd',
          }),
        (b) => b.command(0x6b, { address: 0x20, dataLanes: 4, dummyClocks: 8, read: '1234abcd' }),
        (b) => b.command(0x7c, { read: '1234abcd' }),
        (b) => b.read(0x30, '1234abcd'),
      ];
      for (const command of commands) command(quad(quad(dual(dual(drawing, 0x100, 0), 0x200, 0), 0x300, 0), 0x400, 0));
      const { transactions } = await play(null, drawing);
      expect(transactions.map(({ opcode }) => opcode)).toEqual(
        [0xec, 0x6b, 0x7c, 0x03].flatMap((last) => [0xbb, 0xbb, 0xeb, 0xeb, last]),
      );
      expect(transactions.filter(({ continuous }) => continuous)).toEqual([]);
    },
  );

  it.each(['eeeeefef4ccccccc', 'eeeeefef4c4ccccc', 'eeeefeef4ccccccc'])(
    'and not by spikes on idle lanes, as in %s',
    async (nibbles) => {
      const noisy = { qpi: true, continuous: true, write: nibbles };
      const { transactions } = await play(null, quad(quad(board(), 0x100, 0).command(0, noisy), 0x200, 0));
      expect(transactions.map(({ continuous }) => continuous)).toEqual([false, false, false]);
    },
  );

  describe('in QPI', () => {
    const inQpi = read(0xeb, 4, 0);

    it('by a command too short for a read, or a read with its opcode', async () => {
      const drawing = inQpi(inQpi(board().enterQpi(), 0x123456, 0xa0), 0x345678, 0xa0).readStatus(0);
      expect(outline(await play(null, drawing)).slice(1)).toEqual([
        [0xeb, false, 0x123456],
        [0xeb, false, 0x345678],
        [0x05, false, null],
      ]);
    });

    it.each([0x050000, 0xeb0000])('but not by an address of %d, which begins like an opcode', async (address) => {
      const drawing = inQpi(inQpi(board().enterQpi(), 0x123456, 0xa0), address, 0xff, true);
      expect(outline(await play(null, drawing)).at(-1)).toEqual([0xeb, true, address]);
    });
  });

  it.each([0xa5, 0x20])('and a host that restarts after %d, which has kept it on, is still found out', async (mode) => {
    const drawing = quad(quad(board(), 0x123456, mode), 0x345678, mode, true).command(0x9f, { extraClocks: 24 });
    expect((await play(null, drawing)).found).toContain('2 stuck-in-continuous error');
  });
});
