import type { Shadow } from '../annotate/shadow.js';
import type { Decoded } from '../transaction.js';
import { Ledger } from './ledger.js';
import { TrafficCounter } from './traffic.js';

/** A command sent to a chip that may be busy waits this many frames for the poll that would prove it. */
const MOST_HELD = 256;

/** Holds transactions until nothing can change them any more, and counts them as they leave. */
export class Outbox {
  readonly ledger = new Ledger();
  readonly traffic = new TrafficCounter();
  private queue: Decoded[] = [];

  constructor(private readonly ignoredRules: ReadonlySet<string>) {}

  get last(): Decoded | undefined {
    return this.queue.at(-1);
  }

  add(decoded: Decoded): void {
    this.queue.push(decoded);
  }

  /** Gives one batch, if there is any to give. With `all`, the shadow chip's suspects are let go too. */
  *release(shadow: Shadow, all: boolean): Generator<Decoded[]> {
    const newest = this.last?.index;
    if (newest === undefined) return;
    shadow.suspects = all ? [] : shadow.suspects.filter(({ decoded }) => decoded.index > newest - MOST_HELD);
    const held = shadow.suspects.length > 0 ? newest - shadow.suspects[0].decoded.index + 1 : 0;
    const batch = this.queue;
    this.queue = batch.splice(Math.max(batch.length - held, 0));
    for (const decoded of batch) this.count(decoded);
    if (batch.length > 0) yield batch;
  }

  private count(decoded: Decoded): void {
    this.traffic.add(decoded);
    if (decoded.findings.length === 0) return;
    decoded.findings = decoded.findings.filter(({ rule }) => !this.ignoredRules.has(rule));
    for (const each of decoded.findings) this.ledger.add(each, decoded.index);
  }
}
