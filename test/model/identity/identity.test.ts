import { describe, expect, it } from 'vitest';
import { board, clean, DL, DV, gives, play, Q64, Q128, R64, statusRead, TD } from '../../support/session.js';
import { bus } from '../../support/waveform/index.js';

const J64 = 'W25Q64JV';
const J128 = 'W25Q128JV';
const ef4017 = (b = board()) => b.jedecId('ef4017');
const candidates = async (b, options = {}) => (await play(null, b, options)).info.chip.candidates.toSorted();

describe('candidates', () => {
  // The MX25L6433F has EBh and ignores it while QE is 0. The MX25L6405D, with the same ID, has no EBh.
  it('stay after a quad read that floats for want of QE', async () => {
    const b = bus({ idle: 'zzzz' }).jedecId('c22017').readStatus(0).quadIoRead(0, [], { extraClocks: 8 });
    const { info, found } = await play(null, b);
    expect([info.chip.candidates.toSorted(), found]).toEqual([['MX25L6405D', 'MX25L6433F'], ['2 quad-disabled error']]);
  });

  it.each([
    ['EF4018', [Q128, J128], (b) => b.jedecId('ef4018')],
    ['684017', [TD], (b) => b.jedecId('684017')],
    ['EF4014', [DL, DV], (b) => b.jedecId('ef4014')],
    ['EF4017', [Q64, J64, R64], ef4017],
    ['90h', [Q128, J128, 'W25Q128JV-DTR'], (b) => b.manufacturerId('ef17')],
    ['a part with no decoder', [], (b) => b.jedecId('c22014')],
    ['EF6018 in QPI', [Q128], (b) => b.enterQpi().readStatus(0).jedecId()],
    ['EF6018 in SPI, which is a 1.8 V part', [], (b) => b.jedecId('ef6018')],
    ['EF4017 and QE = 1', [Q64, J64, R64], (b) => statusRead(ef4017(b), 0, 2)],
    ['EF4017 and QE = 0', [Q64], (b) => statusRead(ef4017(b), 0, 0)],
    ['EF4017 and QPI', [Q64], (b) => ef4017(b).enterQpi().fastRead(0, '1234')],
    [
      'EF4017 and continuous read',
      [Q64, J64],
      (b) => ef4017(b).quadIoRead(0, '12', { mode: 0xa0 }).quadIoRead(1, '34', { continuous: true }),
    ],
    ['EF4017 and an answer to E7h', [Q64], (b) => ef4017(b).wordRead(0, '1234')],
    ['EF4017 and an answer to 15h', [J64, R64], (b) => ef4017(b).readStatus(0x60, { register: 3 })],
    ['EF4017 and an answer to 96h', [R64], (b) => ef4017(b).command(0x96, { dummyClocks: 8, read: '80' })],
  ])('after %s are %j', async (_, expected, draw) => {
    expect(await candidates(draw(board()))).toEqual(expected);
  });

  it('follow the supply', async () => {
    expect(await candidates(board().jedecId('ef4014'), { vcc: 2.5 })).toEqual([DL]);
  });

  it('lose the chip that would have answered', async () => {
    const b = ef4017(bus()).command(0x15, { extraClocks: 8 });
    expect((await play(null, b)).found).toEqual(['1 unsupported warning']);
    expect(await candidates(b)).toEqual([Q64]);
  });
});

describe('a finding must hold for every candidate', () => {
  const shortWrite = (b) => statusRead(b, 0, 2).writeEnable().writeStatus('00').pollUntilReady().quadIoRead(0, 'ffff');
  clean('a one-byte 01h on EF4017', null, (b) => shortWrite(ef4017(b)));
  gives('a one-byte 01h on EF4014', null, (b) => shortWrite(b.jedecId('ef4014')), [
    '4 status-cleared warning',
    '7 quad-disabled error',
  ]);
  clean('commands that only one has', null, (b) => ef4017(b).writeEnable().globalUnlock().octalWordRead(0, 'ffff'));
  gives(
    'a command that neither has',
    null,
    (b) => ef4017(b).command(0xb7),
    '1 unsupported warning',
    /W25Q64FV\/W25R64JV/,
  );
  clean('BP bits that WPS may override', null, (b) => statusRead(ef4017(b), 0x1c, 2).writeEnable().erase(0));
  gives('no WEL', null, (b) => ef4017(b).readStatus(0).erase(0), '2 no-write-enable error');
  clean('what only some parts do, on an unknown chip', null, (b) =>
    statusRead(b.jedecId('c84019'), 0x1c, 0).quadIoRead(0, 'ffff').writeEnable().erase(0),
  );
});

describe('wrong-id, no-response and unsupported', () => {
  gives('an ID that is not the named chip’s', Q128, ef4017, '0 wrong-id warning', /--chip/);
  clean('the named chip’s ID', [Q64, R64], ef4017);
  gives('an ID that changes', null, (b) => ef4017(b).jedecId('ef4016'), '1 wrong-id warning');
  gives('an ID of all ones', [Q128, null], (b) => b.jedecId('ffffff'), '0 no-response warning');
  gives('an ID of all zeros', Q128, (b) => b.jedecId('000000'), '0 no-response warning');
  gives('a status of all ones', Q128, (b) => b.readStatus(0xff), '0 no-response warning');
  clean('a status of zero, and erased bytes', Q128, (b) => b.readStatus(0).read(0, 'ffff'));
  gives(
    'an answer to a command that the chip lacks',
    DV,
    (b) => b.wordRead(0, '1234'),
    '0 unsupported warning',
    /another part/,
  );

  it('is an error where a simulation shows the line undriven', async () => {
    expect((await play(Q128, bus().command(0x9f, { extraClocks: 24 }))).found).toEqual(['0 no-response error']);
  });
});
