import { IO1, LANES } from '../../demux/bus.js';
import { finding } from '../../findings.js';
import type { Decoded } from '../../transaction.js';
import { hexAddress, tidy } from '../../units.js';
import {
  allOf,
  type Board,
  citedRead,
  has,
  hasReadBack,
  isArrayRead,
  isRead,
  type Reporter,
  restingByte,
  type Sighting,
  type Watcher,
  withdraw,
} from '../sighting.js';
import { isStillWithoutLanes, OneLaneOfFour } from './one-lane-of-four.js';

interface Floating {
  readonly first: Decoded;
  last: Decoded;
  count: number;
  /** Why they can't have read erased flash. */
  proof: string | null;
  /** How many left the pipeline unexplained. */
  gone: number;
}

/** Quad reads in which no lane moves, from a chip that answers on one lane. */
export class QuadDisabled implements Watcher {
  held: Decoded[] = [];
  private floating: Floating | null = null;
  /** Those that were explained, whose data later reads will contradict. */
  private explained: Floating | null = null;
  private quadWorks = false;
  private answersPlain = false;
  private readonly onIo1 = new OneLaneOfFour();

  constructor(
    private readonly board: Board,
    private readonly reporter: Reporter,
  ) {}

  watch(sighting: Sighting): void {
    const { decoded, command, layout } = sighting;
    if (!command) return;
    if (command.effect === 'write-status' || command.effect === 'write-register' || command.effect === 'reset')
      this.quadWorks = false;
    if (command.needsWriteEnable) this.onIo1.forget();
    if (!this.quadWorks && isStillWithoutLanes(sighting) && this.board.lanes() & IO1) {
      this.onIo1.addStill(sighting);
      this.addFloating(sighting);
    }
    if (!isRead(sighting)) return;
    if (layout.dataLanes < 4) this.watchPlain(sighting);
    else if (layout.opcodeLanes === 4 || !isArrayRead(sighting)) return;
    else if (restingByte(sighting) === null) this.noteData(decoded);
    else if (!this.quadWorks) this.addFloating(sighting);
  }

  settle(captureEnded: boolean): void {
    const { floating, held, board } = this;
    this.held = [];
    if (!floating) return;
    const open = held.filter(({ ignored }) => !ignored);
    const possible = this.answersPlain && board.mayHave('quad enable') && !board.isMiswired();
    const reads = allOf(floating.count, 'quad read', floating.first, floating.last);
    if (!floating.proof || !possible) {
      if (possible && captureEnded && floating.count > 1 && open[0]?.data.length > 0) {
        const message = `No lane moves in the data of ${reads}: either that flash is blank, or QE is 0. Read the same bytes with 03h to tell.`;
        open[0].findings.push(finding('protocol/quad-disabled', 'info', tidy(open[0].startNs), message));
      }
      floating.gone += open.length;
      return;
    }
    this.explained = floating;
    if (open.length + floating.gone === 0) return;
    const message = `No lane moves in the data of ${reads}, ${floating.proof}, so QE is most likely 0 and the chip ignored the command. Set QE before the first quad command, and read it back.`;
    this.reporter.markIgnored(open);
    this.reporter.blame({ rule: 'protocol/quad-disabled', message }, open, floating.gone);
    floating.gone = 0;
  }

  private addFloating({ decoded, firstWord }: Sighting): void {
    const level = decoded.data.at(-1);
    this.floating ??= { first: decoded, last: decoded, count: 0, proof: null, gone: 0 };
    const { floating } = this;
    floating.last = decoded;
    floating.count++;
    this.held.push(decoded);
    if (has(decoded, 'protocol/no-response'))
      floating.proof ??= 'and nothing drives them, while plain reads are answered';
    // Data that was only written proves nothing, since the write may be what failed.
    const cited = citedRead(decoded);
    if (cited !== null && !cites(decoded, floating))
      floating.proof ??= `though #${cited} read other data from ${hexAddress(decoded.address ?? 0)} on`;
    if (hasReadBack(decoded))
      floating.proof ??= `though a plain read gave other data from ${hexAddress(decoded.address ?? 0)} on`;
    this.consultIo1();
    // IO0 or IO1 rests low on many boards, and no erased flash reads so.
    if (floating.count > 1 && level !== 0x00 && level !== 0xff && level === (firstWord & LANES) * 0x11)
      floating.proof ??= 'and each is at its idle level';
  }

  private consultIo1(): void {
    const witness = this.floating && this.onIo1.witness;
    if (this.floating && typeof witness === 'number')
      this.floating.proof ??= `though what #${witness} read from there would have moved IO1`;
  }

  private watchPlain(sighting: Sighting): void {
    const { decoded } = sighting;
    if (!this.answersPlain && restingByte(sighting) !== null) return;
    this.answersPlain = true;
    if ((this.board.lanes() & LANES) !== LANES && isArrayRead(sighting)) {
      this.onIo1.addPlain(sighting);
      this.consultIo1();
    }
    const quadEnable = decoded.kind === 'poll' ? decoded.meaning.details.QE : undefined;
    if (quadEnable === 0 && this.floating) this.floating.proof ??= `and #${decoded.index} reads QE as 0`;
    if (decoded.findings.length > 0) this.noteContradiction(decoded);
    if (quadEnable === 1) this.end();
  }

  private noteData(decoded: Decoded): void {
    if (decoded.findings.length > 0) this.noteContradiction(decoded);
    this.end();
  }

  /** QE is set now. Unless something has just set it, it also was before. */
  private end(): void {
    this.quadWorks = true;
    if (!this.floating) return;
    this.settle(false);
    this.floating = null;
  }

  private noteContradiction(decoded: Decoded): void {
    const { floating, explained, board } = this;
    if (floating && cites(decoded, floating) && board.mayHave('quad enable')) {
      floating.proof ??= `though #${decoded.index} reads other data from ${hexAddress(decoded.address ?? 0)} on`;
    } else if (!explained || !cites(decoded, explained)) return;
    withdraw(decoded, ['protocol/read-mismatch']);
  }
}

function cites(read: Decoded, { first, last }: Floating): boolean {
  const cited = citedRead(read);
  return cited !== null && cited >= first.index && cited <= last.index;
}
