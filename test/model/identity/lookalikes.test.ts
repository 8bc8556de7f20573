// Healthy buses of parts that have no decoder, and answer with the ID of one that has.
import { describe, expect, it } from 'vitest';
import { run } from '../../support/run.js';
import { board, erased, ms, play, programmed, us } from '../../support/session.js';
import { bus } from '../../support/waveform/index.js';

const DATA = '0123456789abcdef';
const last = ({ transactions }) => transactions.at(-1);
const assumed = ({ check }) => check.findings.filter(({ rule }) => rule === 'capture/assumed');
/** A header, and the first DWORD of a basic table at 10h. */
const sfdp = (b, firstDword) => b.readSfdp(0, `53464450000100ff00000109100000ff${firstDword}`);

describe.each(['c22016', 'c22017'])('an MX25Lxx06E with the ID %s', (id) => {
  const eraseBy52h = (b) => erased(b.read(0x9000, DATA), 0, { sizeKiB: 32 }).read(0x9000, 'ffff');

  it('may have erased 64 KiB by 52h', async () => {
    expect((await play(null, eraseBy52h(board().jedecId(id)))).found).toEqual([]);
  });

  it('is ruled out by an answer to 15h, and then 52h spares the upper half', async () => {
    const { found } = await play(null, eraseBy52h(board().jedecId(id).command(0x15, { read: 0x01 })));
    expect(found).toEqual(['7 read-mismatch error']);
  });

  it('is known by an SFDP table with dual output and no quad reads', async () => {
    const { found, info } = await play(null, eraseBy52h(sfdp(board().jedecId(id), 'e52081ff').dualOutputRead(0, DATA)));
    expect([found, info.chip.manufacturer]).toEqual([[], 'Macronix']);
  });

  it('makes a slow program a warning, until --chip or a quad read names the part', async () => {
    const slow = (b) => b.dualOutputRead(0, 'ff12').writeEnable().program(0, '12').pollUntilReady(2, ms);
    const { found, messages } = await play(null, slow(board().jedecId(id)));
    expect(found).toEqual([expect.stringMatching(/tPP warning/)]);
    expect(messages[0]).toMatch(/06E, which has the same ID/);
    const error = [expect.stringMatching(/tPP error/)];
    expect((await play(null, slow(board().jedecId(id).quadOutputRead(0x100, DATA)))).found).toEqual(error);
    expect((await play('MX25L3233F', slow(board()))).found).toEqual(error);
  });
});

describe('an IS25LP128F', () => {
  const set = (write, b = board()) => b.jedecId('9d6018').readStatus(0x40).command(0xc0, { write });

  it.each([6, 8, 10, 11, 15])('is shown by a count of %i in bits 6-3 of C0h', async (count) => {
    const b = set(count << 3).quadIoRead(0, DATA, { dummyClocks: count - 2 });
    const result = await play(null, b.fastRead(0, DATA, { dummyClocks: count }));
    expect(result.transactions.slice(-2).map(({ data }) => data)).toEqual([DATA, DATA]);
    expect(result.found).toEqual([]);
    expect(assumed(result)).toMatchObject([{ index: 2, severity: 'warning' }]);
  });

  it('is taken without a doubt under --chip generic', async () => {
    const result = await play('generic', set(8 << 3).quadIoRead(0, DATA, { dummyClocks: 6 }));
    expect([last(result).data, assumed(result)]).toEqual([DATA, []]);
  });

  it("is not assumed for the earlier part's usual F0h, though the doubt is said once", async () => {
    const read = (b) => b.quadIoRead(0, DATA, { dummyClocks: 6 });
    const result = await play(null, read(read(set(0xf0))));
    expect([last(result).data, result.info.chip.name]).toEqual([DATA, 'IS25LP128']);
    expect(assumed(result)).toMatchObject([
      { severity: 'info', message: expect.stringMatching(/of 14 on the IS25LP128F/) },
    ]);
  });

  it('is shown by a simulation that stays undriven for its gap', async () => {
    const { transactions, info } = await run(set(0xc0, bus()).quadIoRead(0, DATA, { dummyClocks: 6 }));
    expect([transactions[3].data, transactions[3].findings, info.chip.name]).toEqual([DATA, [], null]);
  });

  it('makes no error of bytes that its gap would have shifted', async () => {
    const { found } = await play(null, set(0xc0).read(0, DATA).quadIoRead(0, DATA, { dummyClocks: 6 }));
    expect(found.filter((each) => each.endsWith('error'))).toEqual([]);
  });
});

