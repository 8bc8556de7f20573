import { describe, expect, it } from 'vitest';
import { board, flags, flagsWith, play, reads, us } from './decoding.js';

const KiB = 1024;
const MiB = 1024 * KiB;
const program = (b, address = 0) => b.writeEnable().program(address, '00');

// What BP0 alone protects is from each datasheet's table.
describe.each([
  ['W25Q64FV', 8 * MiB, 128 * KiB],
  ['W25Q128FV', 16 * MiB, 256 * KiB],
  ['W25R64JV', 8 * MiB, 128 * KiB],
  ['W25Q64ESDR-TD', 8 * MiB, 128 * KiB],
  ['W25Q80DV', 1 * MiB, 64 * KiB],
  ['W25Q80DL', 1 * MiB, 64 * KiB],
])('a decoder that extends the %s', (parent, sizeBytes, protectedBytes) => {
  const hasWps = ['W25Q128FV', 'W25R64JV'].includes(parent);
  const second = (b, read) => b.readStatus(read, { register: 2 });
  const bp0 = (b) => {
    second(b.readStatus(0x04), 0x02);
    return hasWps ? b.readStatus(0, { register: 3 }) : b;
  };
  const quad = (b, read) => second(b, read).quadOutputRead(0, 'ff');
  const suspended = (b) =>
    second(
      b
        .writeEnable()
        .erase(0)
        .readStatus(3)
        .wait(500 * us)
        .suspend()
        .wait(100 * us)
        .readStatus(0),
      0x82,
    );
  const erase = (b) => b.writeEnable().erase(sizeBytes / 2);
  const guarded = (b, address) => program(bp0(b), address);

  it('inherits the size', async () => {
    expect((await play(`LIKE-${parent}`, board().readStatus(0))).report.chip.size_bytes).toBe(sizeBytes);
  });
  flagsWith(
    'inherits protection',
    `LIKE-${parent}`,
    'protocol/protected',
    guarded,
    sizeBytes - protectedBytes,
    sizeBytes - protectedBytes - 1,
  );
  flags(
    'inherits suspend',
    `LIKE-${parent}`,
    'protocol/suspended',
    (b) => erase(suspended(b)),
    (b) => program(suspended(b), sizeBytes / 2),
  );
  if (parent !== 'W25R64JV') flagsWith('inherits QE', `LIKE-${parent}`, 'protocol/quad-disabled', quad, 0x00, 0x02);
  flagsWith('moves QE', `STATUS-${parent}`, 'protocol/quad-disabled', quad, 0x02, 0x10);
  flagsWith(
    'keeps protection under its own status',
    `STATUS-${parent}`,
    'protocol/protected',
    (b, address) => program(b.readStatus(0x04), address),
    sizeBytes - protectedBytes,
    sizeBytes - protectedBytes - 1,
  );
  flagsWith(
    'replaces protection',
    `PROTECTION-${parent}`,
    'protocol/protected',
    guarded,
    sizeBytes - 20 * KiB,
    sizeBytes - 20 * KiB - 1,
  );
  flags(
    'replaces suspend',
    `SUSPEND-${parent}`,
    'protocol/suspended',
    (b) => program(suspended(b), sizeBytes / 2),
    (b) => erase(suspended(b)),
  );
  flags(
    'drops a command',
    `WITHOUT-${parent}`,
    'protocol/unsupported',
    (b) => b.dualOutputRead(0, 'ff'),
    (b) => b.dualIoRead(0, 'ff'),
  );

  it('inherits the short write, which its own status replaces', async () => {
    const drawing = second(board().readStatus(0), 0x12).writeEnable().writeStatus(0);
    const warns = async (chip) => 'protocol/status-cleared' in (await play(chip, drawing)).report.counts;
    expect(await warns(`LIKE-${parent}`)).toBe(['W25Q64FV', 'W25Q80DV', 'W25Q80DL'].includes(parent));
    expect(await warns(`STATUS-${parent}`)).toBe(false);
  });
});

