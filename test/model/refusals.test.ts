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
} from '../support/session.js';
import { bus } from '../support/waveform/index.js';

const WINBOND = [Q64, Q128, R64, DV];

describe('no-write-enable', () => {
  gives(
    'a program after an erase',
    CHIPS,
    (b) => erased(b, 0).program(0, '12'),
    '4 no-write-enable error',
    /Erase at #1.*06h/,
  );
  clean('a program with its own 06h', CHIPS, (b) => programmed(erased(b, 0), 0, '12'));
  gives(
    'an erase after 04h',
    Q128,
    (b) => b.writeEnable().writeDisable().erase(0),
    '2 no-write-enable error',
    /Disable at #1/,
  );
  gives('a status write', Q128, (b) => b.readStatus(0).writeStatus('00'), '1 no-write-enable error', /#0 read/);
  clean('a status write after 50h', CHIPS, (b) => b.readStatus(0).volatileWriteEnable().writeStatus('0002'));
  gives(
    'a program after 50h',
    Q128,
    (b) => b.readStatus(0).volatileWriteEnable().program(0, '12'),
    '2 no-write-enable error',
  );
  gives(
    'a second write after one 50h',
    Q128,
    (b) => b.readStatus(0).volatileWriteEnable().writeStatus('00').writeStatus('00'),
    '3 no-write-enable error',
  );
  gives('a block unlock', [Q128, R64], (b) => b.readStatus(0).unlock(0), '1 no-write-enable error');
  gives(
    'an erase after a reset',
    Q128,
    (b) => wasReset(b.writeEnable()).erase(0),
    '3 no-write-enable error',
    /reset at #2/,
  );
  gives(
    'a 06h that came while the chip was busy',
    Q128,
    (b) => b.writeEnable().erase(0).writeEnable().pollUntilReady().program(0, '12'),
    ['2 busy error', '5 no-write-enable error'],
  );
  clean('a write that opens the capture', Q128, (b) => b.program(0, '12').pollUntilReady());
  clean('a write after WEL read 1', Q128, (b) => b.readStatus(0x02).program(0, '12').pollUntilReady());
});

describe('enable-conflict', () => {
  const volatileFirst = (b) => b.volatileWriteEnable().writeEnable();
  const volatileLast = (b) => b.writeEnable().volatileWriteEnable();
  gives('06h after 50h', TD, volatileFirst, '1 enable-conflict error', /#0.*04h/);
  gives('50h after 06h', TD, volatileLast, '1 enable-conflict error');
  clean('04h between them', TD, (b) => b.volatileWriteEnable().writeDisable().writeEnable());
  clean('either order', WINBOND, (b) => volatileLast(volatileFirst(b)));
});

describe('busy', () => {
  const erasing = (b) => b.writeEnable().erase(0);
  gives(
    'a read between two busy polls',
    CHIPS,
    (b) => erasing(b).readStatus(3).read(0x2000, 'ffff').pollUntilReady(),
    '3 busy error',
    /Erase at #1.*05h/,
  );
  gives(
    'a read just after a busy poll',
    Q128,
    (b) => erasing(b).readStatus(3).read(0x2000, 'ffff').readStatus(0),
    '3 busy warning',
  );
  gives('06h with no wait at all', Q128, (b) => erasing(b).writeEnable(), '2 busy warning', /no poll/);
  gives(
    'a read after too short a wait',
    Q128,
    (b) =>
      erasing(b)
        .wait(20 * ms)
        .read(0x2000, 'ffff')
        .pollUntilReady(),
    '2 busy error',
  );
  gives('a reset during an erase', Q128, (b) => erasing(b).readStatus(3).reset(), '4 busy warning', /corrupt/);
  clean('a read after the chip is ready', CHIPS, (b) => erasing(b).pollUntilReady().read(0x2000, 'ffff'));
  clean('a read that the chip answers', Q128, (b) => erasing(b).readStatus(3).read(0x2000, '1234'));
  clean('reads of the other status registers', Q128, (b) => erasing(b).readStatus(0, { register: 2 }).pollUntilReady());
  clean('one long poll', Q128, (b) => erasing(b).readStatus('03030300').writeEnable());

  it('does not believe the zeros of a pull-down', async () => {
    const { found, memory } = await play(Q128, erasing(board()).read(0, '0000').pollUntilReady());
    expect(found).toEqual(['2 busy error']);
    expect([...memory.bytes('after', 0, 2)]).toEqual([0xff, 0xff]);
  });

  it('is certain where a simulation shows that nothing drove the line', async () => {
    const { found } = await play(Q128, erasing(bus()).command(0x03, { address: 0, extraClocks: 16 }));
    expect(found).toEqual(['2 busy error']);
  });
});

describe('powered-down', () => {
  const asleep = (b) => b.powerDown().wait(5 * us);
  gives('a poll', CHIPS, (b) => asleep(b).readStatus(0xff), '1 powered-down error', /#0.*ABh/);
  clean('a poll after ABh', CHIPS, (b) =>
    asleep(b)
      .releasePowerDown()
      .wait(20 * us)
      .readStatus(0),
  );
  gives('a reset', WINBOND, (b) => asleep(b).reset(), ['1 powered-down error', '2 powered-down error']);
  clean('a reset', TD, (b) => wasReset(asleep(b)).readStatus(0));
  gives(
    'a poll before ABh',
    Q128,
    (b) =>
      asleep(b)
        .readStatus(0xff)
        .releasePowerDown()
        .wait(5 * us)
        .jedecId(),
    '1 powered-down error',
  );
  gives(
    'a B9h that was too long to count',
    Q128,
    (b) =>
      b
        .powerDown({ write: '00' })
        .wait(5 * us)
        .writeEnable(),
    '0 wrong-length warning',
  );
});

describe('suspended', () => {
  const paused = (b) =>
    b
      .readStatus(3)
      .suspend()
      .wait(40 * us);
  const inErase = (b) => paused(b.writeEnable().erase(0x1000));
  const inProgram = (b) => paused(b.writeEnable().program(0x1000, '12'));
  gives(
    'an erase during an erase',
    CHIPS,
    (b) => inErase(b).writeEnable().erase(0xf000),
    '5 suspended error',
    /#1.*#3.*7Ah/,
  );
  gives(
    'a status write during an erase',
    CHIPS,
    (b) => inErase(b).writeEnable().writeStatus('0002'),
    '5 suspended error',
  );
  gives(
    'a program during a program',
    WINBOND,
    (b) => inProgram(b).writeEnable().program(0xf000, '12'),
    '5 suspended error',
  );
  clean('an erase during a program', WINBOND, (b) => erased(inProgram(b), 0xf000));
  clean('a read and a program elsewhere', [Q64, Q128, R64, TD], (b) =>
    programmed(inErase(b).read(0x100000, '1234'), 0x200000, '12').resume().pollUntilReady(),
  );
  gives('a read of the sector being erased', CHIPS, (b) => inErase(b).read(0x1ffe, '1234'), '4 suspended warning');
  clean('a read of the next sector', WINBOND, (b) => inErase(b).read(0x2000, '1234'));
  gives(
    'a read in the same 1 MiB',
    TD,
    (b) => inErase(b).read(0xffffe, '1234'),
    '4 suspended warning',
    /000000h-0FFFFFh/,
  );
  gives('B9h', TD, (b) => inErase(b).powerDown(), '4 suspended error');
  clean('B9h', WINBOND, (b) => inErase(b).powerDown());
  clean('an erase after the resume', CHIPS, (b) => erased(inErase(b).resume().pollUntilReady(), 0xf000));
  clean('an erase after SUS read 0', Q128, (b) => erased(statusRead(inErase(b), 0, 0), 0xf000));
  gives(
    'a resume during tSUS',
    Q128,
    (b) =>
      b
        .writeEnable()
        .erase(0)
        .readStatus(3)
        .suspend()
        .wait(5 * us)
        .resume(),
    '4 timing/tSUS error',
  );
  gives(
    'a read is checked again once SUS read 0',
    Q128,
    (b) => statusRead(inErase(b), 0, 0).read(0x1000, '1234'),
    '6 read-mismatch error',
  );
  clean('a read of a sector that may be suspended', Q128, (b) =>
    b
      .writeEnable()
      .erase(0)
      .wait(30 * ms)
      .suspend()
      .wait(40 * us)
      .read(0, '1234'),
  );
  clean('a suspend of an idle chip', Q128, (b) => erased(b.readStatus(0).suspend(), 0));
  clean('a poll during tSUS', Q128, (b) =>
    b
      .writeEnable()
      .erase(0)
      .readStatus(3)
      .suspend()
      .wait(15 * us)
      .readStatus(3)
      .wait(6 * us)
      .writeEnable(),
  );
  gives(
    'a program cannot be suspended',
    TD,
    (b) => inProgram(b).read(0x200000, 'ffff').pollUntilReady(),
    '4 busy error',
  );
  gives(
    'a chip erase cannot be suspended',
    Q128,
    (b) => paused(b.writeEnable().chipErase()).read(0, 'ffff').pollUntilReady(),
    '4 busy error',
  );
  gives(
    'a suspend from before the capture',
    Q128,
    (b) => statusRead(b, 0, 0x80).writeEnable().writeStatus('00'),
    '3 suspended error',
    /#1 read/,
  );
});

describe('quad-disabled', () => {
  const quadRead = (b) => b.quadIoRead(0, 'ffff');
  gives(
    'EBh with QE = 0',
    [Q64, Q128, TD, DV],
    (b) => quadRead(statusRead(b, 0, 0)),
    '2 quad-disabled error',
    /#1 read.*Set QE/,
  );
  clean('EBh with QE = 1', CHIPS, (b) => quadRead(statusRead(b, 0, 2)));
  clean('EBh with QE unknown', Q128, quadRead);
  clean('a dual read with QE = 0', Q128, (b) => statusRead(b, 0, 0).dualIoRead(0, 'ffff'));
  clean('EBh after a write of QE = 0, which is fixed', R64, (b) =>
    quadRead(b.volatileWriteEnable().writeStatus('0000')),
  );
  gives('32h', Q128, (b) => statusRead(b, 0, 0).writeEnable().quadProgram(0, '12'), '3 quad-disabled error');
  gives(
    '38h, which leaves the chip in SPI',
    [Q64, Q128],
    (b) => statusRead(b, 0, 0).command(0x38).readStatus(0),
    '2 quad-disabled error',
  );
  clean('a quad read that the chip answers', Q128, (b) =>
    statusRead(b, 0, 0).quadIoRead(0, '1234').quadIoRead(2, 'ffff'),
  );
});

describe('partial-byte and wrong-length', () => {
  const enabled = (b) => b.writeEnable();
  gives(
    'a program that ends inside a byte',
    CHIPS,
    (b) => enabled(b).program(0, '12', { extraClocks: 3 }).readStatus(2),
    '1 partial-byte error',
    /43 clocks/,
  );
  gives(
    '06h with a ninth clock',
    Q128,
    (b) => b.readStatus(0).writeEnable({ extraClocks: 1 }).readStatus(0),
    '1 partial-byte warning',
  );
  gives(
    'five stray clocks',
    Q128,
    (b) => b.readStatus(0).command(0x06, { stopAfterClocks: 5 }),
    '1 partial-byte warning',
  );
  clean('a read that ends inside a byte', Q128, (b) => b.read(0, '1234', { stopAfterClocks: 43 }));
  gives(
    'an erase with four address bytes',
    CHIPS,
    (b) => enabled(b).erase(0, { addressBytes: 4 }).readStatus(2),
    '1 wrong-length error',
    /1 byte too many.*3 address/,
  );
  gives(
    'an erase with two',
    Q128,
    (b) => enabled(b).erase(0, { stopAfterClocks: 24 }),
    '1 wrong-length error',
    /inside its address/,
  );
  gives('a program with no data', Q128, (b) => enabled(b).program(0, []), '1 wrong-length error', /no data/);
  gives('01h with three bytes', CHIPS, (b) => enabled(b).writeStatus('000200'), '1 wrong-length error');
  gives(
    '31h with two',
    [Q128, R64, TD],
    (b) => enabled(b).writeStatus('0200', { register: 2 }),
    '1 wrong-length error',
  );
  gives(
    'a read that ends in its address',
    Q128,
    (b) => b.readStatus(0).read(0, '12', { stopAfterClocks: 16 }),
    '1 wrong-length warning',
  );
  clean('ABh with no dummy bytes, and with no ID', Q128, (b) => b.readStatus(0).releasePowerDown().deviceId([]));
});

describe('reset-not-enabled', () => {
  gives(
    'a poll between 66h and 99h',
    CHIPS,
    (b) => b.enableReset().readStatus(0).resetDevice(),
    '2 reset-not-enabled error',
    /#1/,
  );
  clean('66h, then 99h', CHIPS, (b) => wasReset(b.readStatus(0)).readStatus(0));
  clean('99h that opens the capture', Q128, (b) =>
    b
      .resetDevice()
      .wait(40 * us)
      .readStatus(0),
  );
});

describe('a host in another mode than the chip', () => {
  const continuous = (b) => b.quadIoRead(0, '1234', { mode: 0xa0 });
  const inQpi = (b) => statusRead(b, 0, 2).enterQpi().readStatus(0);
  gives(
    'a plain command in continuous read',
    [Q64, Q128, TD],
    (b) => continuous(b).writeEnable(),
    '1 stuck-in-continuous error',
    /06h.*#0.*8 clocks/,
  );
  clean('the same after eight ones', [Q64, Q128, TD], (b) => continuous(b).continuousReadReset().writeEnable());
  clean('the same on a chip with no such mode', [R64, DV], (b) => continuous(b).writeEnable());
  gives(
    'a plain command in QPI',
    [Q64, Q128],
    (b) => inQpi(b).writeEnable({ qpi: false }),
    '4 stuck-in-qpi error',
    /06h.*#2/,
  );
  clean('the same after FFh', [Q64, Q128], (b) => inQpi(b).exitQpi().writeEnable());
  clean('the same after a reset', [Q64, Q128], (b) => wasReset(inQpi(b)).writeEnable());
});
