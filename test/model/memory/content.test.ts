import { describe, expect, it } from 'vitest';
import {
  board,
  CHIPS,
  clean,
  DV,
  erased,
  gives,
  ms,
  play,
  programmed,
  Q64,
  Q128,
  R64,
  statusRead,
  TD,
  us,
  wasReset,
} from '../../support/session.js';
import { hex } from '../../support/waveform/index.js';

const COUNT = Array.from({ length: 64 }, (_, n) => n + 1);
const image = async (chip, b, start, end, when = 'after') => hex((await play(chip, b)).memory.bytes(when, start, end));

describe('programs', () => {
  gives(
    'that cross a page end',
    CHIPS,
    (b) => programmed(b, 0x1ff, '1234'),
    '1 page-wrap warning',
    /000100h for the last byte.*256/,
  );
  clean('that reach a page end', CHIPS, (b) => programmed(b, 0x1fe, '1234'));
  gives(
    'that try to set a bit',
    CHIPS,
    (b) => programmed(b.read(0, '0f0f'), 0, '5555'),
    '2 not-erased warning',
    /#0 read it as 0Fh.*05h/,
  );
  clean('that only clear more bits', Q128, (b) => programmed(b.read(0, '0f0f'), 0, '0505'));
  clean('that pad with FFh', Q128, (b) => programmed(b.read(0, '0f0f0f'), 0, '05ff05'));
  clean('after an erase', Q128, (b) => programmed(erased(b.read(0, '0f0f'), 0), 0, '5555'));
  gives('that clear one flag blind', Q128, (b) => programmed(b.read(0, 'fc'), 0, 'fb'), '2 not-erased info');

  it('keep only the last 256 bytes', async () => {
    expect(await image(Q128, programmed(erased(board(), 0), 0, `1122${'33'.repeat(254)}44`), 0, 3)).toBe('442233');
  });
});

