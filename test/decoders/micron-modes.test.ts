import { describe, expect, it } from 'vitest';
import { expectExact } from '../support/exact.js';
import { run } from '../support/run.js';
import { bus, chip, clocks, host } from '../support/waveform/index.js';

const DATA = '5ac3179e';
const quad = { qpi: true };
const n25q = (options = {}) => bus(options).jedecId('20ba18100000');
const mt25q = () => bus().jedecId('20ba20');
const write = (traffic, opcode, bytes, options = {}) =>
  traffic.writeEnable(options).command(opcode, { write: bytes, ...options });
const last = ({ transactions }, count) => transactions.slice(-count);

describe('the dummy clocks', () => {
  const reads = (traffic, gap) =>
    traffic
      .fastRead(0x1230, DATA, { dummyClocks: gap })
      .quadOutputRead(0x4560, DATA, { dummyClocks: gap })
      .quadIoRead(0x7890, DATA, { dummyClocks: gap - 2 });

  it('follow a write of the volatile register', () => expectExact(reads(write(n25q(), 0x81, 0x5b), 5)));

  it('follow a read of it', () => expectExact(reads(n25q().command(0x85, { read: 0xcb }), 12)));

  it.each([0x0b, 0xfb])('are each command’s own for %d', async (byte) => {
    const traffic = write(write(n25q(), 0x81, 0x5b), 0x81, byte);
    await expectExact(traffic.fastRead(0, DATA).quadIoRead(0, DATA, { dummyClocks: 8 }));
  });

  it('come from the nonvolatile register at a reset, and no sooner', async () => {
    const traffic = write(n25q(), 0xb1, 'ff6f').pollUntilReady().fastRead(0, DATA).reset();
    await expectExact(reads(traffic, 6));
  });

  it('follow a read of the nonvolatile register, unless either register was written first', async () => {
    const readBack = (traffic) => traffic.command(0xb5, { read: 'ff6f' });
    await expectExact(reads(readBack(n25q()), 6));
    await expectExact(reads(readBack(write(n25q(), 0x81, 0x5b)), 5));
    await expectExact(readBack(write(n25q(), 0xb1, 'ff6f').pollUntilReady()).fastRead(0, DATA));
  });

  it('leave SFDP and the word read alone', async () => {
    const traffic = write(mt25q(), 0x81, 0x5b).readSfdp(0, '53464450');
    await expectExact(traffic.wordRead(0x10, DATA, { mode: undefined, dummyClocks: 4 }));
  });
});

describe('the wrap', () => {
  it('holds for every read', async () => {
    const traffic = () => write(n25q().read(0x20, DATA), 0x81, 0xf8);
    await expectExact(traffic().read(0x2e, `0000${DATA}`));
    await expectExact(traffic().read(0x2e, '000000000000'), {}, ['protocol/read-mismatch']);
  });
});

describe('the address', () => {
  it('takes its top from the extended address register', async () => {
    const traffic = write(mt25q().command(0x13, { address: 0x2000010, addressBytes: 4, read: DATA }), 0xc5, 2);
    await expectExact(traffic.read(0x10, '00000000'), {}, ['protocol/read-mismatch']);
  });

  it.each([
    ['20bb19', 0x1000000],
    ['20ba20', 0x3000000],
  ])('of %s is in the highest segment after a reset, if the nonvolatile register says so', async (id, top) => {
    const traffic = write(bus().jedecId(id), 0xb1, 'fdff').pollUntilReady().reset().read(0, DATA);
    const other = (address) => ({ address, addressBytes: 4, read: '00112233' });
    expect((await run(traffic.command(0x13, other(0)))).rules).toEqual([]);
    expect((await run(traffic.command(0x13, other(top)))).rules).toEqual(['protocol/read-mismatch']);
  });

  it('has four bytes after a reset, if the nonvolatile register says so', async () => {
    await expectExact(mt25q().command(0xb5, { read: 'feff' }).reset().read(0x2345670, DATA, { addressBytes: 4 }));
  });
});

describe('the quad protocol', () => {
  const session = (traffic) =>
    traffic
      .command(0x0b, { address: 0x1230, dummyClocks: 10, read: DATA, ...quad })
      .command(0x6b, { address: 0x1230, dummyClocks: 10, read: DATA, ...quad })
      .command(0xeb, { address: 0x1230, mode: 0xff, dummyClocks: 8, read: DATA, ...quad });

  it('runs from one write of the enhanced register to the next', async () => {
    const traffic = session(write(n25q(), 0x61, 0x5f)).command(0x5a, {
      address: 0,
      dummyClocks: 10,
      read: '5346',
      ...quad,
    });
    await expectExact(write(traffic, 0x61, 0xdf, quad).read(0x1230, DATA));
  });

  it('runs from 35h to F5h', () => expectExact(session(mt25q().command(0x35)).command(0xf5, quad).read(0x1230, DATA)));

  it('wins over the dual protocol', () => expectExact(session(write(n25q(), 0x61, 0x1f))));

  it('begins at a reset, if the nonvolatile register says so', async () => {
    await expectExact(session(write(n25q(), 0xb1, 'f7ff').pollUntilReady().reset()));
  });

  it('is followed when the driver reads only the maker’s byte of the ID', async () => {
    await expectExact(session(write(bus().jedecId('20'), 0x61, 0x4f)));
  });

  it('ends with the rescue sequence, which is no fault', async () => {
    const traffic = mt25q()
      .command(0x35)
      .command(0x70, { read: 0x80, ...quad });
    for (const count of [7, 9, 13, 17, 25, 33, 8]) traffic.frame([host('ff'.repeat(17), 4, { clocks: count })]);
    await expectExact(traffic.read(0x1230, DATA));
  });
});

