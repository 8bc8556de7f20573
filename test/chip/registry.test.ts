import { expect, it } from 'vitest';
import { loadChips } from '../../src/pipeline/chips.js';

const withRead = (opcode) => ({
  name: 'Mine',
  extends: 'W25Q64FV',
  commands: [{ opcode, name: 'Read', effect: 'read-status' as const, dummyClocks: 8 }],
});

it('refuses a status read that no register lists, inherited or not', async () => {
  await expect(loadChips([withRead(0x33)])).rejects.toThrow('Mine: commands[0].register is missing');
});

it('finds the register of a status read among the inherited ones', async () => {
  const registry = await loadChips([withRead(0x35)]);
  expect(registry.find('mine').commands.get(0x35).registers).toEqual(['SR2']);
});
