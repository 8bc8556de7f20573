import { describe, expect, it } from 'vitest';
import { board, clean, gives, play, us, wasReset } from '../support/session.js';
import { judged, legalBus } from '../timing/judged.js';

const DATA = '1b2c3d4e';
const VERSION_E = ['GD25Q32E', 'GD25Q64E', 'GD25Q128E'];
const second = { register: 2 } as const;
const third = { register: 3 } as const;

async function decodesAsDrawn(chip, b) {
  const { transactions, found } = await play(chip, b);
  expect(transactions).toMatchObject(b.frames.map(({ fields }) => fields));
  expect(found).toEqual([]);
}

/** Each command is drawn just below the rate, then just above it. */
async function endsAt(limit, parameter, b, commands, options) {
  const wanted = commands.map((draw) => {
    for (const share of [0.99, 1.01]) draw(b, { periodNs: 1000 / limit / share });
    return { index: b.frames.length - 1, rule: 'timing/fCLK', parameter, limit };
  });
  const { broken } = await judged(b, options);
  expect(broken.filter(({ rule }) => rule === 'timing/fCLK')).toMatchObject(wanted);
}

const fastRead = (b, options) => b.fastRead(0x100, DATA, options);
const status = (b, options) => b.readStatus(0, options);

describe.each(VERSION_E)('DC of the %s', (chip) => {
  /** The gaps are 8 and 10 clocks, of which the mode bits take 4 and 2. */
  const long = (b) =>
    b.dualIoRead(0x100, DATA, { dummyClocks: 4 }).quadIoRead(0x200, DATA, { dummyClocks: 8 }).fastRead(0x300, DATA);
  const short = (b) => b.dualIoRead(0x400, DATA).quadIoRead(0x500, DATA).quadOutputRead(0x600, DATA);

  it('lengthens BBh and EBh when it is read', () => decodesAsDrawn(chip, long(board().readStatus(0x21, third))));

  it('leaves them alone at 0', () => decodesAsDrawn(chip, short(board().readStatus(0x20, third))));

  it('that was read outlasts a reset', () => decodesAsDrawn(chip, long(wasReset(board().readStatus(0x21, third)))));

  it('does so when it is written, and through a reset', () =>
    decodesAsDrawn(chip, long(wasReset(long(board().writeEnable().writeStatus(0x21, third).pollUntilReady())))));

  it('is lost in a reset after a volatile write', () => {
    const b = board().writeEnable().writeStatus(0x20, third).pollUntilReady();
    return decodesAsDrawn(chip, short(wasReset(long(b.volatileWriteEnable().writeStatus(0x21, third)))));
  });

  it.each([
    [0x20, 3.3, chip === 'GD25Q64E' ? 'fC' : 'fC1', 104],
    [0x20, undefined, chip === 'GD25Q64E' ? 'fC' : 'fC1', 104],
    [0x21, 2.8, 'FC2', chip === 'GD25Q32E' ? 120 : 104],
    [0x21, 3.3, 'FC1', 133],
  ])('with SR3 = %i at %s V limits every command to %s', (value, vcc, parameter, limit) =>
    endsAt(limit, parameter, legalBus().readStatus(value, third), [fastRead, status], { chip, vcc }),
  );

  it('is named as the remedy, and counts from the command after its write', async () => {
    const b = legalBus({ periodNs: 8 }).readStatus(0x21, third).volatileWriteEnable().writeStatus(0x20, third);
    const { broken } = await judged(b.fastRead(0, DATA), { chip });
    expect(broken).toMatchObject([
      { index: 3, message: expect.stringMatching(/with DC = 0;.*change DC to allow 133 MHz/) },
    ]);
  });

  it('allows the higher rate while it is unknown', () => endsAt(133, 'FC1', legalBus(), [fastRead], { chip }));
});

