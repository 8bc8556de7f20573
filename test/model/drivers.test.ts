// The command sequences of correct drivers, none of which may raise an error or a warning.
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
  statusRead,
  statusWritten,
  TD,
  us,
  wasReset,
} from '../support/session.js';
import { bus, host } from '../support/waveform/index.js';

const IDS = ['ef4017', 'ef4018', '684017', 'ef4014', 'c84017'];

async function expectQuiet(chip, b) {
  const { found, transactions } = await play(chip, b);
  expect(found.filter((each) => !each.endsWith('info'))).toEqual([]);
  return transactions;
}

/** /CS and the pulled-up lanes follow the supply. */
function powerCycle(b) {
  b.wait(us);
  for (const level of [0, 1]) {
    for (const channel of ['CS', 'IO1', 'IO2', 'IO3']) b.pin(channel, level);
    b.wait(10 * ms);
  }
  return b;
}

describe.each(IDS)('on a chip with ID %s', (id) => {
  it('Linux: a long ID, QE by a two-byte write, 04h after each erase, and a reset at shutdown', async () => {
    const b = board().jedecId(`${id}000000`).readSfdp(0, '53464450000100ff');
    statusRead(statusWritten(statusRead(b, 0, 0), 0, 2), 0, 2);
    programmed(erased(b, 0x10000, { sizeKiB: 64 }).writeDisable(), 0x10000, '1234').quadOutputRead(0x10000, '1234ff');
    await expectQuiet(null, wasReset(b));
  });

  it('ESP-IDF and Zephyr: WEL checked, a suspend for a cache miss, and power-down when idle', async () => {
    const b = board()
      .releasePowerDown()
      .wait(30 * us)
      .readStatus(0)
      .jedecId(id);
    b.writeEnable()
      .readStatus(2)
      .erase(0x1000)
      .readStatus(3)
      .wait(ms)
      .suspend()
      .readStatus(3)
      .wait(30 * us);
    statusRead(b, 0, 0x80)
      .dualIoRead(id === '684017' ? 0x100000 : 0x8000, '1234')
      .resume()
      .pollUntilReady(3, ms);
    b.powerDown()
      .wait(ms)
      .releasePowerDown()
      .wait(30 * us)
      .fastRead(0x1000, 'ffff');
    await expectQuiet(null, b);
  });

  it('RP2040: continuous read from boot2, left by long runs of ones', async () => {
    const b = statusRead(board().jedecId(id), 0, 2);
    b.quadIoRead(0, '00b5324b', { mode: 0xa0 }).quadIoRead(0x100, '1234', { continuous: true, mode: 0xa0 });
    b.frame([host('ff'.repeat(16), 4)]).continuousReadReset(16);
    const transactions = await expectQuiet(null, erased(b, 0x1000));
    expect(transactions[4]).toMatchObject({ opcode: 0xeb, continuous: true, address: 0x100, data: '1234' });
  });

  it('flashrom: probes meant for other chips', async () => {
    const device = { ef4018: '17', ef4014: '13' }[id] ?? '16';
    const b = board().jedecId(id).jedecId(`${id}ff`).command(0x15, { read: 'ffff' });
    b.manufacturerId(id.slice(0, 2) + device)
      .deviceId(device + device)
      .command(0x83, { address: 0, read: 'ffffff' });
    await expectQuiet(null, b.readStatus('0000').read(0, '1234'));
  });

  it('a driver that waits and never polls', async () => {
    const b = board()
      .jedecId(id)
      .read(0, '1234')
      .writeEnable()
      .erase(0)
      .wait(60 * ms);
    b.writeEnable()
      .program(0, '5678')
      .wait(ms)
      .writeEnable()
      .program(2, '0000')
      .wait(ms)
      .read(4, 'ffff')
      .read(0, '56780000');
    await expectQuiet(
      null,
      b
        .writeEnable()
        .writeStatus('0002')
        .wait(15 * ms)
        .quadIoRead(0, '5678')
        .powerDown(),
    );
  });

  it('littlefs: commits appended to one block, each read back', async () => {
    const b = erased(board().jedecId(id).read(0x2000, '0100000013ab'), 0x2000);
    b.repeat(3, (b, n) =>
      programmed(b.read(0x2000 + 4 * n, 'ffffffff'), 0x2000 + 4 * n, 'a5c3ffff').read(0x2000 + 4 * n, 'a5c3ffff'),
    );
    await expectQuiet(null, b);
  });

  it('a boot ROM that resets the chip blind, in QPI and then in SPI', async () => {
    const b = board().jedecId(id).continuousReadReset().command(0xff, { qpi: true }).reset({ qpi: true });
    await expectQuiet(null, wasReset(b.command(0x05, { qpi: true, read: 'ff' })).jedecId(id));
  });
});

