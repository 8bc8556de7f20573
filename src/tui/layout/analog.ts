import type { TraceView, VoltsView } from '../../analog/view.js';
import type { Curve } from '../../store/samples.js';
import { levelsOf, spanOf } from '../../store/traces.js';
import type { TimeWindow } from '../state/state.js';
import { BraillePlot, DOTS_DOWN } from './braille.js';
import { LEVELS_WIDTH } from './panes.js';
import { Canvas, gap, type Line, right, span, type TextStyle } from './text.js';

/** With fewer rows, the lines of VIH and VIL would crowd a trace, and only its threshold is drawn. */
const BOTH_LEVELS_ROWS = 4;

/** Some rows of a waveform, and what stands to the right of each. */
export interface Strip {
  rows: Canvas[];
  notes: Line[];
}

export interface AnalogStrip {
  trace: TraceView;
  /** Later ones cover earlier ones. */
  layers: readonly (readonly [curves: readonly Curve[], style: TextStyle])[];
  width: number;
  height: number;
}

/** Widens a span until 0 V and the high level each fall on a dot. Between two, the least noise would look like edges. */
function onDots(bottom: number, top: number, highVolts: number, steps: number): [bottom: number, top: number] {
  for (let swing = Math.floor((steps * highVolts) / (top - bottom)); swing > 1; swing--) {
    const stepVolts = highVolts / swing;
    const lowest = Math.round(bottom / stepVolts);
    if (Math.round(top / stepVolts) <= lowest + steps) return [lowest * stepVolts, (lowest + steps) * stepVolts];
  }
  return [bottom, top];
}

/** A trace in Braille, over dotted lines at the chip's input levels. */
export function analogStrip(view: VoltsView, window: TimeWindow, { trace, layers, width, height }: AnalogStrip): Strip {
  const rows = Array.from({ length: height }, () => new Canvas(width));
  const [bottom, top] = spanOf(
    view,
    trace,
    layers.flatMap(([curves]) => curves),
  );
  const plot = new BraillePlot(rows, window, onDots(bottom, top, trace.highVolts, height * DOTS_DOWN - 1));
  const all = levelsOf(view, trace);
  const showsBoth = height >= BOTH_LEVELS_ROWS && all.length > 1;
  const levels = all.filter(({ name }) => (name !== 'threshold') === showsBoth);
  plot.rule(
    levels.map(({ volts }) => volts),
    'dim',
  );
  for (const [curves, style] of layers) plot.draw(curves, style);

  const notes: Line[] = rows.map(() => []);
  const note = (name: string, volts: number) => {
    notes[plot.rowOf(volts)] = [
      gap(1),
      span(name.padEnd(3), 'dim'),
      ...right(`${volts.toFixed(2)} V`, LEVELS_WIDTH - 4, 'dim'),
    ];
  };
  note('', 0);
  note('', trace.highVolts);
  for (const { name, volts } of levels) note(name === 'threshold' ? 'Vth' : name, volts);
  return { rows, notes };
}
