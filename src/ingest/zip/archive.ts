import { CaptureError } from '../../errors.js';
import { formatCount, formatSize, MiB, printable } from '../../units.js';
import { gunzip, InflateError } from '../bytes/gunzip.js';
import { CHUNK_BYTES, type SeekableBytes, yieldToEventLoop } from '../bytes/source.js';
import { asGzip } from './as-gzip.js';
import { readDirectory } from './directory.js';
import {
  DEFLATED,
  damaged,
  dataOffset,
  LOCAL_HEADER,
  LOCAL_HEADER_BYTES,
  type Member,
  STORED,
  totalBytes,
} from './member.js';

const ENCRYPTED = 1;
const MAX_TEXT_BYTES = 16 * MiB;
const MAX_REPEATED_CHUNKS = 16;

interface RepeatedMember {
  member: Member;
  times: number;
}

/** A ZIP file whose members are read as streams, in constant memory, with their checksums checked. */
export class Archive {
  readonly members = new Map<string, Member>();
  /** Of samples, so far. */
  private inflatedBytes = 0;

  private constructor(
    private readonly file: SeekableBytes,
    members: readonly Member[],
    /** Where the file ends, if it is cut short. */
    readonly cutAt: number | null,
    private readonly signal: AbortSignal,
  ) {
    let end = 0;
    for (const member of members.toSorted((a, b) => a.headerOffset - b.headerOffset)) {
      const name = printable(member.name);
      if (this.members.has(member.name)) throw damaged(member.headerOffset, `there is a second member ${name}`);
      if (member.headerOffset < end) throw damaged(member.headerOffset, `member ${name} overlaps the one before`);
      end = member.headerOffset + LOCAL_HEADER_BYTES + member.packedBytes;
      this.members.set(member.name, member);
    }
  }

  static async open(file: SeekableBytes, signal: AbortSignal): Promise<Archive> {
    const listed = readDirectory(file);
    if (listed) return new Archive(file, listed, null, signal).checkHeaders();
    const { salvageMembers } = await import('./salvage.js');
    return new Archive(file, await salvageMembers(file, signal), file.size, signal);
  }

  /** No checksum covers the names, and a member whose name was damaged would be left out silently. */
  private checkHeaders(): this {
    for (const { name, headerOffset } of this.members.values()) {
      const header = this.file.read(headerOffset, LOCAL_HEADER_BYTES + Buffer.byteLength(name));
      const sound = header.length >= LOCAL_HEADER_BYTES && header.indexOf(LOCAL_HEADER) === 0;
      if (
        !sound ||
        header.toString('utf8', LOCAL_HEADER_BYTES, LOCAL_HEADER_BYTES + header.readUInt16LE(26)) !== name
      ) {
        throw damaged(headerOffset, `member ${printable(name)} has no header of that name`);
      }
    }
    return this;
  }

  /** The refusal for an archive whose cut took something that can't be done without. */
  cutBefore(what: string): CaptureError {
    return new CaptureError(
      `the archive is cut short at byte ${formatCount(this.file.size)}, and ${what} is lost. Copy or save it again`,
    );
  }

  /** The members named by the prefix and a number, in order from `first`. Only a cut excuses a gap, and ends them. */
  series(prefix: string, first: number): Member[] {
    const series: Member[] = [];
    for (let member = this.members.get(prefix + first); member; ) {
      series.push(member);
      member = member.content ? this.members.get(prefix + (first + series.length)) : undefined;
    }
    if (this.cutAt !== null) return series;
    const missing = first + series.length;
    for (const { name, headerOffset } of this.members.values()) {
      if (name.startsWith(prefix) && Number(name.slice(prefix.length)) > missing) {
        throw damaged(headerOffset, printable(`member ${prefix}${missing} is missing, though ${name} is there`));
      }
    }
    return series;
  }

  /** Follows the reading of these members, from 0 to 1. */
  progress(members: readonly Member[]): () => number {
    const total = totalBytes(members) || 1;
    return () => Math.min(1, this.inflatedBytes / total);
  }

  /** A member that describes the capture. */
  async text(member: Member): Promise<string> {
    if (!member.content) throw this.cutBefore(`the end of member ${printable(member.name)}`);
    const chunks: Buffer[] = [];
    let size = 0;
    for await (const chunk of this.read(member)) {
      size += chunk.length;
      if (size > MAX_TEXT_BYTES) {
        throw damaged(member.headerOffset, `member ${member.name} is over the limit of ${formatSize(MAX_TEXT_BYTES)}`);
      }
      chunks.push(Buffer.from(chunk));
    }
    this.inflatedBytes -= size;
    return new TextDecoder().decode(Buffer.concat(chunks));
  }

