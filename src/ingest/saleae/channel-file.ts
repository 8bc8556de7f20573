import { CaptureError } from '../../errors.js';
import { formatCount, printable } from '../../units.js';
import { ByteReader } from '../bytes/reader.js';

export const HOW_TO_EXPORT = 'In Logic 2 choose File > Export Data, and export the channels as CSV';
/** Beyond any capture, and far from overflow. */
export const MAX_SECONDS = 1e10;

/** One channel's file, in a session or an export. Both open with `<SALEAE>`, a version and a type. */
export class ChannelFile extends ByteReader {
  version = 0;
  readonly name: string;

  constructor(name: string, chunks: AsyncIterable<Uint8Array>) {
    super(chunks);
    this.name = printable(name);
  }

  async readIdentity(versions: readonly number[], type: number): Promise<void> {
    await this.need(16);
    if (this.bytes(8).toString('latin1') !== '<SALEAE>') {
      throw new CaptureError(`${this.name} doesn't start with <SALEAE>, as a Logic 2 file does. ${HOW_TO_EXPORT}`);
    }
    this.version = this.u32();
    const found = this.u32();
    if (found !== type) {
      const problem = `${this.name} holds analog or other data (type ${found} at byte 12), not digital edges`;
      throw new CaptureError(`${problem}. ${HOW_TO_EXPORT}`);
    }
    if (!versions.includes(this.version)) {
      const problem = `${this.name} is in version ${this.version} of Saleae's format, whose layout is not known`;
      throw new CaptureError(`${problem}. ${HOW_TO_EXPORT}`);
    }
  }

  async need(length: number): Promise<void> {
    if (!(await this.fill(length))) throw this.fault(this.offset + this.available, 'it is cut short');
  }

  /** Reading to the end also has the checksum checked, where there is one. */
  async expectEnd(): Promise<void> {
    if (await this.fill(1)) throw this.fault(this.offset, 'there is more data than its header counts');
  }

  fault(offset: number, cause: string): CaptureError {
    return new CaptureError(`${this.name} can't be read at byte ${formatCount(offset)}: ${cause}. ${HOW_TO_EXPORT}`);
  }
}
