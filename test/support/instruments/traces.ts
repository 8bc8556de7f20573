import type { Recording } from '../waveform/waveform.js';

/** Evenly spaced samples in volts. Rows may be made as they are asked for, so that a huge file streams. */
export interface Traces {
  startNs: number;
  periodNs: number;
  /** A voltage for each channel. */
  rows(): Iterable<readonly number[]>;
}

const HIGH_VOLTS = 3.3;
/** Makes edges of 2.5 ns from 10% to 90%. */
const TIME_CONSTANT_NS = 1.14;
/** An 8-bit converter at 1 V a division. */
const STEP_VOLTS = 0.04;

/** A bus of 3.3 V as an oscilloscope records it, with a step of noise. A released line keeps its level. */
export function probe(recording: Recording, sampleRateHz: number, startNs = 0): Traces {
  const periodNs = 1e9 / sampleRateHz;
  function* rows() {
    let seed = 1;
    const noise = () => {
      seed = (Math.imul(seed, 1664525) + 1013904223) | 0;
      return seed / 2 ** 31;
    };
    let targets = recording.names.map(() => HIGH_VOLTS);
    let volts: number[] | null = null;
    let nowNs = 0;
    let sample = 0;
    const settled = (from: number[], atNs: number) => {
      const left = Math.exp((nowNs - atNs) / TIME_CONSTANT_NS);
      return from.map((value, n) => targets[n] + (value - targets[n]) * left);
    };
    function* until(from: number[], endNs: number) {
      for (; sample * periodNs < endNs; sample++) {
        yield settled(from, sample * periodNs).map((value) => Math.round(value / STEP_VOLTS + noise()) / 25 + 0);
      }
    }
    for (const [timeNs, levels] of recording.rows()) {
      if (volts) yield* until(volts, timeNs);
      volts &&= settled(volts, timeNs);
      targets = targets.map((kept, n) => ({ 0: 0, 1: HIGH_VOLTS })[levels[n]] ?? kept);
      volts ??= targets;
      nowNs = timeNs;
    }
    yield* until(volts ?? targets, recording.endNs);
  }
  return { startNs, periodNs, rows };
}

export function channelCount(traces: Traces) {
  for (const row of traces.rows()) return row.length;
  return 0;
}

/** The samples of each channel. */
export function columnsOf(traces: Traces) {
  const rows = [...traces.rows()];
  return rows[0].map((_, n) => rows.map((row) => row[n]));
}

/** Each channel as a record of its own. */
export const apart = (traces: Traces): Traces[] =>
  columnsOf(traces).map((column) => ({ ...traces, rows: () => column.map((volts) => [volts]) }));
