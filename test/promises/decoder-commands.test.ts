import { describe, expect, it } from 'vitest';
import { board, flags, flagsWith, play, reads, us } from './decoding.js';

// The opcodes are those of 0.1.0/decoders/standalone.mjs.
const DUAL = { addressLanes: 2, dataLanes: 2 };
const QUAD = { addressLanes: 4, dataLanes: 4 };
const DATA = { address: 0x1238, read: 'c35a0f' };
const SEEN = { address: 0x1238, data: 'c35a0f', direction: 'read', ignored: false };
const quadIo = (b, options) => b.command(0x1f, { ...QUAD, mode: 0xff, dummyClocks: 4, ...DATA, ...options });
const inQpi = (b) => b.command(0x2d, { read: 0x80 }).command(0x51);

describe('the layout of a command', () => {
  for (const [opcode, lanes, layout] of [
    [0x03, '1-1-1', {}],
    [0x1a, '1-1-1', { dummyClocks: 5 }],
    [0x1c, '1-1-2', { dataLanes: 2, dummyClocks: 8 }],
    [0x1d, '1-2-2', { ...DUAL, mode: 0xf0 }],
    [0x1e, '1-1-4', { dataLanes: 4, dummyClocks: 8 }],
    [0x1f, '1-4-4', { ...QUAD, mode: 0xf0, dummyClocks: 4 }],
    [0x21, '1-1D-1D', { doubleRate: true, dummyClocks: 6 }],
    [0x22, '1-2D-2D', { ...DUAL, doubleRate: true, mode: 0xf0, dummyClocks: 4 }],
    [0x23, '1-4D-4D', { ...QUAD, doubleRate: true, mode: 0xf0, dummyClocks: 7 }],
    [0x26, '1-1-1', { addressBytes: 4 }],
  ]) {
    const fields = { ...SEEN, opcode, lanes, mode: layout.mode ?? null, dummy_clocks: layout.dummyClocks ?? 0 };
    reads(`${opcode.toString(16)}h, ${lanes}`, 'SOLO', (b) => b.command(opcode, { ...DATA, ...layout }), fields);
  }
  reads('direction: read', 'SOLO', (b) => b.command(0x65, { read: 'a5' }), {
    name: 'Vendor read',
    direction: 'read',
    data: 'a5',
  });
  reads('direction: write', 'SOLO', (b) => b.command(0x67, { write: 'a5' }), { direction: 'write', data: 'a5' });
  reads('direction: none', 'SOLO', (b) => b.command(0x68), { name: 'Vendor strobe', direction: 'none' });
  flagsWith(
    'alignBytes',
    'SOLO',
    'protocol/misaligned',
    (b, address) => b.command(0x24, { address, read: '00' }),
    4,
    8,
  );
  flags(
    'bus: spi',
    'SOLO',
    'protocol/unsupported',
    (b) => inQpi(b).command(0x03, { ...DATA, qpi: true }),
    (b) => inQpi(b).readStatus(0, { qpi: true }),
  );
  flags(
    'bus: qpi',
    'SOLO',
    'protocol/unsupported',
    (b) => b.command(0x54, { write: 0 }),
    (b) => inQpi(b).command(0x54, { write: 0, qpi: true }),
  );
});

