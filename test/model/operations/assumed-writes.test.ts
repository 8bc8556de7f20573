import { describe } from 'vitest';
import { erased, gives, ms, programmed, Q128 } from '../../support/session.js';

const write = (b) => b.writeEnable().program(0x100, '1234');
const unpolled = (b) => write(b).wait(5 * ms);

describe('after a program that no poll saw run', () => {
  const proviso = /programmed it to 12h.*\. That holds only if the chip took the write at #1, .*\. Check/;
  gives(
    'other bytes are likely wrong',
    Q128,
    (b) => unpolled(b).read(0x100, '5678'),
    '2 read-mismatch warning',
    proviso,
  );
  gives('a busy poll proves it', Q128, (b) => write(b).pollUntilReady().read(0x100, '5678'), '4 read-mismatch error');
  gives('a ready poll does not', Q128, (b) => unpolled(b).readStatus(0).read(0x100, '5678'), '3 read-mismatch warning');
  gives(
    'a read-back does',
    Q128,
    (b) => unpolled(b).read(0x100, '1234').read(0x100, '5678'),
    '3 read-mismatch error',
    /as it has read since/,
  );

  const again = (b) => b.program(0x200, '56');
  gives('WEL is likely 0', Q128, (b) => again(unpolled(b)), '2 no-write-enable warning');
  gives('a poll proves it 0', Q128, (b) => again(unpolled(b).readStatus(0)), '3 no-write-enable error');
  gives('so does 04h', Q128, (b) => again(unpolled(b).writeDisable()), '3 no-write-enable error');
  gives(
    'the write that seemed refused may have run',
    Q128,
    (b) =>
      again(unpolled(b.read(0x200, '7777')))
        .wait(5 * ms)
        .read(0x200, '5677'),
    '3 no-write-enable warning',
  );
});

describe('after an erase that no poll saw run', () => {
  const erase = (b) =>
    b
      .writeEnable()
      .erase(0)
      .wait(500 * ms);
  const rewritten = (b, read) => programmed(b, 0x100, '1234').read(0x100, read);
  gives(
    'zeros too many may be its fault',
    Q128,
    (b) => rewritten(erase(b), '1030'),
    '6 read-mismatch warning',
    /write at #1/,
  );
  gives('ones too many cannot', Q128, (b) => rewritten(erase(b), '1334'), '6 read-mismatch error');
  gives('a second that ran settles it', Q128, (b) => rewritten(erased(erase(b), 0), '1030'), '10 read-mismatch error');

  const eraseInSuspend = (b) =>
    b
      .suspend()
      .wait(0.1 * ms)
      .writeEnable()
      .erase(0x2000);
  gives('a suspend is likely', Q128, (b) => eraseInSuspend(b.writeEnable().erase(0)), '4 suspended warning');
  gives(
    'a busy poll proves it',
    Q128,
    (b) => eraseInSuspend(b.writeEnable().erase(0).readStatus(3)),
    '5 suspended error',
  );
});

describe('after a status write that no poll saw run', () => {
  const clearsQe = (b) => b.writeEnable().writeStatus([0, 0]);
  const cleared = (b) => clearsQe(b).wait(20 * ms);
  const quadRead = (b) => b.command(0x6b, { address: 0, dummyClocks: 8, extraClocks: 8 });
  gives('QE is likely as it left it', Q128, (b) => quadRead(cleared(b)), '2 quad-disabled warning');
  gives('a busy poll proves it', Q128, (b) => quadRead(clearsQe(b).pollUntilReady()), '4 quad-disabled error');
  gives(
    'so does a read of QE',
    Q128,
    (b) => quadRead(cleared(b).readStatus(0, { register: 2 })),
    '3 quad-disabled error',
  );
  gives('a read of other bits does not', Q128, (b) => quadRead(cleared(b).readStatus(0)), '3 quad-disabled warning');
  gives(
    'QE that was 0 before is 0',
    Q128,
    (b) => quadRead(cleared(b.readStatus(0, { register: 2 }))),
    '3 quad-disabled error',
  );

  const protectsAll = (b) => b.readStatus(0, { register: 3 }).writeEnable().writeStatus([0x1c, 0]);
  gives('protection is likely', Q128, (b) => write(protectsAll(b).wait(20 * ms)), '4 protected warning');
  gives(
    'a busy poll proves that',
    Q128,
    (b) => write(protectsAll(b).pollUntilReady(1, 1000, 0x1c)),
    '6 protected error',
  );
});
