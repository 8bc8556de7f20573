import { CaptureError } from '../../errors.js';
import type { SeekableBytes } from '../bytes/source.js';
import { Design, UNDECLARED } from '../dump/design.js';
import { decodeText } from '../text/encoding.js';
import { MAX_HEADER_BYTES } from '../text/limits.js';
import { damaged, Fields } from './fields.js';
import { BLOCK, type Block, type Header } from './layout.js';
import { deflate, lz4, unpack } from './unpack.js';

const TAG = { attribute: 252, attributeEnd: 253, scope: 254, scopeEnd: 255 };
/** Every other tag declares a variable. These are the types by their tags, in a VCD's words. */
const TYPES = `event integer parameter real real_parameter reg supply0 supply1 time tri triand trior trireg tri0 tri1
  wand wire wor port sparray realtime string bit logic int shortint longint byte enum shortreal`.split(/\s+/);
const REAL_BYTES = 8;

/** The declarations of an FST. Variables that are one net share a handle; the lists here are by handle, from 0. */
export class Hierarchy {
  readonly design = new Design('FST', (message) => new CaptureError(message));
  readonly signals: number[] = [];
  /** The bytes that each takes among a block's opening values. */
  readonly sizes: number[] = [];

  constructor(private readonly header: Header) {
    this.design.setVersion(header.version);
    this.design.timescale = { digits: 1, exponent: header.exponent + 9 };
    this.design.timezero = header.timezero;
  }

  readBlock(file: SeekableBytes, { type, place, start, end }: Block): void {
    const fields = new Fields(file.read(start, this.withinLimit(end - start)), place);
    const out = Buffer.allocUnsafe(this.withinLimit(fields.u64()));
    const between = type === BLOCK.doubleLz4Hierarchy && Buffer.allocUnsafe(this.withinLimit(fields.varint()));
    const packed = between ? unpack(lz4, fields.rest(), between, place) : fields.rest();
    this.parse(new Fields(unpack(type === BLOCK.gzipHierarchy ? deflate : lz4, packed, out, place), place));
  }

  /** Until a writer closes its file, the declarations lie unpacked in another. */
  readSideFile(file: SeekableBytes): void {
    this.parse(new Fields(file.read(0, this.withinLimit(file.size)), 'its .hier file'));
  }

  private withinLimit(bytes: number): number {
    if (bytes > MAX_HEADER_BYTES) throw this.design.tooLarge();
    return bytes;
  }

  private parse(fields: Fields): void {
    while (!fields.isDone) {
      const tag = fields.u8();
      if (tag === TAG.scope) this.enter(fields);
      else if (tag === TAG.scopeEnd) this.design.leave();
      else if (tag === TAG.attribute) this.annotate(fields);
      else if (tag < TYPES.length) this.declare(TYPES[tag], fields);
      else if (tag !== TAG.attributeEnd) throw damaged(fields.place, `${tag} is no kind of declaration`);
    }
    if (this.signals.length >= this.header.signalCount) return;
    throw damaged(fields.place, `it declares ${this.signals.length} of the file's ${this.header.signalCount} signals`);
  }

  /** A kind, the instance's name, and its module's. */
  private enter(fields: Fields): void {
    fields.u8();
    this.design.enter(nameOf(fields.terminated()));
    fields.terminated();
  }

  /** A type and a subtype, which are both 0 for a comment; a text; and a number. */
  private annotate(fields: Fields): void {
    const isComment = fields.u8() + fields.u8() === 0;
    const text = fields.terminated();
    if (isComment) this.design.addComment(nameOf(text));
    fields.varint();
  }

  /** A direction, a name, a width, and the handle that it shares, from 1; or 0 if it takes the next. */
  private declare(type: string, fields: Fields): void {
    fields.u8();
    const [name, width, handle] = [nameOf(fields.terminated()), fields.varint(), fields.varint()];
    if (handle > this.signals.length) throw damaged(fields.place, 'a variable is another name of none');
    const signal = this.design.declare(type, width, name, handle > 0 ? this.signals[handle - 1] : UNDECLARED);
    if (handle > 0) return;
    this.signals.push(signal);
    this.sizes.push(type.includes('real') ? REAL_BYTES : type === 'string' ? 0 : width);
  }
}

/** With its blanks as a VCD's words would leave them. */
const nameOf = (bytes: Buffer): string => decodeText(bytes).replace(/\s+/g, ' ').trim();
