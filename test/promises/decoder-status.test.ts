import { describe } from 'vitest';
import { flags, flagsWith, reads, us } from './decoding.js';

const KiB = 1024;
const MiB = 1024 * KiB;
const program = (b, address = 0) => b.writeEnable().program(address, '00');

describe('status bits, in the places of 0.1.0/decoders/standalone.mjs', () => {
  const second = (b, read) => b.command(0x2d, { read });
  const status = (b, first, middle = 0, third = 0x08) =>
    second(b.readStatus(first), middle).command(0x2e, { read: third });
  const write = (b, bytes) => b.writeEnable().writeStatus(bytes);
  const quadRead = (b) => b.command(0x1e, { address: 0, dataLanes: 4, dummyClocks: 8, read: 'ff' });
  const PROTECTED = 'protocol/protected';
  const MISMATCH = 'protocol/status-mismatch';

  reads('have their names', 'SOLO', (b) => second(b, 0xc0), { details: { QE: 1, FAST: 1, CMP: 0 } });
  flagsWith('S0 is busy', 'SOLO', 'protocol/busy', (b, read) => program(b).readStatus(read).read(0, 'ff'), 3, 0);
  flagsWith(
    'S1 is the latch',
    'SOLO',
    'protocol/no-write-enable',
    (b, read) => b.readStatus(read).program(0, '00'),
    0,
    2,
  );
  flagsWith(
    'write-enable and write-disable',
    'SOLO',
    'protocol/no-write-enable',
    (b, opcode) => b.readStatus(0).writeEnable().command(opcode).program(0, '00'),
    0x2c,
    0x06,
  );
  flags(
    'write-enable-volatile',
    'SOLO',
    'protocol/no-write-enable',
    (b) => b.readStatus(0).command(0x2c).writeStatus([0, 0]),
    (b) => b.readStatus(0).command(0x2b).writeStatus([0, 0]),
  );
  flags(
    'cancellableVolatileEnable',
    'SOLO',
    'protocol/no-write-enable',
    (b) => b.readStatus(0).command(0x2b).command(0x2c).writeStatus([0, 0]),
    (b) => b.readStatus(0).command(0x2c).command(0x2b).writeStatus([0, 0]),
  );
  flagsWith(
    'exclusiveEnables',
    'SOLO',
    'protocol/enable-conflict',
    (b, opcode) => b.readStatus(0).command(opcode).writeEnable(),
    0x2b,
    0x2c,
  );
  flagsWith('QE, as read', 'SOLO', 'protocol/quad-disabled', (b, read) => quadRead(second(b, read)), 0x40, 0x80);
  flagsWith(
    'QE, as written from register 2',
    'SOLO',
    'protocol/quad-disabled',
    (b, byte) => quadRead(status(b, 0).writeEnable().command(0x2f, { write: byte }).pollUntilReady()),
    0x40,
    0x80,
  );
  flagsWith(
    'registerCount',
    'SOLO',
    MISMATCH,
    (b, read) => write(status(b, 0), [0, 0, 0x09]).pollUntilReady().command(0x2e, { read }),
    0x08,
    0x09,
  );
  flagsWith(
    'clearedByShortWrite warns',
    'SOLO',
    'protocol/status-cleared',
    (b, bytes) => write(status(b, 0, 0x80), bytes),
    [0],
    [0, 0x80],
  );
  flagsWith(
    'clearedByShortWrite clears only its bits',
    'SOLO',
    MISMATCH,
    (b, read) => second(write(status(b, 0, 0xc0), [0]).pollUntilReady(), read),
    0x00,
    0x40,
  );
  flagsWith(
    'oneTime',
    'SOLO',
    MISMATCH,
    (b, read) => second(write(status(b, 0, 0x04), [0, 0]).pollUntilReady(), read),
    0x00,
    0x04,
  );
  flagsWith(
    'fixed',
    'SOLO',
    MISMATCH,
    (b, read) => write(status(b, 0), [0, 0, 0]).pollUntilReady().command(0x2e, { read }),
    0x00,
    0x08,
  );
  flagsWith('SUS', 'SOLO', 'protocol/suspended', (b, read) => write(second(b, read), [0, 0]), 0x02, 0x00);
  flagsWith('SRL', 'SOLO', PROTECTED, (b, read) => write(status(b, 0, read), [0, 0]), 0x20, 0x00);
  flagsWith('SRP1', 'SOLO', PROTECTED, (b, read) => write(status(b, 0, 0, read), [0, 0]), 0x0a, 0x08);
  const withWpLow = (b, first) => write(status(b, first).wp(0).wait(us), [0, 0]);
  flagsWith('SRP0', 'SOLO', PROTECTED, withWpLow, 0x80, 0x00);
  reads('controlPins: false', 'NO-PINS', (b) => withWpLow(b, 0x80), { ignored: false });
  for (const n of [1, 2, 3]) {
    flagsWith(
      `LB${n}`,
      'SOLO',
      PROTECTED,
      (b, read) =>
        second(b, read)
          .writeEnable()
          .command(0x49, { address: n << 12 }),
      2 << n,
      0x1c ^ (2 << n),
    );
  }
  flagsWith(
    'WPS',
    'SOLO',
    PROTECTED,
    (b, third) => program(status(b, 0x1c, 0, third).writeEnable().command(0x4c, { address: 0 })),
    0x08,
    0x09,
  );
  flagsWith(
    'HOLD/RST',
    'SOLO',
    'protocol/no-write-enable',
    (b, third) =>
      status(b, 0, 0, third)
        .writeEnable()
        .resetPulse(2 * us, 'IO3')
        .wait(50 * us)
        .program(0, '00'),
    0x0c,
    0x08,
  );

  for (const [title, first, middle, inside, outside] of [
    ['protection.blocks', 0x04, 0, 2 * MiB - 192 * KiB, 2 * MiB - 192 * KiB - 1],
    ['S5 moves it to the bottom', 0x24, 0, 192 * KiB - 1, 192 * KiB],
    ['S6 picks protection.sectors', 0x64, 0, 3 * KiB - 1, 3 * KiB],
    ['CMP turns it round', 0x24, 1, 192 * KiB, 192 * KiB - 1],
  ]) {
    flagsWith(title, 'SOLO', PROTECTED, (b, address) => program(status(b, first, middle), address), inside, outside);
  }
  flagsWith('null in the table', 'SOLO', PROTECTED, (b, first) => program(status(b, first), 2 * MiB - 1), 0x10, 0x14);
});
