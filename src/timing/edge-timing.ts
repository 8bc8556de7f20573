import type { Chip } from '../chip/chip.js';
import type { Command } from '../chip/command.js';
import type { Sampling } from '../demux/bus.js';
import { INTERVALS, Interval, type IntervalName, type WorstIntervals } from '../demux/intervals.js';
import { gapOf, type Layout } from '../demux/layout.js';
import type { Finding } from '../findings.js';
import type { Decoded } from '../transaction.js';
import { formatDuration, formatQuantity, listed } from '../units.js';
import type { Check } from './check.js';
import type { Measurement } from './doubt.js';
import type { Candidates, Judge } from './judge.js';
import type { KnownBits, LimitBits } from './limit-bits.js';
import type { Situation } from './limits.js';

/** What each interval is, in a message. */
const WORDING: Record<IntervalName, (value: string) => string> = {
  tCLH: (value) => `CLK was high for ${value}`,
  tCLL: (value) => `CLK was low for ${value}`,
  tSLCH: (value) => `The first rising clock edge came ${value} after /CS fell`,
  tCHSH: (value) => `/CS rose ${value} after the last rising clock edge`,
  tSHCH: (value) => `CLK rose ${value} after /CS rose`,
  tCHSL: (value) => `/CS fell ${value} after CLK rose`,
  tDVCH: (value) => `The host's data changed ${value} before the rising clock edge`,
  tCHDX: (value) => `The host's data changed ${value} after the rising clock edge`,
  tCLQV: (value) => `The chip's data settled ${value} after the falling clock edge`,
  tCLQX: (value) => `The chip's data changed ${value} after the falling clock edge`,
  tSHQZ: (value) => `The data lines were still driven ${value} after /CS rose`,
  tHLCH: (value) => `CLK rose ${value} after /HOLD fell`,
  tCHHH: (value) => `/HOLD rose ${value} after CLK rose`,
  tHHCH: (value) => `CLK rose ${value} after /HOLD rose`,
  tCHHL: (value) => `/HOLD fell ${value} after CLK rose`,
  tHHQX: (value) => `The chip's output came back ${value} after the hold ended`,
  tHLQZ: (value) => `The chip's output was still driven ${value} into the hold`,
};

/** What a simulation without delays makes exactly 0, and so doesn't show. */
const DELAYS = (
  ['tCHDX', 'tCLQX', 'tCLQV', 'tCHSH', 'tSHCH', 'tCHSL', 'tSHQZ', 'tCHHL', 'tCHHH', 'tHHQX', 'tHLQZ'] as const
).reduce((mask, name) => mask | (1 << Interval[name]), 0);

/** Two crystals can disagree by this much, and a simulator's rounding of a half period adds up over a run. */
const TIMEBASE_ERROR = 2e-4;

const GAP_ADVICE = 'Lower the clock rate, or see whether more dummy clocks or an aligned address allow it';
const ASSUMED_GAP_ADVICE = 'Give the count in use with --dummy, or lower the clock rate';

const WRITES = new Set(['program', 'erase', 'write-status', 'program-security', 'erase-security']);
const isRpmc = (command: Command | null) => command?.effect === 'rpmc-command' || command?.effect === 'rpmc-read';
/** Read Data has no dummy clocks to hide the access time in, and so has slower limits. */
const isSlowRead = (command: Command | null) =>
  command?.effect === 'read' && command.dummyClocks + command.modeClocks === 0 && command.bus === 'spi';

function symbolsFor(measure: IntervalName, command: Command | null): string[] {
  if (measure === 'tCLH' && isSlowRead(command)) return ['tCRLH', 'tCLH'];
  if (measure === 'tCLL' && isSlowRead(command)) return ['tCRLL', 'tCLL'];
  if (measure === 'tCHDX') return [isRpmc(command) ? 'tCHDX2' : 'tCHDX1'];
  if (measure === 'tCLQV') return [command?.effect === 'read' ? 'tCLQV1' : 'tCLQV2'];
  return measure === 'tHHQX' ? ['tHHQZ', 'tHHQX'] : [measure];
}

/** The figure is one that only some commands have, so a message must name the command. */
const hasOwnLimit = ({ row }: Check) => row.scope !== null || /^tCRL|[12]$/.test(row.symbol);

/** The limits of one command in one situation. */
interface Checks {
  situation: Situation;
  measures: Check[];
  rate: Check;
  /** By the opcode before, and whether that was a write. */
  deselect: Map<number, Check>;
}

/** Judges what the edges of each frame show. */
export class EdgeTiming {
  /** Some delay was exactly 0 in a simulation, and wasn't judged. */
  sawZeroDelay = false;
  private readonly cache = new Map<number, Checks>();
  private latest: { command: Command | null; layout: Layout; address: number | null; checks: Checks } | null = null;
  private cachedFor: Candidates['candidates'] | null = null;
  private cachedBits: KnownBits | null = null;
  private readonly measurement: Measurement = { value: 0, low: 0, high: 0, startNs: 0, endNs: 0 };
  /** The command before, if the chip acted on it. */
  private previous: Command | null = null;

