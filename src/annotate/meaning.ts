import type { Chip } from '../chip/chip.js';
import type { Command } from '../chip/command.js';
import { valueIn } from '../chip/register.js';
import type { Identity } from '../model/identity/identity.js';
import { deviceIdOf, jedecIdOf, manufacturerName } from '../model/identity/manufacturers.js';
import { burstWrapOf } from '../model/modes/rules.js';
import { lockUnit } from '../model/protection/block-locks.js';
import { lockOf } from '../model/protection/lock-commands.js';
import { describeLockMap } from '../model/protection/lock-map.js';
import { hexRange, type Range } from '../model/range.js';
import type { Decoded, Details, Meaning } from '../transaction.js';
import { NO_MEANING } from '../transaction.js';
import { bareHex, formatSize, hex, hexBytes } from '../units.js';

/** The bits of some registers, by name. One that the datasheet reserves is shown only where it is set. */
function registers(chip: Chip, names: readonly string[], bytes: readonly number[]): Meaning {
  const shown = names.slice(0, bytes.length);
  const bits = shown.flatMap((register, at) =>
    Array.from({ length: 8 }, (_, bit) => {
      const value = (bytes[at] >> bit) & 1;
      const name = chip.registers.get(register)?.bits[bit] ?? (value ? reservedName(register, bit) : null);
      return name === null ? [] : [[name, value] as const];
    }).flat(),
  );
  const set = bits.filter(([, value]) => value).map(([name]) => name);
  const values = shown.map((register, at) => `${register}=${hex(bytes[at])}`);
  return { summary: [...values, ...set].join(' '), details: Object.fromEntries(bits) };
}

/** Status bits are numbered through all their registers. */
function reservedName(register: string, bit: number): string {
  const status = /^SR(\d?)$/.exec(register);
  return status ? `S${8 * (Number(status[1] || 1) - 1) + bit}` : `${register}[${bit}]`;
}

function readParameters(chip: Chip, { registers: [name] }: Command, byte: number): Meaning {
  const { qpiDummyClocks, dummyClocks = qpiDummyClocks, wrapLength } = chip.registers.get(name)?.roles ?? {};
  const details = {
    dummy_clocks: (dummyClocks && chip.gaps.at(0)?.clocks[valueIn(dummyClocks, byte)]) ?? null,
    wrap_bytes: (wrapLength && chip.wrapBytes[valueIn(wrapLength, byte)]) ?? null,
  };
  if (details.dummy_clocks === null || details.wrap_bytes === null) return registers(chip, [name], [byte]);
  return { summary: `${details.dummy_clocks} dummy clocks, wrap at ${details.wrap_bytes} bytes`, details };
}

function burstWrap(byte: number): Meaning {
  const details = burstWrapOf(byte);
  return { summary: details.wrap ? `wrap at ${details.wrap_bytes} bytes` : 'wrap off', details };
}

function jedecId(data: Uint8Array, identity: Identity): Meaning {
  const id = jedecIdOf(data);
  if (id === null) return NO_MEANING;
  const manufacturer = manufacturerName(id >> 16);
  const size = identity.sizeFromId(id);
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

function lockState({ locks }: Chip, byte: number): Meaning {
  const { locked, frozen } = lockOf(byte, locks);
  return { summary: `${locked ? 'locked' : 'unlocked'}${frozen ? ', locked down' : ''}`, details: { locked } };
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
  /** By opcode, and then by the byte read. */
  private polls: (Meaning | undefined)[][] = [];
  private pollsFor: Identity['candidates'] = [];

  constructor(private readonly identity: Identity) {}

  describe(command: Command, decoded: Decoded): Meaning {
    const { data, address, range } = decoded;
    const byte = data.length > 0 ? data[0] : undefined;
    switch (command.effect) {
      case 'read-status':
        if (byte === undefined) return NO_MEANING;
        if (command.registers.length === 1 && command.addressBytes === 0)
          return this.poll(command, data[data.length - 1]);
        return registers(this.owner(command), command.registers, [...data.subarray(0, command.registers.length)]);
      case 'write-status':
      case 'write-register':
        return byte === undefined
          ? NO_MEANING
          : registers(this.owner(command), command.registers, [...data.subarray(0, command.registers.length)]);
      case 'set-read-parameters':
        return byte === undefined ? NO_MEANING : readParameters(this.owner(command), command, byte);
      case 'set-burst-wrap':
        return byte === undefined ? NO_MEANING : burstWrap(byte);
      case 'erase':
        return range ? span(range) : command.addressBytes === 0 ? { summary: 'whole chip', details: {} } : NO_MEANING;
      case 'read-jedec-id':
        return jedecId(data, this.identity);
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
        return address === null ? NO_MEANING : this.securityRegister(address);
      case 'lock':
      case 'unlock':
        return this.lock(address);
      case 'read-lock':
      case 'write-lock':
        return byte === undefined ? NO_MEANING : lockState(this.identity.chip, byte);
      case 'read-lock-map':
      case 'write-lock-map':
      case 'add-to-lock-map':
        return describeLockMap(this.identity, data);
      default:
        return NO_MEANING;
    }
  }

  /** Numbered as the address has it: A15-12 on most chips. */
  private securityRegister(address: number): Meaning {
    const [first, second = first + 0x1000] = this.identity.chip.securityRegisters;
    const stride = second - first || 0x1000;
    return { summary: '', details: { register: Math.floor(address / stride), offset: address % stride } };
  }

  private lock(address: number | null): Meaning {
    const { sizeBytes } = this.identity;
    return address === null || sizeBytes === null ? NO_MEANING : span(lockUnit(address, sizeBytes));
  }

  private owner({ opcode }: Command): Chip {
    return this.identity.candidates.find((chip) => chip.commands.has(opcode)) ?? this.identity.chip;
  }

  private poll(command: Command, byte: number): Meaning {
    const { candidates } = this.identity;
    if (this.pollsFor !== candidates) this.polls = [];
    this.pollsFor = candidates;
    this.polls[command.opcode] ??= new Array(256);
    const meanings = this.polls[command.opcode];
    meanings[byte] ??= registers(this.owner(command), command.registers, [byte]);
    return meanings[byte];
  }
}
