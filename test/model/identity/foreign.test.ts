import { describe, expect, it } from 'vitest';
import { board, play } from '../../support/session.js';

const foreign = async (drawing, chip = null) => {
  const { check } = await play(chip, drawing);
  return {
    messages: check.findings.filter(({ rule }) => rule === 'protocol/foreign-command').map((f) => f.message),
    check,
  };
};
const macronixProgram = (b) =>
  b.writeEnable().command(0x38, { address: 0x1000, addressLanes: 4, dataLanes: 4, write: '0123456789abcdef' });

describe("an opcode in another maker's sense is the first cause", () => {
  it.each([
    ["Macronix's 38h on a Winbond part with QPI", 'ef4018', macronixProgram, /Macronix.*32h/],
    ["Macronix's 38h on a Winbond part without", 'ef4014', macronixProgram, /Macronix.*no such command/],
    ["Winbond's 35h on an ISSI part", '9d6018', (b) => b.command(0x35, { extraClocks: 8 }), /Winbond.*QPI/],
    ["Winbond's 31h on a Macronix part", 'c22018', (b) => b.writeEnable().command(0x31, { write: 2 }), /QE is bit 6/],
    ["Winbond's 38h on a Macronix part", 'c22018', (b) => b.command(0x38), /QPI.*35h/],
    ["Micron's 70h on a Winbond part", 'ef4014', (b) => b.command(0x70, { extraClocks: 8 }), /Micron/],
  ])('%s', async (_, id, draw, pattern) => {
    const { messages, check } = await foreign(draw(board().jedecId(id)).readStatus(0));
    expect(messages).toEqual([expect.stringMatching(pattern)]);
    expect(check.causes[0].rule).toBe('protocol/foreign-command');
  });
});

describe('is no dialect', () => {
  it.each([
    ['38h on a Macronix part', 'c22018', (b) => macronixProgram(b.readStatus(0x40)).pollUntilReady(1, 1000, 0x40)],
    ["a command of the same maker's larger parts", 'ef4014', (b) => b.command(0x38)],
    ['SFDP on a part from before it', '202015', (b) => b.command(0x5a, { address: 0, extraClocks: 16 })],
    ['a reset on a part with none', '202015', (b) => b.reset()],
    ['any opcode on a chip of no known maker', 'ac4016', macronixProgram],
  ])('%s', async (_, id, draw) => {
    expect((await foreign(draw(board().jedecId(id)))).messages).toEqual([]);
  });
});
