import { ELECTRICAL_PARAMETERS, PARAMETERS } from '../chip/parameters.js';
import type { Pin } from '../demux/bus.js';
import { OptionError } from '../errors.js';
import { RULES } from '../findings.js';
import { acceptsSupply, Identity } from '../model/identity/identity.js';
import { dummyKey } from '../model/modes/layout.js';
import { PLAIN_START, type StartState } from '../model/modes/modes.js';
import type { Options } from '../options.js';
import type { Request } from '../probe/probe.js';
import { hex, parseRate } from '../units.js';
import { parseMap } from './channel-map.js';
import { loadChips } from './chips.js';

/** The options, checked and parsed. */
export interface Settings extends Omit<Request, 'chosen'> {
  readonly map: ReadonlyMap<Pin, string>;
  /** What `--map` names for `vcc`. */
  readonly supplyChannel: string | undefined;
  readonly threshold: number | undefined;
  /** Rules, spelled as in findings. */
  readonly ignored: ReadonlySet<string>;
}

const TIMING_RULES = Object.values({ ...PARAMETERS, ...ELECTRICAL_PARAMETERS }).map(({ rule }) => rule);
const ALL_RULES = [...new Set([...RULES, ...TIMING_RULES])];
const MOST_DUMMY_CLOCKS = 64;

/** PowerShell passes a list that wasn't quoted with spaces for its commas. */
const parts = (text: string) =>
  text
    .trim()
    .toLowerCase()
    .split(/\s*,\s*|\s+/);
const parseOpcode = (text: string) =>
  /^(0x)?[0-9a-f]{2}h?$/.test(text) ? Number.parseInt(text.replace(/^0x/, ''), 16) : null;
const parseClocks = (text: string) => (/^\d+$/.test(text) && Number(text) <= MOST_DUMMY_CLOCKS ? Number(text) : null);

function parseStart(text: string, identity: Identity): StartState {
  let start = PLAIN_START;
  for (const part of parts(text)) {
    const [key, value] = part.split('=');
    const opcode = parseOpcode(value ?? 'eb');
    if (key === 'qpi' && (value === undefined || parseClocks(value) !== null)) {
      if (identity.agree((chip) => chip.hasQpi) === false)
        throw new OptionError(`--start qpi: ${identity.label} has no QPI`);
      start = { ...start, qpi: true, qpiDummyClocks: value === undefined ? null : parseClocks(value) };
    } else if (key === 'continuous' && opcode !== null) {
      if (!identity.command(opcode)?.continuous)
        throw new OptionError(`--start ${part}: ${hex(opcode)} has no continuous read on ${identity.label}`);
      start = { ...start, continuous: opcode };
    } else if (part === '4-byte') start = { ...start, fourByte: true };
    else if (part !== 'spi')
      throw new OptionError(`--start: "${part}" should be spi, qpi, qpi=DUMMY_CLOCKS, continuous=OPCODE or 4-byte`);
  }
  return start;
}

function parseDummy(text: string | undefined, identity: Identity): Map<number, number> {
  const overrides = new Map<number, number>();
  const named = new Set<number>();
  for (const part of text === undefined ? [] : parts(text)) {
    const [, bus, key = '', value = ''] = /^(?:(spi|qpi):)?([^=]*)=(.*)$/.exec(part) ?? [];
    const opcode = parseOpcode(key);
    const clocks = parseClocks(value);
    if (opcode === null || clocks === null)
      throw new OptionError(
        `--dummy: "${part}" should be OPCODE=CLOCKS, as in 0b=12, with at most ${MOST_DUMMY_CLOCKS} clocks. For one bus mode, write spi:0b=10 or qpi:0b=6`,
      );
    if (identity.command(opcode)?.direction === 'none')
      throw new OptionError(`--dummy ${part}: ${hex(opcode)} carries no data`);
    for (const slot of (bus ? [bus === 'qpi'] : [false, true]).map((qpi) => dummyKey(opcode, qpi))) {
      if (bus) named.add(slot);
      if (bus || !named.has(slot)) overrides.set(slot, clocks);
    }
  }
  return overrides;
}

function parseSampleRate(rate: Options['sampleRate']): number | undefined {
  const hertz = rate === undefined ? undefined : parseRate(String(rate));
  if (hertz === null) throw new OptionError(`--sample-rate: "${rate}" should be a rate such as 100MHz`);
  return hertz;
}

/** A rule may be given whole, without its group, or as its group. */
function rulesNamed(name: string): string[] {
  const wanted = name.toLowerCase().replace(/\/\*?$/, '');
  const rules = ALL_RULES.filter((rule) => [rule, ...rule.split('/')].some((each) => each.toLowerCase() === wanted));
  if (rules.length === 0)
    throw new OptionError(`--ignore: no rule is named "${name}". The rules are ${ALL_RULES.join(', ')}`);
  return rules;
}

export function checkSupply(identity: Identity, volts: number | undefined): void {
  if (volts !== undefined && !(volts > 0 && Number.isFinite(volts)))
    throw new OptionError(`--vcc: ${volts} should be a supply in volts, such as 3.3`);
  if (identity.agree((chip) => acceptsSupply(chip, volts)) !== false) return;
  const ranges = identity.candidates.map(({ name, supplyVolts }) => `${name} runs on ${supplyVolts?.join(' to ')} V`);
  throw new OptionError(`--vcc ${volts} is outside the chip's range: ${ranges.join(', ')}`);
}

export async function settle(options: Options): Promise<Settings> {
  const registry = await loadChips(options.decoders);
  const identity = new Identity(registry, options.chip === undefined ? null : registry.find(options.chip), options.vcc);
  checkSupply(identity, options.vcc);
  if (options.threshold !== undefined && !Number.isFinite(options.threshold))
    throw new OptionError(`--threshold: ${options.threshold} should be a level in volts, such as 1.65`);
  if (options.rpmcKey && options.rpmcKey.length !== 32)
    throw new OptionError(`the RPMC root key has ${options.rpmcKey.length} bytes, not 32`);
  const start = options.start === undefined ? null : parseStart(options.start, identity);
  return {
    identity,
    start,
    ...parseMap(options.map),
    threshold: options.threshold,
    volts: options.vcc,
    sampleRateHz: parseSampleRate(options.sampleRate),
    dummyClocks: parseDummy(options.dummy, identity),
    rpmcKey: options.rpmcKey,
    ignored: new Set(options.ignore?.flatMap(rulesNamed)),
  };
}
