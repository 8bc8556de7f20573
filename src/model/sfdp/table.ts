// JESD216, Serial Flash Discoverable Parameters. DWORDs are little-endian and numbered from 1.
import type { Sfdp, SfdpRead } from '../../report.js';
import type { Meaning } from '../../transaction.js';
import { formatSize, THREE_BYTE_REACH } from '../../units.js';

const SIGNATURE = 0x50444653;
const BASIC_TABLE_ID = 0xff00;
const HEADER_BYTES = 8;
const SPACE_BYTES = THREE_BYTE_REACH;
/** The first bytes hold up to 256 parameter headers, and are always kept. */
const HEADERS_END = HEADER_BYTES * 257;
/** Real chips have a few hundred bytes. */
const MOST_BYTES = 16384;
/** The DWORDs of the basic table that are parsed. */
const BASIC_DWORDS = 16;

const ADDRESS_BYTES = ['3', '3 or 4', '4', null] as const;

/** Where each read's support flag and its half-word of settings are, as a DWORD and a bit. */
const READS = [
  { lanes: '1-1-2', flag: [1, 16], settings: [4, 0] },
  { lanes: '1-2-2', flag: [1, 20], settings: [4, 16] },
  { lanes: '1-1-4', flag: [1, 22], settings: [3, 16] },
  { lanes: '1-4-4', flag: [1, 21], settings: [3, 0] },
  { lanes: '2-2-2', flag: [5, 0], settings: [6, 16] },
  { lanes: '4-4-4', flag: [5, 4], settings: [7, 16] },
] as const;

const QUAD_ENABLE = [
  'no QE bit',
  'bit 1 of status register 2, set by a two-byte 01h; a one-byte 01h clears it',
  'bit 6 of status register 1, set by 01h',
  'bit 7 of status register 2, set by 3Eh and read by 3Fh',
  'bit 1 of status register 2, set by a two-byte 01h; a one-byte 01h keeps it',
  'bit 1 of status register 2, set by a two-byte 01h and read by 35h',
  'bit 1 of status register 2, set by 31h and read by 35h',
  null,
];

/** Reads some bits of a DWORD of the basic table; null until that DWORD has been seen. */
type Field = (dword: number, lowBit: number, width: number) => number | null;

/** The chip's SFDP space, put together from reads of any size and order. */
export class SfdpTable {
  private readonly bytes = new Map<number, number>();
  private parsed: Sfdp | null = null;
  private basic: { start: number; end: number; minor: number } | null = null;

  add(address: number, data: Uint8Array): Meaning {
    if (this.store(address, data)) this.update();
    // The pointer may be in this very read, and the table in a part of it that there was no room for.
    if (this.bytes.size >= MOST_BYTES && this.store(address, data)) this.update();
    return this.explain(address, address + data.length);
  }

  /** Null until the signature and the basic table's pointer have been read. */
  parse(): Sfdp | null {
    return this.parsed;
  }

  /** The chip says that it has reads at double rate: bit 19 of the first DWORD. */
  get doubleRate(): boolean {
    return ((this.readModes ?? 0) & 0x08) !== 0;
  }

  get lacksDoubleRate(): boolean {
    return this.readModes !== null && !this.doubleRate;
  }

  /** The chip says that it has neither 1-4-4 nor 1-1-4 reads: bits 21 and 22 of the first DWORD. */
  get lacksQuad(): boolean {
    return this.readModes !== null && (this.readModes & 0x60) === 0;
  }

  private get readModes(): number | null {
    return this.basic && this.number(this.basic.start + 2, 1);
  }

  /** The chip says that it has no 4-4-4 read: bit 4 of the fifth DWORD. Some that lack one claim it all the same. */
  get lacksQpi(): boolean {
    const at = (this.basic?.start ?? 0) + 16;
    return this.basic !== null && at < this.basic.end && ((this.number(at, 1) ?? 0x10) & 0x10) === 0;
  }

  /** Returns whether anything changed. */
  private store(address: number, data: Uint8Array): boolean {
    const { bytes, basic } = this;
    let changed = false;
    for (let i = 0; i < data.length; i++) {
      const at = (address + i) % SPACE_BYTES;
      const isNeeded = at < HEADERS_END || (basic !== null && at >= basic.start && at < basic.end);
      if (bytes.get(at) === data[i] || !(bytes.size < (isNeeded ? 2 : 1) * MOST_BYTES || bytes.has(at))) continue;
      bytes.set(at, data[i]);
      changed = true;
    }
    return changed;
  }

  private number(address: number, length: number): number | null {
    let value = 0;
    for (let i = length - 1; i >= 0; i--) {
      const byte = this.bytes.get(address + i);
      if (byte === undefined) return null;
      value = value * 256 + byte;
    }
    return value;
  }

