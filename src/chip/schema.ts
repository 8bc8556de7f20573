import { z } from 'zod';
import { DecoderError } from '../errors.js';
import { printable } from '../units.js';
import { contradictions, type Fault } from './consistency.js';
import {
  type ChipDefinition,
  CONTINUOUS_RULES,
  type CommandDefinition,
  type ConditionalLimit,
  EFFECTS,
  type ElectricalDefinition,
  type ExtendedId,
  LANE_MODES,
  type Level,
  type LocksDefinition,
  type ProtectionDefinition,
  type StatusDefinition,
  type SuspendDefinition,
} from './definition.js';
import { PARAMETERS } from './parameters.js';
import { gap, register } from './register-schema.js';
import {
  address,
  byte,
  clocks,
  fields,
  flag,
  list,
  needs,
  number,
  oneOf,
  size,
  table,
  text,
  volts,
  whole,
} from './schema-parts.js';

const MOST_FAULTS = 10;

const figure = number('a figure of 0 or more, in ns or MHz', (value) => value >= 0);
const protectedSize = whole(0, 2 ** 32, 'a size in bytes, or null');
const protectedSizes = list(
  z.union(
    [protectedSize, fields<{ bottom: number }>({ bottom: protectedSize }), z.null()],
    needs('a size in bytes, or null'),
  ),
).refine(({ length }) => [2, 4, 8, 16, 32].includes(length), needs('a list of 8, or of 2, 4, 16 or 32'));

const level = fields<Level>({ vcc: z.number(needs('a share')).optional(), volts: z.number(needs('volts')).optional() });
const levelRange = z.tuple([level, level], needs('the least level and the most'));
const share = number('a share from 0 to 1', (value) => value >= 0 && value <= 1);
const shares = z.tuple([share, share], needs('two shares of the supply, such as [0.3, 0.7]'));
const electrical = fields<ElectricalDefinition>({
  vil: level,
  vih: level,
  pinRange: levelRange.optional(),
  transient: fields<NonNullable<ElectricalDefinition['transient']>>({ range: levelRange, ns: figure }).optional(),
  inputReference: shares.optional(),
  outputReference: shares.optional(),
  tCLCH: figure.optional(),
  tVSL: figure.optional(),
  tPUW: figure.optional(),
  earlyPolls: flag.optional(),
});

const commandFields = {
  name: text,
  effect: oneOf(EFFECTS).optional(),
  lanes: oneOf(LANE_MODES).optional(),
  addressBytes: oneOf([0, 2, 3, 4]).optional(),
  bank: byte.optional(),
  modeClocks: whole(0, 8).optional(),
  dummyClocks: clocks.optional(),
  qpiDummyClocks: clocks.optional(),
  fourByteDummyClocks: clocks.optional(),
  direction: oneOf(['read', 'write', 'none']).optional(),
  followsAddressMode: flag.optional(),
  continuous: flag.optional(),
  continuousRule: oneOf(CONTINUOUS_RULES).optional(),
  alignBytes: size.optional(),
  wrap: oneOf(['burst', 'always']).optional(),
  eraseBytes: size.optional(),
  mayEraseBytes: size.optional(),
  dataBytes: size.optional(),
  autoIncrement: flag.optional(),
  ignoresExtraBytes: flag.optional(),
  ignoresPartialByte: flag.optional(),
  overwrites: flag.optional(),
  quadAlternative: text.optional(),
  register: oneOf([1, 2, 3]).optional(),
  registerCount: whole(1, 3).optional(),
  busy: oneOf(Object.keys(PARAMETERS).filter((symbol) => PARAMETERS[symbol].bound === 'max')).optional(),
  needsWriteEnable: flag.optional(),
  mayBeInstant: flag.optional(),
  wakesOnSelect: flag.optional(),
  needsResetEnable: flag.optional(),
  whileBusy: flag.optional(),
  needsQuadEnable: flag.optional(),
  sets: table(oneOf([0, 1])).optional(),
};

const command = fields<CommandDefinition>({
  opcode: byte,
  ...commandFields,
  bus: oneOf(['spi', 'qpi', 'both']).optional(),
  inQpi: fields<NonNullable<CommandDefinition['inQpi']>>(commandFields).optional(),
});

const conditionalLimit = fields<ConditionalLimit>({
  limit: figure,
  fromVolts: volts.optional(),
  opcodes: list(byte).optional(),
  qpiDummyClocks: list(clocks).optional(),
  gapClocks: list(clocks).optional(),
  bus: oneOf(['spi', 'dpi', 'qpi']).optional(),
  doubleRate: flag.optional(),
  when: table(oneOf([0, 1])).optional(),
  interrupts: list(byte).optional(),
  after: list(byte).optional(),
  symbol: text.optional(),
  alignBytes: size.optional(),
});

