import type { Listener } from '../annotate/annotator.js';
import { BusDecoder } from '../annotate/bus-decoder.js';
import { PINS } from '../demux/bus.js';
import { lanesOf } from '../demux/pin-mapper.js';
import { Diagnosis } from '../diagnose/diagnosis.js';
import type { Board } from '../diagnose/sighting.js';
import type { Electrical, MakeElectrical } from '../electrical/electrical.js';
import { type Finding, finding } from '../findings.js';
import type { EdgeBlock, OpenCapture } from '../ingest/capture.js';
import type { MemoryImage } from '../model/memory/image.js';
import { evidenceFor, mapText, noticesFor, startText } from '../probe/explain.js';
import type { Feed } from '../probe/feed.js';
import { LateLanes } from '../probe/late-lanes.js';
import { type Probed, USUAL_ROWS } from '../probe/probe.js';
import { Review } from '../probe/review.js';
import type { Chosen } from '../probe/scene.js';
import { Stretch } from '../probe/stretch.js';
import type { Cause, CheckReport, InfoReport, TimingRow } from '../report.js';
import { DelayEstimator } from '../timing/delay-estimate.js';
import type { Decoded } from '../transaction.js';
import { tidy } from '../units.js';
import type { Analysis, AnalysisHooks } from './analysis.js';
import { chipFacts } from './board.js';
import type { Settings } from './settings.js';
import { TransactionQueue } from './transaction-queue.js';

/** Decodes a capture whose bus has been found, and keeps the totals that the reports need. */
export class Pass implements Analysis {
  readonly batches: AsyncIterable<Decoded[]>;
  readonly memory: MemoryImage;
  private readonly decoder: BusDecoder;
  private readonly lanes: LateLanes;
  private readonly estimator: DelayEstimator | null;
  private readonly electrical: Electrical | null;
  private readonly queue: TransactionQueue;
  private readonly board: Board;
  private readonly diagnosis: Diagnosis;
  private readonly evidence: string[];
  private readonly busNotices: Finding[];
  private readonly probed: Omit<Probed, 'stretch' | 'found'> & { start: string; others: string[] };
  private readonly firstTickNs: number;
  /** Whether the traffic is sure enough to be flash for its rules to count. */
  private readonly isJudged: () => boolean;
  /** Nobody needs every edge. */
  private readonly maySkim: boolean;
  private done = false;
  private finalCheck: CheckReport | null = null;

  constructor(
    private readonly opened: OpenCapture,
    private readonly feed: Feed,
    { found, stretch, setup, resolution }: Probed,
    chosen: Chosen,
    private readonly settings: Settings,
    hooks: AnalysisHooks,
    makeElectrical?: MakeElectrical | null,
  ) {
    this.lanes = new LateLanes(opened.capture.channels, found, chosen, stretch);
    const { wiring } = this.lanes;
    this.board = {
      ...chipFacts(() => this.decoder.model.identity),
      simulated: setup.sampling.origin === 'simulator',
      showsSupply: () => this.electrical?.supplyChannel !== undefined,
      showsSelect: wiring.cs !== undefined,
      lanes: () => lanesOf(this.lanes.wiring),
      retract: ({ range, index }) => range && this.decoder.model.memory.retract(range.start, range.end, index),
      isMiswired: () => !review.isJudged || this.busNotices.some(({ rule }) => rule.startsWith('bus/')),
    };
    this.diagnosis = new Diagnosis(this.board, settings.ignored);
    this.queue = new TransactionQueue(settings.ignored, this.diagnosis, (decoded) => review.amend(decoded));
    // Edges that were placed between samples need no estimate.
    const isStamped = setup.sampling.sampleNs > 0 && wiring.clk.levels === undefined;
    this.estimator = isStamped && !hooks.logOnly ? new DelayEstimator(setup.sampling.sampleNs) : null;
    const purpose = hooks.detailed ? 'view' : 'log';
    const add: Listener = (decoded, frame) => {
      const { command, meant, layout } = frame.format;
      const { firstWord, moved } = frame;
      this.electrical?.frame(decoded, frame);
      this.queue.add(decoded);
      this.diagnosis.watch({ decoded, command: meant || decoded.doubtful ? null : command, layout, firstWord, moved });
    };
    const { noShortcuts } = hooks;
    this.decoder = new BusDecoder(wiring, found.best.start, { ...setup, noShortcuts }, purpose, add, this.estimator);
    this.electrical = makeElectrical?.(this.decoder.model, () => this.lanes.wiring) ?? null;
    const review = new Review(found, this.decoder.model.identity);
    this.decoder.demuxer.onEdges = (block) => {
      review.watch(block);
      hooks.onEdges?.(block);
    };
    this.maySkim = !hooks.onEdges && !found.fault;
    this.isJudged = () => review.isJudged;
    this.memory = this.decoder.model.memory;
    this.evidence = evidenceFor(found, chosen);
    this.busNotices = [...review.notices, ...noticesFor(found, chosen)];
    const others = found.others.map(({ pair }) => pair.cs.channel.name);
    this.probed = { setup, resolution, start: startText(found.best.start), others };
    this.firstTickNs = opened.capture.timeBase.tickNs;
    this.batches = this.run(stretch);
  }

