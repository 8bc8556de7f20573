import { UNDECLARED } from '../../dump/design.js';

/** An id of up to six bytes packs into a number, which spares a string for each change. */
function keyOf(bytes: Buffer, start: number, end: number): number | string {
  if (end - start > 6) return bytes.toString('latin1', start, end);
  let key = 0;
  for (let at = start; at < end; at++) key = key * 256 + bytes[at];
  return key;
}

/** The signals of a VCD by id. */
export class SignalIds {
  /** The signals whose ids have one or two bytes. */
  readonly byShortId = new Int32Array(1 << 16).fill(UNDECLARED);
  private readonly byLongId = new Map<number | string, number>();

  find(bytes: Buffer, start = 0, end = bytes.length): number {
    const key = keyOf(bytes, start, end);
    return end - start <= 2 ? this.byShortId[key as number] : (this.byLongId.get(key) ?? UNDECLARED);
  }

  set(id: Buffer, signal: number): void {
    const key = keyOf(id, 0, id.length);
    if (id.length <= 2) this.byShortId[key as number] = signal;
    else this.byLongId.set(key, signal);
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
}
