// Made-up parts that extend each built-in chip, the generic one, and a decoder loaded earlier.
import { defineChip } from 'flashtrace';

const KiB = 1024;
const MiB = 1024 * KiB;
const first = ['BUSY', 'WEL', 'BP0', 'BP1', 'BP2', 'TB', 'SEC', 'SRP0'];
const parents = ['W25Q64FV', 'W25Q128FV', 'W25R64JV', 'W25Q64ESDR-TD', 'W25Q80DV', 'W25Q80DL'];

const onEach = (parent) => [
  defineChip({ name: `LIKE-${parent}`, extends: parent }),
  defineChip({
    name: `STATUS-${parent}`,
    extends: parent,
    status: { bits: [...first, null, 'SPARE', null, null, 'QE', null, null, 'SUS'] },
  }),
  defineChip({
    name: `PROTECTION-${parent}`,
    extends: parent,
    protection: { blocks: [0, 20 * KiB, null, null, null, null, null, null], sectors: Array(8).fill(null) },
  }),
  defineChip({ name: `SUSPEND-${parent}`, extends: parent, suspend: { erase: [0x02] } }),
  defineChip({ name: `WITHOUT-${parent}`, extends: parent, without: [0x3b] }),
];

export default [
  ...parents.flatMap(onEach),
  defineChip({ name: 'RESIZED', extends: 'W25Q64FV', sizeBytes: 4 * MiB }),
  defineChip({ name: 'NO-QPI', extends: 'w25q128fv', without: [0x38] }),
  defineChip({ name: 'NO-PINS', extends: 'SOLO', controlPins: false, resetsInPowerDown: false }),
  defineChip({
    name: 'RETIMED',
    extends: 'W25Q128FV',
    commands: [{ opcode: 0x0b, name: 'Slow Read', effect: 'read', addressBytes: 3, dummyClocks: 10 }],
    timing: { tSHSL: 80, fR: null },
  }),
  defineChip({
    name: 'BIG',
    extends: 'generic',
    jedecIds: [0xac4019],
    sizeBytes: 32 * MiB,
    commands: [{ opcode: 0x17, name: 'Write Bank', effect: 'write-extended-address' }],
    timing: { tSHSL: 80 },
  }),
  defineChip({
    name: 'LOOSE',
    extends: 'generic',
    sizeBytes: 1 * MiB,
    without: [0xb7],
    status: { bits: [...first, null, null, null, null, 'QE', null, null, 'SUS'] },
    protection: { blocks: [0, 20 * KiB, null, null, null, null, null, null], sectors: Array(8).fill(null) },
    suspend: { erase: [0x02] },
  }),
  ...['m5-4', 'axh', 'complement', 'xip-bit'].map((continuousRule) =>
    defineChip({ name: `RULE-${continuousRule}`, extends: 'SOLO', continuousRule }),
  ),
];
