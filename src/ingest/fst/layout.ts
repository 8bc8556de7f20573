import { CaptureError } from '../../errors.js';
import { type SeekableBytes, yieldToEventLoop } from '../bytes/source.js';
import { blockAt, damaged } from './fields.js';

/** The first byte of a block. Its length follows, in eight bytes that count themselves. */
export const BLOCK = {
  header: 0,
  changes: 1,
  blackouts: 2,
  geometry: 3,
  gzipHierarchy: 4,
  aliasedChanges: 5,
  lz4Hierarchy: 6,
  doubleLz4Hierarchy: 7,
  signedAliasedChanges: 8,
  gzipWrapper: 254,
  unfinished: 255,
} as const;

export const HEADER_BYTES = 330;
/** The header holds e as a double, in its writer's byte order. */
const E_BYTES = /^(?:6957148b0abf0540|4005bf0a8b145769)$/;

/** A block's content lies from `start` to `end`. */
export interface Block {
  type: number;
  place: string;
  start: number;
  end: number;
}

export interface Header {
  endTicks: bigint;
  signalCount: number;
  changeBlockCount: number;
  /** A tick is ten to this power of seconds. */
  exponent: number;
  version: string;
  timezero: number;
}

export interface Layout {
  hierarchy: Block | null;
  blackouts: Block | null;
  changeBlockCount: number;
  /** Where the whole blocks end, if the file is cut short or its writer never closed it. */
  cutAt: number | null;
}

export const holdsChanges = ({ type }: Block): boolean =>
  type === BLOCK.changes || type === BLOCK.aliasedChanges || type === BLOCK.signedAliasedChanges;

export function parseHeader(bytes: Buffer): Header {
  if (bytes.length < HEADER_BYTES) throw new CaptureError('the FST is cut short in its header. Copy it again');
  if (!E_BYTES.test(bytes.toString('hex', 25, 33))) throw damaged('its header', 'the mark of its byte order is wrong');
  const exponent = bytes.readInt8(73);
  if (exponent > 2 || exponent < -21) throw damaged('its header', `a tick can't be 1e${exponent} s`);
  return {
    endTicks: bytes.readBigUInt64BE(17),
    signalCount: Number(bytes.readBigUInt64BE(57)),
    changeBlockCount: Number(bytes.readBigUInt64BE(65)),
    exponent,
    version: bytes.toString('latin1', 74, 202).split('\0')[0],
    timezero: Number(bytes.readBigInt64BE(322)),
  };
}

export const readHeader = (file: SeekableBytes): Header => parseHeader(file.read(0, HEADER_BYTES));

/** The blocks after the header, as far as they are whole. */
export async function* blocksOf(file: SeekableBytes, signal: AbortSignal): AsyncGenerator<Block> {
  for (let offset = HEADER_BYTES, count = 1; offset + 9 <= file.size; count++) {
    if (count % 1024 === 0) await yieldToEventLoop(signal);
    signal.throwIfAborted();
    const head = file.read(offset, 9);
    const [type, length] = [head[0], Number(head.readBigUInt64BE(1))];
    const end = offset + 1 + length;
    // A machine that loses power may leave zeros in place of the last data.
    if (type === BLOCK.unfinished || (type === BLOCK.header && length === 0) || end > file.size) return;
    if (length < 8) throw damaged(blockAt(offset), 'it is shorter than its own header');
    yield { type, place: blockAt(offset), start: offset + 9, end };
    offset = end;
  }
}

/** Finds the blocks that describe the others. A writer adds them last, as it closes the file. */
export async function readLayout(file: SeekableBytes, header: Header, signal: AbortSignal): Promise<Layout> {
  const layout: Layout = { hierarchy: null, blackouts: null, changeBlockCount: 0, cutAt: null };
  let [end, hasGeometry] = [HEADER_BYTES, false];
  for await (const block of blocksOf(file, signal)) {
    const { type } = block;
    end = block.end;
    if (holdsChanges(block)) layout.changeBlockCount++;
    else if (type === BLOCK.geometry) hasGeometry = true;
    else if (type === BLOCK.blackouts) layout.blackouts = block;
    else if (type === BLOCK.gzipHierarchy || type === BLOCK.lz4Hierarchy || type === BLOCK.doubleLz4Hierarchy) {
      layout.hierarchy = block;
    } else {
      throw new CaptureError(
        `${block.place} of the FST is of type ${type}, which flashtrace doesn't know. ` +
          'If the file is sound, convert it on the way in: fst2vcd FILE | flashtrace decode -',
      );
    }
  }
  if (end < file.size || !hasGeometry || layout.changeBlockCount < header.changeBlockCount) layout.cutAt = end;
  return layout;
}
