import { MiB } from '../../units.js';
import type { SeekableBytes } from '../bytes/source.js';
import { checkMemberCount, damaged, type Member } from './member.js';

const END = Buffer.from('PK\x05\x06');
const END_BYTES = 22;
const MAX_COMMENT_BYTES = 0xffff;
const ZIP64_LOCATOR = 0x07064b50;
const ZIP64_LOCATOR_BYTES = 20;
const ZIP64_END = 0x06064b50;
const ZIP64_END_BYTES = 56;
const ZIP64_EXTRA = 1;
const IN_ZIP64_EXTRA = 0xffffffff;
const ENTRY = 0x02014b50;
const ENTRY_BYTES = 46;
const MAX_DIRECTORY_BYTES = 64 * MiB;

interface Directory {
  count: number;
  sizeBytes: number;
  offset: number;
}

/** Lists the members from the central directory; null if the file has no end record, and so is cut short. */
export function readDirectory(file: SeekableBytes): Member[] | null {
  const endOffset = findEnd(file);
  if (endOffset === null) return null;
  const { count, sizeBytes, offset } = readZip64End(file, endOffset) ?? readEnd(file, endOffset);
  checkMemberCount(count);
  if (offset + sizeBytes > endOffset || sizeBytes > MAX_DIRECTORY_BYTES) {
    throw damaged(endOffset, 'its directory has an impossible place or size');
  }
  const entries = file.read(offset, sizeBytes);
  const members: Member[] = [];
  // The size decides, since some writers let the 16-bit count wrap.
  for (let at = 0; at < entries.length || members.length < count; ) {
    const entry = readEntry(entries.subarray(at));
    if (!entry) throw damaged(offset + at, `entry ${members.length + 1} of its directory is malformed`);
    checkMemberCount(members.push(entry.member));
    at += entry.length;
  }
  return members;
}

function findEnd(file: SeekableBytes): number | null {
  const start = Math.max(0, file.size - END_BYTES - MAX_COMMENT_BYTES);
  const tail = file.read(start, file.size - start);
  for (let at = tail.length - END_BYTES; at >= 0; at--) {
    at = tail.lastIndexOf(END, at);
    if (at >= 0 && at + END_BYTES + tail.readUInt16LE(at + 20) <= tail.length) return start + at;
  }
  return null;
}

function readEnd(file: SeekableBytes, endOffset: number): Directory {
  const end = file.read(endOffset, END_BYTES);
  return { count: end.readUInt16LE(10), sizeBytes: end.readUInt32LE(12), offset: end.readUInt32LE(16) };
}

const readSize = (bytes: Buffer, at: number): number => Number(bytes.readBigUInt64LE(at));

function readZip64End(file: SeekableBytes, endOffset: number): Directory | null {
  const locatorOffset = endOffset - ZIP64_LOCATOR_BYTES;
  if (locatorOffset < 0) return null;
  const locator = file.read(locatorOffset, ZIP64_LOCATOR_BYTES);
  if (locator.readUInt32LE(0) !== ZIP64_LOCATOR) return null;
  const end = file.read(readSize(locator, 8), ZIP64_END_BYTES);
  if (end.length < ZIP64_END_BYTES || end.readUInt32LE(0) !== ZIP64_END) {
    throw damaged(locatorOffset, 'its ZIP64 end record is missing');
  }
  return { count: readSize(end, 32), sizeBytes: readSize(end, 40), offset: readSize(end, 48) };
}

function readEntry(entry: Buffer): { member: Member; length: number } | null {
  if (entry.length < ENTRY_BYTES || entry.readUInt32LE(0) !== ENTRY) return null;
  const nameEnd = ENTRY_BYTES + entry.readUInt16LE(28);
  const extraEnd = nameEnd + entry.readUInt16LE(30);
  const length = extraEnd + entry.readUInt16LE(32);
  if (length > entry.length) return null;
  let wideAt = 0;
  const [sizeBytes, packedBytes, headerOffset] = [24, 20, 42].map((at) => {
    if (entry.readUInt32LE(at) !== IN_ZIP64_EXTRA) return entry.readUInt32LE(at);
    const wide = findZip64Extra(entry.subarray(nameEnd, extraEnd));
    wideAt += 8;
    return wideAt <= wide.length ? readSize(wide, wideAt - 8) : IN_ZIP64_EXTRA;
  });
  const member: Member = {
    name: entry.toString('utf8', ENTRY_BYTES, nameEnd),
    headerOffset,
    flags: entry.readUInt16LE(8),
    method: entry.readUInt16LE(10),
    packedBytes,
    content: { sizeBytes, crc: entry.readUInt32LE(16) },
  };
  return { member, length };
}

function findZip64Extra(extra: Buffer): Buffer {
  for (let at = 0; at + 4 <= extra.length; ) {
    const end = at + 4 + extra.readUInt16LE(at + 2);
    if (extra.readUInt16LE(at) === ZIP64_EXTRA) return extra.subarray(at + 4, end);
    at = end;
  }
  return Buffer.alloc(0);
}
