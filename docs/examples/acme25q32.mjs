import { defineChip } from 'flashtrace';

export default defineChip({
  name: 'ACME25Q32',
  extends: 'W25Q64FV',
  jedecIds: [0xac4016],
  sizeBytes: 4 * 1024 * 1024,
  commands: [
    { opcode: 0x81, name: 'Page Erase', effect: 'erase', addressBytes: 3, eraseBytes: 256, busy: 'tSE' },
    { opcode: 0x0b, name: 'Fast Read', effect: 'read', addressBytes: 3, dummyClocks: 10 },
  ],
  without: [0x38], // no QPI
  timing: { tSHSL: 80, tCLQV: 9, fR: 40 },
});
