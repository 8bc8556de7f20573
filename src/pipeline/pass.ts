import { BusDecoder } from '../annotate/bus-decoder.js';
import type { MemoryImage } from '../annotate/memory/image.js';
import { laneNames } from '../annotate/quality.js';
import { PINS } from '../demux/bus.js';
import { type Finding, finding } from '../findings.js';
import type { EdgeBlock, OpenCapture } from '../ingest/capture.js';
import { evidenceFor, mapText, noticesFor, startText, wiringOf } from '../probe/explain.js';
import type { Feed } from '../probe/feed.js';
import type { Chosen } from '../probe/find-bus.js';
import { LateLanes } from '../probe/late-lanes.js';
import { FIRST_ROWS, type Probed } from '../probe/probe.js';
import { Stretch } from '../probe/stretch.js';
import type { CheckReport, InfoReport, TimingRow } from '../report.js';
import { DelayEstimator } from '../timing/delay-estimate.js';
import type { Decoded } from '../transaction.js';
import { tidy } from '../units.js';
import type { Analysis, AnalysisHooks } from './analysis.js';
import { Ledger } from './ledger.js';
import type { Settings } from './settings.js';
import { TrafficCounter } from './traffic.js';

/** A command sent to a chip that may be busy waits this many frames for the poll that would prove it. */
const MOST_HELD = 256;

/** Decodes a capture whose bus has been found, and keeps the totals that the reports need. */
export class Pass implements Analysis {
  readonly batches: AsyncIterable<Decoded[]>;
  readonly memory: MemoryImage;
  private readonly decoder: BusDecoder;
  private readonly lanes: LateLanes;
  private readonly estimator: DelayEstimator | null;
  private readonly ledger = new Ledger();
  private readonly traffic = new TrafficCounter();
  private readonly evidence: string[];
  private readonly busNotices: Finding[];
  private readonly probed: Omit<Probed, 'stretch' | 'found'> & { start: string; others: string[] };
  private queue: Decoded[] = [];
  private done = false;
  private finalCheck: CheckReport | null = null;

  constructor(
    private readonly opened: OpenCapture,
    private readonly feed: Feed,
    { found, stretch, setup, resolution }: Probed,
    private readonly chosen: Chosen,
    private readonly settings: Settings,
    hooks: AnalysisHooks,
  ) {
    const wiring = wiringOf(found.best, chosen);
    this.decoder = new BusDecoder(wiring, found.best.start, setup, hooks.detailed ? 'view' : 'log', (decoded) =>
      this.queue.push(decoded),
    );
    this.decoder.onEdges = hooks.onEdges;
    this.estimator = setup.sampling.sampleNs > 0 ? new DelayEstimator(setup.sampling.sampleNs) : null;
    if (this.estimator) this.decoder.annotator.reader.chipBits.listen(this.estimator);
    this.memory = this.decoder.shadow.memory;
    this.lanes = new LateLanes(opened.capture.channels, wiring, chosen, stretch);
    this.evidence = evidenceFor(found, chosen);
    this.busNotices = noticesFor(found, chosen);
    const others = found.others.map(({ pair }) => pair.cs.channel.name);
    this.probed = { setup, resolution, start: startText(found.best.start), others };
    this.batches = this.run(stretch);
  }

  check(): CheckReport {
    if (this.finalCheck) return this.finalCheck;
    const { shadow, annotator } = this.decoder;
    const { judge } = shadow;
    const { kept, counts, totals } = this.ledger.withNotices(this.notices());
    if (this.probed.setup.sampling.origin === 'bytes') judge.unseenReason = 'a table of bytes has no edges';
    if (annotator.quality.sawUndersampling)
      judge.blindReason = 'part of the capture is undersampled, and was not measured';
    const report = {
      chip: shadow.identity.report(),
      resolution_ns: this.resolutionNs,
      transactions: this.traffic.transactions,
      timing: judge.report().filter(({ rule }) => !this.settings.ignored.has(rule)),
      tclqv_estimate: this.done ? (this.estimator?.estimate() ?? null) : null,
      findings: kept,
      counts,
      totals,
    };
    if (this.done) this.finalCheck = report;
    return report;
  }

  info(): InfoReport {
    const { shadow } = this.decoder;
    const { wiring } = this.lanes;
    const startNs = this.feed.firstNs || 0;
    const running = [shadow.running, shadow.suspended, shadow.rpmcRunning].reduce(
      (sum, each) => sum + (each?.busyNs ?? 0),
      0,
    );
    return {
      format: this.opened.capture.format,
      start_ns: tidy(startNs),
      duration_ns: tidy(this.endNs - startNs) || 0,
      resolution_ns: this.resolutionNs,
      resolution_source: this.probed.resolution.source,
      channels: Object.fromEntries(PINS.flatMap((pin) => (wiring[pin] ? [[pin, wiring[pin].name]] : []))),
      map: mapText(wiring),
      evidence: this.evidence,
      other_chips: this.probed.others,
      start: this.probed.start,
      chip: shadow.identity.report(),
      sfdp: shadow.sfdp.parse(),
      traffic: this.traffic.report(shadow.waitingNs + running),
      notices: this.notices(),
    };
  }

