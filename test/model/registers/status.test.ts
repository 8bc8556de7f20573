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
  Q64,
  Q128,
  R64,
  statusRead,
  statusWritten,
  TD,
  us,
  wasReset,
} from '../../support/session.js';

const sr2 = (b, value) => b.readStatus(value, { register: 2 });
const volatile = (b, bytes, options = {}) => b.volatileWriteEnable().writeStatus(bytes, options);

describe('a one-byte 01h', () => {
  const short = (b, before) => sr2(b, before).writeEnable().writeStatus('00').pollUntilReady();
  gives(
    'clears QE and CMP',
    [Q64, DV],
    (b) => sr2(short(b, 0x42), 0),
    '2 status-cleared warning',
    /QE and CMP.*#0 read.*both registers/,
  );
  gives('clears QE when volatile too', [Q64, DV], (b) => volatile(sr2(b, 2), '00'), '2 status-cleared warning');
  clean('keeps them', [Q128, R64, TD], (b) => sr2(short(b, 0x42), 0x42));
  clean('has nothing to clear', [Q64, DV], (b) => short(b, 0));
  clean('is harmless with a second byte', [Q64, DV], (b) => sr2(statusWritten(sr2(b, 2), 0, 2), 2));
  clean('is not judged where SR2 was never seen', Q64, (b) => b.writeEnable().writeStatus('00').pollUntilReady());
});

