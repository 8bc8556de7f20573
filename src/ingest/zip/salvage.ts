import { type AsyncFlateStreamHandler, Unzip, type UnzipDecoder, UnzipPassThrough } from 'fflate';
import { KiB } from '../../units.js';
import { type SeekableBytes, yieldToEventLoop } from '../bytes/source.js';
import {
  checkMemberCount,
  DEFLATED,
  damaged,
  dataOffset,
  LOCAL_HEADER,
  LOCAL_HEADER_BYTES,
  type Member,
} from './member.js';

/** fflate recurses once for each member in a piece. */
const PIECE_BYTES = 32 * KiB;
const HAS_DESCRIPTOR = 1 << 3;
const DESCRIPTOR = 0x08074b50;
const MAX_DESCRIPTOR_BYTES = 24;

interface Extent {
  name: string;
  packedBytes: number;
  sizeBytes: number | undefined;
  whole: boolean;
}

/** Leaves deflated data as it is: only its length is wanted. */
class PassThroughDecoder implements UnzipDecoder {
  static compression = DEFLATED;
  ondata: AsyncFlateStreamHandler = () => {};
  push(data: Uint8Array<ArrayBuffer>, final: boolean): void {
    this.ondata(null, data, final);
  }
}

/** Lists the members of an archive that has lost its directory, from the header before each. */
export async function salvageMembers(file: SeekableBytes, signal: AbortSignal): Promise<Member[]> {
  const members: Member[] = [];
  let end = 0;
  for (const { name, packedBytes, sizeBytes, whole } of await measureMembers(file, signal)) {
    const gap = file.read(end, MAX_DESCRIPTOR_BYTES + LOCAL_HEADER.length).indexOf(LOCAL_HEADER);
    const headerOffset = end + gap;
    const header = file.read(Math.max(0, headerOffset), LOCAL_HEADER_BYTES);
    if (gap < 0 || header.length < LOCAL_HEADER_BYTES) throw damaged(end, 'no member starts here');
    const start = dataOffset(headerOffset, header);
    const flags = header.readUInt16LE(6);
    const member = { name, headerOffset, flags, method: header.readUInt16LE(8) };
    end = start + packedBytes;
    const stated = { sizeBytes: sizeBytes ?? 0, crc: header.readUInt32LE(14) };
    const content = flags & HAS_DESCRIPTOR ? readDescriptor(file, end) : stated;
    members.push({ ...member, packedBytes, content: whole ? content : null });
  }
  return members;
}

function readDescriptor(file: SeekableBytes, offset: number): Member['content'] {
  const descriptor = file.read(offset, 16);
  if (descriptor.length < 16 || descriptor.readUInt32LE(0) !== DESCRIPTOR) return null;
  return { crc: descriptor.readUInt32LE(4), sizeBytes: descriptor.readUInt32LE(12) };
}

async function measureMembers(file: SeekableBytes, signal: AbortSignal): Promise<Extent[]> {
  const extents: Extent[] = [];
  const unzip = new Unzip((entry) => {
    const extent = { name: entry.name, packedBytes: 0, sizeBytes: entry.originalSize, whole: false };
    extents.push(extent);
    entry.ondata = (error, data, final) => {
      if (error) throw error;
      extent.packedBytes += data.length;
      extent.whole = final;
    };
    entry.start();
  });
  unzip.register(UnzipPassThrough);
  unzip.register(PassThroughDecoder);
  for (let offset = 0; offset < file.size; offset += PIECE_BYTES) {
    await yieldToEventLoop(signal);
    const piece = file.read(offset, PIECE_BYTES);
    try {
      unzip.push(piece);
    } catch {
      throw damaged(file.size, `it has no directory, and member ${extents.length} can't be read`);
    }
    checkMemberCount(extents.length);
  }
  return extents;
}
