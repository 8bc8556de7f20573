import type { Measured } from '../analog/digitize.js';
import type { VoltsView } from '../analog/view.js';
import type { Command } from '../chip/command.js';
import type { ElectricalSymbol } from '../chip/parameters.js';
import { PINS } from '../demux/bus.js';
import type { Span } from '../demux/edge-shapes.js';
import type { Frame } from '../demux/frame.js';
import type { Wiring } from '../demux/pin-mapper.js';
import type { Finding } from '../findings.js';
import type { ChipModel } from '../model/chip-model.js';
import { acceptsSupply } from '../model/identity/identity.js';
import type { Operation } from '../model/operations/operation.js';
import type { Reading } from '../model/reading.js';
import type { TimingRow, VoltsReport } from '../report.js';
import type { Decoded } from '../transaction.js';
import { formatDuration, formatQuantity, formatVolts } from '../units.js';
import { Bench } from './bench.js';
import { BenchEdges } from './edge-shapes.js';
import { instrumentNotices } from './instrument-notices.js';
import { PowerUp } from './power-up.js';
import { ElectricalRows } from './rows.js';
import { judgeLevels } from './settled-levels.js';
import { toMillivolt } from './signal-finding.js';
import { measureSlew } from './slew.js';
import { supplyWhileBusy, supplyWhileSelected } from './supply-range.js';
import { overshootIn, ringingIn } from './transients.js';

/** What rings after /CS has risen still belongs to that frame. */
const AFTERMATH_NS = 100;
/** With fewer, /CS may only have followed its supply down. */
const LEAST_CLOCKS = 2;

const isWrite = (command: Command | null) => command?.needsWriteEnable || command?.effect === 'write-enable';

export type MakeElectrical = (model: ChipModel, wiring: () => Wiring) => Electrical;

/** Holds each frame of a record in volts, and the time between frames, against the chip's electrical table. */
export class Electrical {
  readonly rows: ElectricalRows;
  private readonly bench: Bench;
  private readonly powerUp: PowerUp | null;
  /** The power-up after which each wait was last seen to be over. */
  private readonly waited = { tVSL: 0, tPUW: 0 };
  private lastEndNs = Number.NEGATIVE_INFINITY;
  private running: Operation | null = null;

  constructor(
    measured: Measured,
    private readonly model: ChipModel,
    wiring: () => Wiring,
    givenVolts: number | undefined,
    keepHistograms: boolean,
  ) {
    const { judge, identity } = model;
    const { supply, pace } = measured;
    this.bench = new Bench(measured, wiring, () => identity, givenVolts);
    this.rows = new ElectricalRows(judge, keepHistograms);
    this.powerUp = supply && new PowerUp(supply, pace.sampleNs);
    if (measured.finders.size > 0) judge.sampling.edges = new BenchEdges(this.bench);
    // The least that the supply can be picks the datasheet's band, since the lower bands are the looser.
    const firstNs = this.bench.finderOn('clk')?.line.swing?.firstEdgeNs ?? Number.POSITIVE_INFINITY;
    const shown = this.bench.supplyAt(firstNs, firstNs);
    if (!shown || shown.source === 'range' || !identity.agree((chip) => acceptsSupply(chip, shown.volts))) return;
    judge.volts ??= Math.max(shown.least, this.bench.limits.supplyVolts?.[0] ?? 0);
  }

  /** The name of the channel on the supply. */
  get supplyChannel(): string | undefined {
    return this.bench.measured.supply?.name;
  }

  /** `isJudged` says that the traffic is known to be for a flash chip. */
  notices(isJudged: boolean): Finding[] {
    return [...(isJudged ? judgeLevels(this.bench) : []), ...instrumentNotices(this.bench)];
  }

  frame(decoded: Decoded, frame: Frame<Reading>): void {
    if (decoded.clocks < LEAST_CLOCKS) return;
    const { bench, lastEndNs } = this;
    const { supply, finders } = bench.measured;
    const since: Span = { startNs: lastEndNs + AFTERMATH_NS, endNs: decoded.endNs + AFTERMATH_NS };
    bench.watch(decoded.startNs, decoded.endNs);
    // A /CS that was low from the start was held there by a host without power.
    const startNs = frame.cutAtStart ? frame.riseNs(0) : decoded.startNs;
    const found = [
      this.afterPowerUp('tVSL', decoded, frame.format.command, startNs),
      this.afterPowerUp('tPUW', decoded, frame.format.command, startNs),
      (supply &&
        supplyWhileSelected(bench, supply, {
          startNs,
          endNs: frame.cutAtEnd ? frame.riseNs(decoded.clocks - 1) : decoded.endNs,
        })) ??
        this.whileBusy(decoded.startNs),
      ringingIn(bench, 'clk', decoded),
      ringingIn(bench, 'cs', { ...since, startNs: Math.max(since.startNs, decoded.startNs) }),
      overshootIn(bench, since),
      decoded.doubtful ? null : this.slew(decoded),
    ];
    for (const each of found) if (each) decoded.findings.push(each);
    this.running = this.model.operations.running;
    this.lastEndNs = decoded.endNs;
    // The next frame's deselect time begins with this one's last edge.
    for (const { log } of finders.values()) log.forget(decoded.startNs);
    supply?.bins.forget(decoded.startNs);
  }

