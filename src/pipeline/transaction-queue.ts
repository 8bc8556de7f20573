import type { Diagnosis } from '../diagnose/diagnosis.js';
import type { UnsettledCommands } from '../model/operations/unsettled.js';
import type { Decoded } from '../transaction.js';
import { FindingTally } from './finding-tally.js';
import { TrafficCounter } from './traffic.js';

/** A command sent to a chip that may be busy waits this many frames for the poll that would prove it. */
const MOST_HELD = 256;

/** Holds transactions until nothing can change them any more, and counts them as they leave. */
export class TransactionQueue {
  readonly findings = new FindingTally();
  readonly traffic = new TrafficCounter();
  private waiting: Decoded[] = [];

  constructor(
    private readonly ignoredRules: ReadonlySet<string>,
    private readonly diagnosis: Diagnosis,
    private readonly amend: (decoded: Decoded) => void,
  ) {}

  get last(): Decoded | undefined {
    return this.waiting.at(-1);
  }

  add(decoded: Decoded): void {
    this.waiting.push(decoded);
  }

  /** Gives one batch, if there is any to give. With `all`, the unsettled commands are let go too. */
  *release(unsettled: UnsettledCommands, all: boolean): Generator<Decoded[]> {
    const newest = this.last?.index;
    if (newest === undefined) return;
    unsettled.giveUpThrough(all ? newest : newest - MOST_HELD);
    if (all) this.diagnosis.settle(false);
    const held = newest + 1 - Math.min(unsettled.oldest ?? newest + 1, this.diagnosis.firstHeld);
    const batch = this.waiting;
    this.waiting = batch.splice(Math.max(batch.length - held, 0));
    for (const decoded of batch) this.count(decoded);
    if (batch.length > 0) yield batch;
  }

  /** Gives all that waits, and leaves the latest unsettled commands open to later proof. */
  releaseEarly(unsettled: UnsettledCommands): Decoded[] {
    const batch = this.waiting;
    if (batch.length === 0) return [];
    if (unsettled.oldest !== null) unsettled.giveUpThrough(batch[batch.length - 1].index - MOST_HELD);
    this.diagnosis.settle(false);
    this.waiting = [];
    for (const decoded of batch) this.count(decoded);
    return batch;
  }

  private count(decoded: Decoded): void {
    this.amend(decoded);
    this.traffic.add(decoded);
    if (decoded.findings.length > 0) {
      decoded.findings = decoded.findings.filter(({ rule }) => !this.ignoredRules.has(rule));
      for (const each of decoded.findings) this.findings.add(each, decoded.index);
    }
    this.diagnosis.count(decoded);
  }
}