  /** Several members end to end. The next is being inflated while one is read. A chunk holds until the next is asked for. */
  async *join(members: readonly Member[], chunkBytes = CHUNK_BYTES): AsyncGenerator<Buffer> {
    const waiting = this.repeats(members, chunkBytes * MAX_REPEATED_CHUNKS);
    const running: { chunks: AsyncGenerator<Buffer>; first: Promise<IteratorResult<Buffer>> }[] = [];
    const startNext = (): void => {
      const next = waiting.next();
      if (next.done) return;
      const chunks = this.readRepeated(next.value, chunkBytes);
      const first = chunks.next();
      first.catch(() => {});
      running.push({ chunks, first });
    };
    try {
      for (startNext(); running.length > 0; running.shift()) {
        startNext();
        const { chunks, first } = running[0];
        for (let step = await first; !step.done; step = await chunks.next()) yield step.value;
      }
    } finally {
      for (const { chunks } of running) chunks.return(undefined).catch(() => {});
    }
  }

  /** An idle bus fills member after member with the same bytes, which need inflating only once. */
  private *repeats(members: readonly Member[], maxBytes: number): Generator<RepeatedMember> {
    for (let at = 0; at < members.length; ) {
      const member = members[at];
      const small = member.content && member.content.sizeBytes <= maxBytes && member.packedBytes <= CHUNK_BYTES;
      let times = 1;
      while (small && at + times < members.length && this.same(member, members[at + times])) times++;
      yield { member, times };
      at += times;
    }
  }

  private same(a: Member, b: Member): boolean {
    if (a.content?.crc !== b.content?.crc || a.content?.sizeBytes !== b.content?.sizeBytes) return false;
    const packed = (member: Member): Buffer => this.file.read(this.locate(member), member.packedBytes);
    return a.method === b.method && a.packedBytes === b.packedBytes && packed(a).equals(packed(b));
  }

  private async *readRepeated({ member, times }: RepeatedMember, chunkBytes: number): AsyncGenerator<Buffer> {
    const kept: Buffer[] = [];
    for await (const chunk of this.read(member, chunkBytes)) {
      if (times > 1) kept.push(Buffer.from(chunk));
      yield chunk;
    }
    for (let time = 1; time < times; time++) {
      await yieldToEventLoop(this.signal);
      this.inflatedBytes += totalBytes([member]);
      yield* kept;
    }
  }

  async *read(member: Member, chunkBytes = CHUNK_BYTES): AsyncGenerator<Buffer> {
    this.signal.throwIfAborted();
    // With room to spare, zlib reaches the checksum of a small member before it gives out any of the content.
    const chunkSize = Math.min(member.content?.sizeBytes ?? chunkBytes, chunkBytes) + 64;
    let bytesLeft = member.content?.sizeBytes ?? Number.POSITIVE_INFINITY;
    try {
      for await (const chunk of gunzip(
        asGzip(this.file, member, this.locate(member), chunkBytes),
        chunkSize,
        this.signal,
      )) {
        bytesLeft -= chunk.length;
        if (bytesLeft < 0)
          throw damaged(member.headerOffset, `member ${printable(member.name)} is longer than it says`);
        this.inflatedBytes += chunk.length;
        yield chunk;
      }
    } catch (error) {
      if (!(error instanceof InflateError)) throw error;
      if (error.cutShort && !member.content) return;
      throw damaged(member.headerOffset, `member ${printable(member.name)} can't be unpacked (${error.message})`);
    }
  }

  private locate(member: Member): number {
    const name = printable(member.name);
    if (member.flags & ENCRYPTED || (member.method !== STORED && member.method !== DEFLATED)) {
      const how = member.flags & ENCRYPTED ? 'encrypted' : `packed by ZIP method ${member.method}`;
      throw new CaptureError(`member ${name} of the archive is ${how}. Use the file as the analyzer saved it`);
    }
    const start = dataOffset(member.headerOffset, this.file.read(member.headerOffset, LOCAL_HEADER_BYTES));
    if (start + member.packedBytes > this.file.size) {
      throw damaged(member.headerOffset, `member ${name} runs past the end of the file`);
    }
    return start;
  }
}