describe('the GD25Q16C', () => {
  const chip = 'GD25Q16C';
  const fastest = ['dualIoRead', 'quadIoRead', 'quadOutputRead'].map(
    (read) => (b, options) => b[read](0x100, DATA, options),
  );
  const plain = (b) => b.readStatus(0x02, second);
  const entered = (b) => plain(b).command(0xa3, { dummyClocks: 24 });

  it.each([
    ['HPF = 0', plain, 2.8, 'fC1', 80],
    ['HPF = 0', plain, 3.3, 'FC', 104],
    ['HPF = 1', (b) => b.readStatus(0x22, second), 3.3, 'fC2', 120],
    ['A3h', entered, 2.8, 'fC2', 120],
    [
      'A3h, then ABh',
      (b) =>
        entered(b)
          .releasePowerDown()
          .wait(30 * us),
      3.3,
      'FC',
      104,
    ],
    ['A3h, then a reset', (b) => wasReset(entered(b)), 3.3, 'FC', 104],
    ['nothing', (b) => b, 3.3, 'fC2', 120],
  ])('after %s limits dual and quad reads', (_, before, vcc, parameter, limit) =>
    endsAt(limit, parameter, before(legalBus()), fastest, { chip, vcc }),
  );

  it('runs Fast Read at 120 MHz in either mode', () => endsAt(120, 'fC3', plain(legalBus()), [fastRead], { chip }));

  it('reads its status and ID at 80 MHz at most', () =>
    endsAt(80, 'fR', legalBus(), [status, (b, options) => b.jedecId('c84015', options)], { chip }));

  it('reads continuously after Axh only', () => {
    const b = board().quadIoRead(0x100, DATA, { mode: 0x20 }).readStatus(0).wordRead(0x200, DATA, { mode: 0xa5 });
    return decodesAsDrawn(chip, b.wordRead(0x300, DATA, { continuous: true, mode: 0x20 }).readStatus(0));
  });

  it('takes FFh as the end of continuous read, in that mode or not', async () => {
    const b = board().quadIoRead(0x100, DATA, { mode: 0xa5 }).command(0xff).readStatus(0).command(0xff).readStatus(0);
    const { found, transactions } = await play(chip, b);
    expect(found).toEqual([]);
    expect([transactions[2].opcode, transactions[4].opcode]).toEqual([0x05, 0x05]);
  });

  const erasedSecurity = (b) =>
    b.readSecurity(0x300, DATA).writeEnable().command(0x44, { address: 0 }).pollUntilReady();
  clean('erases all four security registers at once', chip, (b) => erasedSecurity(b).readSecurity(0x300, 'ffffffff'));
  it('keeps no old data in any of them', async () => {
    const { found } = await play(chip, erasedSecurity(board()).readSecurity(0x300, DATA));
    expect(found).toEqual([expect.stringContaining('read-mismatch')]);
  });

  it('reads round within one security register', async () => {
    const b = board().readSecurity(0x100, '11').readSecurity(0x200, '22').readSecurity(0x1ff, '3311');
    expect((await play(chip, b)).found).toEqual([]);
  });

  it('loses QE in a one-byte 01h', async () => {
    const b = plain(board()).writeEnable().writeStatus(0).pollUntilReady().quadIoRead(0, 'ffff');
    expect((await play(chip, b)).found).toContain('5 quad-disabled error');
  });

  gives(
    'locks all four security registers with LB',
    chip,
    (b) => b.readStatus(0x04, second).writeEnable().programSecurity(0, DATA).writeEnable().programSecurity(0x300, DATA),
    ['2 protected error', '4 protected error'],
  );

  gives(
    'ignores a reset in power-down',
    chip,
    (b) =>
      b
        .powerDown()
        .wait(30 * us)
        .reset(),
    ['1 powered-down error', '2 powered-down error'],
  );
});

describe('the E version', () => {
  clean('wakes by a reset', VERSION_E, (b) => wasReset(b.powerDown().wait(30 * us)).read(0, DATA));
  clean('has security registers of 1 KiB', VERSION_E, (b) => b.readSecurity(0x33fc, DATA));

  const suspended = (b, sr2) =>
    b
      .readStatus(0x03)
      .suspend()
      .wait(30 * us)
      .readStatus(sr2, second)
      .writeEnable();
  clean('programs in an erase suspend, shown by SUS1', VERSION_E, (b) =>
    suspended(b.writeEnable().erase(0), 0x80).program(0x10000, DATA),
  );
  gives(
    'does not erase in a program suspend, shown by SUS2',
    VERSION_E,
    (b) => suspended(b.writeEnable().program(0, DATA), 0x04).erase(0x10000),
    '6 suspended error',
  );
});

describe('a two-byte 01h', () => {
  const write = (b) => b.readStatus(0, second).writeEnable().writeStatus('0002');
  gives('is discarded by the E version', VERSION_E, write, '2 wrong-length error');
  gives(
    'may have worked on an older part with its ID',
    null,
    (b) => write(b.jedecId('c84016')).pollUntilReady().quadIoRead(0, 'ffff'),
    '3 wrong-length info',
    /other parts with this ID take it/,
  );
});

describe('50h', () => {
  const all = ['GD25Q16C', ...VERSION_E];
  const enabled = (b) => b.readStatus(0).volatileWriteEnable();
  clean('enables the very next command', all, (b) => enabled(b).writeStatus(0x04));
  gives('is cancelled by a poll', all, (b) => enabled(b).readStatus(0).writeStatus(0x04), '3 no-write-enable error');
});

describe.each(['GD25Q16C', ...VERSION_E])('the wait after a reset of the %s', (chip) => {
  const broken = async (start, ns) =>
    (await judged(start(legalBus().writeEnable()).readStatus(0x03).reset().wait(ns).readStatus(0), { chip })).broken;

  it('is 12 ms if it cut an erase short', async () => {
    expect(await broken((b) => b.erase(0), 12_100 * us)).toEqual([]);
    expect(await broken((b) => b.erase(0), 11_900 * us)).toMatchObject([
      { parameter: 'tRST_E', limit: 12e6, severity: 'warning' },
    ]);
  });

  it('is 30 µs if it cut a program short', async () => {
    expect(await broken((b) => b.program(0, DATA), 31 * us)).toEqual([]);
  });
});

describe('a part with no decoder', () => {
  const IDS = ['c84014', 'c86017', '684018', 'a14016', '5e4016', '0b4016', '0b4018'];

  it.each(IDS)('of ID %s has QE in S9', async (id) => {
    const { found, transactions } = await play(null, board().jedecId(id).readStatus(0, second).quadIoRead(0, 'ffff'));
    expect(transactions[0].details.manufacturer).not.toBeNull();
    expect(found).toEqual(['2 quad-disabled error']);
  });

  it.each(IDS)('of ID %s may have it fixed', (id) =>
    decodesAsDrawn(null, board().jedecId(id).writeEnable().writeStatus('0000').pollUntilReady().quadIoRead(0, 'ffff')),
  );

  it('of 256 Mbit may have it elsewhere', () =>
    decodesAsDrawn(null, board().jedecId('c84019').readStatus(0, second).quadIoRead(0, 'ffff')));
});
