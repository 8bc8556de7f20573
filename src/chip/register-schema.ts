import { z } from 'zod';
import type { GapDefinition, ModeRoles, RegisterDefinition, Roles } from './register-definition.js';
import { address, byte, clocks, fields, list, needs, oneOf, table, text } from './schema-parts.js';

const bit = text.optional();
const bits = list(text).optional();
const opcodes = list(byte).optional();

const modeRoles = {
  fourByte: bit,
  bank: bits,
  qpi: bit,
  dpi: bit,
  doubleRate: bit,
  dummyClocks: bits,
  qpiDummyClocks: bits,
  continuousAllowed: bit,
  wrap: bit,
  wrapLength: bits,
};

const roles = fields<Roles>({
  ...modeRoles,
  busy: bit,
  writeEnable: bit,
  suspended: bit,
  eraseSuspended: bit,
  programSuspended: bit,
  autoIncrement: bit,
  programFailed: bit,
  eraseFailed: bit,
  protectionFailed: bit,
  quadEnable: bit,
  resetPin: bit,
  registersProtected: bit,
  writeProtectDisabled: bit,
  registersLocked: z.union([text, list(text)], needs('a bit, or a list of bits')).optional(),
  blockProtect: bits,
  protectBottom: bit,
  protectSectors: bit,
  protectComplement: bit,
  blockLocks: bit,
  locksFrozen: bit,
  securityLocks: list(text.nullable()).optional(),
});

export const register = fields<RegisterDefinition>({
  name: text,
  bits: list(text.nullable()).length(8, needs('a list of 8')),
  read: opcodes,
  write: opcodes,
  addresses: fields<NonNullable<RegisterDefinition['addresses']>>({
    volatile: address,
    nonVolatile: address.optional(),
  }).optional(),
  roles: roles.optional(),
  resetRoles: fields<ModeRoles>(modeRoles).optional(),
  readOnly: bits,
  fixed: table(oneOf([0, 1])).optional(),
  maybeFixed: table(oneOf([0, 1])).optional(),
  oneTime: bits,
  clearedByShortWrite: bits,
  volatile: z.union([z.literal(true), list(text)], needs('true, or a list of bits')).optional(),
  resetValue: byte.optional(),
});

export const gap = fields<GapDefinition>({
  opcodes,
  bus: oneOf(['spi', 'qpi']).optional(),
  clocks: list(clocks.nullable()),
});
