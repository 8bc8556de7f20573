import { PINS, type Pin } from '../../demux/bus.js';
import type { ViewContext } from '../state/view-context.js';
import type { LoadedCapture } from '../store/loaded-capture.js';
import { banners } from './banners.js';

/** The title, the strip, the tabs and the footer. */
const FRAME_ROWS = 4;
/** The title, two lines of phases, the interval and the time axis. */
const WAVE_FRAME_ROWS = 5;
const FINDING_ROWS = 3;
const SIDE_BY_SIDE_COLUMNS = 150;
export const DIVIDER_WIDTH = 3;
export const GUTTER_WIDTH = 8;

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

/** A table of bytes has no edges of its own, so it has no pins to draw. */
export function shownPins({ reports }: LoadedCapture): Pin[] {
  if (!reports || reports.info.resolution_ns === null) return [];
  return PINS.filter((pin) => typeof reports.info.channels[pin] === 'string');
}

export const traceWidth = ({ state }: ViewContext): number => Math.max(1, state.columns - GUTTER_WIDTH);

export function panes(context: ViewContext): Panes {
  const { columns, view } = context.state;
  const rows = bodyRows(context);
  const pins = shownPins(context.loaded).length;
  const wanted = WAVE_FRAME_ROWS + 2 * pins;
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
