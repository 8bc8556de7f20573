import type { Decoded } from '../../transaction.js';
import { THREE_BYTE_REACH } from '../../units.js';
import {
  type Board,
  isArrayRead,
  type Reporter,
  readsBusy,
  type Sighting,
  titleOf,
  type Watcher,
} from '../sighting.js';
import {
  beginStreak,
  evidenceOf,
  extendStreak,
  fitsOtherWidth,
  isTelling,
  type Streak,
  widthOf,
} from './other-width-reads.js';

/** A host that has been quiet for this long may have restarted. */
const RESTART_NS = 1e6;

/** The chip takes three address bytes and the host sends four, or the reverse. */
export class AddressWidth implements Watcher {
  held: Decoded[] = [];
  private streak: Streak | null = null;
  /** The command that last set the chip's width. */
  private setBy: { decoded: Decoded; width: number } | null = null;
  /** The chip has been in four-byte mode, so a host may believe that it still is. */
  private wasWide = false;
  /** A command that we don't know may have changed the width. */
  private unsure = false;
  /** An erase of the other width, until the next frame shows whether the chip took it. */
  private erase: { decoded: Decoded; width: number } | null = null;
  /** The host has been quiet since its last read, other than while waiting for the chip. */
  private paused = false;
  private waiting = false;
  /** Some read had a round length. */
  private suited = false;
  private idleSinceNs = Number.NaN;

  constructor(
    private readonly board: Board,
    private readonly reporter: Reporter,
  ) {}

  watch(sighting: Sighting): void {
    const { decoded, command } = sighting;
    this.paused ||= decoded.startNs - this.idleSinceNs > RESTART_NS && !this.waiting;
    this.waiting = decoded.kind === 'erase' || decoded.kind === 'program' || readsBusy(sighting);
    this.idleSinceNs = decoded.endNs;
    if (this.erase) this.judgeErase(decoded.kind === 'poll' && readsBusy(sighting));
    if (!command) {
      this.unsure ||= decoded.clocks >= 8 && decoded.opcode !== 0xff && decoded.direction !== 'read';
      return;
    }
    const { effect } = command;
    if (effect === 'enter-4-byte' || effect === 'exit-4-byte' || effect === 'reset') {
      this.end();
      this.setBy = { decoded, width: effect === 'enter-4-byte' ? 4 : 3 };
      this.unsure = false;
      this.wasWide ||= effect === 'enter-4-byte';
    }
    if (command.addressBytes === 0 || this.unsure) return;
    const width = widthOf(sighting);
    this.wasWide ||= width > command.addressBytes;
    if (effect === 'erase') this.watchErase(sighting);
    else if (isArrayRead(sighting) && decoded.address !== null) {
      this.watchRead(sighting);
      this.paused = false;
    }
  }

  settle(): void {
    if (this.erase) this.judgeErase(false);
    const { streak, held } = this;
    this.held = [];
    if (!streak) return;
    if (!isTelling(streak)) streak.gone += held.length;
    else if (held.length + streak.gone > 0) {
      this.blame(streak.width, evidenceOf(streak), held, streak.gone);
      streak.gone = 0;
    }
  }

  private blame(width: number, evidence: string, spoiled: readonly Decoded[], gone = 0): void {
    const { setBy } = this;
    const since = setBy?.width === width ? ` since ${titleOf(setBy.decoded)} at #${setBy.decoded.index}` : '';
    const fix =
      width === 4
        ? 'Send E9h or reset the chip before the host restarts, or stay in three-byte mode and use the four-byte opcodes'
        : (this.board.sizeBytes() ?? Number.POSITIVE_INFINITY) <= THREE_BYTE_REACH
          ? 'Set the driver to three address bytes, which is all that a part of this size takes'
          : 'Send B7h after every reset of the chip, or use the four-byte opcodes';
    const message = `The chip takes ${width} address bytes${since}, but ${evidence}. ${fix}.`;
    this.reporter.blame({ rule: 'protocol/address-width', message }, spoiled, gone);
  }

  /** An erase has nothing after its address, so its length gives the host's width away. */
  private watchErase(sighting: Sighting): void {
    const { decoded, layout } = sighting;
    const width = widthOf(sighting);
    const sent = width + ((decoded.clocks - layout.addressEnd) * layout.addressLanes) / 8;
    // On a part that has only one width, the erase's own finding says it all.
    const hasBoth = width === 4 || this.wasWide || (this.board.sizeBytes() ?? 0) > THREE_BYTE_REACH;
    if (sent !== 7 - width || !hasBoth || !decoded.ignored) return;
    this.end();
    this.erase = { decoded, width };
    this.held = [decoded];
  }

  /** A chip that goes busy took the erase, so it is our idea of its mode that is wrong. */
  private judgeErase(wentBusy: boolean): void {
    if (!this.erase) return;
    const { decoded, width } = this.erase;
    this.erase = null;
    this.held = [];
    this.unsure = wentBusy;
    const evidence = `${titleOf(decoded)} at #${decoded.index} has ${7 - width}, so the chip discarded it`;
    if (!wentBusy) this.blame(width, evidence, [decoded]);
  }

  private watchRead(sighting: Sighting): void {
    const { decoded } = sighting;
    const width = widthOf(sighting);
    const last = this.streak?.last;
    // A host that goes on where the chip stopped agrees with it.
    const agrees = last !== undefined && decoded.address === (last.address ?? 0) + last.data.length;
    if (agrees && this.streak) this.streak.points = 0;
    const fits = !agrees && fitsOtherWidth(sighting, this.wasWide);
    if (!fits || this.streak?.width !== width) this.end();
    this.suited ||= !fits && decoded.data.length % 4 === 0;
    if (!fits) return;
    this.streak ??= beginStreak(sighting, width === 4 ? this.paused : this.wasWide, this.suited);
    extendStreak(this.streak, decoded, this.board.sizeBytes());
    this.held.push(decoded);
  }

  private end(): void {
    if (!this.streak) return;
    this.settle();
    this.streak = null;
  }
}
