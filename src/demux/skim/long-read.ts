import type { RawSamples } from '../../ingest/capture.js';
import { CLK, CS, IO0, type Sampling } from '../bus.js';
import { noteRun, spreadOf } from '../clock.js';
import type { FieldReader } from '../field-reader.js';
import type { FrameEdges } from '../frame-edges.js';
import { Interval, type WorstIntervals } from '../intervals.js';
import { dataLaneMask, type Layout } from '../layout.js';
import { REMEMBERED } from '../steady-bits.js';
import type { SamplePins } from './sample-pins.js';
import { type Steadiness, SteadyMachine } from './steady-machine.js';

/** A slower clock has few edges for its samples, and is better read by its edges. */
const MOST_PERIOD_SAMPLES = 64;
/** The last steady beats are left to their edges: the frame may end there, and its last piece must show lost clocks. */
const TAIL_BEATS = 2048;
/** How far back the latest changes are looked for. */
const REMEMBERED_BEATS = 8 * REMEMBERED;
/** Times are rounded, so a whole number of samples may be off by this much of one. */
const SLACK = 1e-3;

/** Reads the steady part of a long read from the samples: what `SteadyBits` allows, on a clock that keeps its beat. */
export class ReadSkimmer {
  private last: { key: string; machine: SteadyMachine } | null = null;

  constructor(
    private readonly pins: SamplePins,
    private readonly sampling: Sampling,
    private readonly fields: FieldReader,
    private readonly intervals: WorstIntervals,
  ) {}

  /** Whether the frame goes on in these samples for well over the beats that would be left. */
  hasRoom({ levels, at }: RawSamples): boolean {
    const period = Math.ceil(this.intervals.shortestPeriodNs / this.sampling.sampleNs) + 1;
    const end = at + 2 * TAIL_BEATS * period;
    const cs = this.pins.maskOf(CS);
    if (period > MOST_PERIOD_SAMPLES || end > levels.length) return false;
    for (let sample = at; sample < end; sample++) if (levels[sample] & cs) return false;
    return true;
  }

  /** Goes on from the piece of `frame` that was just read, while the `spare` bits stay. Says whether it got anywhere. */
  skim(samples: RawSamples, frame: FrameEdges, layout: Layout, spare: number): boolean {
    const { fields } = this;
    const { words } = this.pins;
    const { levels } = samples;
    const first = Math.round((fields.nextLaunchNs - samples.timeNs(0)) / this.sampling.sampleNs);
    const rules = first > 0 ? this.rulesOf(frame, layout, levels[first - 1], spare) : null;
    if (!rules) return false;
    const machine = this.machineFor(rules);
    const { unfinished } = fields.payload;
    const stop = machine.read(levels, first, unfinished);
    const length = (machine.bits - TAIL_BEATS * rules.width) >> 3;
    const beats = (8 * length - (31 - Math.clz32(unfinished))) / rules.width;
    if (beats < 2) return false;
    const launch = this.edgeBefore(levels, stop, 0, (machine.bits - 8 * length) / rules.width + 1);
    const rise = this.edgeBefore(levels, launch, CLK, 1);
    if (rise <= samples.at) return false;

    let firstRise = first;
    while ((words[levels[firstRise]] & CLK) === 0) firstRise++;
    noteRun(this.intervals, beats - 1, samples.timeNs(firstRise), samples.timeNs(rise), this.sampling.doubtNs);
    fields.payload.addBytes(machine.bytes.subarray(0, length), rules.width);
    const since = this.edgeBefore(levels, launch, 0, Math.min(beats, REMEMBERED_BEATS));
    const delaysNs = this.delaysNs(levels, since, launch, dataLaneMask(layout)).slice(-REMEMBERED);
    const clock = fields.skipTo(beats, samples.timeNs(launch), words[levels[launch - 1]], delaysNs);
    frame.restart(clock - 1, samples.timeNs(rise - 1), words[levels[rise - 1]]);
    frame.moved |= fields.payload.anyOf & ~fields.payload.allOf & dataLaneMask(layout);
    samples.at = rise;
    return true;
  }

  /** Whatever keeps within these changes none of the frame's worst values. */
  private rulesOf(frame: FrameEdges, layout: Layout, levelsBefore: number, spare: number): Steadiness | null {
    const { intervals, pins } = this;
    const { sampleNs, doubtNs } = this.sampling;
    const lanes = dataLaneMask(layout);
    const delays = this.fields.steadyDelays(pins.words[levelsBefore], lanes);
    const least = (timeNs: number) => Math.ceil(timeNs / sampleNs - SLACK);
    const most = (timeNs: number) => Math.floor(timeNs / sampleNs + SLACK);
    const [low, high] = [Interval.tCLL, Interval.tCLH].map((pulse) => least(intervals.valuesNs[pulse]));
    const period = least(intervals.shortestPeriodNs);
    const longestPeriod = period + most(spreadOf(intervals.shortestPeriodNs, doubtNs));
    const longestPulse = most(intervals.longestPulseNs);
    // Beside longer pulses, one of a single sample may be a glitch.
    if (!delays || longestPeriod > MOST_PERIOD_SAMPLES || (Math.min(low, high) < 2 && longestPulse > 2)) return null;
    const idlesHigh = (frame.firstWord & CLK) !== 0;
    // The host's filler may be anything.
    const still = pins.maskOf(~(lanes | CLK | (frame.moved & IO0))) | spare;
    return {
      width: layout.dataLanes,
      low: [low, idlesHigh ? longestPulse : longestPeriod],
      high: [high, idlesHigh ? longestPeriod : longestPulse],
      period: [period, longestPeriod],
      delay: [least(delays.leastNs), most(delays.mostNs)],
      still,
      stillLevels: levelsBefore & still,
    };
  }

  private machineFor(rules: Steadiness): SteadyMachine {
    const key = JSON.stringify(rules);
    if (this.last?.key !== key) this.last = { key, machine: new SteadyMachine(this.pins, rules) };
    return this.last.machine;
  }

  /** Counting back from `end`, the sample in which the clock went to `level` for the `count`th time. */
  private edgeBefore(levels: RawSamples['levels'], end: number, level: number, count: number): number {
    const { words } = this.pins;
    let at = end;
    for (let left = count; left > 0; ) {
      at--;
      if ((words[levels[at]] & CLK) === level && (words[levels[at - 1]] & CLK) !== level) left--;
    }
    return at;
  }

  /** How long after its falling edge each change of the lanes came, from the falling edge `from` on. */
  private delaysNs(levels: RawSamples['levels'], from: number, to: number, lanes: number): number[] {
    const { words } = this.pins;
    const delaysNs: number[] = [];
    for (let at = from, fall = from; at < to; at++) {
      const before = words[levels[at - 1]];
      const word = words[levels[at]];
      if (before & ~word & CLK) fall = at;
      if ((before ^ word) & lanes) delaysNs.push((at - fall) * this.sampling.sampleNs);
    }
    return delaysNs;
  }
}
