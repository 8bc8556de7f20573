import type { Pin } from '../../demux/bus.js';
import { clamp } from '../../store/search.js';
import { traceOf } from '../../store/traces.js';
import { capturedPins } from '../../store/wires.js';
import type { ViewContext } from '../state/view-context.js';
import type { LoadedCapture } from '../store/loaded-capture.js';
import { banners } from './banners.js';

/** The title, the strip, the tabs and the footer. */
const FRAME_ROWS = 4;
/** The title, two lines of phases, the interval and the time axis. */
const WAVE_FRAME_ROWS = 5;
const TRACE_ROWS = 2;
const MOST_ANALOG_ROWS = 8;
const FINDING_ROWS = 3;
const SIDE_BY_SIDE_COLUMNS = 150;
export const DIVIDER_WIDTH = 3;
export const GUTTER_WIDTH = 8;
/** For `VIH 2.31 V`, to the right of traces in volts. */
export const LEVELS_WIDTH = 11;

/** How the body is shared out. A pane that isn't shown has no rows. */
interface Panes {
  listRows: number;
  listWidth: number;
  detailRows: number;
  /** The detail is beside the list, not under it. */
  sideBySide: boolean;
  waveRows: number;
}

export const bodyRows = (context: ViewContext): number =>
  Math.max(1, context.state.rows - FRAME_ROWS - banners(context).length);

export const shownPins = ({ reports }: LoadedCapture): (Pin | 'vcc')[] => (reports ? capturedPins(reports.info) : []);

export const traceWidth = ({ state, loaded }: ViewContext): number =>
  Math.max(1, state.columns - GUTTER_WIDTH - (loaded.reports?.volts ? LEVELS_WIDTH : 0));

const analogPins = (loaded: LoadedCapture): number =>
  shownPins(loaded).filter((pin) => traceOf(loaded.reports?.volts ?? null, pin)).length;

const leastWaveRows = (loaded: LoadedCapture): number => WAVE_FRAME_ROWS + TRACE_ROWS * shownPins(loaded).length;

/** The height of each trace in volts, in a waveform of this height. */
export function analogRows(loaded: LoadedCapture, height: number): number {
  const spare = Math.floor((height - leastWaveRows(loaded)) / Math.max(1, analogPins(loaded)));
  return clamp(TRACE_ROWS + spare, TRACE_ROWS, MOST_ANALOG_ROWS);
}

export function panes(context: ViewContext): Panes {
  const { loaded } = context;
  const { columns, view } = context.state;
  const rows = bodyRows(context);
  const pins = shownPins(loaded).length;
  const room = view === 'wave' ? rows - FINDING_ROWS : rows * 0.45;
  const wanted = leastWaveRows(loaded) + analogPins(loaded) * (analogRows(loaded, room) - TRACE_ROWS);
  if (view === 'wave') {
    const waveRows = Math.min(rows, wanted);
    const listRows = rows - waveRows - FINDING_ROWS >= 3 ? rows - waveRows - FINDING_ROWS : 0;
    return { listRows, listWidth: columns, detailRows: rows - waveRows - listRows, sideBySide: false, waveRows };
  }
  const sideBySide = columns >= SIDE_BY_SIDE_COLUMNS;
  const waveRows = pins > 0 && rows - wanted >= (sideBySide ? 12 : 16) ? wanted : 0;
  const rest = rows - waveRows;
  if (sideBySide) {
    const listWidth = columns - DIVIDER_WIDTH - (columns >= 180 ? 78 : 56);
    return { listRows: rest, listWidth, detailRows: rest, sideBySide, waveRows };
  }
  const detailRows = rest >= 12 ? Math.round(rest * 0.4) : 0;
  return { listRows: rest - detailRows, listWidth: columns, detailRows, sideBySide, waveRows };
}