describe('reads', () => {
  gives(
    'that differ from a read',
    CHIPS,
    (b) => b.read(0, '1234').fastRead(1, '35').read(1, '35'),
    '1 read-mismatch error',
    /35h from 000001h.*#0 read it as 34h/,
  );
  gives('that differ from an erase', Q128, (b) => erased(b, 0).read(0xfff, '12'), '4 read-mismatch error', /#1 erased/);
  clean('just past an erase', Q128, (b) => erased(b, 0).read(0xfff, 'ff12'));
  clean('of bytes programmed over unknown content', Q128, (b) => programmed(b, 0, '0f').read(0, '05'));
  gives(
    'of a unique ID that changes',
    Q128,
    (b) => b.uniqueId('0123456789abcdef').uniqueId('0123456789abcdee'),
    '1 read-mismatch error',
  );
  clean('of a 4Bh on an unknown part', 'generic', (b) => b.uniqueId('0123456789abcdef').uniqueId('1123456789abcdef'));
  gives(
    'by E7h from an odd address',
    [Q64, Q128, TD],
    (b) => b.wordRead(1, '1234').wordRead(2, '1234'),
    '0 misaligned error',
  );
  gives(
    'by E3h off 16 bytes',
    [Q64, Q128],
    (b) => b.octalWordRead(8, '1234').octalWordRead(16, '1234'),
    '0 misaligned error',
  );
  gives('past 1 MiB', DV, (b) => b.read(0x0fffff, '12').read(0x100001, '34'), '1 out-of-range warning', /000001h/);
  gives('past 8 MiB', [Q64, R64, TD], (b) => b.read(0x7fffff, '12').read(0x800000, '34'), '1 out-of-range warning');
  clean('at the end of 16 MiB', Q128, (b) => b.read(0xffffff, '12'));
});

describe('burst wrap', () => {
  it.each([
    [0x00, 8],
    [0x20, 16],
    [0x40, 32],
    [0x60, 64],
  ])('by W = %i goes round %i bytes', async (bits, size) => {
    const turned = [...COUNT.slice(3, size), ...COUNT.slice(0, 5)];
    const b = board().setBurstWrap(bits).quadIoRead(0x103, turned);
    expect(await image(DV, b, 0x100, 0x101 + size)).toBe(`${hex(COUNT.slice(0, size))}ff`);
  });

  const known = (b) => b.read(0, COUNT).setBurstWrap(0x00);
  clean('applies to E7h', [Q64, Q128, TD], (b) => known(b).wordRead(6, '07080102'));
  clean('leaves other reads alone', Q128, (b) => known(b).quadOutputRead(6, '0708090a').octalWordRead(0, COUNT));
  clean('ends with W4 = 1', CHIPS, (b) => known(b).setBurstWrap(0x10).quadIoRead(6, '0708090a'));
  clean('ends with a reset', CHIPS, (b) => wasReset(known(b)).quadIoRead(6, '0708090a'));
  clean('in QPI applies to 0Ch and not to EBh', [Q64, Q128], (b) =>
    known(b).setBurstWrap(0x20).enterQpi().burstRead(15, '1001').quadIoRead(15, '1011'),
  );

  it.each([Q64, Q128])('and dummy clocks follow C0h on the %s, until a reset', async (chip) => {
    const b = board().read(0, COUNT).enterQpi();
    for (const step of [0, 1, 2, 3]) {
      const last = (8 << step) - 1;
      b.setReadParameters(step * 0x11)
        .burstRead(last, [last + 1, 1])
        .fastRead(4, '0506')
        .quadIoRead(4, '0506');
    }
    wasReset(b).enterQpi().burstRead(7, '0801');
    const { transactions, found } = await play(chip, b);
    expect(transactions).toMatchObject(b.frames.map(({ fields }) => fields));
    expect(found).toEqual([]);
  });
});

describe('security registers', () => {
  const written = (b) =>
    b
      .writeEnable()
      .eraseSecurity(0x1000)
      .pollUntilReady()
      .writeEnable()
      .programSecurity(0x1000, '1234')
      .pollUntilReady();
  clean('are apart from the array and each other', CHIPS, (b) =>
    written(b).read(0x1000, '5678').readSecurity(0x2000, '5678').readSecurity(0x1000, '1234'),
  );
  gives(
    'are checked when read back',
    Q128,
    (b) => written(b).readSecurity(0x1000, '1235'),
    '8 read-mismatch error',
    /#5/,
  );
  clean('go round at 256 bytes', [Q64, Q128, R64, DV], (b) => written(b).readSecurity(0x10ff, 'ff12'));
  clean('go round at 1,024 bytes', TD, (b) => written(b).readSecurity(0x10ff, 'ffff').readSecurity(0x13ff, 'ff12'));
  gives('end at 256 bytes', Q128, (b) => b.readSecurity(0x1100, '12'), '0 out-of-range warning');
  gives(
    'are locked one by one',
    CHIPS,
    (b) => statusRead(b, 0, 0x12).writeEnable().eraseSecurity(0x2000).writeEnable().programSecurity(0x3000, '12'),
    '3 protected error',
    /LB2/,
  );
  clean('ignore the block protect bits', Q64, (b) => statusRead(b, 0x1c, 0).writeEnable().eraseSecurity(0x1000));
});

describe('the image', () => {
  it('shows the content before and after, and how each range is known', async () => {
    const b = programmed(erased(board().read(0xffe, '11223344'), 0x1000), 0x1001, 'a5').read(0x1000, 'ffa5');
    const { memory } = await play(Q128, b);
    expect(hex(memory.bytes('before', 0xffe, 0x1003))).toBe('11223344ff');
    expect(hex(memory.bytes('after', 0xffe, 0x1003))).toBe('1122ffa5ff');
    expect(memory.ranges('before')).toEqual([{ start: 0xffe, end: 0x1002, how: 'read' }]);
    expect(memory.ranges('after').map(({ start, how }) => [start, how])).toEqual([
      [0xffe, 'read'],
      [0x1000, 'erased'],
      [0x1001, 'programmed'],
      [0x1002, 'erased'],
    ]);
  });

  it.each([
    ['no WEL', (b) => b.readStatus(0).program(0, '00').erase(0)],
    ['protection', (b) => statusRead(b, 0x1c, 0).writeEnable().erase(0)],
    ['a partial byte', (b) => b.writeEnable().program(0, '00', { extraClocks: 1 })],
    [
      'power-down',
      (b) =>
        b
          .powerDown()
          .wait(5 * us)
          .writeEnable()
          .erase(0)
          .read(0, 'ffff')
          .read(8, 'ffff'),
    ],
    ['QE = 0', (b) => statusRead(b, 0, 0).quadIoRead(0, 'ffffff')],
  ])('is not changed by commands ignored for %s', async (_, draw) => {
    const { memory, transactions } = await play(Q64, draw(board().read(0, '1234')));
    expect(transactions.at(-1).ignored).toBe(true);
    expect(memory.ranges('after')).toEqual([{ start: 0, end: 2, how: 'read' }]);
    expect(hex(memory.bytes('after', 0, 2))).toBe('1234');
  });

  it('goes on from address 0 after the last byte', async () => {
    expect(await image(DV, board().read(0xfffff, '1234'), 0, 1)).toBe('34');
  });

  it('loses an erase that a reset cut short, but not one that had its time', async () => {
    const ranges = async (waitNs) =>
      (await play(Q128, board().writeEnable().erase(0).wait(waitNs).reset())).memory.ranges('after');
    expect(await ranges(10 * ms)).toEqual([]);
    expect(await ranges(401 * ms)).toEqual([{ start: 0, end: 4096, how: 'erased' }]);
  });

  clean('of an unknown size is erased above 16 MiB too', 'generic', (b) => {
    const high = { address: 0x1000000, addressBytes: 4 };
    return b
      .command(0x13, { ...high, read: '1234' })
      .writeEnable()
      .chipErase()
      .pollUntilReady()
      .command(0x13, { ...high, read: 'ffff' });
  });
});

describe('traffic totals', () => {
  it('count what the chip did, and not what it ignored', async () => {
    const b = board().read(0, '123456').quadIoRead(3, '789a');
    erased(erased(erased(b, 0x9000), 0x9000), 0x8000, { sizeKiB: 32 });
    programmed(b, 0x9000, '1234').program(0x9002, '5678').erase(0);
    const { traffic } = (await play(Q128, b)).info;
    const lowNs = (lanes) =>
      b.frames
        .filter(({ fields }) => fields.lanes === lanes)
        .reduce((sum, { startNs, endNs }) => sum + endNs - startNs, 0);
    expect(traffic).toMatchObject({ transactions: 20, bytes_read: 5, bytes_programmed: 2, bytes_erased: 40960 });
    expect(traffic.lanes_ns).toEqual({ '1-1-1': lowNs('1-1-1'), '1-4-4': lowNs('1-4-4') });
    // Four operations, each last seen busy by a poll 1 µs after it began.
    expect(traffic.waiting_ns).toBe(4 * us);
    expect(traffic.commands[0]).toMatchObject({ opcode: 0x05, count: 8 });
    expect(traffic.most_erased.map(({ address, count }) => [address, count])).toEqual([
      [0x9000, 3],
      [0x8000, 1],
      [0xa000, 1],
      [0xb000, 1],
      [0xc000, 1],
    ]);
  });
});
