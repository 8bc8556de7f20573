import { dataLaneMask } from '../demux/layout.js';
import type { Decoded } from '../transaction.js';
import { splitAdvice } from './advice.js';
import { asleep } from './causes/asleep.js';
import { busy } from './causes/busy.js';
import { holdLow } from './causes/hold-low.js';
import { leftInMode } from './causes/left-in-mode.js';
import { adviseOnSilence, stuckLow } from './causes/no-response.js';
import {
  type Board,
  type Conclusion,
  citedRead,
  has,
  isRead,
  type Reporter,
  readsBusy,
  restingByte,
  type Sighting,
  type Watcher,
  withdraw,
} from './sighting.js';
import {
  beginSilence,
  type Explanation,
  extendSilence,
  lowPinsOf,
  type Silence,
  type Step,
  stepOf,
} from './silence.js';

const EXPLANATIONS: readonly Explanation[] = [holdLow, busy, asleep, leftInMode, stuckLow];

/** What the model concludes when it takes a line that rests low for the chip's status or data. */
const FROM_FALSE_ANSWERS = [
  'protocol/status-mismatch',
  'protocol/no-write-enable',
  'protocol/quad-disabled',
  'protocol/not-erased',
];

/** Follows the stretches in which the chip doesn't answer, and has each explained by how it began and ended. */
export class SilenceWatcher implements Watcher {
  /** Every frame of the present stretch, and the reads among them. */
  held: Decoded[] = [];
  private reads: Decoded[] = [];
  private silence: Silence | null = null;
  /** How many of its reads left the pipeline unexplained. */
  private gone = 0;
  private lastAnswer: Sighting | null = null;
  private lastRead: Sighting | null = null;
  private opening = new Map<Step, Decoded>();
  /** The last stretch that ended. Reading other data where it read none shows that it was silence. */
  private ended: Silence | null = null;

  constructor(
    private readonly board: Board,
    private readonly reporter: Reporter,
  ) {}

  watch(sighting: Sighting): void {
    const { decoded } = sighting;
    const step = stepOf(sighting);
    const reply = isRead(sighting) ? this.replyTo(sighting) : null;
    if (reply === 'silent' || reply === 'blank') this.addRead(sighting, reply === 'silent');
    if (step) (this.silence?.since ?? this.opening).set(step, decoded);
    if (this.silence) this.held.push(decoded);
    if (reply === 'answer') this.addAnswer(sighting, step);
  }

  settle(captureEnded: boolean): void {
    const { silence, held, reads, reporter } = this;
    if (!silence || held.length === 0) return;
    this.held = [];
    this.reads = [];
    const conclusion = this.explain(silence, captureEnded);
    silence.proved ||= conclusion !== null;
    if (silence.proved && silence.level === 0x00) for (const decoded of held) withdraw(decoded, FROM_FALSE_ANSWERS);
    // The model has its own account of what it knows the chip to have ignored.
    const open = reads.filter((decoded) => !decoded.ignored && !reporter.isBlamed(decoded));
    if (conclusion && open.length + this.gone > 0) {
      // The commands between those reads went unheard too.
      const between = ({ index, direction, ignored, findings }: Decoded) =>
        index < silence.last.index && direction !== 'read' && !(ignored && findings.length > 0);
      const spoiled = [...open, ...held.filter(between)];
      reporter.markIgnored(spoiled);
      reporter.blame(conclusion, spoiled, this.gone);
      this.gone = 0;
    } else if (silence.proved) {
      this.gone += open.length;
      // What a chip that never answers seems to hold is only the level of the line.
      if (!silence.before && !silence.answer) for (const decoded of open) this.board.retract(decoded);
      this.advise(open, this.board.isMiswired() ? '' : adviseOnSilence(silence, this.board, captureEnded));
      reporter.attribute('protocol/no-response', open);
    }
  }

