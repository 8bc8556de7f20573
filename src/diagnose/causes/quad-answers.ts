import { IO2_IO3 } from '../../demux/bus.js';
import type { Decoded } from '../../transaction.js';
import { allOf, type Board, has, isRead, type Reporter, type Sighting, type Watcher, withdraw } from '../sighting.js';

const CONTRADICTIONS = ['protocol/wrong-id', 'protocol/status-mismatch', 'protocol/read-mismatch'] as const;
/** How many frames after them may still contradict those answers. */
const MOST_FRAMES = 32;

/**
 * A chip that was left in continuous read before the capture. It takes the first commands for addresses and answers
 * them on four lanes, until one of them happens to end the mode.
 */
export class QuadAnswers implements Watcher {
  held: Decoded[] = [];
  /** What shows that those answers were not the ones asked for. */
  private proof: string | null = null;
  private framesLeft = MOST_FRAMES;
  private recovered = false;

  constructor(
    private readonly board: Board,
    private readonly reporter: Reporter,
  ) {}

  watch(sighting: Sighting): void {
    if (this.framesLeft === 0) return;
    const { decoded, layout, moved } = sighting;
    if (isRead(sighting) && layout.dataLanes === 1) {
      const onFourLanes = (moved & IO2_IO3) === IO2_IO3;
      if (onFourLanes && !this.recovered) this.held.push(decoded);
      this.recovered ||= !onFourLanes;
      if (onFourLanes && decoded.meaning.details.manufacturer === null)
        this.proof ??= 'and the ID is of no known maker';
      if (this.held.length > 0 && !onFourLanes && CONTRADICTIONS.some((rule) => has(decoded, rule))) {
        this.proof = `and #${decoded.index} then gets another answer`;
        withdraw(decoded, CONTRADICTIONS);
        this.settle();
      }
    }
    if (this.framesLeft > 0 && --this.framesLeft === 0) this.settle();
  }

  settle(): void {
    const { held, proof, board } = this;
    this.held = [];
    if (held.length === 0) return;
    this.framesLeft = 0;
    // Lanes that never come to rest are picking up noise.
    const noisy = !this.recovered && held.length > 2;
    if (!proof || noisy || !board.mayHave('continuous read') || board.isMiswired()) return;
    const reads = allOf(held.length, 'one-lane read', held[0], held[held.length - 1]);
    const message = `IO2 and IO3 carry data in ${reads}, ${proof}, so the chip had been left in continuous read and took the command for an address. Send 8 clocks of ones on IO0 before the first command: a restart of the host leaves the mode as it is.`;
    this.reporter.markIgnored(held);
    this.reporter.blame({ rule: 'protocol/stuck-in-continuous', message }, held);
  }
}