describe('the dual protocol', () => {
  const dual = (traffic, sent, gap = 0, answer = '') =>
    traffic.frame([host(sent, 2), clocks(gap), chip(answer, 2)].filter((phase) => phase.clocks > 0));

  it('carries every phase on two lanes, until the enhanced register ends it', async () => {
    const traffic = write(n25q(), 0x61, 0x9f);
    dual(dual(traffic, 'af', 0, '20ba18'), '0b001230', 8, DATA);
    dual(dual(dual(traffic, '06'), '02004560c0de'), '70', 0, '80');
    dual(dual(traffic, '06'), '61df').read(0x4560, 'c0de');
    const result = await run(traffic);
    expect(last(result, 8)).toMatchObject([
      { opcode: 0xaf, lanes: '2-2-2', data: '20ba18' },
      { opcode: 0x0b, lanes: '2-2-2', address: 0x1230, dummy_clocks: 8, data: DATA },
      { opcode: 0x06, lanes: '2-2-2' },
      { opcode: 0x02, lanes: '2-2-2', address: 0x4560, data: 'c0de' },
      { opcode: 0x70, lanes: '2-2-2', data: '80' },
      { opcode: 0x06, lanes: '2-2-2' },
      { opcode: 0x61, lanes: '2-2-2', data: 'df' },
      { opcode: 0x03, lanes: '1-1-1', data: 'c0de' },
    ]);
    expect(result.rules).toEqual([]);
  });

  it('has no quad reads', async () => {
    const { rules } = await run(dual(write(n25q(), 0x61, 0x9f), 'eb001230', 16));
    expect(rules).toEqual(['protocol/unsupported']);
  });

  it('does not begin if the chip missed the write', async () => {
    await expectExact(n25q().command(0x61, { write: 0x9f }).jedecId('20ba18').read(0x1230, DATA));
  });
});

describe('the DTR protocol', () => {
  const both = { doubleRate: true };

  it('carries the opcode on both edges too', async () => {
    const traffic = write(mt25q(), 0x61, 0xdf);
    traffic.frame([host('70', 1, both), chip('80', 1, both)]);
    traffic.frame([host('0b001230', 1, both), clocks(6), chip(DATA, 1, both)]);
    traffic.frame([host('06', 1, both)]).frame([host('615f', 1, both)]);
    traffic.frame([host('0b001230', 4, both), clocks(8), chip(DATA, 4, both)]);
    traffic
      .frame([host('06', 4, both)])
      .frame([host('61ff', 4, both)])
      .read(0x1230, DATA);
    const result = await run(traffic);
    expect(last(result, 8)).toMatchObject([
      { opcode: 0x70, lanes: '1D-1D-1D', data: '80' },
      { opcode: 0x0b, lanes: '1D-1D-1D', address: 0x1230, data: DATA },
      { opcode: 0x06 },
      { opcode: 0x61, data: '5f' },
      { opcode: 0x0b, lanes: '4D-4D-4D', address: 0x1230, data: DATA },
      { opcode: 0x06, lanes: '4D-4D-4D' },
      { opcode: 0x61, data: 'ff' },
      { opcode: 0x03, lanes: '1-1-1', data: DATA },
    ]);
    expect(result.rules).toEqual([]);
  });

  it('is not on an N25Q, where that bit is reserved', () => expectExact(write(n25q(), 0x61, 0xdf).read(0x1230, DATA)));
});

describe('XIP', () => {
  /** A read whose first dummy clock carries the confirmation bit. */
  const read = (traffic, opcode, address, bit, dataLanes) =>
    traffic.frame([host(opcode + address), host(bit << 7, 1, { clocks: 1 }), clocks(7), chip(DATA, dataLanes)]);

  it.each([
    ['0b', 1],
    ['3b', 2],
    ['6b', 4],
  ])('on %sh lasts while the first dummy clock carries 0', async (opcode, dataLanes) => {
    const traffic = read(write(n25q(), 0x81, 0xf3), opcode, '001230', 0, dataLanes);
    read(read(traffic, '', '054560', 0, dataLanes), '', '037890', 1, dataLanes);
    // Leaving XIP sets the bit that disables it.
    read(traffic, opcode, '001230', 0, dataLanes).command(0x85, { read: 0xfb });
    const result = await run(traffic);
    expect(last(result, 5)).toMatchObject([
      { continuous: false, address: 0x1230, dummy_clocks: 8, data: DATA },
      { continuous: true, address: 0x54560, data: DATA },
      { continuous: true, address: 0x37890, data: DATA },
      { continuous: false, address: 0x1230, data: DATA },
      { continuous: false, opcode: 0x85 },
    ]);
    expect(result.rules).toEqual([]);
  });

  it('on EBh goes by IO0 alone', async () => {
    const traffic = write(n25q(), 0x81, 0xf3).quadIoRead(0x1230, DATA, { mode: 0xef, dummyClocks: 8 });
    await expectExact(traffic.quadIoRead(0x4560, DATA, { continuous: true, mode: 0x10, dummyClocks: 8 }).readStatus(0));
  });

  it('is not entered by the dummy byte of 00h that most drivers send', async () => {
    const result = await run(read(read(n25q(), '0b', '001230', 0, 1), '0b', '004560', 0, 1).readStatus(0));
    expect(last(result, 2)).toMatchObject([{ continuous: false, address: 0x4560 }, { opcode: 0x05 }]);
    expect(result.rules).toEqual([]);
  });
});
