import { type Finding, finding, type Rule } from '../findings.js';
import type { Cause } from '../report.js';
import type { Decoded } from '../transaction.js';
import { MiB, tidy } from '../units.js';
import { splitAdvice } from './advice.js';
import { CauseList } from './cause-list.js';
import { AddressWidth } from './causes/address-width.js';
import { CuredId } from './causes/cured-id.js';
import { DummyClocks } from './causes/dummy-clocks.js';
import { LateAnswers } from './causes/late-answers.js';
import { QuadAnswers } from './causes/quad-answers.js';
import { QuadDisabled } from './causes/quad-disabled.js';
import { explains } from './ranking.js';
import { type Board, type Conclusion, type Reporter, readsBusy, type Sighting, type Watcher } from './sighting.js';
import { SilenceWatcher } from './silence-watcher.js';

/** How far hindsight can amend the log. Its evidence reaches further, and is then noted on a later transaction. */
const MOST_HELD = 4096;
const MOST_HELD_BYTES = 4 * MiB;

const isWaiting = (sighting: Sighting): boolean =>
  sighting.command !== null &&
  readsBusy(sighting) &&
  sighting.decoded.data[0] !== 0xff &&
  sighting.decoded.findings.length === 0;

/** Sees each transaction twice: when it is decoded, to apply hindsight, and when it is final, to count its findings. */
export class Diagnosis implements Reporter {
  private readonly watchers: Watcher[];
  private readonly list = new CauseList();
  private readonly blamed = new Map<Decoded, string>();
  private newest: Decoded | null = null;
  /** Most frames of a long capture wait for a write. Watchers see only the first and the last of each run. */
  private waited = false;
  private lastWait: Sighting | null = null;
  /** What has come since the watchers last settled. */
  private frames = 0;
  private bytes = 0;

  constructor(
    private readonly board: Board,
    private readonly ignoredRules: ReadonlySet<string>,
  ) {
    this.watchers = [QuadAnswers, CuredId, QuadDisabled, SilenceWatcher, AddressWidth, LateAnswers, DummyClocks].map(
      (Kind) => new Kind(board, this),
    );
  }

  /** The first transaction that may still change. */
  get firstHeld(): number {
    return Math.min(...this.watchers.map(({ held }) => held.at(0)?.index ?? Number.POSITIVE_INFINITY));
  }

  watch(sighting: Sighting): void {
    this.newest = sighting.decoded;
    const waits = isWaiting(sighting);
    if (waits && this.waited) this.lastWait = sighting;
    else {
      if (this.lastWait) this.show(this.lastWait);
      this.lastWait = null;
      this.show(sighting);
    }
    this.waited = waits;
    this.bytes += sighting.decoded.data.length;
    if (++this.frames >= MOST_HELD || this.bytes >= MOST_HELD_BYTES) this.settleOld();
  }

  /** Lets go of everything: at the end, or where a live capture pauses. */
  settle(captureEnded: boolean): void {
    for (const watcher of this.watchers) watcher.settle(captureEnded);
  }

  count(decoded: Decoded): void {
    const blamed = this.blamed.size > 0 ? this.blamed.get(decoded) : undefined;
    if (blamed !== undefined) this.blamed.delete(decoded);
    if (blamed !== undefined || decoded.findings.length > 0) this.list.add(decoded, blamed);
  }

  causes(notices: readonly Finding[], transactions: number): Cause[] {
    return this.list.report(notices, transactions);
  }

  blame({ rule, message }: Conclusion, spoiled: readonly Decoded[], gone = 0): void {
    const first = spoiled.at(0) ?? this.newest;
    if (!first) return;
    const said = spoiled.some(({ findings }) => findings.some((f) => f.rule === rule && f.severity !== 'info'));
    if (!said) {
      const others = first.findings.filter((each) => each.rule !== rule);
      first.findings = [finding(rule, 'warning', tidy(first.startNs), message), ...others];
    }
    if (gone > 0) this.list.backdate(rule, spoiled.length > 0 ? gone : gone - 1);
    this.attribute(rule, spoiled);
  }

  attribute(rule: Rule, spoiled: readonly Decoded[]): void {
    if (this.ignoredRules.has(rule)) return;
    for (const decoded of spoiled) {
      this.blamed.set(decoded, rule);
      // With the cause known, advice on where to look for it would mislead.
      for (const each of decoded.findings)
        if (explains(rule, each.rule)) each.message = splitAdvice(each.message).evidence;
    }
  }

  markIgnored(unheard: readonly Decoded[]): void {
    for (const decoded of unheard) {
      decoded.ignored = true;
      // What an undriven line spelled means nothing.
      if (decoded.direction === 'read') decoded.meaning = { summary: '', details: {} };
      this.board.retract(decoded);
    }
  }

  isBlamed(decoded: Decoded): boolean {
    return this.blamed.has(decoded);
  }

  private show(sighting: Sighting): void {
    for (const watcher of this.watchers) watcher.watch(sighting);
  }

  /** Settles the watchers that have held a transaction through this whole stretch, so that none is cut short early. */
  private settleOld(): void {
    const start = (this.newest?.index ?? 0) - this.frames + 1;
    for (const watcher of this.watchers) if ((watcher.held.at(0)?.index ?? start + 1) <= start) watcher.settle(false);
    this.frames = this.bytes = 0;
  }
}
