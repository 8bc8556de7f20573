import { PINS, type Pin } from '../demux/bus.js';
import { splitLane, wiresOf } from '../demux/split/lane.js';
import { OptionError } from '../errors.js';
import type { Channel } from '../ingest/capture.js';
import type { Options } from '../options.js';
import type { Chosen } from '../probe/scene.js';

const ALIASES = new Map<string, Pin | 'vcc'>([
  ...PINS.map((pin) => [pin, pin] as const),
  ['vcc', 'vcc'],
  ['mosi', 'io0'],
  ['miso', 'io1'],
  ['wp', 'io2'],
  ['hold', 'io3'],
]);
const MOST_LISTED = 32;
/** PowerShell passes a list that wasn't quoted with spaces for its commas. */
const BETWEEN_ENTRIES = new RegExp(`,(?=\\s*\\w+\\s*=)|(?<=[^\\s,=]) (?=(?:${[...ALIASES.keys()].join('|')})=)`, 'i');

/** Reads `--map` into what it names for each pin. A name may hold commas. */
export function parseMap(map: Options['map']): { map: Map<Pin, string>; supplyChannel: string | undefined } {
  const entries = typeof map === 'string' ? map.split(BETWEEN_ENTRIES).map(splitEntry) : Object.entries(map ?? {});
  const wanted = new Map<Pin | 'vcc', string>();
  for (const [key, name] of entries) {
    const pin = ALIASES.get(key.trim().toLowerCase());
    if (!pin) throw new OptionError(`--map: "${key}" is no pin. The pins are ${[...ALIASES.keys()].join(', ')}`);
    if (wanted.has(pin)) throw new OptionError(`--map gives ${pin} twice`);
    wanted.set(pin, String(name).trim());
  }
  const pins = new Map([...wanted].flatMap(([pin, name]) => (pin === 'vcc' ? [] : [[pin, name] as const])));
  return { map: pins, supplyChannel: wanted.get('vcc') };
}

function splitEntry(entry: string): [string, string] {
  const at = entry.indexOf('=');
  if (at < 0) throw new OptionError(`--map: "${entry}" should be PIN=CHANNEL, as in cs=D0,clk=D1,io0=D2`);
  return [entry.slice(0, at), entry.slice(at + 1)];
}

function list(channels: readonly Channel[]): string {
  const names = channels.slice(0, MOST_LISTED).map(({ name }) => name);
  return names.join(', ') + (channels.length > MOST_LISTED ? ` and ${channels.length - MOST_LISTED} more` : '');
}

export function findChannel(channels: readonly Channel[], pin: Pin | 'vcc', wanted: string): Channel | null {
  const lower = wanted.toLowerCase();
  const tests: ((name: string) => boolean)[] = [
    (name) => name === wanted,
    (name) => name.toLowerCase() === lower,
    (name) => name.toLowerCase().endsWith(`.${lower}`),
    (name) => lower !== '' && !/^\d+$/.test(lower) && name.toLowerCase().endsWith(lower),
  ];
  for (const test of tests) {
    const found = channels.filter(({ name, aliases }) => test(name) || aliases.some(test));
    if (found.length === 1) return found[0];
    if (found.length > 1)
      throw new OptionError(
        `--map ${pin}=${wanted} fits several channels: ${list(found)}. Give more of the name, or its number`,
      );
  }
  if (lower === 'none' && pin !== 'clk') return null;
  const numbered = /^\d+$/.test(wanted) ? channels.find(({ index }) => index === Number(wanted)) : undefined;
  if (numbered) return numbered;
  throw new OptionError(`--map ${pin}=${wanted}: the capture has no such channel. It has ${list(channels)}`);
}

/** A lane may be `OUTPUT+INPUT` or `OUTPUT+INPUT+ENABLE`, with `~` before an enable that is active low. */
function findPin(channels: readonly Channel[], pin: Pin, wanted: string): Channel | null {
  const lower = wanted.toLowerCase();
  const isWhole = ({ name, aliases }: Channel) => [name, ...aliases].some((each) => each.toLowerCase().endsWith(lower));
  if (!wanted.includes('+') || channels.some(isWhole)) return findChannel(channels, pin, wanted);
  if (!pin.startsWith('io')) throw new OptionError(`--map ${pin}=${wanted}: only a lane can be joined from parts`);
  const names = wanted.split('+').map((name) => name.trim());
  const activeLow = /^[~!]/.test(names[2] ?? '') || undefined;
  if (activeLow) names[2] = names[2].slice(1);
  const parts = names.map((name) => (name === '' ? null : findChannel(channels, pin, name)));
  const [output, input, enable] = parts;
  if (!output || !input || enable === null || parts.length > 3 || new Set(parts).size < parts.length) {
    throw new OptionError(
      `--map ${pin}=${wanted} should be OUTPUT+INPUT or OUTPUT+INPUT+ENABLE, each a different channel, as in io0=dq_o[0]+dq_i[0]+oe`,
    );
  }
  return splitLane({ output, input, enable, activeLow });
}

/** Finds each channel by its name, else by a unique tail of one, else by its number. `none` leaves a lane or /CS out. */
export function chooseChannels(wanted: ReadonlyMap<Pin, string>, channels: readonly Channel[]): Chosen {
  const chosen: Chosen = {};
  const pinOf = new Map<Channel, Pin>();
  for (const [pin, name] of wanted) {
    const channel = findPin(channels, pin, name);
    // Lanes may share an enable.
    for (const wire of channel ? wiresOf(channel).slice(0, 2) : []) {
      const twin = pinOf.get(wire);
      if (twin) throw new OptionError(`--map puts ${wire.name} on both ${twin} and ${pin}`);
      pinOf.set(wire, pin);
    }
    chosen[pin] = channel;
  }
  return chosen;
}
