import { describe, expect, it } from 'vitest';
import { catalog } from '../../decoders/index.js';
import { validateChip } from '../../src/chip/schema.js';
import { DecoderError } from '../../src/errors.js';

const BASE = { name: 'Mine', extends: 'generic' };
const READ = { opcode: 0x03, name: 'Read', effect: 'read', addressBytes: 3 };
const BITS = ['BUSY', 'WEL', 'BP0', null, null, null, 'QE', null];
const command = (fields) => ({ commands: [READ, { opcode: 0x42, name: 'Mine', ...fields }] });

function messageOf(value) {
  try {
    validateChip(value, 'my.mjs');
  } catch (error) {
    expect(error).toBeInstanceOf(DecoderError);
    return error.message;
  }
  return 'accepted';
}

describe('accepts', () => {
  const families = catalog.unlisted.map(({ definition }) => ({ ...definition, name: 'family', extends: 'generic' }));
  it.each([...catalog.parts, catalog.generic, ...families].map((chip) => [chip.name, chip]))('%s', (name, chip) => {
    expect(validateChip(chip, name)).toEqual(chip);
  });

  it('a small chip, a dropped limit and a conditional one', () => {
    const timing = { tSHSL: 20, tCLQX: null, FR: [{ limit: 104, fromVolts: 3, opcodes: [0x0b] }] };
    const chip = { name: 'Mine', commands: [READ], sizeBytes: 2 ** 32, description: undefined, timing };
    expect(validateChip(chip, 'my.mjs')).toEqual(chip);
  });
});

describe('names the wrong field', () => {
  it.each([
    [{ name: undefined }, 'name is missing'],
    [{ name: 'a\u001b[31m' }, 'name must be one line of text'],
    [{ extends: undefined }, 'commands is missing'],
    [{ sizebytes: 1 }, 'sizebytes is not a field. Did you mean sizeBytes?'],
    [{ size: 1 }, 'size is not a field. Did you mean sizeBytes?'],
    [{ 'x\u001b': 1 }, 'x\\x1b is not a field. The fields are name,'],
    [{ sizeBytes: 8_000_000 }, 'sizeBytes must be a power of two up to 4 GiB, in bytes, not 8000000'],
    [{ sizeBytes: 256, pageBytes: 512 }, 'pageBytes is more than sizeBytes'],
    [{ jedecIds: 0xef4018 }, 'jedecIds must be a list'],
    [{ jedecIds: ['ef4018'] }, 'jedecIds[0] must be three bytes, such as 0xef4018, not "ef4018"'],
    [{ supplyVolts: [3.6, 2.7] }, 'supplyVolts must give the least voltage first'],
    [{ supplyVolts: [3.3] }, 'supplyVolts must be the least and the most'],
    [command({ opcode: 256 }), 'commands[1].opcode must be a number from 0x00 to 0xff, not 256'],
    [command({ opcode: 3 }), 'commands[1].opcode repeats 03h, the opcode of commands[0]'],
    [{ ...command({}), without: [0x42] }, 'commands[1].opcode is 42h, which is also listed in without'],
    [command({ dummy: 8 }), 'commands[1].dummy is not a field. Did you mean dummyClocks?'],
    [command({ effect: 'erse' }), /commands\[1\]\.effect must be one of read,.* Did you mean erase\?/],
    [command({ effect: 'erase', addressBytes: 3 }), 'commands[1].eraseBytes is missing'],
    [command({ effect: 'erase', eraseBytes: 4096 }), 'commands[1].addressBytes must be 3 or 4'],
    [command({ addressBytes: 3, eraseBytes: 4096 }), "commands[1].eraseBytes needs effect: 'erase'"],
    [command({ effect: 'program' }), 'commands[1].addressBytes must be 3 or 4'],
    [{ ...command({ effect: 'read-status' }), extends: undefined }, 'commands[1].register is missing'],
    [command({ effect: 'write-status', register: 3, registerCount: 2 }), 'commands[1].registerCount reaches'],
    [{ ...command({ effect: 'read-status', register: 2 }), status: { bits: BITS } }, 'commands[1].register reaches'],
    [command({ continuous: true }), 'commands[1].modeClocks is missing'],
    [command({ lanes: '1-4-4', modeClocks: 4 }), 'commands[1].modeClocks makes 16 mode bits'],
    [command({ lanes: '1-4D-4D', modeClocks: 2 }), 'commands[1].modeClocks makes 16 mode bits'],
    [command({ busy: 'tpp' }), /commands\[1\]\.busy must be one of .* Did you mean tPP\?/],
    [{ status: { bits: ['BUSY'] } }, 'status.bits must be 8, 16 or 24 names, not a list of 1'],
    [{ status: { bits: BITS.with(3, 'BP0') } }, 'status.bits[3] repeats BP0'],
    [{ status: { bits: BITS, fixed: { qe: 1 } } }, 'status.fixed.qe names no bit of status.bits. Did you mean QE?'],
    [{ protection: { blocks: [0], sectors: Array(8).fill(null) } }, 'protection.blocks must be a list of 8'],
    [{ timing: { tSHLS: 5 } }, 'timing.tSHLS is not a limit that can be judged. Did you mean'],
    [{ timing: { constructor: 5 } }, 'timing.constructor is not a limit'],
    [{ timing: { tSHSL: '50ns' } }, 'timing.tSHSL must be a figure in ns or MHz, a list of limits, or null'],
    [{ timing: { tSHSL: -1 } }, 'timing.tSHSL must be a figure'],
    [{ timing: { FR: [{ limit: 80, fromVolts: '3' }] } }, 'timing.FR[0].fromVolts must be a voltage'],
    [{ timing: { FR: [{ limit: 80, fromVolt: 3 }] } }, 'timing.FR[0].fromVolt is not a field. Did you mean fromVolts?'],
  ])('in %j', (fields, expected) => {
    expect(messageOf({ ...BASE, ...fields })).toMatch(typeof expected === 'string' ? `my.mjs: ${expected}` : expected);
  });

  it('or says that it is no definition', () => {
    expect(messageOf(() => BASE)).toBe('my.mjs: a chip definition must be an object, not a function');
  });

  it('for each of several faults, up to ten', () => {
    const lines = messageOf({ ...BASE, without: Array(12).fill(-1) }).split('\n');
    expect(lines).toHaveLength(12);
    expect(lines[2]).toContain('without[1]');
    expect(lines[11]).toContain('and 2 more');
  });
});