  /** `blank` may be silence or data; null says nothing either way. */
  private replyTo(sighting: Sighting): 'answer' | 'silent' | 'blank' | null {
    const { decoded, layout, moved } = sighting;
    const { silence } = this;
    if (decoded.findings.length > 0 && has(decoded, 'protocol/no-response')) return 'silent';
    const level = restingByte(sighting);
    if (level === null) return 'answer';
    if (decoded.ignored || layout.dataLanes === 4) return null;
    if (lowPinsOf(sighting) !== 0 && has(decoded, 'protocol/read-mismatch')) return 'silent';
    if (silence && level !== silence.level) return 'answer';
    // A chip that was busy has been answering its polls all along, so 00h is its status.
    if (silence?.before && decoded.kind === 'poll' && readsBusy(silence.before)) return null;
    // After something that may have cured it, a blank read may be of erased flash.
    if (silence) return silence.proved && [...silence.since.keys()].some((step) => step !== 'write') ? null : 'blank';
    // A blank read is suspect only from a chip that has yet to answer.
    const still = (moved & dataLaneMask(layout)) === 0 || layout.dataLanes > 1;
    if (!this.lastAnswer && still) return 'blank';
    return level === 0xff ? null : 'answer';
  }

  private addRead(sighting: Sighting, proved: boolean): void {
    const { decoded } = sighting;
    const { silence } = this;
    if (silence?.answer) {
      // It gave its ID to ABh and is silent again, so ABh didn't wake it.
      silence.since.clear();
      this.end();
    } else if (silence && !silence.proved && decoded.data.at(-1) !== silence.level) {
      // The line rests at the other level, so the reads before this one were answers.
      this.lastAnswer = this.lastRead;
      this.opening = new Map(silence.since);
      this.silence = null;
      this.held = [];
      this.reads = [];
    }
    this.silence ??= beginSilence(decoded, this.lastAnswer, new Map(this.opening));
    extendSilence(this.silence, sighting, proved);
    this.lastRead = sighting;
    this.reads.push(decoded);
  }

  private addAnswer(sighting: Sighting, step: Step | null): void {
    const { decoded } = sighting;
    const { silence } = this;
    this.lastAnswer = sighting;
    if (this.opening.size > 0) this.opening.clear();
    if (silence) {
      silence.answer = sighting;
      silence.proved ||= contradicts(decoded, silence) || rereadsSfdp(sighting, silence);
      // A chip gives its ID to ABh even in power-down, so the next read must tell.
      if (step !== 'wake') this.end();
    }
    if (this.ended && decoded.findings.length > 0 && contradicts(decoded, this.ended))
      this.disprove(this.ended, decoded);
  }

  private end(): void {
    this.settle(false);
    this.ended = this.silence;
    this.silence = null;
    this.gone = 0;
  }

  /** The data that this read contradicts never came from the chip. */
  private disprove(silence: Silence, decoded: Decoded): void {
    const known = silence.proved;
    const conclusion = this.explain({ ...silence, proved: true }, false);
    if (!known && !conclusion) return;
    silence.proved = true;
    if (conclusion || silence.kinds.size > 1) withdraw(decoded, ['protocol/read-mismatch']);
    if (conclusion && !known) this.reporter.blame(conclusion, [], silence.count);
  }

  private explain(silence: Silence, captureEnded: boolean): Conclusion | null {
    if (this.board.isMiswired()) return null;
    for (const explanation of EXPLANATIONS) {
      const conclusion = explanation(silence, this.board, captureEnded);
      if (conclusion) return conclusion;
    }
    return null;
  }

  private advise(reads: readonly Decoded[], advice: string): void {
    for (const each of reads.flatMap(({ findings }) => findings)) {
      if (each.rule === 'protocol/no-response') each.message = `${splitAdvice(each.message).evidence} ${advice}`.trim();
    }
  }
}

/** The table can't be written, so bytes that read blank before were never sent. */
const rereadsSfdp = ({ command, decoded }: Sighting, { first }: Silence): boolean =>
  command?.effect === 'read-sfdp' &&
  first.opcode === decoded.opcode &&
  first.address === decoded.address &&
  decoded.data[0] !== first.data[0];

function contradicts(read: Decoded, { first, last }: Silence): boolean {
  const cited = citedRead(read);
  return cited !== null && cited >= first.index && cited <= last.index;
}
