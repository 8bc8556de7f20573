import type { Command } from '../../chip/command.js';
import type { Decoded } from '../../transaction.js';

export interface Sent {
  readonly decoded: Decoded;
  readonly command: Command;
}

/** The commands whose fate the chip's next answer may yet settle. The pipeline holds their transactions back. */
export class UnsettledCommands {
  private sent: Sent[] = [];

  /** The index of the earliest; null if there are none. */
  get oldest(): number | null {
    return this.sent.length > 0 ? this.sent[0].decoded.index : null;
  }

  add(decoded: Decoded, command: Command): void {
    this.sent.push({ decoded, command });
  }

  /** Hands them over, oldest first. */
  take(): Sent[] {
    const { sent } = this;
    this.sent = [];
    return sent;
  }

  clear(): void {
    if (this.sent.length > 0) this.sent = [];
  }

  /** Leaves as they stand the commands up to this transaction. */
  giveUpThrough(index: number): void {
    this.sent = this.sent.filter(({ decoded }) => decoded.index > index);
  }
}