  check(): CheckReport {
    if (this.finalCheck) return this.finalCheck;
    const { model, demuxer } = this.decoder;
    const { judge } = model;
    const notices = this.notices();
    const { kept, counts, totals } = this.queue.findings.withNotices(notices);
    if (this.probed.setup.sampling.origin === 'bytes') judge.unseenReason = 'a table of bytes has no edges';
    if (demuxer.quality.lostClocks.doubtfulCount > 0)
      judge.blindReason = 'part of the capture is undersampled, and was not measured';
    const report = {
      chip: model.identity.report(),
      resolution_ns: this.resolutionNs,
      transactions: this.queue.traffic.transactions,
      causes: this.causes(notices),
      timing: [...judge.report(), ...(this.electrical?.timing() ?? [])].filter(
        ({ rule }) => !this.settings.ignored.has(rule),
      ),
      tclqv_estimate: this.done ? (this.estimator?.estimate() ?? null) : null,
      findings: kept,
      counts,
      totals,
    };
    if (this.done) this.finalCheck = report;
    return report;
  }

  causes(notices = this.notices()): Cause[] {
    return this.diagnosis.causes(notices, this.queue.traffic.transactions);
  }

  info(): InfoReport {
    const { model } = this.decoder;
    const { wiring } = this.lanes;
    const startNs = this.feed.firstNs || 0;
    const vcc = this.electrical?.supplyChannel;
    return {
      format: this.opened.capture.format,
      start_ns: tidy(startNs),
      duration_ns: tidy(this.endNs - startNs) || 0,
      resolution_ns: this.resolutionNs,
      resolution_source: this.probed.resolution.source,
      channels: {
        cs: null,
        ...Object.fromEntries(PINS.flatMap((pin) => (wiring[pin] ? [[pin, wiring[pin].name]] : []))),
        ...(vcc !== undefined && { vcc }),
      },
      ...(this.electrical && { volts: this.electrical.report() }),
      map: mapText(wiring) + (vcc === undefined ? '' : `,vcc=${vcc}`),
      evidence: this.evidence,
      other_chips: this.probed.others,
      start: this.probed.start,
      chip: model.identity.report(),
      sfdp: model.sfdp.parse(),
      traffic: this.queue.traffic.report(model.operations.busyNs),
      notices: this.notices(),
    };
  }

  tally() {
    return this.queue.findings.withNotices(this.notices()).tally;
  }

  histogram(row: TimingRow) {
    return [...this.decoder.model.judge.histogram(row), ...(this.electrical?.rows.histogram(row) ?? [])];
  }

  volts() {
    return this.electrical?.view() ?? null;
  }

  /**
   * For a caller that has the rows itself and can't wait, in place of `batches`. Once the bus `rests` or the capture
   * `ends`, it gives every transaction so far, also those that a later frame may still amend.
   */
  step(block: EdgeBlock, then: 'continues' | 'rests' | 'ends'): Decoded[] {
    const { decoder, queue } = this;
    decoder.push(block);
    if (then === 'continues') return [];
    if (then === 'ends') this.finish();
    else decoder.flush();
    return queue.releaseEarly(decoder.model.operations.unsettled);
  }

