// One wide register with a lock bit for each block, as on the SST26.
import { type Decoded, flag, type Meaning, NO_MEANING } from '../../transaction.js';
import type { ChipModel } from '../chip-model.js';
import type { Identity } from '../identity/identity.js';
import type { Instruction } from '../instruction.js';
import { BLOCK_BYTES, endBlockPairs } from '../memory/blocks.js';
import { hexRange, overlap, type Range } from '../range.js';
import { lockUnit } from './block-locks.js';

interface LockBit extends Range {
  readonly locks: 'write' | 'read';
}

/**
 * From bit 0 up: the whole blocks, then the end blocks by falling size, and within a size by address. Each of the
 * smallest has a read lock after its write lock.
 */
function lockBits({ chip: { endBlocks }, sizeBytes }: Identity): LockBit[] {
  if (sizeBytes === null) return [];
  const margin = endBlocks.reduce((sum, bytes) => sum + bytes, 0);
  const blocks = endBlockPairs(endBlocks, sizeBytes).flat();
  for (let start = margin; start < sizeBytes - margin; start += BLOCK_BYTES)
    blocks.push({ start, end: start + BLOCK_BYTES });
  const bytes = ({ start, end }: Range) => end - start;
  blocks.sort((a, b) => bytes(b) - bytes(a) || a.start - b.start);
  return blocks.flatMap((block): LockBit[] => {
    const write = { ...block, locks: 'write' } as const;
    return bytes(block) === Math.min(...endBlocks) ? [write, { ...block, locks: 'read' }] : [write];
  });
}

/** The bits that these bytes hold, which come highest first. */
function readBits(identity: Identity, data: Uint8Array): { bits: (LockBit & { set: boolean })[]; spareBytes: number } {
  const all = lockBits(identity).reverse();
  const bits = all
    .slice(0, 8 * data.length)
    .map((bit, at) => ({ ...bit, set: (data[at >> 3] & (0x80 >> (at & 7))) > 0 }));
  return { bits, spareBytes: data.length - all.length / 8 };
}

/** A read or write of the register, or a write that only adds locks. */
export function noteLockMap(model: ChipModel, { command, decoded, unreadable, answered }: Instruction): void {
  const { locks, identity, writeEnable, operations } = model;
  const { data, index } = decoded;
  const { bits, spareBytes } = readBits(identity, data);
  const isRead = command.direction === 'read';
  if (isRead && (unreadable || (operations.running && !answered))) return;
  // The datasheet doesn't say which bytes count in a write of another length.
  const fits = spareBytes === 0 || (spareBytes > 0 && data.every((byte) => byte === data[0]));
  const sure = isRead || (writeEnable.latch === true && !unreadable && fits);
  const adds = command.effect === 'add-to-lock-map';
  if (!sure) locks.setAll(null);
  if (!adds) locks.readLocked = bits.filter((bit) => bit.locks === 'read' && bit.set);
  const size = identity.sizeBytes ?? 0;
  for (const { start, end, locks: what, set } of sure ? bits : []) {
    if (what === 'read' || (adds && !set)) continue;
    for (let at = start; at < end; at = lockUnit(at, size).end) {
      if (!isRead || locks.get(at, size)?.locked !== set) locks.set(at, size, { locked: set, index });
    }
  }
  if (command.busy !== null) model.beginWrite(command, decoded, null);
  else if (!isRead) writeEnable.clear(index, `since ${command.name} at #${index} cleared it`);
}

/** A read of a read-locked block gives zeros, which say nothing of its content. */
export function isReadLocked({ locks }: ChipModel, decoded: Decoded, range: Range): boolean {
  if (locks.readLocked.length === 0) return false;
  const block = locks.readLocked.find((each) => overlap(each, range));
  if (block) flag(decoded, 'protocol/protected', 'info', `${hexRange(block)} is read-locked, so it reads as 00h.`);
  return block !== undefined;
}

function joined(ranges: readonly Range[]): Range[] {
  const runs: Range[] = [];
  for (const { start, end } of ranges.toSorted((a, b) => a.start - b.start))
    runs.push({ start: runs.at(-1)?.end === start ? (runs.pop()?.start ?? start) : start, end });
  return runs;
}

export function describeLockMap(identity: Identity, data: Uint8Array): Meaning {
  const { bits, spareBytes } = readBits(identity, data);
  if (bits.length === 0 || spareBytes < 0) return NO_MEANING;
  const [writes, reads] = ['write', 'read'].map((what) =>
    joined(bits.filter((bit) => bit.set && bit.locks === what))
      .map(hexRange)
      .join(' '),
  );
  const parts = [writes && `locked ${writes}`, reads && `read-locked ${reads}`].filter(Boolean);
  return { summary: parts.join(', ') || 'all unlocked', details: { locked: writes, read_locked: reads } };
}
