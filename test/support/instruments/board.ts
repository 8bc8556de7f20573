import type { Change, Drawing } from '../waveform/waveform.js';
import type { Traces } from './traces.js';

/** How one line is driven and probed. */
export interface Line {
  low: number;
  /** By default the supply. */
  high?: number;
  /** From 0% to 100% for a `ramp`; the others take as long as it does from 30% to 70%. */
  edgeNs: number;
  shape: 'ramp' | 'smooth' | 'exponential';
  /** The first overshoot as a share of the swing, its period, and what is left of it after half a period. */
  ringing: number;
  ringNs: number;
  ringDecay: number;
  /** The time constant with which a released line rises. */
  pullNs: number;
  /** What the instrument multiplies it by. */
  gain: number;
  /** Changes the true volts, given the time since the line's last edge and whether that rose. */
  spoil?(volts: number, sinceNs: number, isHigh: boolean, timeNs: number): number;
}

export interface Board extends Partial<Line> {
  rateHz?: number;
  /** When the first sample is taken, as a share of the period. */
  phase?: number;
  supply?: number | ((timeNs: number) => number);
  /** Adds a last channel, on the supply. */
  probesSupply?: boolean;
  /** The deviation of the noise and the converter's step, in volts. */
  noise?: number;
  step?: number;
  seed?: number;
  lines?: Record<string, Partial<Line>>;
}

const USUAL: Line = {
  low: 0,
  edgeNs: 2.5,
  shape: 'ramp',
  ringing: 0.08,
  ringNs: 5,
  ringDecay: 0.4,
  pullNs: 150,
  gain: 1,
};

/** How long before and after its middle an edge runs, and the share that it has done at a time from its middle. */
function curveOf({ edgeNs, shape }: Line) {
  const tauNs = (0.4 * edgeNs) / Math.log(7 / 3);
  const cosineNs = (0.2 * Math.PI * edgeNs) / Math.asin(0.4);
  if (shape === 'ramp') return { leadNs: edgeNs / 2, tailNs: edgeNs / 2, done: (ns: number) => 0.5 + ns / edgeNs };
  if (shape === 'smooth')
    return {
      leadNs: cosineNs / 2,
      tailNs: cosineNs / 2,
      done: (ns: number) => (1 + Math.sin((Math.PI * ns) / cosineNs)) / 2,
    };
  return { leadNs: tauNs * Math.LN2, tailNs: Infinity, done: (ns: number) => 1 - Math.exp(-ns / tauNs) / 2 };
}

/** A line's volts at rising times. An edge from a settled level is at half its swing just when it was drawn. */
function follow(changes: readonly Change[], line: Line, supply: (timeNs: number) => number) {
  const { leadNs, tailNs, done } = curveOf(line);
  const startOf = (at: number) => (changes[at] ? changes[at][0] - (changes[at][1] === 'z' ? 0 : leadNs) : Infinity);
  let at = 0;
  let from = changes[0][1] === '0' ? 0 : 1;
  const heightAt = (timeNs: number) => {
    const [edgeNs, level] = changes[at];
    const to = level === '0' ? 0 : 1;
    const ns = timeNs - edgeNs;
    if (level === 'z') return to + (from - to) * Math.exp(-ns / line.pullNs);
    if (ns < tailNs) return from + (to - from) * done(ns);
    const halves = (2 * (ns - tailNs)) / line.ringNs;
    // The ringing is gone by the next edge, which it would otherwise move.
    const fade = Math.min(Math.max((startOf(at + 1) - timeNs) / line.ringNs, 0), 1);
    return to + (to - from) * fade * line.ringing * line.ringDecay ** (halves - 0.5) * Math.sin(Math.PI * halves);
  };
  return (timeNs: number) => {
    for (; startOf(at + 1) <= timeNs; at++) from = heightAt(startOf(at + 1));
    const volts = line.low + heightAt(timeNs) * ((line.high ?? supply(timeNs)) - line.low);
    return line.spoil?.(volts, timeNs - changes[at][0], changes[at][1] !== '0', timeNs) ?? volts;
  };
}

/** A drawing as an oscilloscope records it on a board, with sloped edges, ringing, pull-ups and seeded noise. */
export function onBoard(drawing: Drawing, board: Board = {}): Traces {
  const { rateHz = 1e9, phase = 0.3, supply = 3.3, noise = 0.02, step = 0.04, lines = {}, ...shared } = board;
  const { wires, endNs } = drawing.draw();
  const periodNs = 1e9 / rateHz;
  const supplyAt = typeof supply === 'number' ? () => supply : supply;
  function* rows() {
    let seed = board.seed ?? 1;
    const uniform = () => {
      seed = (Math.imul(seed, 1664525) + 1013904223) | 0;
      return ((seed >>> 8) + 0.5) / 2 ** 24;
    };
    const read = (volts: number, gain: number) => {
      const noisy = volts + noise * Math.sqrt(-2 * Math.log(uniform())) * Math.cos(2 * Math.PI * uniform());
      return Number((gain * (step > 0 ? Math.round(noisy / step) * step : noisy)).toFixed(5));
    };
    const probes = wires.map(({ name, changes }) => {
      const line = { ...USUAL, ...shared, ...lines[name] };
      return { gain: line.gain, voltsAt: follow(changes, line, supplyAt) };
    });
    if (board.probesSupply) probes.push({ gain: lines.VCC?.gain ?? shared.gain ?? 1, voltsAt: supplyAt });
    for (let sample = phase; sample * periodNs < endNs; sample++)
      yield probes.map(({ gain, voltsAt }) => read(voltsAt(sample * periodNs), gain));
  }
  return { startNs: phase * periodNs, periodNs, rows };
}
