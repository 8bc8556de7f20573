import type { Finding } from '../../../findings.js';
import { splitRange } from '../channels.js';
import { SPACE } from '../encoding.js';
import { assumed, faultAt, quoted } from '../faults.js';
import { HIGH, LEVEL_OF_BYTE, LOW, NO_LEVEL, UNKNOWN } from '../levels.js';
import { levelOf } from './cells.js';
import type { Column } from './columns.js';
import type { TableHead } from './head.js';
import { LevelRows } from './level-rows.js';
import { type CellScanner, NOT_PLAIN, PlainRows } from './plain-rows.js';

const QUOTE = 0x22;
const NO_SLOT = -1;
const PIN_NAME = /^(?:DIO|DIN) ?\d+$/i;
const NUMBER = /^(?:-?\d+|(?:h|0x)[\da-f]+|b[01]+)$/i;
const RAW_DATA = 'To get every pin, export Raw Data from WaveForms';

/** The Logic Analyzer's export of what it shows: signals, and among them buses and protocols as decoded values. */
export const isWaveFormsView = ({ preamble }: TableHead): boolean =>
  /Digilent WaveForms Logic/i.test(preamble) && !/Raw Data/i.test(preamble);

/** Whether a cell that is no level is a decoded value, rather than damage. A protocol's column is X until its first. */
const isDecoded = (name: string, cell: string, levelAbove: number): boolean =>
  cell !== '' && levelOf(cell) === NO_LEVEL && !PIN_NAME.test(name) && (NUMBER.test(cell) || levelAbove === UNKNOWN);

const leftOut = (name: string, cell: string): string =>
  `The column ${quoted(name)} holds decoded values such as ${quoted(cell)}, and was left out`;

const onlyDecoded = (line: number): Error =>
  faultAt(line, `every column holds decoded values, not levels. ${RAW_DATA}`);

/** Takes out the names of the columns that the first rows show to be decoded. */
export async function withoutDecoded(
  names: (string | null)[],
  head: TableHead,
  notices: Finding[],
): Promise<(string | null)[]> {
  const rows = await head.sample();
  const kept = names.map((name, position) => {
    const cells = rows.map((row) => row[position] ?? '');
    const value = cells.find((cell, at) => name !== null && isDecoded(name, cell, levelOf(cells[at - 1] ?? '')));
    if (name === null || value === undefined || splitRange(name)) return name;
    notices.push(assumed('info', leftOut(name, value)));
    return null;
  });
  if (kept.every((name) => name === null)) throw onlyDecoded(head.line);
  return kept;
}

/** Rows in which a column may pass for a signal until its first value above 1. From there on its channel is unknown. */
export class WaveFormsRows extends LevelRows implements CellScanner {
  /** These are by position. */
  private readonly slots = new Int32Array(this.width).fill(NO_SLOT);
  private readonly lastLevels = new Int32Array(this.width).fill(NO_LEVEL);
  private readonly hasEdges = new Uint8Array(this.width);
  private readonly delimiter = this.head.dialect.delimiter.charCodeAt(0);

  constructor(...parts: ConstructorParameters<typeof LevelRows>) {
    super(...parts);
    for (const { position, firstSlot } of this.columns) this.slots[position] = firstSlot;
    const isPlain = this.timeline.axis.column === 0 && this.columns.every(({ radix }) => radix === null);
    this.plain = isPlain ? new PlainRows(this.input, this.delimiter, this, this.timeline) : null;
  }

  scanCells(bytes: Buffer, start: number): number {
    const { slots, delimiter } = this;
    let at = start;
    for (let position = 1; position < slots.length; position++) {
      if (position > 1 && bytes[at++] !== delimiter) return NOT_PLAIN;
      const level = LEVEL_OF_BYTE[bytes[at]];
      const first = at;
      while (bytes[at] !== delimiter && bytes[at] >= SPACE && bytes[at] !== QUOTE) at++;
      if (slots[position] === NO_SLOT) continue;
      if (level === NO_LEVEL || at !== first + 1) return NOT_PLAIN;
      this.follow(position, level);
    }
    return at;
  }

  private follow(position: number, level: number): void {
    if (level + this.lastLevels[position] === LOW + HIGH) this.hasEdges[position] = 1;
    this.lastLevels[position] = level;
    this.levels.set(this.slots[position], level);
  }

  protected override setLevel(column: Column, cell: string, line: number): void {
    const { position, name } = column;
    if (this.slots[position] === NO_SLOT) return;
    if (levelOf(cell) !== NO_LEVEL) this.follow(position, levelOf(cell));
    else if (isDecoded(name, cell, this.lastLevels[position])) this.leaveOut(column, cell, line);
    else super.setLevel(column, cell, line);
  }

  private leaveOut({ position, name }: Column, cell: string, line: number): void {
    // A column that went between 0 and 1 may have been taken for one of the flash's pins.
    const severity = this.hasEdges[position] ? 'warning' : 'info';
    this.notices.push(assumed(severity, `${leftOut(name, cell)} from line ${line} on. ${RAW_DATA}`, this.endNs));
    this.follow(position, UNKNOWN);
    this.slots[position] = NO_SLOT;
    if (this.slots.every((slot) => slot === NO_SLOT)) throw onlyDecoded(line);
  }
}
