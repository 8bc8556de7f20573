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
  LANE_MODES,
  type ProtectionDefinition,
  type StatusDefinition,
  type SuspendDefinition,
} from './definition.js';
import { PARAMETERS } from './parameters.js';
import { suggestion } from './suggestion.js';

const MOST_FAULTS = 10;

/** A schema for each field of T, no more and no fewer, so that the compiler keeps the two in step. */
type Shape<T> = { [K in keyof Required<T>]: z.ZodType<T[K]> };

function shown(value: unknown): string {
  if (typeof value === 'string') return JSON.stringify(value.slice(0, 40));
  if (typeof value === 'function') return 'a function';
  if (Array.isArray(value)) return `a list of ${value.length}`;
  return typeof value === 'object' && value !== null ? 'an object' : String(value);
}

const needs = (what: string, choices: readonly string[] = []) => ({
  error: ({ input }: { input?: unknown }) =>
    input === undefined
      ? `is missing; it must be ${what}`
      : `must be ${what}, not ${shown(input)}${typeof input === 'string' ? suggestion(input, choices) : ''}`,
});

function fields<T>(shape: Shape<T>) {
  const known = Object.keys(shape);
  return z.strictObject(shape, {
    error: (issue) =>
      issue.code === 'unrecognized_keys'
        ? `is not a field${suggestion(issue.keys[0], known) || `. The fields are ${known.join(', ')}`}`
        : needs('an object').error(issue),
  });
}

const number = (what: string, fits: (value: number) => boolean) => z.number(needs(what)).refine(fits, needs(what));
const whole = (least: number, most: number, what = `a whole number from ${least} to ${most}`) =>
  number(what, (value) => Number.isInteger(value) && value >= least && value <= most);
const oneOf = <const T extends string | number>(values: readonly T[]) =>
  z.literal(values, needs(`one of ${values.join(', ')}`, values.map(String)));
const list = <T>(item: z.ZodType<T>) => z.array(item, needs('a list'));
const table = <T>(item: z.ZodType<T>) => z.record(z.string(), item, needs('an object'));

const text = z.string(needs('text')).refine((value) => value.trim() !== '' && printable(value) === value, {
  error: 'must be one line of text, and not empty',
});
const flag = z.boolean(needs('true or false'));
const byte = whole(0, 0xff, 'a number from 0x00 to 0xff');
const clocks = whole(0, 64);
const volts = number('a voltage above 0', (value) => value > 0);
const size = number('a power of two up to 4 GiB, in bytes', (value) => {
  return value >= 1 && value <= 2 ** 32 && 2 ** Math.round(Math.log2(value)) === value;
});
const figure = number('a figure of 0 or more, in ns or MHz', (value) => value >= 0);
const protectedSizes = list(whole(0, 2 ** 32, 'a size in bytes, or null').nullable()).length(8, needs('a list of 8'));

const command = fields<CommandDefinition>({
  opcode: byte,
  name: text,
  effect: oneOf(EFFECTS).optional(),
  lanes: oneOf(LANE_MODES).optional(),
  bus: oneOf(['spi', 'qpi', 'both']).optional(),
  addressBytes: oneOf([0, 3, 4]).optional(),
  modeClocks: whole(0, 8).optional(),
  dummyClocks: clocks.optional(),
  qpiDummyClocks: clocks.optional(),
  direction: oneOf(['read', 'write', 'none']).optional(),
  continuous: flag.optional(),
  alignBytes: size.optional(),
  wrap: oneOf(['burst', 'always']).optional(),
  eraseBytes: size.optional(),
  register: oneOf([1, 2, 3]).optional(),
  registerCount: whole(1, 3).optional(),
  busy: oneOf(Object.keys(PARAMETERS).filter((symbol) => PARAMETERS[symbol].bound === 'max')).optional(),
});

const conditionalLimit = fields<ConditionalLimit>({
  limit: figure,
  fromVolts: volts.optional(),
  opcodes: list(byte).optional(),
  qpiDummyClocks: list(clocks).optional(),
  alignBytes: size.optional(),
});

const chip: z.ZodType<ChipDefinition> = fields<ChipDefinition>({
  name: text,
  extends: text.optional(),
  description: text.optional(),
  jedecIds: list(whole(0, 0xffffff, 'three bytes, such as 0xef4018')).optional(),
  deviceId: byte.optional(),
  sizeBytes: size.optional(),
  pageBytes: size.optional(),
  supplyVolts: z.tuple([volts, volts], needs('the least and the most, such as [2.7, 3.6]')).optional(),
  commands: list(command).optional(),
  without: list(byte).optional(),
  continuousRule: oneOf(CONTINUOUS_RULES).optional(),
  status: fields<StatusDefinition>({
    bits: list(text.nullable()).refine(({ length }) => [8, 16, 24].includes(length), needs('8, 16 or 24 names')),
    fixed: table(oneOf([0, 1])).optional(),
    oneTime: list(text).optional(),
    clearedByShortWrite: list(text).optional(),
    exclusiveEnables: flag.optional(),
    cancellableVolatileEnable: flag.optional(),
  }).optional(),
  protection: fields<ProtectionDefinition>({ blocks: protectedSizes, sectors: protectedSizes }).optional(),
  suspend: fields<SuspendDefinition>({
    erase: list(byte),
    program: list(byte).optional(),
    regionBytes: size.optional(),
  }).optional(),
  securityRegisterBytes: size.optional(),
  uniqueIdBytes: whole(1, 256).optional(),
  controlPins: flag.optional(),
  resetsInPowerDown: flag.optional(),
  timing: table(
    z.union([figure, list(conditionalLimit), z.null()], needs('a figure in ns or MHz, a list of limits, or null')),
  ).optional(),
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
