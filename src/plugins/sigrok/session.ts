import { CaptureError } from '../../errors.js';
import { type Finding, finding } from '../../findings.js';
import { SampleClock } from '../../ingest/analyzer.js';
import type { EdgeBlock } from '../../ingest/capture.js';
import { EdgeWriter } from '../../ingest/edge-writer.js';
import type { Pass } from '../../pipeline/pass.js';
import { USUAL_ROWS } from '../../probe/probe.js';
import { Levels, Stretch } from '../../probe/stretch.js';
import type { Decoded } from '../../transaction.js';
import { Canvas, type Mark } from './canvas.js';
import { findingLabels } from './labels.js';
import { type Follows, isInDoubt, type Reading, readOpening } from './opening.js';
import { PINS, type Setup } from './setup.js';
import { ShownFrame } from './shown-frame.js';
import {
  mayHaveSwappedLanes,
  provesSwappedLanes,
  SWAPPED,
  swappedLanesNotice,
  withLanesFree,
} from './swapped-lanes.js';

/** A row from the decoder is its sample's number, followed by a bit for each pin. */
const ROW_STEP = 1 << PINS.length;
const CS = 1;
const CLK = 2;

/** Each of the first frames may change what the bus seems to be. After them, it takes as many rows again. */
const FIRST_FRAMES = 16;
const GROWTH = 2;
/** So few rows are quickly studied after each of those frames, even where nothing is in doubt. */
const FEW_ROWS = 1 << 12;
const MOST_OPENING_ROWS = 1 << 20;
/** Doubts about the bus aren't worth showing before this many frames. */
const TELLING_FRAMES = 8;
const NOTICES_EVERY = 64;

/**
 * Decodes a capture that may end after any frame, unannounced. The probe can't hold rows back then. So the opening is
 * kept, and decoded afresh as it grows, until it is as long as the probe would have wanted.
 */
export class Session {
  private readonly canvas: Canvas;
  private readonly clock: SampleClock;
  private readonly block = new EdgeWriter();
  private word = -1;
  /** Null once the reading of the bus stands. */
  private opening: Stretch | null = new Stretch(new Levels(1));
  private studiedRows = 0;
  private rests = 0;
  /** The opening's length at the last peek into this frame. */
  private peekedRows = 0;
  private hasSwappedLanes = false;
  private pass: Pass | null = null;
  /** The frames that may still be corrected, by their start. */
  private readonly shown = new Map<number, ShownFrame>();
  /** Those whose findings the next frame may change. */
  private unsettled: ShownFrame[] = [];
  private shownUntilNs = Number.NEGATIVE_INFINITY;
  private readonly noticed = new Set<string>();

  constructor(private setup: Setup) {
    this.canvas = new Canvas(setup.rateHz);
    this.clock = new SampleClock(setup.rateHz);
  }

  async take(rows: Float64Array, then: Follows): Promise<Mark[]> {
    const block = this.unpack(rows);
    const { opening } = this;
    opening?.add(block);
    if (then !== 'continues') this.rests++;
    if (opening && then !== 'continues' && (then === 'ends' || this.isStudyDue(opening)))
      await this.study(opening, then);
    else if (this.pass) this.show(this.pass, this.pass.step(block, then));
    if (opening && then === 'continues' && rows.length > 0) await this.peek(opening);
    if (opening && opening.count >= MOST_OPENING_ROWS) await this.closeOpening(opening);
    if (then !== 'continues') {
      this.canvas.forgetClocks();
      this.peekedRows = 0;
    }
    return this.canvas.take();
  }

  private unpack(rows: Float64Array): EdgeBlock {
    for (const row of rows) {
      const sample = Math.floor(row / ROW_STEP);
      const word = row - sample * ROW_STEP;
      if (word === this.word) continue;
      if (this.word & ~word & CLK && !(this.word & CS)) this.canvas.noteClockFall(sample);
      this.block.push(this.clock.timeNs(sample), word);
      this.word = word;
    }
    return this.block.take();
  }

  private isStudyDue({ count }: Stretch): boolean {
    const mostRows = this.pass && !isInDoubt(this.pass) ? FEW_ROWS : USUAL_ROWS;
    return (this.rests <= FIRST_FRAMES && count < mostRows) || count >= GROWTH * this.studiedRows;
  }

  private async study(opening: Stretch, then: Follows): Promise<void> {
    this.studiedRows = opening.count;
    const reading = await this.readLanes(opening, then);
    this.unsettled = [];
    if (reading instanceof CaptureError) {
      this.pass = null;
      if (this.rests >= TELLING_FRAMES || then !== 'rests') this.cover(opening, [refusalOf(reading)]);
      return;
    }
    this.pass = reading.pass;
    if (this.hasSwappedLanes && provesSwappedLanes(reading)) this.cover(opening, [swappedLanesNotice(reading)]);
    this.show(reading.pass, reading.batch);
    if (this.rests >= FIRST_FRAMES && opening.count >= USUAL_ROWS && !isInDoubt(reading.pass)) this.opening = null;
  }

