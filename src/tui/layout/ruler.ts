import { type EdgeStore, SAME_INSTANT_NS } from '../../store/edges.js';
import type { Decoded, Phase } from '../../transaction.js';
import { formatCount, hex, hexAddress } from '../../units.js';
import type { TimeWindow } from '../state/state.js';
import { columnAt } from '../state/window.js';
import type { LoadedCapture } from '../store/loaded-capture.js';
import { KIND_STYLES, opcodeText, spacedBytes } from './formatting.js';
import { Canvas, type TextStyle } from './text.js';

/** A frame that is narrower gets one label, not one for each phase. */
const PHASED_COLUMNS = 16;
const SHORT_NAMES = { opcode: 'op', address: 'addr', mode: 'M', dummy: 'dum', data: 'data' } as const;

interface Ruler {
  names: Canvas;
  values: Canvas;
  window: TimeWindow;
  edges: EdgeStore;
}

/** Writes the first label that fits in the visible part between two columns. */
function centre(canvas: Canvas, from: number, to: number, labels: readonly string[], style: TextStyle): void {
  const [first, end] = [Math.max(0, from + 1), Math.min(canvas.width, to)];
  const text = labels.find(({ length }) => length <= end - first);
  if (text) canvas.put(first + Math.floor((end - first - text.length) / 2), text, style);
}

function bracket({ names, window }: Ruler, startNs: number, endNs: number): [from: number, to: number] {
  const [from, to] = [columnAt(window, startNs), columnAt(window, endNs)];
  const opening = names.at(from) === ' ' ? '├' : '┼';
  names.fill(from, to, '─', 'dim');
  names.put(from, opening, 'dim');
  names.put(to, from === to ? '│' : '┤', 'dim');
  return [from, to];
}

function valueLabels(transaction: Decoded, phase: Phase, room: number): string[] {
  const { opcode, name, address, mode, data } = transaction;
  const asHex = (text: string | null) => (text === null ? ['?'] : [text, text.slice(0, -1)]);
  switch (phase.name) {
    case 'opcode':
      return opcode === null ? ['?'] : [`${hex(opcode)} ${name}`, ...asHex(hex(opcode))];
    case 'address':
      return asHex(address === null ? null : hexAddress(address));
    case 'mode':
      return asHex(mode === null ? null : hex(mode));
    case 'dummy':
      return [formatCount(phase.clocks, 'clock'), String(phase.clocks)];
    case 'data': {
      if (data.length === 0) return [formatCount(phase.clocks, 'clock')];
      const size = formatCount(data.length, 'byte');
      const shown = data.subarray(0, Math.max(1, Math.min(16, Math.floor((room - size.length - 4) / 3))));
      const all = data.length <= 16 ? [spacedBytes(data)] : [];
      return [...all, `${size}: ${spacedBytes(shown)}…`, size, `${data.length} B`];
    }
  }
}

/** Puts each byte over its own clocks. False if they don't fit, or the clocks on the wire aren't just the bytes'. */
function placeBytes({ values, window, edges }: Ruler, { lanes, data }: Decoded, phase: Phase): boolean {
  const width = lanes.split('-')[2] ?? '1';
  const clocksPerByte = 8 / Number.parseInt(width, 10) / (width.endsWith('D') ? 2 : 1);
  const firstRise = edges.risesBefore(phase.startNs);
  const risesOnWire = edges.risesBefore(phase.endNs + 2 * SAME_INSTANT_NS) - firstRise;
  const byteNs = ((phase.endNs - phase.startNs) / phase.clocks) * clocksPerByte;
  if (data.length === 0 || risesOnWire !== phase.clocks || byteNs < 3 * window.columnNs) return false;
  const startOf = (byte: number): number => {
    const edge = byte === 0 ? null : edges.edgeOfRise(firstRise + byte * clocksPerByte);
    return columnAt(window, edge === null ? (byte === 0 ? phase.startNs : phase.endNs) : edges.launchNs(edge));
  };
  const end = columnAt(window, phase.endNs);
  let byte = Math.max(0, Math.floor((edges.risesBefore(window.startNs) - firstRise) / clocksPerByte) - 1);
  for (let from = startOf(byte); byte < data.length && from < values.width; byte++) {
    const to = Math.min(end, startOf(byte + 1));
    if (byte > 0) values.put(from, to - from > 3 ? '╵' : ' ', 'dim');
    centre(values, from, to, [spacedBytes(data.subarray(byte, byte + 1))], 'bold');
    from = to;
  }
  return true;
}

function drawFrame(ruler: Ruler, transaction: Decoded): void {
  const { startNs, endNs, name, view } = transaction;
  const style = KIND_STYLES[transaction.kind] === 'write' ? 'write' : 'info';
  if (endNs - startNs < PHASED_COLUMNS * ruler.window.columnNs || !view?.phases.length) {
    const [from, to] = bracket(ruler, startNs, endNs);
    centre(ruler.names, from, to, [` ${name} `], style);
    centre(ruler.values, from, to, [opcodeText(transaction)], 'bold');
    return;
  }
  for (const phase of view.phases) {
    const [from, to] = bracket(ruler, phase.startNs, phase.endNs);
    if (to < 0 || from >= ruler.names.width) continue;
    centre(ruler.names, from, to, [` ${phase.name} `, phase.name, SHORT_NAMES[phase.name]], style);
    if (phase.name === 'data' && placeBytes(ruler, transaction, phase)) continue;
    const room = Math.min(to, ruler.values.width) - Math.max(0, from);
    centre(ruler.values, from, to, valueLabels(transaction, phase, room), 'bold');
  }
}

/** The phases of every frame in the window: their names, and under them their values. */
export function phaseRuler(
  { transactions, edges }: LoadedCapture,
  window: TimeWindow,
  width: number,
): [Canvas, Canvas] {
  const ruler = { names: new Canvas(width), values: new Canvas(width), window, edges };
  const { startsNs, endsNs } = transactions;
  for (let index = endsNs.countBelow(window.startNs); index < transactions.size; ) {
    const [from, to] = [columnAt(window, startsNs.at(index)), columnAt(window, endsNs.at(index))];
    if (from >= width) break;
    if (to - from > 1) drawFrame(ruler, transactions.get(index));
    else ruler.names.put(from, '│', 'dim');
    // Of the frames that end in one column, only the first can be seen.
    index = Math.max(index + 1, endsNs.countBelow(window.startNs + (to + 1) * window.columnNs));
  }
  return [ruler.names, ruler.values];
}
