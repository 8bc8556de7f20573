import type { Channel } from '../capture.js';

/** A name with the range of a vector, such as `dq[3:0]`. The left index is that of a value's first digit. */
export function splitRange(name: string): { base: string; left: number; right: number } | null {
  const match = /[[(<] ?(-?\d{1,9}) ?(?::|downto|to) ?(-?\d{1,9}) ?[\])>]$/.exec(name);
  return match && { base: name.slice(0, match.index).trimEnd(), left: Number(match[1]), right: Number(match[2]) };
}

/** The names of a signal's bits, starting with that of a value's last digit. */
export function bitNames(name: string, width: number): string[] {
  const range = splitRange(name);
  const fits = range !== null && Math.abs(range.left - range.right) + 1 === width;
  if (!fits && width === 1) return [name];
  const { base, left, right } = fits ? range : { base: range?.base ?? name, left: width - 1, right: 0 };
  return Array.from({ length: width }, (_, bit) => `${base}[${left >= right ? right + bit : right - bit}]`);
}

/** Where every name is an analyzer's default, such as `Channel 4` or `D4`, its number becomes the index. */
export function numberChannels(channels: Channel[]): Channel[] {
  const numbers = channels.map(({ name }) => /^(?:channel|ch|dio|din|d)?[ _]?(\d{1,3})$/i.exec(name)?.[1]).map(Number);
  if (numbers.some(Number.isNaN) || new Set(numbers).size < numbers.length) return channels;
  return channels.map((channel, at) => ({ ...channel, index: numbers[at] }));
}
