import { OptionError } from '../../errors.js';
import type { Decoded } from '../../transaction.js';
import { printable } from '../../units.js';

type Predicate = (transaction: Decoded) => boolean;

export const FILTER_HELP: readonly (readonly [example: string, meaning: string])[] = [
  ['op:eb,0b', 'one of these opcodes'],
  ['name:erase', 'the name holds this; so does a bare word'],
  ['addr:1000-1fff', 'touches these addresses (hex, inclusive)'],
  ['data:deadbeef', 'the data holds these bytes, or data:"text"'],
  ['rule:tSHSL', 'has a finding of this rule or parameter'],
  ['time:1ms-2ms', 'overlaps this time; 1ms- runs to the end'],
  ['lanes:1-4-4', 'uses these lanes'],
  ['is:error', 'or warning, ignored, doubtful, continuous'],
  ['is:read', 'or program, erase, poll'],
  ['-is:poll', '- or ! negates; all terms must hold'],
];

const NS_PER_UNIT: Record<string, number> = { ns: 1, us: 1e3, µs: 1e3, μs: 1e3, ms: 1e6, s: 1e9 };
const TIME = String.raw`(-?(?:\d+\.?\d*|\.\d+))([nuµμm]?s)?`;
const TIME_RANGE = new RegExp(`^${TIME}-(?:${TIME})?$`);

const STATES = new Map<string, Predicate>([
  ['error', (t) => t.findings.some(({ severity }) => severity === 'error')],
  ['warning', (t) => t.findings.some(({ severity }) => severity === 'warning')],
  ['ignored', (t) => t.ignored],
  ['doubtful', (t) => t.doubtful],
  ['continuous', (t) => t.continuous],
  ['read', (t) => t.kind === 'read'],
  ['program', (t) => t.kind === 'program'],
  ['erase', (t) => t.kind === 'erase'],
  ['poll', (t) => t.kind === 'poll'],
]);

function parseHex(text: string, maxDigits: number): number | null {
  const digits = /^(?:0x)?([0-9a-f]+)h?$/i.exec(text)?.[1];
  return digits !== undefined && digits.length <= maxDigits ? Number.parseInt(digits, 16) : null;
}

function byOpcode(value: string): Predicate | null {
  const opcode = parseHex(value, 2);
  return opcode === null ? null : (t) => t.opcode === opcode;
}

function byName(value: string): Predicate {
  const part = value.toLowerCase();
  return (t) => t.name.toLowerCase().includes(part);
}

function byAddress(value: string): Predicate | null {
  const [from, to = from, ...rest] = value.split('-');
  const first = parseHex(from, 8);
  const last = to === '' ? Number.POSITIVE_INFINITY : parseHex(to, 8);
  if (first === null || last === null || last < first || rest.length > 0) return null;
  return ({ range, address }) =>
    range && range.end > range.start
      ? range.start <= last && range.end > first
      : address !== null && address >= first && address <= last;
}

function byData(value: string, quoted: boolean): Predicate | null {
  const digits = value.replace(/^0x/i, '');
  if (!quoted && !/^(?:[0-9a-f]{2})+$/i.test(digits)) return null;
  const bytes = quoted ? Buffer.from(value) : Buffer.from(digits, 'hex');
  return ({ data }) =>
    data.length >= bytes.length && Buffer.from(data.buffer, data.byteOffset, data.length).includes(bytes);
}

function byRule(value: string): Predicate {
  const part = value.toLowerCase();
  return (t) =>
    t.findings.some(({ rule, parameter }) => rule.toLowerCase().includes(part) || parameter?.toLowerCase() === part);
}

function byTime(value: string): Predicate | null {
  const match = TIME_RANGE.exec(value.toLowerCase());
  if (!match) return null;
  const [, from, fromUnit, to, toUnit] = match;
  const fromNs = Number(from) * NS_PER_UNIT[fromUnit ?? toUnit];
  const toNs = to === undefined ? Number.POSITIVE_INFINITY : Number(to) * NS_PER_UNIT[toUnit ?? fromUnit];
  // Times are shown rounded to 1 ns, and one copied from a row has to find that row.
  return fromNs <= toNs ? (t) => t.startNs <= toNs + 0.5 && t.endNs >= fromNs - 0.5 : null;
}

function byLanes(value: string): Predicate | null {
  const lanes = value.toUpperCase();
  return /^[124]D?-[124]D?-[124]D?$/.test(lanes) ? (t) => t.lanes === lanes : null;
}

const KEYS = new Map<string, { parse(value: string, quoted: boolean): Predicate | null; takes: string }>([
  ['op', { parse: byOpcode, takes: 'opcodes in hex, such as op:eb,0b' }],
  ['name', { parse: byName, takes: 'part of a name, such as name:erase' }],
  ['addr', { parse: byAddress, takes: 'an address or a rising range in hex, such as addr:1000-1fff' }],
  ['data', { parse: byData, takes: 'whole bytes in hex or text in double quotes, such as data:e904 or data:"boot"' }],
  ['rule', { parse: byRule, takes: 'part of a rule, such as rule:tSHSL' }],
  ['time', { parse: byTime, takes: 'a rising range in ns, us, ms or s, such as time:1ms-2ms' }],
  ['lanes', { parse: byLanes, takes: 'three widths, such as lanes:1-4-4' }],
  ['is', { parse: (value) => STATES.get(value.toLowerCase()) ?? null, takes: [...STATES.keys()].join(', ') }],
]);

function parseTerm(term: string): Predicate {
  const fail = (why: string) => new OptionError(`filter term '${printable(term)}': ${why}`);
  const match = /^([-!]?)(?:([^:"]+):)?(?:"([^"]*)"|([^"]*))$/.exec(term);
  if (!match) throw fail('quotes must enclose the whole value, such as name:"page program"');
  const [, negated, name = 'name', quoted, plain] = match;
  const key = KEYS.get(name.toLowerCase());
  if (!key) throw fail(`unknown key; use ${[...KEYS.keys()].join(', ')}`);
  const tests = (quoted === undefined ? plain.split(',') : [quoted]).map((value) => {
    const test = value === '' ? null : key.parse(value, quoted !== undefined);
    if (!test) throw fail(`${name}: takes ${key.takes}`);
    return test;
  });
  return (t) => tests.some((test) => test(t)) !== (negated !== '');
}

/** Terms between spaces must all hold; of a term's values between commas, one must. An empty filter keeps all. */
export function parseFilter(text: string): Predicate {
  const tests = (text.match(/(?:"[^"]*"?|[^\s"])+/g) ?? []).map(parseTerm);
  return (t) => tests.every((test) => test(t));
}