  /** What happened after the last frame. */
  end(endNs: number): Finding[] {
    const after = { startNs: this.lastEndNs + AFTERMATH_NS, endNs };
    return [this.whileBusy(endNs), overshootIn(this.bench, after)].filter((each) => each !== null);
  }

  timing(): TimingRow[] {
    const { bench, powerUp } = this;
    const unseen = (symbol: ElectricalSymbol) => {
      if (symbol === 'tCLCH') return bench.finderOn('clk') ? null : 'the clock was captured only as logic';
      return powerUp ? null : 'no channel is on the supply (--map vcc=…)';
    };
    return this.rows.report(bench.limits.chips, unseen);
  }

  view(): VoltsView {
    const { bench } = this;
    const { finders, supply: trace } = bench.measured;
    const wiring = bench.wiring();
    const supplyVolts = bench.supply && bench.supply.source !== 'range' ? bench.supply.volts : null;
    const traces: VoltsView['traces'] = [...finders].map(([channel, { line }]) => ({
      name: channel.name,
      column: line.column,
      pin: PINS.find((pin) => wiring[pin] === channel) ?? null,
      factor: line.factor,
      lowVolts: (line.swing?.low ?? line.low) * line.factor,
      highVolts: (line.swing?.high ?? line.high) * line.factor,
      thresholdVolts: line.threshold * line.factor,
    }));
    if (trace) {
      const { name, column, factor } = trace;
      traces.push({ name, column, pin: 'vcc', factor, lowVolts: 0, highVolts: supplyVolts ?? 0, thresholdVolts: null });
    }
    return {
      traces,
      supplyVolts,
      vilVolts: supplyVolts && bench.limits.vil(supplyVolts),
      vihVolts: supplyVolts && bench.limits.vih(supplyVolts),
    };
  }

  report(): VoltsReport {
    const { traces, supplyVolts } = this.view();
    const source = this.bench.supply?.source ?? 'range';
    return {
      supply_volts: supplyVolts && toMillivolt(supplyVolts),
      supply_source: source === 'range' ? null : source,
      lines: traces.flatMap(({ name, pin, lowVolts, highVolts, thresholdVolts }) => {
        if (pin === null || pin === 'vcc' || thresholdVolts === null) return [];
        const [low, high, threshold] = [lowVolts, highVolts, thresholdVolts].map(toMillivolt);
        const moves = Boolean(this.bench.finderOn(pin)?.line.swing);
        return [
          {
            pin,
            channel: name,
            low_volts: moves ? low : null,
            high_volts: moves ? high : null,
            threshold_volts: threshold,
          },
        ];
      }),
    };
  }

  private whileBusy(untilNs: number): Finding | null {
    const { bench, running } = this;
    const { supply } = bench.measured;
    return supply && running && supplyWhileBusy(bench, supply, running, { startNs: this.lastEndNs, endNs: untilNs });
  }

  private slew(decoded: Decoded): Finding | null {
    const { judge } = this.model;
    const slew = measureSlew(this.bench, decoded);
    const check = this.rows.check(this.bench.limits.chips, 'tCLCH');
    if (!slew || !judge.breaks(check, slew, decoded.index)) return null;
    return judge.finding(check, slew, `CLK ${slew.rises ? 'rose' : 'fell'} at ${formatQuantity(slew.value, 'V/ns')}`);
  }

  private afterPowerUp(
    symbol: 'tVSL' | 'tPUW',
    decoded: Decoded,
    command: Command | null,
    atNs: number,
  ): Finding | null {
    const { powerUp, bench } = this;
    const { limits } = bench;
    const { judge } = this.model;
    if (!powerUp || !limits.supplyVolts) return null;
    const [leastVolts] = limits.supplyVolts;
    powerUp.follow(atNs, leastVolts, bench.tolerance(leastVolts));
    // A host that polls goes by the chip's answer, and no longer by the clock.
    if (limits.allowsEarlyPolls && (!command || command.kind === 'poll')) this.waited.tVSL = powerUp.round;
    const applies = symbol === 'tVSL' || isWrite(command);
    const wait = applies && this.waited[symbol] !== powerUp.round && powerUp.until(atNs, symbol === 'tPUW');
    if (!wait) return null;
    const check = this.rows.check(limits.chips, symbol);
    if (!judge.breaks(check, wait, decoded.index)) {
      this.waited[symbol] = powerUp.round;
      return null;
    }
    const event = symbol === 'tPUW' ? `${decoded.name} began` : '/CS fell';
    const when = `${formatDuration(Math.abs(wait.value))} ${wait.value < 0 ? 'before' : 'after'}`;
    return judge.finding(check, wait, `${event} ${when} VCC reached ${formatVolts(leastVolts)}`);
  }
}
