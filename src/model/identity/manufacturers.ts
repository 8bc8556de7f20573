import type { Chip } from '../../chip/chip.js';
import type { Decoded } from '../../transaction.js';

// biome-ignore format: a table
const NAMES = new Map([
  [0x01, 'Spansion'], [0x0b, 'XTX'], [0x1c, 'Eon'], [0x1f, 'Adesto'], [0x20, 'Micron or XMC'], [0x37, 'AMIC'],
  [0x5e, 'Zbit'], [0x68, 'Boya'], [0x85, 'Puya'], [0x8c, 'ESMT'], [0x9d, 'ISSI'], [0xa1, 'Fudan'], [0xba, 'Zetta'], [0xbf, 'SST'],
  [0xc2, 'Macronix'], [0xc8, 'GigaDevice'], [0xef, 'Winbond'],
]);

/** Spansion's older parts, Adesto's and SST's code the size in ways of their own. */
const OWN_SIZE_CODES = new Set([0x1f, 0xbf]);

export const manufacturerName = (byte: number): string | null => NAMES.get(byte) ?? null;

export const makerByteOf = ({ jedecIds }: Chip): number | null => (jedecIds.length > 0 ? jedecIds[0] >> 16 : null);

/** The name that its description opens with, as in `Micron, 128 Mbit`. */
export const describedMakerOf = ({ description }: Chip): string | null =>
  /^([A-Z][A-Za-z]+), \d+ [MG]bit/.exec(description)?.[1] ?? null;

export const makerOf = (chip: Chip): string | null =>
  describedMakerOf(chip) ?? manufacturerName(makerByteOf(chip) ?? -1);

/** By convention the ID's last byte is the size as a power of two; some go on from 19h to 20h, as if in decimal. */
export function sizeFromId(id: number): number | null {
  const code = id & 0xff;
  if (OWN_SIZE_CODES.has(id >> 16) || (id >> 8 === 0x0102 && code < 0x19)) return null;
  if (code >= 0x10 && code <= 0x1c) return 2 ** code;
  return code >= 0x20 && code <= 0x22 ? 2 ** (code - 6) : null;
}

/** The three ID bytes of a 9Fh answer, after any continuation codes; null if it is short, or nothing answered. */
export function jedecIdOf(data: Uint8Array): number | null {
  const first = data.findIndex((byte) => byte !== 0x7f);
  if (first < 0 || data.length < first + 3 || data[first] === 0x00 || data[first] === 0xff) return null;
  return (data[first] << 16) | (data[first + 1] << 8) | data[first + 2];
}

/** 90h gives its two bytes in the other order from address 1. */
export function deviceIdOf({ data, address }: Decoded): { manufacturer: number; device: number } | null {
  const first = (address ?? 0) & 1;
  if (data.length < 2 || data[first] === 0x00 || data[first] === 0xff) return null;
  return { manufacturer: data[first], device: data[1 - first] };
}
