import { IO1 } from '../../demux/bus.js';
import type { Decoded } from '../../transaction.js';
import { hex, THREE_BYTE_REACH } from '../../units.js';
import {
  allOf,
  type Board,
  isArrayRead,
  type Reporter,
  restingByte,
  type Sighting,
  type Watcher,
  withdraw,
} from '../sighting.js';

/** The different reads that it takes, on a part that is known to have a four-byte mode and on one that may have. */
const ENOUGH_IF_LARGE = 3;
const ENOUGH_IF_UNKNOWN = 4;
/** Data often begins with zeros, so a line that rests low takes more. */
const ENOUGH = 8;

/**
 * A chip that was put in four-byte mode before the capture: it takes what we read as the first byte of data for the
 * rest of its address, and leaves its output undriven meanwhile. The reads' lengths tell whether the host knows.
 */
export class LateAnswers implements Watcher {
  held: Decoded[] = [];
  private first: Decoded | null = null;
  private last: Decoded | null = null;
  private count = 0;
  private gone = 0;
  private readonly different = new Set<string>();
  /** Some read was answered in time, or the width has been set since. */
  private over = false;

  constructor(
    private readonly board: Board,
    private readonly reporter: Reporter,
  ) {}

  watch(sighting: Sighting): void {
    if (this.over) return;
    const { decoded, command, layout, firstWord } = sighting;
    const { data, address } = decoded;
    const effect = command?.effect;
    if (effect === 'enter-4-byte' || effect === 'exit-4-byte' || effect === 'reset') {
      this.settle();
      this.over = true;
    }
    if (!isArrayRead(sighting) || layout.dataLanes > 1 || data.length < 4 || restingByte(sighting) !== null) return;
    const idle = firstWord & IO1 ? 0xff : 0x00;
    const spare = data.length % 4;
    const alike = spare < 2 && spare === (this.first ?? decoded).data.length % 4;
    if (data[0] !== idle || !alike || layout.addressEnd - layout.opcodeEnd !== 24) {
      this.over = true;
      this.held = [];
      return;
    }
    this.first ??= decoded;
    this.last = decoded;
    this.count++;
    this.held.push(decoded);
    // Only data that starts right after that byte shows where the chip's output came on.
    if (data[1] !== idle && this.different.size < ENOUGH) this.different.add(`${address} ${data[1]}`);
  }

  settle(): void {
    const { first, last, held, reporter } = this;
    this.held = [];
    if (!first || !last || held.length === 0) return;
    const size = this.board.sizeBytes();
    const ones = first.data[0] === 0xff;
    const possible = size === null ? ones : size > THREE_BYTE_REACH;
    const enough = !ones ? ENOUGH : size === null ? ENOUGH_IF_UNKNOWN : ENOUGH_IF_LARGE;
    if (!possible || this.different.size < enough) {
      this.gone += held.length;
      return;
    }
    const evidence = `The first byte is ${hex(first.data[0])}, as of an undriven line, in ${allOf(this.count, 'read', first, last)}`;
    if (first.data.length % 4 === 0) {
      const message = `${evidence}, so the chip most likely took it for a fourth address byte: it was left in four-byte mode, and the host sends three. Send E9h, or reset the chip, before the first read.`;
      reporter.blame({ rule: 'protocol/address-width', message }, held, this.gone);
    } else {
      const message = `${evidence}, and each is a byte over a round length, so host and chip are most likely in four-byte mode, and the addresses and data shown are wrong. Use --start 4-byte.`;
      for (const decoded of held) withdraw(decoded, ['protocol/read-mismatch']);
      reporter.blame({ rule: 'capture/assumed', message }, held);
    }
    this.gone = 0;
  }
}