describe('status-mismatch', () => {
  gives(
    'a write that did not take',
    CHIPS,
    (b) => sr2(statusWritten(b, 0, 0x42), 0x02),
    '4 status-mismatch warning',
    /^CMP reads 0, but #1 wrote/,
  );
  clean('a write that took', CHIPS, (b) => sr2(statusWritten(b, 0, 0x42), 0x42));
  gives(
    'a bit that changes by itself, once',
    Q128,
    (b) => b.readStatus(0).readStatus(4).readStatus(4),
    '1 status-mismatch warning',
    /#0 read/,
  );
  gives(
    'a write that is read back after a fixed wait',
    Q128,
    (b) =>
      sr2(
        b
          .writeEnable()
          .writeStatus('0002')
          .wait(16 * ms),
        0,
      ),
    '2 status-mismatch warning',
  );
  clean('old bits during the write', Q128, (b) =>
    sr2(b.writeEnable().writeStatus('0402').readStatus(3), 0).readStatus(4),
  );
  clean('reserved bits', Q128, (b) => sr2(sr2(b, 0), 0x04));
  gives('WEL that 06h did not set', Q128, (b) => b.writeEnable().readStatus(0), '1 status-mismatch warning', /#0/);
  gives(
    'a write that the chip never began',
    Q128,
    (b) => b.writeEnable().erase(0).readStatus(2).read(0, '1234'),
    '2 status-mismatch warning',
    /Erase at #1/,
  );
  clean('WEL that clears before BUSY', DV, (b) => b.writeEnable().erase(0).readStatus(3).readStatus(1).readStatus(0));
  gives(
    'a chip that takes a malformed write',
    Q128,
    (b) => erased(b, 0).writeEnable().program(0, '12', { extraClocks: 1 }).pollUntilReady().read(0, '12'),
    ['5 partial-byte error', '6 status-mismatch warning'],
  );
  clean('a write with no enable in sight', Q128, (b) => b.writeStatus('1c00').readStatus(0));
});

describe('bits that a write cannot change', () => {
  clean('LB1 stays 1', CHIPS, (b) => sr2(statusWritten(sr2(b, 0x0a), 0, 0x02), 0x0a));
  gives(
    'LB1 cannot read 0 again',
    Q128,
    (b) => sr2(statusWritten(statusWritten(b, 0, 0x08), 0, 0), 0),
    '8 status-mismatch warning',
  );
  clean('QE stays 1 in QPI', [Q64, Q128], (b) => sr2(statusWritten(sr2(b, 2).enterQpi(), 0, 0), 2));
  clean('QE stays 1', R64, (b) => sr2(statusWritten(b, 0, 0), 2));
});

describe('a reset', () => {
  const changed = (b) => volatile(statusWritten(b, 0x04, 2), '0802');
  clean('restores the non-volatile bits', CHIPS, (b) => wasReset(changed(b).readStatus(0x08)).readStatus(0x04));
  gives(
    'does not keep the volatile ones',
    CHIPS,
    (b) => wasReset(changed(b)).readStatus(0x08),
    '8 status-mismatch warning',
    /reset at #7/,
  );
  gives(
    'takes a volatile QE away',
    Q128,
    (b) => wasReset(volatile(statusWritten(b, 0, 0), '0002')).quadIoRead(0, 'ffff'),
    '8 quad-disabled error',
    /reset at #7/,
  );
  clean('may restore anything, if only live bits were seen', Q128, (b) =>
    wasReset(b.readStatus(0x08)).readStatus(0x04),
  );
  clean('ends a suspend', Q128, (b) => erased(wasReset(statusRead(b, 0, 0x80)), 0));

  it.each([Q128, R64])('by the pin clears WEL on the %s', async (chip) => {
    const b = board()
      .writeEnable()
      .resetPulse(2 * us)
      .wait(40 * us)
      .erase(0);
    const { found } = await play(chip, b, { map: 'reset=RESET' });
    expect(found).toEqual(['1 no-write-enable error']);
  });
});

describe('the lock on the status registers', () => {
  const write = (b) => b.writeEnable().writeStatus('0002');
  const WITH_WP = [Q64, Q128, TD, DV];
  gives(
    'SRP0 with /WP low',
    WITH_WP,
    (b) => write(statusRead(b.wp(0), 0x80, 0)),
    '3 protected error',
    /#0 read.*Raise \/WP/,
  );
  clean('SRP0 with /WP high', WITH_WP, (b) => write(statusRead(b, 0x80, 0)));
  clean('/WP low without SRP0', WITH_WP, (b) => write(statusRead(b.wp(0), 0, 0)));
  clean('/WP low while it is IO2', CHIPS, (b) => write(statusRead(b.wp(0), 0x80, 2)));
  gives('SRP1 or SRL', CHIPS, (b) => write(statusRead(b, 0, 3)), '3 protected error', /power cycle/);
  gives('SRP1, against a volatile write', Q128, (b) => volatile(statusRead(b, 0, 1), '0000'), '3 protected error');
  clean('SRP1 after a reset, which may have ended it', [Q128, R64], (b) => write(wasReset(statusWritten(b, 0, 3))));
});

describe('block locks', () => {
  const WITH_LOCKS = [Q128, R64];
  const byLocks = (b) => wasReset(b).readStatus(0x64, { register: 3 });
  const unlocked = (b, address) => byLocks(b).writeEnable().unlock(address);
  const erase = (b, address, options = {}) => b.writeEnable().erase(address, options);
  gives(
    'cover everything after a reset',
    WITH_LOCKS,
    (b) => erase(byLocks(b), 0x20000),
    '4 protected error',
    /#1.*39h/,
  );
  clean('open by the 64 KiB block', WITH_LOCKS, (b) => erase(unlocked(b, 0x20000), 0x2f000));
  gives('stay on the next block', WITH_LOCKS, (b) => erase(unlocked(b, 0x20000), 0x30000), '6 protected error');
  clean('open by the sector in the bottom block', WITH_LOCKS, (b) => erase(unlocked(b, 0x1000), 0x1fff));
  gives('stay on the next sector there', WITH_LOCKS, (b) => erase(unlocked(b, 0x1000), 0x2000), '6 protected error');
  gives(
    'stay on the next sector in the top block',
    Q128,
    (b) => erase(unlocked(b, 0xff0000), 0xff1000),
    '6 protected error',
  );
  gives(
    'stop a chip erase with one block',
    Q128,
    (b) => byLocks(b).writeEnable().globalUnlock().writeEnable().lock(0x800000).writeEnable().chipErase(),
    '8 protected error',
    /#6/,
  );
  clean('all open with 98h, and outrank the BP bits', WITH_LOCKS, (b) =>
    erase(byLocks(b).readStatus(0x1c).writeEnable().globalUnlock(), 0),
  );
  clean('do nothing with WPS = 0', WITH_LOCKS, (b) => erase(wasReset(b).readStatus(0x60, { register: 3 }), 0));
  clean('are unknown until seen', Q128, (b) => erase(b.readStatus(0x64, { register: 3 }), 0));
  gives(
    'are learnt from 3Dh',
    Q128,
    (b) => erase(b.readStatus(0x64, { register: 3 }).readLock(0, 1), 0),
    '3 protected error',
  );
  gives(
    'that read otherwise are the chip’s word',
    Q128,
    (b) => erase(byLocks(b).readLock(0, 0), 0),
    '3 status-mismatch warning',
  );
  clean('are unknown after a lock that may have lacked WEL', Q128, (b) => erase(unlocked(b, 0).lock(0), 0));
});

describe('the block protect bits', () => {
  gives(
    'stop a program, a larger erase and a chip erase',
    Q64,
    (b) =>
      statusRead(b, 0x44, 0)
        .writeEnable()
        .program(0x7ff000, '12')
        .writeEnable()
        .erase(0x7f0000, { sizeKiB: 64 })
        .writeEnable()
        .chipErase(),
    ['3 protected error', '5 protected error', '7 protected error'],
    /7FF000h-7FFFFFh/,
  );
  clean('are not judged while CMP is unknown', Q64, (b) => b.readStatus(0x1c).writeEnable().erase(0));
  clean('are not judged while WPS is unknown', Q128, (b) => statusRead(b, 0x1c, 0).writeEnable().erase(0));
});