  /** A chip may list several revisions of the basic table; the newest counts. */
  private findBasicTable(): SfdpTable['basic'] {
    let best: SfdpTable['basic'] = null;
    const count = (this.number(6, 1) ?? 0) + 1;
    for (let at = HEADER_BYTES; at <= count * HEADER_BYTES; at += HEADER_BYTES) {
      const [idLow, minor, major, dwords] = [0, 1, 2, 3].map((offset) => this.number(at + offset, 1));
      const start = this.number(at + 4, 3);
      // The first header is the basic table's by definition, and early chips leave the ID's high byte undefined.
      const idHigh = at === HEADER_BYTES ? 0xff : this.number(at + 7, 1);
      if (idLow === null || idHigh === null || idHigh * 256 + idLow !== BASIC_TABLE_ID) continue;
      if (major !== 1 || minor === null || !dwords || start === null) continue;
      if (!best || minor > best.minor) best = { start, end: start + 4 * Math.min(dwords, BASIC_DWORDS), minor };
    }
    return best;
  }

  private update(): void {
    const basic = this.number(0, 4) === SIGNATURE ? this.findBasicTable() : null;
    this.basic = basic;
    this.parsed =
      basic &&
      parseBasicTable(`${this.number(5, 1) ?? 1}.${this.number(4, 1) ?? basic.minor}`, (dword, lowBit, width) => {
        const at = basic.start + 4 * (dword - 1);
        const value = at < basic.end ? this.number(at, 4) : null;
        return value === null ? null : (value >>> lowBit) % 2 ** width;
      });
  }

  private explain(start: number, end: number): Meaning {
    const { basic, parsed } = this;
    const signature = this.number(0, 4);
    if (start === end) return { summary: '', details: {} };
    if (signature !== SIGNATURE) {
      const isWrong = signature !== null && start < 4;
      return isWrong ? { summary: 'no SFDP signature', details: { signature: false } } : { summary: '', details: {} };
    }
    const headersEnd = HEADER_BYTES * ((this.number(6, 1) ?? 0) + 2);
    const inBasicTable = basic !== null && start < basic.end && end > basic.start;
    const parts = [
      ...(start < HEADER_BYTES ? ['header'] : []),
      ...(start < headersEnd && end > HEADER_BYTES ? ['parameter headers'] : []),
      ...(inBasicTable ? ['basic table'] : []),
    ];
    const table = inBasicTable ? parsed : null;
    const size = table?.size_bytes ? `: ${formatSize(table.size_bytes)}` : '';
    return {
      summary: parts.join(', ') + size,
      details: table
        ? { parts, ...table, erase: table.erase.map((e) => ({ ...e })), reads: table.reads.map((r) => ({ ...r })) }
        : { parts },
    };
  }
}

function parseBasicTable(revision: string, field: Field): Sfdp {
  const addressBytes = field(1, 17, 2);
  const pageExponent = field(11, 4, 4);
  const quadEnable = field(15, 20, 3);
  return {
    revision,
    size_bytes: sizeBytes(field(2, 0, 32)),
    page_bytes: pageExponent === null || field(11, 0, 32) === 0xffffffff ? null : 2 ** pageExponent,
    address_bytes: addressBytes === null ? null : ADDRESS_BYTES[addressBytes],
    erase: eraseTypes(field),
    reads: fastReads(field),
    quad_enable: quadEnable === null ? null : QUAD_ENABLE[quadEnable],
  };
}

/** Null for a density that is no whole number of 256-byte pages, or that four address bytes can't reach. */
function sizeBytes(density: number | null): number | null {
  if (density === null) return null;
  const bytes = (density < 2 ** 31 ? density + 1 : 2 ** (density - 2 ** 31)) / 8;
  return bytes % 256 === 0 && bytes <= 2 ** 32 ? bytes : null;
}

const isOpcode = (opcode: number | null): opcode is number => opcode !== null && opcode !== 0 && opcode !== 0xff;

function eraseTypes(field: Field): Sfdp['erase'] {
  const types: Sfdp['erase'] = [];
  const add = (opcode: number | null, exponent: number | null): void => {
    if (!isOpcode(opcode) || !exponent || exponent > 32) return;
    const size = 2 ** exponent;
    if (!types.some((type) => type.opcode === opcode && type.size_bytes === size))
      types.push({ opcode, size_bytes: size });
  };
  for (const dword of [8, 9]) for (const bit of [0, 16]) add(field(dword, bit + 8, 8), field(dword, bit, 8));
  const smallest = field(1, 8, 8);
  if (field(1, 0, 2) === 1 && !types.some(({ opcode }) => opcode === smallest)) add(smallest, 12);
  return types.sort((a, b) => a.size_bytes - b.size_bytes);
}

function fastReads(field: Field): SfdpRead[] {
  return READS.flatMap(({ lanes, flag, settings }) => {
    const half = field(settings[0], settings[1], 16);
    if (!field(flag[0], flag[1], 1) || half === null || !isOpcode(half >> 8)) return [];
    return [{ lanes, opcode: half >> 8, mode_clocks: (half >> 5) & 7, dummy_clocks: half & 31 }];
  });
}
