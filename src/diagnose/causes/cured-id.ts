import type { Decoded } from '../../transaction.js';
import { hex } from '../../units.js';
import { type Board, isRead, type Reporter, restingByte, type Sighting, type Watcher, withdraw } from '../sighting.js';
import { stepOf } from '../silence.js';

/** A driver's rescue comes within so many frames of the start. */
const MOST_FRAMES = 32;

const idOf = ({ data }: Decoded): number => (data[0] << 16) | (data[1] << 8) | data[2];

/**
 * A chip that was left in continuous read answers 9Fh with data from its array. Without IO2 and IO3, that shows only
 * in an ID of no maker, which gives way to a real one after a run of ones.
 */
export class CuredId implements Watcher {
  held: Decoded[] = [];
  private ones: Decoded | null = null;
  private framesLeft = MOST_FRAMES;

  constructor(
    private readonly board: Board,
    private readonly reporter: Reporter,
  ) {}

  watch(sighting: Sighting): void {
    if (this.framesLeft === 0) return;
    const { decoded, command } = sighting;
    if (this.held.length > 0 && stepOf(sighting) === 'ones') this.ones = decoded;
    const isId = command?.effect === 'read-jedec-id' && isRead(sighting) && decoded.data.length >= 3;
    if (isId && restingByte(sighting) === null) {
      if (decoded.meaning.details.manufacturer === null) this.held.push(decoded);
      else this.conclude(decoded);
    }
    if (this.framesLeft > 0 && --this.framesLeft === 0) this.settle();
  }

  settle(): void {
    if (this.held.length > 0) this.framesLeft = 0;
    this.held = [];
  }

  private conclude(answer: Decoded): void {
    const { held, ones, board, reporter } = this;
    this.held = [];
    this.framesLeft = 0;
    const last = held.at(-1);
    if (!last || !ones || ones.index < last.index || reporter.isBlamed(last)) return;
    if (!board.mayHave('continuous read') || board.isMiswired()) return;
    const message = `The ID reads ${hex(idOf(last), 6)} at #${last.index}, but ${hex(idOf(answer), 6)} after the run of ones at #${ones.index}, so the chip had been left in continuous read and took 9Fh for an address. Send those ones before the first command: a restart of the host leaves the mode as it is.`;
    for (const decoded of [...held, answer]) withdraw(decoded, ['protocol/wrong-id']);
    reporter.markIgnored(held);
    reporter.blame({ rule: 'protocol/stuck-in-continuous', message }, held);
  }
}