  constructor(
    private readonly judge: Judge,
    private readonly chips: Candidates,
    private readonly sampling: Sampling,
    private readonly bits: LimitBits,
    /** Whether the gap of reads is only the factory's, which nothing in the capture or the options confirms. */
    private readonly isGapAssumed: () => boolean,
  ) {}

  /** The last frame's checks, which are made anew when the chip or its limits change. */
  get latestChecks(): unknown {
    return this.latest?.checks;
  }

  /** `previousEndNs` is NaN where there is no deselect to judge. */
  frame(
    decoded: Decoded,
    command: Command | null,
    layout: Layout,
    intervals: WorstIntervals,
    previousEndNs: number,
  ): void {
    const { judge, measurement } = this;
    const checks = this.checksFor(command, layout, decoded.address);
    const unjudged = this.sampling.origin === 'simulator' ? DELAYS : 0;
    const leastNs = unjudged ? Number.MIN_VALUE : 0;
    for (let rest = intervals.seen; rest !== 0; rest &= rest - 1) {
      const measure = 31 - Math.clz32(rest & -rest);
      const valueNs = intervals.valuesNs[measure];
      if (!this.sampling.edges && valueNs >= leastNs && checks.measures[measure].passes(valueNs)) continue;
      if (valueNs === 0 && unjudged & (1 << measure)) {
        this.sawZeroDelay ||= measure === Interval.tCHDX || measure === Interval.tCLQX;
        checks.measures[measure].row.sawZeroDelay = true;
        continue;
      }
      if (valueNs < 0) {
        checks.measures[measure].row.sawSkew = true;
        continue;
      }
      this.measure(intervals.startsNs[measure], valueNs);
      this.refine(INTERVALS[measure], decoded, layout);
      if (judge.breaks(checks.measures[measure], measurement, decoded.index)) {
        const where = hasOwnLimit(checks.measures[measure]) ? ` in ${decoded.name}` : '';
        const what = WORDING[INTERVALS[measure]](formatDuration(valueNs)) + where;
        decoded.findings.push(judge.finding(checks.measures[measure], measurement, what));
      }
    }
    if (intervals.runPeriods > 0) this.rate(decoded, checks.rate, intervals, checks.situation);
    if (!Number.isNaN(previousEndNs)) this.deselect(decoded, command, checks, previousEndNs);
    this.previous = decoded.ignored ? null : command;
  }

  /** The same for a frame like the one before, whose `intervals` were judged once already and broke nothing. */
  repeat(decoded: Decoded, command: Command | null, layout: Layout, intervals: WorstIntervals, previousEndNs: number) {
    const checks = this.checksFor(command, layout, decoded.address);
    const unjudged = this.sampling.origin === 'simulator' ? DELAYS : 0;
    for (let rest = intervals.seen; rest !== 0; rest &= rest - 1) {
      const measure = 31 - Math.clz32(rest & -rest);
      const valueNs = intervals.valuesNs[measure];
      if (valueNs > 0 || (valueNs === 0 && !(unjudged & (1 << measure)))) checks.measures[measure].row.count++;
    }
    if (intervals.runPeriods > 0) checks.rate.row.count++;
    if (!Number.isNaN(previousEndNs)) this.deselect(decoded, command, checks, previousEndNs);
  }

  private measure(startNs: number, valueNs: number): void {
    const { measurement } = this;
    measurement.value = valueNs;
    measurement.low = valueNs - this.sampling.doubtNs;
    measurement.high = valueNs + this.sampling.doubtNs;
    measurement.startNs = startNs;
    measurement.endNs = startNs + valueNs;
  }

  /** In a record in volts, the doubt is that of the interval's own edges. */
  private refine(name: IntervalName | 'tSHSL', decoded: Decoded, layout: Layout | null): void {
    const { measurement } = this;
    const { edges } = this.sampling;
    if (!edges) return;
    const doubtNs = edges.doubtNs(name, measurement, decoded, layout);
    measurement.low = measurement.value - doubtNs;
    measurement.high = measurement.value + doubtNs;
  }

