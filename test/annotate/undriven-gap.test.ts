import { describe, expect, it } from 'vitest';
import { board, play } from '../support/session.js';

const DATA = '1234abcd';
const floating = (timing = {}) => board({ idle: 'zzzz', ...timing });
const quad = (b, address, dummyClocks) =>
  b.command(0xeb, { address, addressLanes: 4, dataLanes: 4, mode: 0xff, dummyClocks, read: DATA });
const fast = (b, dummyClocks) => b.command(0x0b, { address: 0, dummyClocks, read: DATA });

describe('lanes that a simulation shows undriven', () => {
  it.each([1, 2, 4, 9])('lengthen the gap by %i clocks, which is said once', async (more) => {
    const { transactions, found, messages } = await play(
      null,
      quad(quad(floating(), 0x100, 4 + more), 0x200, 4 + more),
    );
    expect(transactions).toMatchObject(Array(2).fill({ data: DATA, dummy_clocks: 4 + more }));
    expect(found).toEqual(['0 dummy-clocks info']);
    expect(messages[0]).toContain(`${4 + more} dummy clocks, not 4`);
  });

  it.each([
    [10, 2, 1],
    [10, 7, 1],
    [10, 2, 4],
    [10, 7, 4],
    [10, 12, 0],
    [8, 8, 0],
    [40, 0, 0],
    [40, 0, 3],
    [40, 30, 0],
  ])('at a period of %i ns and a delay of %i ns show %i more', async (periodNs, tCLQV, more) => {
    const { transactions } = await play(null, quad(floating({ periodNs, tCLQV }), 0x100, 4 + more));
    expect(transactions).toMatchObject([{ data: DATA, dummy_clocks: 4 + more }]);
  });

  it('do so on one lane, at double rate, and for as long as the chip is set that way', async () => {
    const drawing = fast(fast(floating(), 10), 8);
    drawing.command(0xed, {
      address: 0x40,
      addressLanes: 4,
      dataLanes: 4,
      doubleRate: true,
      mode: 0xff,
      dummyClocks: 9,
      read: DATA,
    });
    const { transactions } = await play(null, drawing);
    expect(transactions).toMatchObject([10, 8, 9].map((dummy_clocks) => ({ data: DATA, dummy_clocks })));
  });

  it('are no gap where the chip never answers', async () => {
    const { found } = await play(null, floating().command(0x0b, { address: 0, dummyClocks: 8, extraClocks: 32 }));
    expect(found).toEqual(['0 no-response error']);
  });

  it('may be a fourth address byte', async () => {
    const { messages } = await play(null, floating().command(0x03, { address: 0x100, addressBytes: 4, read: DATA }));
    expect(messages).toEqual([expect.stringMatching(/first 8 bits shown are no data.*--start 4-byte/)]);
  });

  it('yield to --dummy, and say that it is wrong', async () => {
    const { transactions, messages } = await play(null, quad(floating(), 0x100, 8), { dummy: 'eb=6' });
    expect(transactions[0].dummy_clocks).toBe(6);
    expect(messages).toEqual([expect.stringContaining('the chip has 8')]);
  });
});

describe('--dummy', () => {
  const drawing = () => fast(fast(board(), 10).enterQpi(), 6);

  it.each(['spi:0b=10,qpi:0b=6', 'qpi:0b=6,0b=10', '0b=6,SPI:0Bh=10'])('names the bus mode in %s', async (dummy) => {
    const { transactions } = await play(null, drawing(), { dummy });
    expect(transactions.map(({ data }) => data)).toEqual([DATA, '', DATA]);
  });

  it('leaves the other mode alone', async () => {
    const { transactions } = await play(null, fast(fast(board(), 8).enterQpi(), 6), { dummy: 'qpi:0b=6' });
    expect(transactions.map(({ data }) => data)).toEqual([DATA, '', DATA]);
  });

  it('refuses another mode', () => expect(play(null, drawing(), { dummy: 'opi:0b=6' })).rejects.toThrow(/qpi:0b=6/));
});