describe('an MX25L12845G with DC = 11b', () => {
  const set = () => board().jedecId('c22018').readStatus(0x40).command(0x15, { read: 0xc7 });

  it('is shown by a Fast Read that is whole only with its eight clocks', async () => {
    const result = await play(null, set().fastRead(0, DATA).quadOutputRead(0, DATA));
    expect([last(result).data, result.found]).toEqual([DATA, ['3 dummy-clocks warning']]);
  });

  it("is ruled out by one with the MX25L12835F's ten", async () => {
    const ten = { dummyClocks: 10 };
    const result = await play(null, set().fastRead(0, DATA, ten).quadOutputRead(0, DATA, ten));
    expect([last(result).data, result.found, assumed(result)]).toEqual([DATA, [], []]);
  });
});

it.each(['204015', '204013'])('an M45PE with the ID %s writes and erases pages', async (id) => {
  const b = board().jedecId(id).read(0x100, '0000').read(0x200, '0000');
  b.writeEnable()
    .command(0x0a, { address: 0x100, write: '1234' })
    .pollUntilReady(2, 5 * ms);
  b.writeEnable()
    .command(0xdb, { address: 0x200 })
    .pollUntilReady(2, 5 * ms);
  const { found, transactions } = await play(null, b.read(0x100, '1234').read(0x200, 'ffff'));
  expect([found, transactions[4].name, transactions[9].name]).toEqual([[], 'Page Write', 'Page Erase']);
});

it.each([
  [
    'MX25L6473E',
    (b) => b.jedecId('c22017').quadOutputRead(0, DATA).writeEnable().writeStatus(0).pollUntilReady(1, us, 0x40),
  ],
  [
    'GD25B64',
    (b) =>
      b.jedecId('c84017').writeEnable().writeStatus(0, { register: 2 }).pollUntilReady().readStatus(2, { register: 2 }),
  ],
])('the %s keeps QE at 1 whatever is written', async (_, draw) => {
  expect((await play(null, draw(board()))).found).toEqual([]);
});

describe('a command that a family lacks', () => {
  it('B7h leaves an S25FL256S with three address bytes', async () => {
    const result = await play(null, board().jedecId('0102194d0180').command(0xb7).read(0x123456, DATA));
    expect([last(result).address, result.found]).toEqual([0x123456, ['1 unsupported warning']]);
    expect(result.messages[0]).toMatch(/EXTADD/);
  });

  it('B7h shows an S25FS-S where the ID stops short of the family', async () => {
    const result = await play(null, board().jedecId('010219').command(0xb7).read(0x1234567, DATA, { addressBytes: 4 }));
    expect([last(result).address, result.found]).toEqual([0x1234567, []]);
  });

  it("66h and 99h leave an S25FL256S's bank register alone", async () => {
    const b = board().jedecId('0102194d0180').command(0x17, { write: 0x80 }).reset().wait(ms);
    expect(last(await play(null, b.read(0x1234567, DATA, { addressBytes: 4 }))).address).toBe(0x1234567);
  });

  it('20h is not taken to have erased an M25P80', async () => {
    const b = programmed(board().jedecId('202014'), 0, DATA)
      .writeEnable()
      .erase(0)
      .wait(100 * ms);
    expect((await play(null, b.read(0, DATA))).found).toEqual([]);
  });
});

describe.each(['202015', 'c22015', 'bf2541', '1f8601', '202014'])(
  'a blind start-up on %s, which has no reset',
  (id) => {
    it.each([
      ['awake', (b) => b],
      ['after B9h', (b) => (id === 'bf2541' ? b : b.powerDown().wait(ms))],
    ])('is no cause, %s', async (_, before) => {
      const b = before(board().jedecId(id)).reset().wait(ms).releasePowerDown().wait(ms);
      const { found, check } = await play(null, b.command(0xf5).command(0xe9).jedecId(id).read(0, DATA));
      expect([found.filter((each) => !each.endsWith('info')), check.causes]).toEqual([[], []]);
    });
  },
);
