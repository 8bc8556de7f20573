import type { Finding } from '../../../../findings.js';
import type { Capture } from '../../../capture.js';
import { captureOf } from '../../blocks.js';
import { faultAt } from '../../faults.js';
import { NO_LEVEL } from '../../levels.js';
import type { TextInput } from '../../text-input.js';
import { evidentRadix, isWord, levelOf } from '../cells.js';
import { withoutEmptyTail } from '../dialect.js';
import { isSpiEvent, type TableHead } from '../head.js';
import { timeColumnOf } from '../names.js';
import { timeCellOf } from '../time-axis.js';
import type { ByteLayout, ByteRows } from './byte-rows.js';
import { EventRows } from './event-rows.js';
import { PacketRows } from './packet-rows.js';

const PACKET_NAMES = ['time', 'packet_id', 'mosi', 'miso'];
const EVENT_NAMES = ['name', 'type', 'start_time', 'duration', 'mosi', 'miso'];
/** For a table whose first rows hold a single byte. */
const USUAL_BYTE_NS = 1000;
const RAW_EXPORT = 'or export the raw channels';

/** The header in lower case, or the default one that the rows fit; null for a table of levels. */
async function spiNames(head: TableHead): Promise<string[] | null> {
  const names = head.names?.map((name) => name.toLowerCase().replace(' ', '_'));
  if (names) {
    const isDataTable =
      names.includes('start_time') && ['name', 'type', 'duration'].some((name) => names.includes(name));
    return isDataTable || names.includes('packet_id') ? names : null;
  }
  if (isSpiEvent(head.firstRow[1])) return EVENT_NAMES;
  if (head.firstRow.length < 4 || withoutEmptyTail(head.firstRow).length > 4) return null;
  const rows = await head.sample();
  const ids = rows.map(([, id]) => id).filter(Boolean);
  const isCounting = ids.every((id, at) => /^\d+$/.test(id) && (at === 0 || Number(id) >= Number(ids[at - 1])));
  const data = rows.flatMap((row) => row.slice(2)).filter(Boolean);
  return isCounting && data.every(isWord) && data.some((cell) => levelOf(cell) === NO_LEVEL) ? PACKET_NAMES : null;
}

/** `rows` are the first that hold bytes. */
async function layoutOf(head: TableHead, names: string[], rows: string[][], notices: Finding[]): Promise<ByteLayout> {
  const lanes = ['MOSI', 'MISO']
    .map((name) => ({ name, position: names.indexOf(name.toLowerCase()) }))
    .filter(({ position }) => rows.some((row) => row[position]));
  const timeColumn = timeColumnOf(names);
  if (lanes.length === 0 || timeColumn < 0) {
    throw faultAt(
      head.line,
      `this analyzer table has no times with MOSI or MISO bytes. Export an SPI analyzer's, ${RAW_EXPORT}`,
    );
  }
  const time = await timeCellOf(head, timeColumn, notices);
  const starts = rows.flatMap((row) => (time.read(row[timeColumn] ?? '') ? [time.value] : []));
  const gaps = starts.map((startNs, at) => startNs - starts[at - 1]).filter((gapNs) => gapNs > 0);
  const cells = rows.flatMap((row) => lanes.map(({ position }) => row[position] ?? ''));
  const radix = cells.every((cell) => /^(?:[01]{8})?$/.test(cell)) ? 2 : (evidentRadix(cells) ?? 10);
  return {
    timeColumn,
    time,
    lanes,
    radix,
    byteNs: gaps.length > 0 ? Number(Math.min(...gaps).toPrecision(3)) : USUAL_BYTE_NS,
  };
}

const noFramingError = (head: TableHead, lack: string): Error =>
  faultAt(
    head.line,
    `the table has no ${lack}, so it doesn't show where a command starts. ` +
      `Give the SPI analyzer its Enable channel (/CS) and export Logic 2's data table, ${RAW_EXPORT}`,
  );

async function packetRows(input: TextInput, head: TableHead, names: string[], notices: Finding[]): Promise<PacketRows> {
  const rows = await head.sample();
  const layout = { ...(await layoutOf(head, names, rows, notices)), packetColumn: names.indexOf('packet_id') };
  if (!rows.some((row) => row[layout.packetColumn])) throw noFramingError(head, 'Packet IDs');
  return new PacketRows(input, head, notices, layout);
}

async function eventRows(input: TextInput, head: TableHead, names: string[], notices: Finding[]): Promise<EventRows> {
  const [nameColumn, typeColumn] = [names.indexOf('name'), names.indexOf('type')];
  const ofType = (rows: string[][], type: RegExp): string[][] => rows.filter((row) => type.test(row[typeColumn] ?? ''));
  const all = await head.sampleOf((row) => typeColumn < 0 || isSpiEvent(row[typeColumn] ?? ''));
  const withBytes = new Set(ofType(all, /^result$/i).map((row) => row[nameColumn]));
  const edge = ofType(all, /^(?:en|dis)able$/i).find((row) => withBytes.has(row[nameColumn]));
  const own = all.filter((row) => !edge || row[nameColumn] === edge[nameColumn]);
  const layout = await layoutOf(head, names, typeColumn < 0 ? own : ofType(own, /^result$/i), notices);
  if (!edge) throw noFramingError(head, 'enable and disable rows');
  if (layout.radix === 'ascii') {
    throw faultAt(
      head.line,
      "the bytes are in Logic 2's ASCII radix, which loses those that aren't printable. Set the radix to hexadecimal, and export again",
    );
  }
  return new EventRows(input, head, notices, { ...layout, nameColumn, typeColumn, analyzer: edge[nameColumn] });
}

/** Opens a table of Saleae's SPI analyzer; null for any other table. */
export async function openSpiTable(input: TextInput, head: TableHead): Promise<Capture | null> {
  const names = await spiNames(head);
  if (!names) return null;
  const notices: Finding[] = [];
  const open = names.includes('packet_id') ? packetRows : eventRows;
  const rows: ByteRows<ByteLayout> = await open(input, head, names, notices);
  const { edges, timeBase } = rows;
  return captureOf(input, rows, { format: 'saleae-spi-table', channels: edges.channels, timeBase, notices });
}
