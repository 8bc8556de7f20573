import type { Command } from '../../chip/command.js';
import type { Wait } from '../waits.js';

/** Power-down, the two steps of a reset, and the wait that the host owes after either. */
export class Power {
  private down: number | null = null;
  private downBy: Command | null = null;
  private enabled: boolean | null = null;
  private owed: Wait | null = null;

  /** The transaction that powered the chip down. */
  get downSince(): number | null {
    return this.down;
  }

  /** The frame before was 66h; null while unknown. */
  get resetEnabled(): boolean | null {
    return this.enabled;
  }

  /** The command that powered it down is one that any pulse on /CS undoes. */
  get wakesOnSelect(): boolean {
    return this.downBy?.wakesOnSelect ?? false;
  }

  powerDown(index: number, command: Command): void {
    this.downBy = command;
    this.down ??= index;
  }

  wake(): void {
    this.down = null;
  }

  enableReset(): void {
    this.enabled = true;
  }

  cancelReset(): void {
    this.enabled = false;
  }

  owe(wait: Wait): void {
    this.owed = wait;
  }

  /** The wait that the next command ends. */
  takeWait(): Wait | null {
    const { owed } = this;
    this.owed = null;
    return owed;
  }

  reset(wait: Wait): void {
    this.owed = { ...wait, follows: this.down === null ? wait.follows : this.downBy?.opcode };
    this.down = null;
    this.enabled = false;
  }

  forget(): void {
    this.down = this.enabled = this.owed = null;
  }
}