describe('modes', () => {
  const fast = (b, opcode, dummyClocks) => b.command(opcode, { ...DATA, dummyClocks, qpi: true });
  const parameters = (b, write) => inQpi(b).command(0x54, { write, qpi: true });
  reads('enter-qpi', 'SOLO', (b) => fast(inQpi(b), 0x1a, 2), { ...SEEN, lanes: '4-4-4', dummy_clocks: 2 });
  reads('exit-qpi', 'SOLO', (b) => inQpi(b).command(0x53, { qpi: true }).command(0x03, DATA), {
    ...SEEN,
    lanes: '1-1-1',
  });
  for (const [byte, clocks] of [
    [0x00, 2],
    [0x10, 4],
    [0x20, 6],
    [0x30, 8],
  ]) {
    reads(`set-read-parameters, ${clocks} clocks`, 'SOLO', (b) => fast(parameters(b, byte), 0x1a, clocks), {
      ...SEEN,
      dummy_clocks: clocks,
    });
  }
  reads('qpiDummyClocks', 'SOLO', (b) => fast(parameters(b, 0x30), 0x1b, 5), { ...SEEN, dummy_clocks: 5 });
  reads('enter-4-byte', 'SOLO', (b) => b.command(0x56).command(0x03, { ...DATA, addressBytes: 4 }), SEEN);
  reads('exit-4-byte', 'SOLO', (b) => b.command(0x56).command(0x57).command(0x03, DATA), SEEN);
  reads(
    'bit 7 of the bank register',
    'BIG',
    (b) => b.command(0x17, { write: 0x80 }).command(0x03, { ...DATA, addressBytes: 4 }),
    SEEN,
  );
  for (const opcode of [0x17, 0xc5]) {
    const draw = (b, bank) =>
      b
        .command(0x13, { address: 0x1000010, addressBytes: 4, read: '11' })
        .writeEnable()
        .command(opcode, { write: bank })
        .read(0x10, '22');
    flagsWith(`write-extended-address, ${opcode.toString(16)}h`, 'BIG', 'protocol/read-mismatch', draw, 1, 0);
  }

  // Address 0 holds 11h and address 8 holds 22h, so the byte after address 7 shows whether a read wrapped.
  const known = (b) => b.read(0, '110000000000000022');
  const burst = (b, read) =>
    quadIo(known(b).command(0x55, { ...QUAD, dummyClocks: 6, write: 0x00 }), { address: 7, read });
  flagsWith('set-burst-wrap and wrap: burst', 'SOLO', 'protocol/read-mismatch', burst, '0022', '0011');
  const wrapped = (b, read) => parameters(known(b), 0).command(0x25, { address: 7, dummyClocks: 2, read, qpi: true });
  flagsWith('wrap: always', 'SOLO', 'protocol/read-mismatch', wrapped, '0022', '0011');

  for (const [rule, stays, ends] of [
    ['m5-4', 0x20, 0x5a],
    ['axh', 0xa1, 0x20],
    ['complement', 0x5a, 0xa0],
    ['xip-bit', 0x00, 0x10],
  ]) {
    reads('stays in continuous read', `RULE-${rule}`, (b) => quadIo(quadIo(b, { mode: stays }), { continuous: true }), {
      ...SEEN,
      opcode: 0x1f,
      continuous: true,
    });
    flagsWith(
      'leaves continuous read',
      `RULE-${rule}`,
      'protocol/stuck-in-continuous',
      (b, mode) =>
        quadIo(
          quadIo(quadIo(b.writeEnable().command(0x59, { write: 0xf3 }), { mode: stays }), {
            mode: stays,
            continuous: true,
          }),
          { mode, continuous: true },
        ).readStatus(0xff),
      stays,
      ends,
    );
  }
  const xip = (b, write) => quadIo(b.writeEnable().command(0x59, { write }), { mode: 0x00 }).readStatus(0xff);
  flagsWith('write-volatile-config', 'RULE-xip-bit', 'protocol/stuck-in-continuous', xip, 0xf3, 0xfb);
});

describe('power', () => {
  const asleep = (b) => b.command(0x61).wait(10 * us);
  const reset = (b) => b.command(0x63).command(0x64);
  flags(
    'power-down and release-power-down',
    'SOLO',
    'protocol/powered-down',
    (b) => asleep(b).read(0, 'ff'),
    (b) =>
      asleep(b)
        .command(0x62)
        .wait(10 * us)
        .read(0, 'ff'),
  );
  flags(
    'enable-reset',
    'SOLO',
    'protocol/reset-not-enabled',
    (b) => b.readStatus(0).command(0x64),
    (b) => reset(b.readStatus(0)),
  );
  reads(
    'reset',
    'SOLO',
    (b) =>
      reset(b.command(0x56))
        .wait(10 * us)
        .command(0x03, DATA),
    SEEN,
  );
  reads('resetsInPowerDown: true', 'SOLO', (b) => reset(asleep(b)), { ignored: false });
  reads('resetsInPowerDown: false', 'NO-PINS', (b) => reset(asleep(b)), { ignored: true });
  flagsWith('tRES', 'SOLO', 'timing/tRES', (b, gapNs) => asleep(b).command(0x62).readStatus(0, { gapNs }), 3900, 4100);
  flagsWith('tRST', 'SOLO', 'timing/tRST', (b, gapNs) => reset(b).readStatus(0, { gapNs }), 4900, 5100);
});

describe('limits', () => {
  const at = (MHz) => ({ periodNs: 1000 / MHz });
  const fast = (b, MHz) => b.command(0x1a, { ...DATA, dummyClocks: 5, ...at(MHz) });
  const qpi = (b, address, MHz, dummyClocks = 2) =>
    b.command(0x1a, { address, read: '00', dummyClocks, qpi: true, ...at(MHz) });
  flagsWith('a plain figure', 'SOLO', 'timing/fCLK', (b, MHz) => b.read(0, '00', at(MHz)), 41, 39);
  flagsWith('below fromVolts', 'SOLO', 'timing/fCLK', fast, 61, 59, { vcc: 1.8 });
  flagsWith('at fromVolts', 'SOLO', 'timing/fCLK', fast, 81, 79, { vcc: 3 });
  flagsWith('the loosest band without a supply', 'SOLO', 'timing/fCLK', fast, 81, 79);
  flagsWith(
    'opcodes',
    'SOLO',
    'timing/fCLK',
    (b, MHz) => b.command(0x1c, { ...DATA, dataLanes: 2, dummyClocks: 8, ...at(MHz) }),
    31,
    29,
  );
  flags(
    'qpiDummyClocks',
    'SOLO',
    'timing/fCLK',
    (b) => qpi(inQpi(b), 1, 36),
    (b) => qpi(inQpi(b).command(0x54, { write: 0x10, qpi: true }), 1, 50, 4),
  );
  flagsWith('alignBytes', 'SOLO', 'timing/fCLK', (b, address) => qpi(inQpi(b), address, 44), 2, 4);
  it('supplyVolts bounds the supply', async () => {
    await expect(play('SOLO', board().readStatus(0), { vcc: 1.6 })).rejects.toMatchObject({ name: 'OptionError' });
  });
});