  /** The first transaction given by `step` whose findings may still change; null if there is none. */
  get firstUnsettled(): number | null {
    const { oldest } = this.decoder.model.operations.unsettled;
    return oldest === null || this.board.isMiswired() ? null : oldest;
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

  notices(): Finding[] {
    const { demuxer, annotator } = this.decoder;
    const notices = [
      ...this.opened.capture.notices,
      ...this.busNotices,
      ...(this.isJudged() ? this.decoder.model.judge.notices() : []),
      ...(this.electrical?.notices(this.isJudged()) ?? []),
      ...demuxer.quality.notices(this.lanes.hasSpare),
    ];
    if (annotator.edgeTiming.sawZeroDelay) {
      const message =
        'Signals change in the same instant as the clock, as in a simulation without delays, so those hold and output times are not judged.';
      notices.push(finding('capture/zero-delay', 'info', null, message));
    }
    return notices.filter(({ rule }) => !this.settings.ignored.has(rule));
  }

  private async *run(first: Stretch): AsyncGenerator<Decoded[]> {
    const { feed, decoder, queue } = this;
    try {
      yield* this.decode(first.replay());
      while (!feed.ended) {
        const block = await feed.next();
        if (block) {
          const moves = this.lanes.spareChannelMoves(block, feed.levels);
          yield* this.decode(moves ? (await this.findLateLanes(block)).replay() : [block]);
          if (!moves && this.maySkim) yield* this.skim();
        } else if (!feed.ended) {
          decoder.flush();
          yield* queue.release(decoder.model.operations.unsettled, true);
        }
      }
      feed.throwFault();
      this.finish();
      yield* queue.release(decoder.model.operations.unsettled, true);
    } catch (error) {
      // What was decoded before the fault isn't lost.
      decoder.flush();
      yield* queue.release(decoder.model.operations.unsettled, true);
      throw error;
    } finally {
      await this.opened.close();
    }
  }

  private *decode(blocks: Iterable<EdgeBlock>): Generator<Decoded[]> {
    const { resolution, setup } = this.probed;
    for (const block of blocks) {
      // A spreadsheet that kept a fixed number of digits rounds later times more coarsely.
      const { tickNs } = this.opened.capture.timeBase;
      if (tickNs > this.firstTickNs)
        setup.sampling.doubtNs = Math.max(resolution.doubtNs, (resolution.ns ?? 0) + tickNs);
      this.decoder.push(block);
      yield* this.queue.release(this.decoder.model.operations.unsettled, false);
    }
  }

  /** Lets the demuxer read on in the samples themselves, for as long as it can. */
  private *skim(): Generator<Decoded[]> {
    const samples = this.feed.unscanned();
    if (!samples) return;
    const from = samples.at;
    for (let goesOn = true; goesOn; ) {
      goesOn = this.decoder.demuxer.skim(samples, this.lanes.spareBits);
      yield* this.queue.release(this.decoder.model.operations.unsettled, false);
    }
    if (samples.at > from) this.feed.passed(samples);
  }

  /** Judges what was still running when the capture ended, with the last transaction if that hasn't left yet. */
  private finish(): void {
    const { decoder, queue } = this;
    this.done = true;
    decoder.end(this.endNs);
    if (this.electrical && this.isJudged())
      (queue.last?.findings ?? this.busNotices).push(...this.electrical.end(this.endNs));
    decoder.model.possibleWrite.settle(null);
    this.diagnosis.settle(true);
    decoder.model.operations.dropAll(
      queue.last ?? { index: queue.traffic.transactions - 1, findings: this.busNotices },
    );
  }

  private async findLateLanes(block: EdgeBlock): Promise<Stretch> {
    const stretch = new Stretch(this.feed.levels);
    stretch.add(block);
    await this.feed.fill(stretch, stretch.count + USUAL_ROWS);
    const notices = this.lanes.search(stretch, { ...this.probed.setup, identity: this.decoder.model.identity });
    if (notices) {
      this.decoder.rewire(this.lanes.wiring);
      this.evidence.push('Some lanes were still at first, and were found when they began to move.');
      this.busNotices.push(...notices);
    }
    return stretch;
  }
}
