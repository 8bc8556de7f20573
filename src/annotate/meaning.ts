import type { Chip } from '../chip/chip.js';
import type { Command } from '../chip/command.js';
import type { Decoded, Details, Meaning } from '../transaction.js';
import { bareHex, formatSize, hex, hexAddress, hexBytes } from '../units.js';
import type { Identity } from './identity.js';
import { jedecIdOf, manufacturerName, sizeFromId } from './manufacturers.js';
import { lockUnit, type Range } from './protection.js';

export const NO_MEANING: Meaning = { summary: '', details: {} };

export const hexRange = ({ start, end }: Range): string => `${hexAddress(start)}-${hexAddress(end - 1)}`;

/** The fields of Set Burst with Wrap: W4 turns it off, and W6-5 give the length. */
export const burstWrapOf = (byte: number) => ({ wrap: (byte & 0x10) === 0, wrap_bytes: 8 << ((byte >> 5) & 3) });
/** The fields of Set Read Parameters: P5-4 give the dummy clocks, and P1-0 the wrap length. */
export const readParametersOf = (byte: number) => ({
  dummy_clocks: 2 + 2 * ((byte >> 4) & 3),
  wrap_bytes: 8 << (byte & 3),
});

/** 90h gives its two bytes in the other order from address 1. */
export function deviceIdOf({ data, address }: Decoded): { manufacturer: number; device: number } | null {
  const first = (address ?? 0) & 1;
  if (data.length < 2 || data[first] === 0x00 || data[first] === 0xff) return null;
  return { manufacturer: data[first], device: data[1 - first] };
}

function registers(chip: Chip, first: number, bytes: readonly number[]): Meaning {
  const bits = bytes.flatMap((byte, offset) =>
    Array.from({ length: 8 }, (_, bit) => {
      const number = 8 * (first - 1 + offset) + bit;
      const value = (byte >> bit) & 1;
      const name = chip.status.bits.at(number) ?? (value ? `S${number}` : null);
      return name === null ? [] : [[name, value] as const];
    }).flat(),
  );
  const set = bits.filter(([, value]) => value).map(([name]) => name);
  const values = bytes.map((byte, offset) => `SR${first + offset}=${hex(byte)}`);
  return { summary: [...values, ...set].join(' '), details: Object.fromEntries(bits) };
}

function jedecId(data: Uint8Array): Meaning {
  const id = jedecIdOf(data);
  if (id === null) return NO_MEANING;
  const manufacturer = manufacturerName(id >> 16);
  const size = sizeFromId(id);
  const summary = [hex(id, 6), manufacturer, size && formatSize(size)].filter(Boolean).join(' ');
  return { summary, details: { jedec_id: bareHex(id, 6), manufacturer, size_bytes: size } };
}

function deviceId(decoded: Decoded): Meaning {
  const id = deviceIdOf(decoded);
  if (!id) return NO_MEANING;
  const manufacturer = manufacturerName(id.manufacturer);
  const details = { manufacturer, manufacturer_id: id.manufacturer, device_id: id.device };
  return { summary: `${manufacturer ?? hex(id.manufacturer)}, device ${hex(id.device)}`, details };
}

function span(range: Range, more: Details = {}): Meaning {
  const size = range.end - range.start;
  return {
    summary: `${hexRange(range)} (${formatSize(size)})`,
    details: { ...more, start: range.start, size_bytes: size },
  };
}

/** Says what each frame's bytes mean, whether or not the chip acted on them. */
export class Describer {
  private polls: (Meaning | undefined)[] = [];
  private pollsFor: Identity['candidates'] = [];

  constructor(private readonly identity: Identity) {}

  describe(command: Command, decoded: Decoded): Meaning {
    const { data, address, range } = decoded;
    const byte = data.length > 0 ? data[0] : undefined;
    switch (command.effect) {
      case 'read-status':
        return byte === undefined ? NO_MEANING : this.poll(command.register, data[data.length - 1]);
      case 'write-status':
        return byte === undefined
          ? NO_MEANING
          : registers(this.owner(command), command.register, [...data.subarray(0, command.registerCount)]);
      case 'erase':
        return range ? span(range) : command.addressBytes === 0 ? { summary: 'whole chip', details: {} } : NO_MEANING;
      case 'read-jedec-id':
        return jedecId(data);
      case 'read-device-id':
        return deviceId(decoded);
      case 'release-power-down':
        return byte === undefined || byte === 0xff
          ? NO_MEANING
          : { summary: `device ${hex(byte)}`, details: { device_id: byte } };
      case 'read-unique-id':
        return { summary: '', details: { unique_id: hexBytes(data.subarray(0, this.identity.chip.uniqueIdBytes)) } };
      case 'read-security':
      case 'program-security':
      case 'erase-security':
        return address === null
          ? NO_MEANING
          : { summary: '', details: { register: address >> 12, offset: address & 0xfff } };
      case 'lock':
      case 'unlock':
        return this.lock(address);
      case 'read-lock':
        return byte === undefined
          ? NO_MEANING
          : { summary: byte & 1 ? 'locked' : 'unlocked', details: { locked: (byte & 1) === 1 } };
      default:
        return byte === undefined ? NO_MEANING : setting(command, byte);
    }
  }

  private lock(address: number | null): Meaning {
    const { sizeBytes } = this.identity;
    return address === null || sizeBytes === null ? NO_MEANING : span(lockUnit(address, sizeBytes));
  }

  private owner({ opcode }: Command): Chip {
    return this.identity.candidates.find((chip) => chip.commands.has(opcode)) ?? this.identity.chip;
  }

  private poll(register: number, byte: number): Meaning {
    const { candidates } = this.identity;
    if (this.pollsFor !== candidates) this.polls = new Array(4 * 256);
    this.pollsFor = candidates;
    const slot = register * 256 + byte;
    this.polls[slot] ??= registers(this.withRegister(register), register, [byte]);
    return this.polls[slot];
  }

  private withRegister(register: number): Chip {
    return this.identity.candidates.find(({ status }) => status.bits.length >= 8 * register) ?? this.identity.chip;
  }
}

function setting({ effect }: Command, byte: number): Meaning {
  if (effect === 'set-burst-wrap') {
    const details = burstWrapOf(byte);
    return { summary: details.wrap ? `wrap at ${details.wrap_bytes} bytes` : 'wrap off', details };
  }
  if (effect !== 'set-read-parameters') return NO_MEANING;
  const details = readParametersOf(byte);
  return { summary: `${details.dummy_clocks} dummy clocks, wrap at ${details.wrap_bytes} bytes`, details };
}
