import type { TraceView, VoltsView } from '../analog/view.js';
import type { Pin } from '../demux/bus.js';
import type { Curve, SampleStore } from './samples.js';

/** A voltage to be ruled across a trace. */
export interface Level {
  name: 'VIH' | 'VIL' | 'threshold';
  volts: number;
}

/** The room above and below a trace's levels, as a share of its swing. */
const HEADROOM = 0.08;

export const traceOf = (view: VoltsView | null, pin: Pin | 'vcc'): TraceView | null =>
  view?.traces.find((trace) => trace.pin === pin) ?? null;

/** In true volts, whatever the probe factor. */
export function curveOf(samples: SampleStore, trace: TraceView, startNs: number, endNs: number, steps: number): Curve {
  const curve = samples.curve(trace.column, startNs, endNs, steps);
  return trace.factor === 1 ? curve : { ...curve, volts: curve.volts.map((value) => value * trace.factor) };
}

/** From the top: the chip's input levels, and between them where this channel's edges are timed. A supply has none. */
export function levelsOf({ vihVolts, vilVolts }: VoltsView, { thresholdVolts }: TraceView): Level[] {
  if (thresholdVolts === null) return [];
  const threshold: Level = { name: 'threshold', volts: thresholdVolts };
  if (vihVolts === null || vilVolts === null) return [threshold];
  return [{ name: 'VIH', volts: vihVolts }, threshold, { name: 'VIL', volts: vilVolts }];
}

/** The volts that a drawing spans: the channel's swing, the levels, and every sample that is shown. */
export function spanOf(view: VoltsView, trace: TraceView, curves: readonly Curve[]): [bottom: number, top: number] {
  const low = Math.min(0, trace.lowVolts);
  const high = Math.max(trace.highVolts, view.vihVolts ?? 0, low + 1);
  let [bottom, top] = [low - (high - low) * HEADROOM, high + (high - low) * HEADROOM];
  for (const { volts } of curves) {
    for (const value of volts) {
      if (value < bottom) bottom = value;
      if (value > top) top = value;
    }
  }
  return [bottom, top];
}
