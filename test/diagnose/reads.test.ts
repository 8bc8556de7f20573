import { describe, expect, it } from 'vitest';
import { run } from '../support/run.js';
import { bus } from '../support/waveform/index.js';
import { blank, board, content, diagnose, healthy, ms, shows, WIRED } from './support.js';

describe('quad reads without QE', () => {
  const known = () => board().jedecId();
  const plain = (b) => b.read(0x40, content(0x40, 16));
  const floats = (b, address = 0x40) => b.quadOutputRead(address, blank(16));
  const setQe = (b) => b.writeEnable().writeStatus(0x02, { register: 2 }).pollUntilReady(1, ms);
  const RULE = 'protocol/quad-disabled';

  shows(
    'after a plain read',
    floats(plain(floats(plain(known()))), 0x800),
    `${RULE} #2 ×2`,
    /#1 read other data/,
    /^Set QE/,
  );
  shows('before a plain read', plain(floats(known())), `${RULE} #1 ×1`, /#2 reads other data/);
  shows('on an unknown chip', plain(board()).quadIoRead(0x40, blank(16)), `${RULE} #1 ×1`);
  shows('with IO0 resting low', plain(known()).quadOutputRead(0x40, 'ee'.repeat(16)), `${RULE} #2 ×1`);
  shows('that work once QE is set', setQe(floats(known())).quadOutputRead(0x40, content(0x40, 16)), `${RULE} #1 ×1`);
  shows('before QE is read', floats(known()).readStatus(0x00, { register: 2 }), `${RULE} #1 ×1`, /reads QE as 0/);
  shows(
    'at the levels of the idle bus',
    known().repeat(2, (b, n) => b.quadOutputRead(16 * n, 'ee'.repeat(16))),
    `${RULE} #1 ×2`,
    /idle level/,
  );
  shows(
    'of data that was written and read back',
    floats(plain(known().writeEnable().program(0x40, content(0x40, 16)).pollUntilReady())),
    `${RULE} #6 ×1`,
    /a plain read gave other data/,
  );
  it.each([
    [[RULE], floats(plain(known()))],
    [[RULE], plain(floats(known()))],
    [[], floats(plain(known()), 0x800)],
    [[], plain(known()).quadOutputRead(0x40, content(0x40, 16))],
    [[], floats(plain(known()).writeEnable().erase(0).pollUntilReady())],
  ])('shows on IO1 alone as %j, with no IO2 or IO3 (%#)', async (expected, traffic) => {
    const { check } = await run(traffic.draw().drop('IO2', 'IO3').sample(200e6));
    expect(check.causes.map(({ rule }) => rule)).toEqual(expected);
  });
  it('is only noted where the flash may be blank', async () => {
    const { check } = await diagnose(floats(floats(plain(known()), 0x800), 0x900));
    expect(check.findings).toMatchObject([{ rule: RULE, severity: 'info', index: 2 }]);
  });
  healthy('where they agree', plain(known()).quadOutputRead(0x40, content(0x40, 16)));
  healthy('for erased flash', floats(floats(plain(known()), 0x800), 0x900).read(0x800, blank(16)));
  shows(
    'is ruled out by a quad read that worked',
    floats(plain(known()).quadOutputRead(0x80, content(0x80, 16))),
    'protocol/read-mismatch #3 ×1',
  );
  shows(
    'is ruled out by QE read as 1',
    floats(plain(known().readStatus(2, { register: 2 }))),
    'protocol/read-mismatch #3 ×1',
  );

  it('keeps what they seemed to read out of the image', async () => {
    const { memory } = await diagnose(floats(plain(floats(known())), 0x800));
    expect(memory.ranges('before')).toEqual([{ start: 0x40, end: 0x50, how: 'read' }]);
    expect([...memory.bytes('after', 0x40, 0x50)]).toEqual(content(0x40, 16));
  });

  it('takes back the mismatch of the plain read, which was right', async () => {
    const { transactions } = await diagnose(plain(floats(known())));
    expect(transactions.map(({ ignored, findings }) => [ignored, findings.length])).toEqual([
      [false, 0],
      [true, 1],
      [false, 0],
    ]);
  });

  it('needs no second read in a simulation, which shows the lanes undriven', async () => {
    const { check } = await run(
      plain(bus({ idle: 'zzzz' }).jedecId()).quadOutputRead(0x800, [], { extraClocks: 32 }),
      WIRED,
    );
    expect(check.causes).toMatchObject([{ rule: RULE, index: 2 }]);
  });
});

it('sends nobody to check the dummy clocks of a read that has none', async () => {
  const fix = async (read) => (await diagnose(board().jedecId().read(0, 'a5')[read](0, 'a4'))).first.fix;
  expect(await fix('read')).toBe('Check the clock rate and the signals');
  expect(await fix('fastRead')).toMatch(/dummy clocks/);
});

describe('address width', () => {
  const RULE = 'protocol/address-width';
  const large = () => board().jedecId('ef4019');
  const wide = () =>
    large()
      .command(0xb7)
      .read(0x1234560, content(0x60, 32), { addressBytes: 4 })
      .wait(20 * ms);
  /** The chip takes the host's first data byte, zeros, for the end of the address, and drives nothing meanwhile. */
  const narrowRead = (b, address, length, read = 'read') =>
    b[read](address, [0xff, ...content(address << 8, length - 1)]);
  const wideRead = (b, address, length) => b.read(address, content(address, length), { addressBytes: 4 });

  shows(
    'a boot ROM reads pages',
    wide().repeat(3, (b, n) => narrowRead(b, 256 * n, 256)),
    `${RULE} #3 ×3`,
    /#5 asks for 256 bytes from 000200h.* gets 255 from 00020000h/,
    /E9h/,
  );
  shows('it reads one header', narrowRead(wide(), 0, 64), `${RULE} #3 ×1`);
  shows(
    'it reads words with Fast Read',
    wide().repeat(4, (b, n) => narrowRead(b, 0x1000 + 4 * n, 4, 'fastRead')),
    `${RULE} #3 ×4`,
  );
  shows('it erases', wide().writeEnable().erase(0x1000), `${RULE} #4 ×1`, /has 3, so the chip discarded it/);
  shows(
    'the chip was reset and the host was not',
    wide()
      .reset()
      .wait(ms)
      .repeat(3, (b, n) => b.read(0x1000 + n, content(0x1000 + n, 257))),
    `${RULE} #5 ×3`,
    /takes 3 address bytes since Reset/,
    /B7h/,
  );
  shows(
    'the mode was set before the capture',
    large().repeat(3, (b, n) => narrowRead(b, 64 * n, 64)),
    `${RULE} #1 ×3`,
    /first byte is FFh/,
  );
  shows(
    'the mode was set before a capture with no ID',
    board().repeat(4, (b, n) => narrowRead(b, 64 * n, 64)),
    `${RULE} #0 ×4`,
  );
  healthy(
    'where three records of an unknown chip begin with FFh',
    board().repeat(3, (b, n) => narrowRead(b, 64 * n, 64)),
  );
  healthy(
    'where the host knows the mode',
    wide().repeat(3, (b, n) => wideRead(b, 256 * n, 256)),
  );
  healthy(
    'where a command that we lack may have left it',
    board()
      .jedecId('ef7019')
      .command(0xb7)
      .command(0x29)
      .repeat(3, (b, n) => b.read(256 * n, content(256 * n, 256))),
  );
  shows(
    'the driver is set up for a larger part',
    board()
      .jedecId()
      .repeat(3, (b, n) => b.read(0x10 + n, content(0x10 + n, 257))),
    `${RULE} #1 ×3`,
    /sends 4/,
    /three address bytes/,
  );
  healthy(
    'for records of odd lengths',
    large()
      .command(0xb7)
      .repeat(4, (b, n) => wideRead(b, 0x3000 * n, 63)),
  );
  healthy(
    'for records with a check byte',
    large().repeat(4, (b, n) => b.read(64 * n, content(64 * n, 33))),
  );
  it('is our own mistake where both sides were in four-byte mode from the start', async () => {
    const { causes, check } = await diagnose(large().repeat(3, (b, n) => wideRead(b, 256 * n, 256)));
    expect(causes).toEqual([]);
    expect(check.findings).toMatchObject([
      { rule: 'capture/assumed', message: expect.stringContaining('--start 4-byte') },
    ]);
  });
  it('is ruled out by a chip that goes busy after the erase', async () => {
    const { rules } = await diagnose(wide().writeEnable().erase(0x1000).pollUntilReady());
    expect(rules).not.toContain(RULE);
  });
  healthy(
    'where its DMA moves 255 bytes at a time',
    wide().repeat(3, (b, n) => wideRead(b, 255 * n, 255)),
  );
  healthy(
    'where it leaves the mode first',
    wide()
      .command(0xe9)
      .repeat(3, (b, n) => b.read(256 * n, content(256 * n, 256))),
  );
  healthy(
    'where records on a small chip begin with FFh',
    board()
      .jedecId()
      .repeat(9, (b, n) => narrowRead(b, 64 * n, 64)),
  );
});

describe('dummy clocks', () => {
  const RULE = 'protocol/dummy-clocks';
  const known = (id?: string) => board().jedecId(id).readStatus(0x02, { register: 2 });
  /** Reads of 32 bytes in sequence, each longer by the host's error, while the chip keeps to its own count. */
  const reads = (b, read, byteClocks, slips) =>
    b.repeat(slips.length, (_, n) => {
      const clocks = 32 * byteClocks + slips[n];
      b[read](32 * n, content(32 * n, Math.floor(clocks / byteClocks)), { extraClocks: clocks % byteClocks });
    });
  const all = (slip: number) => Array(5).fill(slip);

  shows(
    'one too many',
    reads(known(), 'quadIoRead', 2, all(1)),
    `${RULE} #2 ×5`,
    /1 clock too long.* first 4 bits/,
    /4 dummy clocks after the 2/,
  );
  shows(
    'one too few',
    reads(known(), 'quadOutputRead', 2, all(-1)),
    `${RULE} #2 ×5`,
    /1 clock too short/,
    /to 8 dummy clocks/,
  );
  shows('on one lane', reads(known(), 'fastRead', 8, [1, 1]), `${RULE} #2 ×2`, /1 clock too long/);
  shows('on two lanes', reads(known(), 'dualOutputRead', 4, all(-1)), `${RULE} #2 ×5`, /too short/);
  shows('two too many, a whole byte', reads(known(), 'quadIoRead', 2, all(2)), `${RULE} #2 ×5`, /2 clocks too long/);
  shows('four too few, two bytes', reads(known(), 'quadIoRead', 2, all(-4)), `${RULE} #2 ×5`, /4 clocks too short/);
  shows('no dummy byte at all', reads(known(), 'fastRead', 8, all(-8)), `${RULE} #2 ×5`, /8 clocks too short/);
  shows('on an unknown chip', reads(known('c86018'), 'quadIoRead', 2, all(1)), `${RULE} #2 ×5`, /1 clock too long/);
  healthy('with the right count', reads(known(), 'quadIoRead', 2, all(0)));
  healthy('where the host cuts reads short anywhere', reads(known(), 'quadIoRead', 2, [1, 1, 0, 1, 1, 1, 1, 1]));
  healthy('for one odd read', reads(known(), 'quadIoRead', 2, [1]));
  healthy('where every read overruns', reads(reads(known(), 'read', 8, [1]), 'fastRead', 8, all(1)));
  healthy(
    'with --dummy',
    known().repeat(5, (b, n) => b.quadIoRead(32 * n, content(32 * n, 32), { dummyClocks: 5 })),
    { dummy: 'eb=5' },
  );
});