  /** PulseView assigns channels by their names, so swapped probes are followed here as wrong names are elsewhere. */
  private async readLanes(opening: Stretch, then: Follows): Promise<Reading | CaptureError> {
    const reading = await readOpening(this.setup, opening, then);
    if (this.hasSwappedLanes || this.rests < TELLING_FRAMES || !mayHaveSwappedLanes(reading)) return reading;
    const free = withLanesFree(this.setup);
    const other = await readOpening(free, opening, then);
    if (other instanceof CaptureError || !provesSwappedLanes(other)) return reading;
    this.setup = free;
    this.hasSwappedLanes = true;
    return other;
  }

  /** With no bus in so many rows, they are dropped and the search goes on. */
  private async closeOpening(opening: Stretch): Promise<void> {
    if (!this.pass) await this.study(opening, 'continues');
    const levels = new Levels(1);
    levels.advance(opening);
    this.opening = this.pass ? null : new Stretch(levels);
    this.studiedRows = 0;
  }

  /** A long frame may be the capture's only one, and never end. Its opcode and address, or a stuck /CS, are drawn ahead. */
  private async peek(opening: Stretch): Promise<void> {
    const isDue = this.rests === 0 ? opening.count >= 1.5 * this.peekedRows : this.peekedRows === 0;
    if (!isDue || this.rests >= FIRST_FRAMES || opening.count >= USUAL_ROWS || this.word & CS) return;
    this.peekedRows = opening.count;
    const reading = await readOpening(this.setup, opening, 'ends');
    if (reading instanceof CaptureError) return;
    const last = reading.batch.at(-1);
    if (this.rests === 0) this.cover(opening, reading.pass.notices().filter(isAboutWiring));
    if (!last || last.startNs <= this.shownUntilNs || last.data.length === 0) return;
    for (const phase of last.view?.phases ?? []) if (phase.name !== 'data') this.canvas.field(last, phase);
  }

  private show(pass: Pass, batch: readonly Decoded[]): void {
    const { shown } = this;
    if (batch.length === 0) return;
    let misread = false;
    const newest = batch[batch.length - 1];
    for (const decoded of batch)
      if (decoded.startNs <= this.shownUntilNs) misread = shown.get(decoded.startNs)?.revise(decoded) || misread;
    for (const decoded of batch) {
      if (decoded.startNs <= this.shownUntilNs) continue;
      const notices = decoded === newest ? this.newNotices(pass, decoded, misread) : [];
      shown.set(decoded.startNs, new ShownFrame(this.canvas, decoded, notices));
    }
    this.shownUntilNs = Math.max(this.shownUntilNs, newest.startNs);
    const first = pass.firstUnsettled ?? Number.POSITIVE_INFINITY;
    for (const frame of this.unsettled) frame.revise(frame.decoded);
    const fresh = first > newest.index ? [] : batch.flatMap(({ startNs }) => shown.get(startNs) ?? []);
    this.unsettled = [...new Set([...this.unsettled, ...fresh])].filter(({ decoded }) => decoded.index >= first);
    if (!this.opening) shown.clear();
  }

  private newNotices(pass: Pass, { index, findings }: Decoded, misread: boolean): Finding[] {
    if (!this.opening && findings.length === 0 && index % NOTICES_EVERY !== 0) return [];
    const isEarly = this.rests < TELLING_FRAMES;
    const notices = pass
      .notices()
      .filter(({ rule }) => rule !== SWAPPED && !(isEarly && /^capture\/(assumed|truncated)$/.test(rule)));
    return this.unseen(misread && !this.hasSwappedLanes ? [misreadNotice(pass.info().start), ...notices] : notices);
  }

  private unseen(notices: readonly Finding[]): Finding[] {
    return notices.filter(({ rule, severity, message }) => {
      // IO2 and IO3 may prove swapped long after IO0 and IO1 have.
      const key = rule === SWAPPED ? message : `${severity} ${rule}`;
      return !this.noticed.has(key) && this.noticed.add(key);
    });
  }

  /** Draws notices over all of these rows. */
  private cover({ timesNs, count }: EdgeBlock, notices: readonly Finding[]): void {
    const [start, end] = [timesNs[0], timesNs[count - 1]].map((timeNs) => this.canvas.sampleOf(timeNs));
    for (const notice of this.unseen(notices)) this.canvas.box(start, end, notice.severity, findingLabels(notice));
  }
}

const isAboutWiring = ({ rule }: Finding): boolean => rule.startsWith('bus/');

const refusalOf = ({ message }: CaptureError): Finding =>
  finding(
    'capture/assumed',
    'warning',
    null,
    `So far, ${message.split(/\. The channels|\n/)[0]}. Check the decoder's channels.`,
  );

const misreadNotice = (start: string): Finding =>
  finding(
    'capture/assumed',
    'warning',
    null,
    `Earlier frames were drawn before the chip and its mode were known, and their fields are wrong. Set --chip, and --start ${start}.`,
  );
