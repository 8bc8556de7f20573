import { formatCount } from '../../../units.js';
import type { Channel } from '../../capture.js';
import { bitNames } from '../channels.js';
import { faultAt } from '../faults.js';
import { MAX_SIGNALS } from '../limits.js';

export const UNDECLARED = -1;

/** An id of up to six bytes packs into a number, which spares a string for each change. */
function keyOf(bytes: Buffer, start: number, end: number): number | string {
  if (end - start > 6) return bytes.toString('latin1', start, end);
  let key = 0;
  for (let at = start; at < end; at++) key = key * 256 + bytes[at];
  return key;
}

/** The variables of a VCD by id. A signal is a number: its first slot × 128 + its width, or 0 if it is passed over. */
export class Signals {
  readonly channels: Channel[] = [];
  /** The signals whose ids have one or two bytes. */
  readonly byShortId = new Int32Array(1 << 16).fill(UNDECLARED);
  private readonly byLongId = new Map<number | string, number>();
  private readonly bySlot: Channel[] = [];
  private nameCount = 0;

  find(bytes: Buffer, start: number, end: number): number {
    const key = keyOf(bytes, start, end);
    return end - start <= 2 ? this.byShortId[key as number] : (this.byLongId.get(key) ?? UNDECLARED);
  }

  /** Whether a longer id starts with this one, so that a cut could have made it. */
  isPrefix(id: Buffer): boolean {
    const keys = [...this.byLongId.keys()];
    for (const [key, signal] of this.byShortId.entries()) if (signal !== UNDECLARED) keys.push(key);
    return keys.some((key) => {
      const other = typeof key === 'string' ? Buffer.from(key, 'latin1') : Buffer.from(key.toString(16), 'hex');
      return other.length > id.length && id.equals(other.subarray(0, id.length));
    });
  }

  /** A width of 0 declares a variable whose changes are passed over. */
  declare(id: Buffer, name: string, width: number, line: number): void {
    this.nameCount += Math.max(width, 1);
    if (this.nameCount > MAX_SIGNALS) {
      throw faultAt(
        line,
        `the file declares more than the limit of ${formatCount(MAX_SIGNALS, 'signal')}. ` +
          'Dump only the scope that holds the flash pins, as in $dumpvars(1, tb)',
      );
    }
    const known = this.find(id, 0, id.length);
    if (known === UNDECLARED) this.add(id, name, width);
    else if (width > 0) this.addAlias(known, bitNames(name, width));
  }

  private add(id: Buffer, name: string, width: number): void {
    const firstSlot = this.bySlot.length;
    const signal = width > 0 ? firstSlot * 128 + width : 0;
    const key = keyOf(id, 0, id.length);
    if (id.length <= 2) this.byShortId[key as number] = signal;
    else this.byLongId.set(key, signal);
    if (width === 0) return;
    const bits = bitNames(name, width).map((bit, at) => ({ name: bit, aliases: [], index: 0, slot: firstSlot + at }));
    this.bySlot.push(...bits);
    if (width > 1 && elementOf(bits[0].name) > elementOf(bits[1].name)) bits.reverse();
    for (const channel of bits) channel.index = this.channels.push(channel) - 1;
  }

  private addAlias(signal: number, names: string[]): void {
    for (const [bit, name] of names.slice(0, widthOf(signal)).entries()) {
      const channel = this.bySlot[slotOf(signal) + bit];
      if (name !== channel.name && name !== channel.aliases.at(-1)) channel.aliases.push(name);
    }
  }
}

/** The slot of a value's last digit; the digits before it take the following slots. */
export const slotOf = (signal: number): number => signal >> 7;
export const widthOf = (signal: number): number => signal & 127;

const elementOf = (bitName: string): number => Number(bitName.slice(bitName.lastIndexOf('[') + 1, -1));
