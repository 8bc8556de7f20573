export const KiB = 1024;
export const MiB = 1024 * KiB;
/** How much three address bytes can reach. */
export const THREE_BYTE_REACH = 16 * MiB;

type Scale = readonly (readonly [factor: number, unit: string])[];

const TIME: Scale = [
  [1e9, 's'],
  [1e6, 'ms'],
  [1e3, 'µs'],
  [1, 'ns'],
];
const SIZE: Scale = [
  [1024 * MiB, 'GiB'],
  [MiB, 'MiB'],
  [KiB, 'KiB'],
  [1, 'B'],
];
const SAMPLE_RATE: Scale = [
  [1e9, 'GS/s'],
  [1e6, 'MS/s'],
  [1e3, 'kS/s'],
  [1, 'S/s'],
];
const PREFIXES: Record<string, number> = { '': 1, k: 1e3, m: 1e6, g: 1e9, t: 1e12, p: 1e15, e: 1e18 };

function scaled(value: number, scale: Scale): string {
  const [factor, unit] = scale.find(([least]) => Math.abs(value) >= least) ?? scale[scale.length - 1];
  return `${Number((value / factor).toPrecision(4))} ${unit}`;
}

/** Four significant digits: `41.67 ns`, `3 ms`. */
export const formatDuration = (ns: number): string => scaled(ns, TIME);
export const formatSize = (bytes: number): string => scaled(bytes, SIZE);
export const formatSampleRate = (hertz: number): string => scaled(hertz, SAMPLE_RATE);
export const formatQuantity = (value: number, unit: 'ns' | 'MHz' | 'V/ns' | 'V'): string =>
  unit === 'ns' ? formatDuration(value) : `${Number(value.toPrecision(unit === 'MHz' ? 4 : 3))} ${unit}`;
/** `3.31 V`, `40 mV`. */
export const formatVolts = (volts: number): string =>
  Math.abs(volts) >= 0.1 ? formatQuantity(volts, 'V') : `${Number((volts * 1e3).toPrecision(2))} mV`;

/** `2,114 pulses`, `1 pulse`. */
export function formatCount(count: number, noun?: string, plural = `${noun}s`): string {
  const digits = String(count).replace(/\B(?=(\d{3})+$)/g, ',');
  return noun === undefined ? digits : `${digits} ${count === 1 ? noun : plural}`;
}

/** As JSON and options write it: `eb`, `ef4018`. */
export const bareHex = (value: number, digits = 2): string => value.toString(16).padStart(digits, '0');
/** As datasheets write it: `EBh`, `001000h`. */
export const hex = (value: number, digits = 2): string => `${value.toString(16).toUpperCase().padStart(digits, '0')}h`;
export const hexAddress = (address: number): string => hex(address, address > 0xffffff ? 8 : 6);
export const hexBytes = (bytes: Uint8Array): string =>
  Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length).toString('hex');

/** Drops the binary noise that sums of times pick up; a femtosecond is finer than any capture. */
export const tidy = (value: number): number => (Math.abs(value) < 1e9 ? Math.round(value * 1e6) / 1e6 : value);

/** Reads `100MHz`, `2.4 MS/s` or `1e+08Hz` as hertz. A lower-case m is mega, as sigrok reads it. */
export function parseRate(text: string): number | null {
  const match = /^\s*(\d+(?:[.,]\d*)?(?:e[+-]?\d+)?)\s*([kmgtpe]?)\s*(?:hz|sa?\/s|sps)?\s*$/i.exec(text);
  const hertz = match ? Number(match[1].replace(',', '.')) * PREFIXES[match[2].toLowerCase()] : 0;
  return hertz > 0 && Number.isFinite(hertz) ? Number(hertz.toPrecision(15)) : null;
}

/** Reads `3.3` or `1.8 V`. */
export function parseVolts(text: string): number | null {
  const volts = /^(\d*\.?\d+)\s*v?$/i.exec(text)?.[1];
  return volts === undefined ? null : Number(volts);
}

/** Makes text from a user's file safe for a terminal: control and direction characters become visible escapes. */
export const printable = (text: string): string =>
  text.replace(/[\p{Cc}\p{Bidi_Control}\u2028\u2029]/gu, (character) => {
    const code = character.charCodeAt(0);
    return code < 0x100 ? `\\x${bareHex(code)}` : `\\u${bareHex(code, 4)}`;
  });

/** `QE, CMP and SRP1`. */
export const listed = (items: readonly string[], last = 'and'): string =>
  [items.slice(0, -1).join(', '), items.at(-1)].filter(Boolean).join(` ${last} `);