const chip: z.ZodType<ChipDefinition> = fields<ChipDefinition>({
  name: text,
  extends: text.optional(),
  description: text.optional(),
  jedecIds: list(whole(0, 0xffffff, 'three bytes, such as 0xef4018')).optional(),
  extendedId: fields<ExtendedId>({ index: whole(3, 255), mask: byte, value: byte }).optional(),
  deviceId: byte.optional(),
  sizeBytes: size.optional(),
  pageBytes: size.optional(),
  endBlocks: list(size).optional(),
  supplyVolts: z.tuple([volts, volts], needs('the least and the most, such as [2.7, 3.6]')).optional(),
  commands: list(command).optional(),
  without: list(byte).optional(),
  continuousRule: oneOf(CONTINUOUS_RULES).optional(),
  registers: list(register).optional(),
  gaps: list(gap).optional(),
  wrapBytes: list(size.nullable()).optional(),
  exclusiveEnables: flag.optional(),
  cancellableVolatileEnable: flag.optional(),
  immediateVolatileEnable: flag.optional(),
  addressSetsBank: flag.optional(),
  status: fields<StatusDefinition>({
    bits: list(text.nullable()).refine(({ length }) => [8, 16, 24].includes(length), needs('8, 16 or 24 names')),
    fixed: table(oneOf([0, 1])).optional(),
    oneTime: list(text).optional(),
    clearedByShortWrite: list(text).optional(),
    exclusiveEnables: flag.optional(),
    cancellableVolatileEnable: flag.optional(),
  }).optional(),
  protection: fields<ProtectionDefinition>({ blocks: protectedSizes, sectors: protectedSizes.optional() }).optional(),
  locks: fields<LocksDefinition>({
    always: flag.optional(),
    atPowerUp: oneOf(['locked']).optional(),
    afterReset: oneOf(['locked', 'unlocked', 'kept', 'unknown']).optional(),
    lockedBit: oneOf([0, 1]).optional(),
    lockDown: flag.optional(),
    wholeBlocks: flag.optional(),
  }).optional(),
  suspend: fields<SuspendDefinition>({
    erase: list(byte),
    program: list(byte).optional(),
    likeProgram: list(byte).optional(),
    atOnce: list(byte).optional(),
    regionBytes: size.optional(),
  }).optional(),
  securityRegisters: list(address).optional(),
  securityRegisterBytes: size.optional(),
  securityLockByte: address.optional(),
  otpOverlay: flag.optional(),
  uniqueIdBytes: whole(1, 256).optional(),
  controlPins: flag.optional(),
  holdPin: flag.optional(),
  resetsInPowerDown: flag.optional(),
  wakesOnSelect: flag.optional(),
  timing: table(
    z.union([figure, list(conditionalLimit), z.null()], needs('a figure in ns or MHz, a list of limits, or null')),
  ).optional(),
  symbols: table(text).optional(),
  electrical: electrical.optional(),
  unjudged: table(text).optional(),
});

function faultsOf(issue: z.core.$ZodIssue): Fault[] {
  const { path, message } = issue;
  if (issue.code === 'unrecognized_keys') return [{ path: [...path, issue.keys[0]], message }];
  // Of a union's alternatives, the one that got inside the value is the one that was meant.
  const inner = issue.code === 'invalid_union' && issue.errors.find((issues) => issues.some((i) => i.path.length > 0));
  return inner ? inner.flatMap(faultsOf).map((f) => ({ ...f, path: [...path, ...f.path] })) : [{ path, message }];
}

function describe({ path, message }: Fault): string {
  const field = path.map((key) => (typeof key === 'number' ? `[${key}]` : `.${String(key)}`)).join('');
  return printable(`${field.slice(1) || 'a chip definition'} ${message}`);
}

/** Checks a definition by itself; what it inherits is not looked at. `origin` names its file or package. */
export function validateChip(value: unknown, origin: string): ChipDefinition {
  const result = chip.safeParse(value);
  const faults = result.success ? contradictions(result.data) : result.error.issues.flatMap(faultsOf);
  if (result.success && faults.length === 0) return result.data;
  const lines = faults.slice(0, MOST_FAULTS).map(describe);
  if (faults.length > MOST_FAULTS) lines.push(`and ${faults.length - MOST_FAULTS} more`);
  throw new DecoderError(`${printable(origin)}:${lines.length > 1 ? '\n  ' : ' '}${lines.join('\n  ')}`);
}
