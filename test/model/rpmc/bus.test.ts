import { createHmac } from 'node:crypto';
import { describe, expect, it } from 'vitest';
import { board, clean, gives, play, R64, us, wasReset } from '../../support/session.js';

const ROOT = Buffer.alloc(32, 0x3c);
const OTHER = Buffer.alloc(32, 0x3d);
const KEY_DATA = Buffer.from('c0ffee01', 'hex');

const sign = (key, ...parts) => createHmac('sha256', key).update(Buffer.concat(parts)).digest();
const send = (b, ...parts) => b.command(0x9b, { write: Buffer.concat(parts).subarray(1) });
const status = (b, read) => b.wait(20 * us).command(0x96, { dummyClocks: 8, read });

function writeRoot(b, key) {
  const header = Buffer.of(0x9b, 0, 2, 0);
  return status(send(b, header, key, sign(key, header).subarray(4)), '80');
}

function update(b, key, { counter = 2, bytes = 32 } = {}) {
  const header = Buffer.of(0x9b, 1, counter, 0);
  return send(b, header, KEY_DATA, sign(sign(key, KEY_DATA), header, KEY_DATA).subarray(0, bytes));
}

describe('RPMC on the bus', () => {
  gives('a root key', R64, (b) => update(writeRoot(b, ROOT), ROOT), '0 rpmc/root-key warning');
  clean('the temporary root key', R64, (b) => writeRoot(b, Buffer.alloc(32, 0xff)));
  gives('another key than was written', R64, (b) => update(writeRoot(b, ROOT), OTHER), [
    '0 rpmc/root-key warning',
    '2 rpmc/signature error',
  ]);
  gives('a message one byte short', R64, (b) => update(b, ROOT, { bytes: 31 }), '0 rpmc/length error', /39 bytes.*40/);
  gives('a fifth counter', R64, (b) => update(b, ROOT, { counter: 4 }), '0 rpmc/rejected warning');
  gives(
    'a failure in the status',
    R64,
    (b) => status(update(b, ROOT), '02'),
    '1 rpmc/rejected warning',
    /#0.*no root key/,
  );
  clean('success, and the status after a reset', R64, (b) => status(wasReset(status(update(b, ROOT), '80')), '00'));
  clean('a command during an erase', R64, (b) =>
    status(update(b.writeEnable().erase(0).readStatus(3), ROOT), '80').pollUntilReady(),
  );
  clean('a read during a command', R64, (b) => status(update(b, ROOT), '01').read(0, 'ffff'));

  it.each([
    ['right', ROOT, 'verified', []],
    ['wrong', OTHER, 'wrong', ['0 rpmc/signature error']],
    ['absent', undefined, 'unverified', []],
  ])('with the %s --rpmc-key', async (_, rpmcKey, check, expected) => {
    const { transactions, found } = await play(R64, update(board(), ROOT), { rpmcKey });
    expect(transactions[0].details.signature_check).toBe(check);
    expect(found).toEqual(expected);
  });
});
