import { describe } from 'vitest';
import { clean, gives } from '../../support/session.js';

// MT25QL512ABB, table 5: bit 7 is ready, 5 erase failed, 4 program failed and 1 protection.
describe("Micron's flag status", () => {
  const chip = 'MT25QL512ABB';
  const flags = (b, byte) => b.command(0x70, { read: byte });
  const program = (b) => b.writeEnable().program(0x100, '1234').readStatus(0x03);
  clean('a program that succeeds', chip, (b) => flags(program(flags(b, 0x80)), 0x80));
  gives(
    'a program that fails, said once',
    chip,
    (b) => flags(flags(program(flags(b, 0x80)), 0x90), 0x90),
    '4 write-failed error',
    /Page Program at #2 failed/i,
  );
  gives('a bit that may be old', chip, (b) => flags(program(b), 0x90), '3 write-failed warning');
  gives('a program that meets protection', chip, (b) => flags(program(flags(b, 0x80)), 0x92), '4 protected error');
  gives("an erase's bit after a program", chip, (b) => flags(program(b), 0xa0), '3 write-failed info');
  gives(
    'the bytes are then unknown',
    chip,
    (b) => flags(program(b), 0x90).read(0x100, '5678'),
    '3 write-failed warning',
  );
});

// MX25L25635F, table 9: bit 6 is E_FAIL.
gives(
  "Macronix's security register",
  'MX25L25635F',
  (b) => b.command(0x2b, { read: 0 }).writeEnable().erase(0).pollUntilReady().command(0x2b, { read: 0x40 }),
  '5 write-failed error',
  /E_FAIL reads 1/,
);