describe('odd but legal traffic', () => {
  clean('a frame that only sends mode bits', [Q128, TD], (b) =>
    b
      .quadIoRead(0, '12', { mode: 0xa0 })
      .quadIoRead(0, [], { continuous: true, mode: 0, dummyClocks: 0 })
      .readStatus(0),
  );
  clean('unprotecting a chip with every bit of SR1 set', Q128, (b) =>
    b.readStatus(0xfc).writeEnable().writeStatus('00').readStatus(0xff).readStatus(0),
  );
  clean('a part with no 90h', null, (b) => b.jedecId('20ba17').manufacturerId('ffff'));
  clean('a part whose D8h erases 256 KiB', null, (b) =>
    programmed(erased(b.jedecId('010220').read(0x10000, '0000'), 0, { sizeKiB: 64 }), 0x10000, '1234'),
  );

  it('a part with one status register', async () => {
    await expectQuiet(null, bus().jedecId('202014').command(0x35, { extraClocks: 8 }));
  });

  gives(
    'a long poll is not blamed on a program that followed an unfinished erase',
    Q128,
    (b) =>
      b
        .writeEnable()
        .erase(0)
        .wait(5 * ms)
        .writeEnable()
        .program(0, '12')
        .pollUntilReady(4, 10 * ms)
        .read(0, 'ff')
        .writeEnable()
        .program(0, '12')
        .pollUntilReady(1, 4 * ms),
    ['9 read-mismatch warning', '13 timing/tPP error'],
    /only if the chip took the write at #3/,
  );
});

describe('a board that cycles its power', () => {
  clean('wakes the chip', CHIPS, (b) => programmed(powerCycle(b.powerDown()), 0, '12'));
  clean('drops volatile bits and the lock-down', [Q128, DV], (b) =>
    statusWritten(statusRead(powerCycle(b.volatileWriteEnable().writeStatus('1c03')), 0, 0), 0, 2),
  );
  clean('leaves QPI', Q128, (b) => powerCycle(statusRead(b, 0, 2).enterQpi()).writeEnable({ qpi: false }));
  clean('leaves continuous read', Q128, (b) => powerCycle(b.quadIoRead(0, '12', { mode: 0xa0 })).writeEnable());
  clean('ends burst wrap', Q128, (b) => powerCycle(b.setBurstWrap(0)).read(0, '0102').quadIoRead(7, '0809'));
  clean('cuts an erase short', Q128, (b) => powerCycle(b.writeEnable().erase(0).readStatus(3)).read(0, '1234'));
  clean('unseen, and the chip answers without ABh', Q128, (b) =>
    wasReset(b.powerDown().wait(ms)).readStatus(0).jedecId(),
  );

  it('unseen, and the chip takes a write that its old bits forbade', async () => {
    const b = statusRead(board().read(0, '1234'), 0x1c, 0)
      .wait(ms)
      .writeEnable()
      .erase(0)
      .pollUntilReady()
      .read(0, 'ffff');
    expect((await expectQuiet(Q64, b))[4].ignored).toBe(false);
  });
});
