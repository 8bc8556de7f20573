import { describe, expect, it } from 'vitest';
import { board, flags, flagsWith, play, reads, us } from './decoding.js';

// The opcodes are those of 0.1.0/decoders/standalone.mjs.
const erased = (b, address) => b.writeEnable().command(0x27, { address }).pollUntilReady();

describe('the array', () => {
  flagsWith('sizeBytes', 'SOLO', 'protocol/out-of-range', (b, address) => b.read(address, '00'), 0x200000, 0x1fffff);
  flagsWith(
    'pageBytes',
    'SOLO',
    'protocol/page-wrap',
    (b, address) => b.writeEnable().program(address, '0102'),
    63,
    62,
  );
  flagsWith(
    'program',
    'SOLO',
    'protocol/read-mismatch',
    (b, read) => erased(b, 0).writeEnable().program(0, '12').pollUntilReady().read(0, read),
    '34',
    '12',
  );
  flagsWith(
    'eraseBytes',
    'SOLO',
    'protocol/read-mismatch',
    (b, address) => erased(b, 0x400).read(address, '00'),
    0x7ff,
    0x800,
  );
  flagsWith(
    'an erase with no address',
    'SOLO',
    'protocol/read-mismatch',
    (b, read) => b.readStatus(0).writeEnable().command(0x28).pollUntilReady().read(0x1fffff, read),
    '00',
    'ff',
  );
  flagsWith(
    'busy',
    'SOLO',
    'timing/tSE',
    (b, gapNs) => b.writeEnable().command(0x27, { address: 0 }).readStatus(3, { gapNs }),
    3100 * us,
    2900 * us,
  );
  flagsWith(
    'none',
    'SOLO',
    'protocol/read-mismatch',
    (b, opcode) => b.read(0, '11').writeEnable().command(opcode, { write: '00' }).read(0, '22'),
    0x65,
    0x67,
  );

  const suspendedErase = (b) =>
    b
      .writeEnable()
      .command(0x27, { address: 0 })
      .readStatus(3)
      .command(0x29)
      .wait(50 * us)
      .readStatus(0)
      .command(0x2d, { read: 0x02 });
  const suspendedProgram = (b) =>
    b
      .writeEnable()
      .program(0, '00')
      .readStatus(3)
      .command(0x29)
      .wait(50 * us)
      .readStatus(0)
      .command(0x2d, { read: 0x02 });
  const erase = (b) => b.writeEnable().command(0x27, { address: 0x20000 });
  const program = (b) => b.writeEnable().program(0x20000, '00');
  flags(
    'suspend.erase',
    'SOLO',
    'protocol/suspended',
    (b) => erase(suspendedErase(b)),
    (b) => program(suspendedErase(b)),
  );
  flags(
    'suspend.program',
    'SOLO',
    'protocol/suspended',
    (b) => program(suspendedProgram(b)),
    (b) => erase(suspendedProgram(b)),
  );
  flagsWith(
    'suspend.regionBytes',
    'SOLO',
    'protocol/suspended',
    (b, address) => suspendedErase(b).read(address, '00'),
    0xffff,
    0x10000,
  );
  flags(
    'resume',
    'SOLO',
    'protocol/suspended',
    (b) => erase(suspendedErase(b)),
    (b) => erase(suspendedErase(b).command(0x2a).pollUntilReady()),
  );
});

describe('IDs and security', () => {
  it.each([
    ['jedecIds', (b) => b.jedecId('ac5115')],
    ['the second of jedecIds', (b) => b.jedecId('ac6115')],
  ])('%s picks the decoder', async (_, draw) => {
    expect((await play(null, draw(board()))).report.chip).toMatchObject({
      name: 'SOLO',
      source: 'id',
      size_bytes: 2 ** 21,
    });
  });
  it('deviceId picks the decoder', async () => {
    expect((await play(null, board().manufacturerId('ac51'))).report.chip.name).toBe('SOLO');
  });
  flagsWith('read-jedec-id', 'SOLO', 'protocol/wrong-id', (b, id) => b.jedecId(id), 'ac5116', 'ac5115');
  flagsWith(
    'read-device-id',
    'SOLO',
    'protocol/no-response',
    (b, read) => b.command(0x41, { address: 0, read }),
    'ffff',
    'ac51',
  );
  const id = (b, read) => b.command(0x43, { dummyClocks: 32, read });
  flagsWith(
    'read-unique-id and uniqueIdBytes',
    'SOLO',
    'protocol/read-mismatch',
    (b, tail) => id(id(b, '12'.repeat(17)), '12'.repeat(15) + tail),
    '3412',
    '1234',
  );
  reads('read-sfdp', 'SOLO', (b) => b.command(0x45, { address: 0, dummyClocks: 8, read: '53464450060100ff' }), {
    details: { parts: ['header'] },
  });
  const security = (b, address, read) => b.command(0x46, { address, dummyClocks: 8, read });
  flagsWith(
    'securityRegisterBytes',
    'SOLO',
    'protocol/out-of-range',
    (b, address) => security(b, address, '00'),
    0x1200,
    0x11ff,
  );
  const wiped = (b) => b.writeEnable().command(0x49, { address: 0x1000 }).pollUntilReady();
  flagsWith(
    'erase-security and read-security',
    'SOLO',
    'protocol/read-mismatch',
    (b, read) => security(wiped(b), 0x1000, read),
    '00',
    'ff',
  );
  flagsWith(
    'program-security',
    'SOLO',
    'protocol/read-mismatch',
    (b, read) =>
      security(wiped(b).writeEnable().command(0x47, { address: 0x1000, write: '12' }).pollUntilReady(), 0x1000, read),
    '34',
    '12',
  );
  const locked = (b, opcode) =>
    b
      .command(0x2e, { read: 0x09 })
      .writeEnable()
      .command(0x4a, { address: 0 })
      .writeEnable()
      .command(opcode, { address: 0 });
  flagsWith(
    'lock and unlock',
    'SOLO',
    'protocol/protected',
    (b, opcode) => locked(b, opcode).writeEnable().program(0, '00'),
    0x4a,
    0x4c,
  );
  flagsWith(
    'read-lock',
    'SOLO',
    'protocol/status-mismatch',
    (b, read) => locked(b, 0x4a).command(0x4d, { address: 0, read }),
    0,
    1,
  );
  const updateKey = (b, bytes) => b.command(0x9b, { write: `010000${'5a'.repeat(bytes)}` });
  flagsWith('rpmc-command', 'SOLO', 'rpmc/length', updateKey, 35, 36);
  flagsWith(
    'rpmc-read',
    'SOLO',
    'rpmc/rejected',
    (b, read) =>
      updateKey(b, 36)
        .wait(200 * us)
        .command(0x96, { dummyClocks: 8, read }),
    '02',
    '80',
  );
});
