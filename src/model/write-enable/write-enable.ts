import { KnownBit, type Origin } from '../known-bit.js';

/** The write enable latch, and the separate enable for volatile status writes. Each is null while unknown. */
export class WriteEnable {
  private readonly bit = new KnownBit();
  private whyClear = '';
  private user: number | undefined;
  private volatile: boolean | null = null;
  private volatileIndex = 0;
  private lapseIndex: number | null = null;

  get latch(): boolean | null {
    return this.bit.value;
  }

  get origin(): Origin | undefined {
    return this.bit.origin;
  }

  /** Why the latch is 0, to follow "WEL is 0" directly. */
  get reason(): string {
    return this.whyClear;
  }

  /** The write that cleared the latch, while nothing else shows it to be 0. */
  get usedBy(): number | undefined {
    return this.user;
  }

  /** 50h has been sent, and no write has used it yet. */
  get volatilePending(): boolean | null {
    return this.volatile;
  }

  /** The transaction that sent it. */
  get volatileSince(): number {
    return this.volatileIndex;
  }

  /** The transaction that cancelled it by coming before the write, unless a write or 06h has come since. */
  get volatileLapsedAt(): number | null {
    return this.lapseIndex;
  }

  set(index: number): void {
    this.lapseIndex = null;
    this.bit.set(true, index, 'written');
  }

  clear(index: number, reason: string): void {
    this.bit.set(false, index, 'written');
    this.whyClear = ` ${reason}`;
    this.user = undefined;
  }

  spend(index: number, reason: string): void {
    this.clear(index, reason);
    this.user = index;
  }

  noteRead(enabled: boolean, index: number): void {
    if (!enabled && this.latch !== false) this.whyClear = `, as #${index} read`;
    this.bit.set(enabled, index, 'read');
    this.user = undefined;
  }

  forgetLatch(): void {
    this.bit.forget();
  }

  /** After a command that clears the latch on some parts only. */
  mayBeUsedUp(): void {
    if (this.latch) this.bit.forget();
  }

  enableVolatile(index: number): void {
    this.volatile = true;
    this.volatileIndex = index;
  }

  lapseVolatile(index: number): void {
    this.volatile = false;
    this.lapseIndex = index;
  }

  endVolatile(): void {
    this.lapseIndex = null;
    this.volatile = false;
  }

  doubtVolatile(): void {
    this.volatile = null;
  }

  /** A 50h that went unseen is taken to count for the next command only. */
  noteCommand(): void {
    this.volatile ??= false;
  }

  reset(index: number, what: string): void {
    this.bit.set(false, index, 'reset');
    this.whyClear = ` since ${what}`;
    this.user = undefined;
    this.volatile = false;
  }
}