  tally() {
    return this.ledger.withNotices(this.notices()).tally;
  }

  histogram(row: TimingRow) {
    return this.decoder.shadow.judge.histogram(row);
  }

  private get resolutionNs(): number | null {
    const { ns } = this.probed.resolution;
    return ns === null ? null : tidy(ns);
  }

  private get endNs(): number {
    return Math.max(
      this.feed.levels.timeNs,
      (this.done ? this.opened.capture.endNs : null) ?? Number.NEGATIVE_INFINITY,
    );
  }

  private notices(): Finding[] {
    const { quality, edgeTiming } = this.decoder.annotator;
    const notices = [...this.opened.capture.notices, ...this.busNotices, ...quality.notices()];
    const { missingLanes } = quality;
    if (
      this.lanes.hasSpare &&
      missingLanes > 1 &&
      (missingLanes & (missingLanes - 1)) === 0 &&
      Object.keys(this.lanes.wiring).length >= 5
    ) {
      const message = `Quad commands use ${laneNames(missingLanes)}, but no channel moves with it. If it is one of the still channels, check its probe, then the board for a short or an open.`;
      notices.push(finding('capture/stuck-line', 'warning', null, message));
    }
    if (edgeTiming.sawZeroDelay) {
      const message =
        'Signals change in the same instant as the clock, as in a simulation without delays, so those hold and output times are not judged.';
      notices.push(finding('capture/zero-delay', 'info', null, message));
    }
    return notices.filter(({ rule }) => !this.settings.ignored.has(rule));
  }

  private async *run(first: Stretch): AsyncGenerator<Decoded[]> {
    const { feed, decoder } = this;
    try {
      yield* this.decode(first.replay());
      while (!feed.ended) {
        const block = await feed.next();
        if (block && this.lanes.stirs(block, feed.levels))
          yield* this.decode((await this.findLateLanes(block)).replay());
        else if (block) decoder.push(block);
        else if (!feed.ended) decoder.flush();
        if (this.queue.length > 0) yield this.release(block === null && !feed.ended);
      }
      feed.throwFault();
      this.done = true;
      decoder.end(this.endNs);
      const last = this.queue.at(-1) ?? { index: this.traffic.transactions - 1, findings: [] };
      decoder.shadow.dropOperations(last);
      if (this.queue.length === 0) this.busNotices.push(...last.findings);
      if (this.queue.length > 0) yield this.release(true);
    } catch (error) {
      // What was decoded before the fault isn't lost.
      decoder.flush();
      if (this.queue.length > 0) yield this.release(true);
      throw error;
    } finally {
      await this.opened.close();
    }
  }

  private *decode(blocks: Iterable<EdgeBlock>): Generator<Decoded[]> {
    for (const block of blocks) {
      this.decoder.push(block);
      if (this.queue.length > 0) yield this.release(false);
    }
  }

  private async findLateLanes(block: EdgeBlock): Promise<Stretch> {
    const stretch = new Stretch(this.feed.levels);
    stretch.add(block);
    await this.feed.fill(stretch, stretch.count + FIRST_ROWS);
    const given = { ...this.chosen, ...this.lanes.wiring };
    const found = this.lanes.search(stretch, { ...this.probed.setup, identity: this.decoder.shadow.identity });
    if (found) {
      this.decoder.rewire(this.lanes.wiring);
      this.evidence.push('Some lanes were still at first, and were found when they began to move.');
      this.busNotices.push(...noticesFor(found, given));
    }
    return stretch;
  }

  /** Hands on the transactions that nothing can change any more, and counts them. */
  private release(all: boolean): Decoded[] {
    const { shadow } = this.decoder;
    const newest = this.queue[this.queue.length - 1].index;
    shadow.suspects = all ? [] : shadow.suspects.filter(({ decoded }) => decoded.index > newest - MOST_HELD);
    const held = shadow.suspects.length > 0 ? newest - shadow.suspects[0].decoded.index + 1 : 0;
    const batch = this.queue;
    this.queue = batch.splice(batch.length - held, held);
    for (const decoded of batch) {
      this.traffic.add(decoded);
      if (decoded.findings.length === 0) continue;
      decoded.findings = decoded.findings.filter(({ rule }) => !this.settings.ignored.has(rule));
      for (const each of decoded.findings) this.ledger.add(each, decoded.index);
    }
    return batch;
  }
}
