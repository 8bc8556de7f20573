import type { Decoded } from '../transaction.js';
import { OtherMemory } from './other-memory.js';

/** What a trial's transactions say about whether they are a flash chip's, apart from how well they fit. */
export class Clues {
  /** Commands that read, and those that read or program the main array. */
  reads = 0;
  transfers = 0;
  asksId = false;
  /** A lone 38h or 35h, after which most chips want their commands on four lanes. */
  entersQpi = false;
  /** A status read straight after 06h showed WEL, and not BUSY. */
  latchesWriteEnable = false;
  hasSfdpSignature = false;
  /** Reads whose mode bits are not just one level, and so may ask the chip to stay in continuous read. */
  modesSent = 0;
  /** The bits in which the addresses differ. */
  addressChanges = 0;
  /** When frames had no opcode on IO0, as in QPI and continuous read. */
  readonly wideSpans: [startNs: number, endNs: number][] = [];
  /** The end of the last read that was answered. */
  lastAnswerNs = Number.NaN;
  /** The last frame asks for an ID or a status, and goes on for longer than those are. */
  endsOverlong = false;
  readonly otherMemory = new OtherMemory();
  private firstAddress: number | null = null;
  private lastOpcode: number | null = null;
  private wasWide = false;

  add(decoded: Decoded, isWide: boolean): void {
    const { opcode, address, mode, data, direction, kind, startNs, endNs } = decoded;
    if (direction === 'read') this.reads++;
    if (kind === 'read' || kind === 'program') this.transfers++;
    this.asksId ||= opcode === 0x9f;
    this.entersQpi ||= decoded.clocks === 8 && (opcode === 0x38 || opcode === 0x35);
    this.latchesWriteEnable ||= this.lastOpcode === 0x06 && opcode === 0x05 && (data[0] & 0b11) === 0b10;
    this.hasSfdpSignature ||= opcode === 0x5a && String.fromCharCode(...data.subarray(0, 4)) === 'SFDP';
    if (mode !== null && mode !== 0x00 && mode !== 0xff) this.modesSent++;
    this.firstAddress ??= address;
    if (address !== null) this.addressChanges |= address ^ (this.firstAddress ?? 0);
    if (isWide && this.wasWide) this.wideSpans[this.wideSpans.length - 1][1] = endNs;
    else if (isWide) this.wideSpans.push([startNs, endNs]);
    if (isAnswered(decoded)) this.lastAnswerNs = endNs;
    this.endsOverlong = (kind === 'id' || kind === 'poll') && data.length > 8;
    this.otherMemory.add(decoded);
    this.wasWide = isWide;
    this.lastOpcode = opcode;
  }
}

/** An ID or a read of the array that carried more than one value. */
export const isAnswered = ({ kind, direction, data }: Decoded): boolean =>
  (kind === 'id' || kind === 'read') && direction === 'read' && data.some((byte) => byte !== data[0]);
