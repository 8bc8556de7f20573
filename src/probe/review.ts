import type { BusBlock } from '../demux/bus.js';
import { type Finding, finding } from '../findings.js';
import type { ChipReport } from '../report.js';
import type { Decoded } from '../transaction.js';
import { isAnswered } from './clues.js';
import { commandText, describeFault, meantText } from './faults/describe.js';
import type { Found } from './find-bus.js';
import { HostReader } from './host/reader.js';
import type { Commands } from './host/sent.js';
import { isForFlash } from './standing.js';

const isAboutCapture = ({ rule }: Finding) => rule.startsWith('capture/');
const lowered = (each: Finding): Finding => (isAboutCapture(each) ? each : { ...each, severity: 'info' });
/** What the chip model makes of frames that were never meant as they arrived, or were never meant for flash. */
const isAboutCommands = ({ rule }: Finding) => /^(protocol|rpmc)\/|^capture\/missing-lanes/.test(rule);

/** Holds each transaction's findings to what the probe found of the bus as a whole. */
export class Review {
  private host: HostReader | null;
  /** A fault that began in mid-capture ends when the chip answers again. */
  private isOver = false;
  private readonly cause: Finding | null;

  /** `chip` is the decoder's own identity, which may yet learn an ID. */
  constructor(
    private readonly found: Pick<Found, 'standing' | 'fault'>,
    private readonly chip: Commands & { readonly source: ChipReport['source'] },
  ) {
    const { fault } = found;
    this.cause = fault && describeFault(fault, chip);
    // Where /CS keeps still there are no transactions to explain.
    this.host = fault && fault.framing.selected !== 'any' ? new HostReader(fault.framing, chip) : null;
  }

  /** Whether the traffic is known to be for a flash chip, so that a flash chip's rules apply. */
  get isJudged(): boolean {
    const { standing } = this.found;
    return isForFlash(standing) || (standing === 'plausible' && this.chip.source === 'id');
  }

  /** Whether the findings stand as the decoder gave them. */
  private stands(decoded: Decoded): boolean {
    const { fault } = this.found;
    if (!fault) return this.isJudged;
    if (fault.sinceNs === undefined) return false;
    if (decoded.startNs < fault.sinceNs) return true;
    this.isOver ||= isAnswered(decoded);
    if (this.isOver) this.host = null;
    return this.isOver;
  }

  get notices(): Finding[] {
    return this.cause ? [this.cause] : [];
  }

  /** Takes the bus's rows, before the transactions that come of them. */
  watch(block: BusBlock): void {
    if (!this.host) return;
    const { count, timesNs, words } = block;
    let from = 0;
    while (from < count && timesNs[from] < (this.found.fault?.sinceNs ?? Number.NEGATIVE_INFINITY)) from++;
    this.host.push({ count: count - from, timesNs: timesNs.subarray(from), words: words.subarray(from) });
  }

  amend(decoded: Decoded): void {
    if (this.stands(decoded)) return;
    const { standing } = this.found;
    const kept =
      standing === 'plausible' ? decoded.findings : decoded.findings.filter((each) => !isAboutCommands(each));
    // No SPI device does with an undriven first byte, nor any memory with an undriven address.
    const holds = ({ rule }: Finding) =>
      rule === 'bus/undriven' && !this.found.fault && (standing === 'plausible' || decoded.opcode === null);
    decoded.findings = [...this.explain(decoded), ...kept.map((each) => (holds(each) ? each : lowered(each)))];
  }

  private explain({ startNs, endNs }: Decoded): Finding[] {
    const { host, cause } = this;
    const { fault } = this.found;
    if (!host || !cause || !fault) return [];
    const isInverted = fault.framing.selected === 'high';
    const after = host.sent.findIndex((sent) => sent.startNs > (isInverted ? startNs : endNs));
    const at = (after < 0 ? host.sent.length : after) - 1;
    const sent = host.sent[at];
    host.sent.splice(0, Math.max(at, 0));
    const command = sent && (isInverted || sent.endNs >= startNs) && commandText(sent, this.chip);
    return command ? [finding(cause.rule, cause.severity, startNs, meantText(fault, command))] : [];
  }
}