  private rate(decoded: Decoded, check: Check, intervals: WorstIntervals, situation: Situation): void {
    const { qpi, gapClocks } = situation;
    const { judge, measurement } = this;
    const { runPeriods, runNs, runStartNs, leastPeriodNs } = intervals;
    this.measure(runStartNs, runNs);
    measurement.low = ((1e3 * runPeriods) / measurement.high) * (1 - TIMEBASE_ERROR);
    measurement.value = (1e3 * runPeriods) / runNs;
    measurement.high = (1e3 / Math.max(leastPeriodNs, 0)) * (this.sampling.sampleNs > 0 ? 1 + TIMEBASE_ERROR : 1);
    if (!judge.breaks(check, measurement, decoded.index)) return;
    const what = `CLK ran at ${formatQuantity(measurement.value, 'MHz')} in ${decoded.name}`;
    const scope = check.row.scope ?? '';
    if (!gapClocks || !/QPI reads|gap/.test(scope)) {
      decoded.findings.push(this.rateFinding(check, situation, what));
      return;
    }
    const assumed = scope.includes('gap') && this.isGapAssumed();
    const dummies = `${what}, ${qpi ? 'in QPI ' : ''}with ${gapClocks} dummy clocks`;
    const found = assumed
      ? judge.finding(check, measurement, `${dummies}, unless more were set before the capture`, ASSUMED_GAP_ADVICE)
      : judge.finding(check, measurement, dummies, GAP_ADVICE);
    decoded.findings.push(assumed ? { ...found, severity: 'warning' } : found);
  }

  /** Names the register bits that hold the rate down, where other values would allow more. */
  private rateFinding(check: Check, situation: Situation, what: string): Finding {
    const { judge, measurement } = this;
    const { bits = {} } = situation;
    const names = Object.keys(bits);
    const best = names.length > 0 ? judge.check([check.row.symbol], { ...situation, bits: {} }).row.limit : null;
    if (best === null || best === check.row.limit) return judge.finding(check, measurement, what);
    const state = listed(names.map((name) => `${name} = ${bits[name]}`));
    const advice = `Lower the clock rate, or change ${listed(names)} to allow ${formatQuantity(best, 'MHz')}`;
    return judge.finding(check, measurement, `${what}, with ${state}`, advice);
  }

  private deselect(decoded: Decoded, command: Command | null, checks: Checks, previousEndNs: number): void {
    const { judge, measurement, previous } = this;
    const long = previous !== null && (WRITES.has(previous.effect) || (isRpmc(previous) && isRpmc(command)));
    const key = 2 * (previous?.opcode ?? 256) + Number(long);
    let check = checks.deselect.get(key);
    if (!check) {
      const isListed = ({ timing }: Chip) =>
        timing.tSHSL2?.some(({ after }) => after?.includes(previous?.opcode ?? -1));
      const symbol = long || this.chips.candidates.every(isListed) ? 'tSHSL2' : 'tSHSL1';
      check = judge.check([symbol], { ...checks.situation, after: previous?.opcode });
      checks.deselect.set(key, check);
    }
    if (!this.sampling.edges && check.passes(decoded.startNs - previousEndNs)) return;
    this.measure(previousEndNs, decoded.startNs - previousEndNs);
    this.refine('tSHSL', decoded, null);
    if (!judge.breaks(check, measurement, decoded.index)) return;
    const what = `/CS fell again ${formatDuration(measurement.value)} after ${previous ? `${previous.name} ended` : 'it rose'}`;
    decoded.findings.push(judge.finding(check, measurement, what));
  }

  private checksFor(command: Command | null, layout: Layout, address: number | null): Checks {
    const bits = this.bits.known;
    const { latest } = this;
    if (this.cachedFor !== this.chips.candidates || this.cachedBits !== bits) this.cache.clear();
    else if (latest?.layout === layout && latest.command === command && latest.address === address)
      return latest.checks;
    this.cachedBits = bits;
    this.cachedFor = this.chips.candidates;
    // Only the address's alignment matters, up to 256 bytes.
    const alignment = address === null ? 256 : (address | 256) & -(address | 256);
    const qpi = layout.lanes[0] === '4';
    const dpi = layout.lanes[0] === '2';
    const doubleRate = layout.beatsPerClock === 2;
    const mode = Number(qpi) + 2 * Number(dpi) + 4 * Number(doubleRate);
    const gapClocks = command?.direction === 'read' && command.addressBytes > 0 ? gapOf(layout) : null;
    const key = (command?.opcode ?? 256) + 512 * (alignment + 512 * (mode + 8 * ((gapClocks ?? -1) + 1)));
    let checks = this.cache.get(key);
    if (!checks) {
      const opcode = command?.opcode ?? null;
      const situation: Situation = { opcode, qpi, dpi, doubleRate, gapClocks, address: alignment, bits };
      const check = (...symbols: string[]) => this.judge.check(symbols, situation);
      checks = {
        situation,
        measures: INTERVALS.map((measure) => check(...symbolsFor(measure, command))),
        rate: isSlowRead(command) ? check('fR', 'Fc', 'FR') : check('Fc', 'FR'),
        deselect: new Map(),
      };
      this.cache.set(key, checks);
    }
    this.latest = { command, layout, address, checks };
    return checks;
  }
}
