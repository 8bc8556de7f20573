import { describe, expect, it } from 'vitest';
import { board, play } from '../support/session.js';

const reads = (timing, opcode = 0x0b, b = board()) =>
  b
    .timing(timing)
    .repeat(3, (each, n) =>
      each.command(opcode, { address: 4 * n, dummyClocks: opcode === 3 ? 0 : 8, read: '12ab34cd' }),
    );
const rowOf = ({ check }, rule) => check.timing.find((row) => row.rule === rule && row.count > 0);

describe('with no ID, each measurement is held against the known parts', () => {
  // The slowest fast read is the SST25VF016B's, at 50 MHz; no datasheet here passes 166 MHz, nor 104 MHz for 03h.
  it.each([
    [10, 0x0b, 'all'],
    [100, 0x0b, 'some'],
    [200, 0x0b, 'none'],
    [120, 0x0b, 'some'],
    [120, 0x03, 'none'],
  ])('%i MHz in %i suits %s', async (clockMHz, opcode, suits) => {
    const result = await play(null, reads({ periodNs: 1e3 / clockMHz, tCLQV: 2 }, opcode));
    expect(rowOf(result, 'timing/fCLK')).toMatchObject({ verdict: 'no-limit', limit: null, suits });
    const warnings = result.check.findings.filter(({ rule }) => rule === 'timing/fCLK');
    expect(warnings).toMatchObject(
      suits === 'none' ? [{ severity: 'warning', message: expect.stringMatching(/none of/) }] : [],
    );
  });

  it('unless the chip is named', async () => {
    expect(rowOf(await play('W25Q64FV', reads({ periodNs: 100 })), 'timing/fCLK')).toMatchObject({
      verdict: 'met',
      suits: null,
    });
  });

  it('or its ID shows that it is none of them', async () => {
    const result = await play(null, reads({ periodNs: 5, tCLQV: 2 }, 0x0b, board().jedecId('ac4016')));
    expect(result.found).toEqual([]);
  });
});

it('names the candidate that a measurement would violate', async () => {
  const result = await play(null, reads({ periodNs: 8, tCLQV: 3 }, 0x0b, board().jedecId('ef4018')));
  expect(rowOf(result, 'timing/fCLK')).toMatchObject({
    verdict: 'unresolved',
    note: expect.stringMatching(/violated on the W25Q128FV \(104 MHz\);/),
  });
});

// MX25L12835F, table 1: with the default six dummy clocks EBh is good to 84 MHz.
describe('a rate that is too high for the dummy clocks', () => {
  const read = (b) => b.quadIoRead(0, '12ab34cd', { periodNs: 10, tCLQV: 3 });

  it.each([
    ['a warning while their register is unseen', board(), {}, '0 timing/fCLK warning'],
    ['an error once it is read', board().command(0x15, { read: 0x07 }), {}, '1 timing/fCLK error'],
    ['an error with --dummy', board(), { dummy: 'eb=4' }, '0 timing/fCLK error'],
  ])('is %s', async (_, opening, options, expected) => {
    expect((await play('MX25L12835F', read(opening), options)).found).toEqual([expected]);
  });
});