describe('inheritance', () => {
  const top = (b, sizeBytes) => program(b.readStatus(0x1c).readStatus(0, { register: 2 }), sizeBytes - 1);
  reads('keeps the protection table', 'LIKE-W25Q64FV', (b) => top(b, 8 * MiB), { ignored: true });
  reads('a new size drops the protection table', 'RESIZED', (b) => top(b, 4 * MiB), { ignored: false });
  for (const chip of ['LIKE-W25Q64FV', 'LIKE-W25Q128FV', 'BIG']) {
    reads('C0h sets the dummy clocks', chip, (b) => b.enterQpi().setReadParameters(0x20).fastRead(0x10, 'c35a'), {
      lanes: '4-4-4',
      dummy_clocks: 6,
      data: 'c35a',
    });
  }
  flags(
    'no way into QPI',
    'NO-QPI',
    'protocol/unsupported',
    (b) => b.command(0x38),
    (b) => b.fastRead(0, '00'),
  );
  reads('a command is replaced whole', 'RETIMED', (b) => b.fastRead(0, 'c35a', { dummyClocks: 10 }), {
    name: 'Slow Read',
    dummy_clocks: 10,
    data: 'c35a',
  });
  flagsWith(
    'tSHSL replaces tSHSL1',
    'RETIMED',
    'timing/tSHSL',
    (b, gapNs) => b.read(0, '00').read(1, '00', { gapNs }),
    79,
    81,
  );
  flagsWith('other limits stay', 'RETIMED', 'timing/tSLCH', (b, tSLCH) => b.read(0, '00', { tSLCH }), 4, 6);
  it('null drops a limit', async () => {
    const counts = async (chip) => (await play(chip, board().read(0, '00', { periodNs: 18 }))).report.counts;
    expect(await counts('LIKE-W25Q128FV')).toHaveProperty(['timing/fCLK']);
    expect(await counts('RETIMED')).not.toHaveProperty(['timing/fCLK']);
  });
  it('never passes on an ID', async () => {
    const { candidates } = (await play(null, board().jedecId('ef4018'))).report.chip;
    expect(candidates).toContain('W25Q128FV');
    expect(candidates).not.toContain('LIKE-W25Q128FV');
  });
  it("lets a user's decoder win over a built-in one", async () => {
    const decoders = [{ name: 'MINE', extends: 'W25Q128FV', jedecIds: [0xef4018] }];
    expect((await play(null, board().jedecId('ef4018'), { decoders })).report.chip.candidates).toEqual(['MINE']);
  });
});

describe('a decoder that extends generic', () => {
  flagsWith(
    'has its limits judged',
    'BIG',
    'timing/tSHSL',
    (b, gapNs) => b.read(0, '00').read(1, '00', { gapNs }),
    79,
    81,
  );
  reads('has four-byte mode', 'BIG', (b) => b.command(0xb7).read(0x1000010, 'c3', { addressBytes: 4 }), {
    address: 0x1000010,
    data: 'c3',
  });
  reads('names its own status bits', 'LOOSE', (b) => b.readStatus(0x10, { register: 2 }), { details: { QE: 1 } });
  flagsWith(
    'has its own QE',
    'LOOSE',
    'protocol/quad-disabled',
    (b, read) => b.readStatus(read, { register: 2 }).quadOutputRead(0, 'ff'),
    0x02,
    0x10,
  );
  flagsWith(
    'has its own protection',
    'LOOSE',
    'protocol/protected',
    (b, address) => program(b.readStatus(0x04), address),
    MiB - 20 * KiB,
    MiB - 20 * KiB - 1,
  );
  flagsWith(
    'has its own suspend',
    'LOOSE',
    'protocol/suspended',
    (b, read) => program(b.readStatus(read, { register: 2 })),
    0x80,
    0x00,
  );
  it('is not faulted for an opcode that it lacks', async () => {
    expect((await play('LOOSE', board().command(0xb7))).report.totals).toMatchObject({ error: 0, warning: 0 });
  });
});
