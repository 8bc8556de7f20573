import type { Register } from '../../chip/register.js';
import type { Origin } from '../known-bit.js';

/** One register's bits, each known or unknown: the live ones, and the stored ones that a reset brings back. */
export class RegisterState {
  private live = 0;
  private liveKnown = 0;
  private stored = 0;
  private storedKnown = 0;
  /** Bits that were read with no volatile write in sight, so that `stored` most likely holds them too. */
  private presumed = 0;
  private writtenVolatile = 0;
  /** Bits that were written, and haven't been read since. */
  private unread = 0;
  private readonly origins: (Origin | undefined)[] = [];
  /** No volatile write has come since a reset, so the live bits are the stored ones. */
  private matchesStored = false;

  get value(): number {
    return this.live;
  }

  get known(): number {
    return this.liveKnown;
  }

  /** What a reset has most likely brought back, where it tells all of these bits. */
  likelyStored(mask: number): number | null {
    return ((this.storedKnown | this.presumed) & mask) === mask ? this.stored : null;
  }

  /** The latest transaction behind any of these bits. */
  origin(mask: number): Origin | undefined {
    return latest(this.origins.filter((_, bit) => mask & (1 << bit)));
  }

  /** The writes that alone give these bits their values. */
  unreadWrites(mask: number): number[] {
    const isUnread = (bit: number) => mask & this.unread & this.liveKnown & (1 << bit);
    return this.origins.flatMap((origin, bit) => (origin?.how === 'written' && isUnread(bit) ? [origin.index] : []));
  }

  /** A read that only confirms a bit leaves its origin alone. */
  read(mask: number, value: number, index: number): void {
    this.unread &= ~mask;
    const news = mask & (~this.liveKnown | (this.live ^ value));
    if (this.matchesStored) this.store(mask, value);
    else this.storedKnown &= ~(news & this.liveKnown);
    const likely = mask & ~this.storedKnown & ~this.writtenVolatile;
    this.stored = (this.stored & ~likely) | (value & likely);
    this.presumed |= likely;
    if (news !== 0) this.set(news, value, { index, how: 'read' });
  }

  write(mask: number, value: number, index: number, volatile: boolean): void {
    this.unread |= mask & (~this.liveKnown | (this.live ^ value));
    this.set(mask, value, { index, how: 'written' });
    if (volatile) {
      this.matchesStored = false;
      this.writtenVolatile |= mask;
    } else this.store(mask, value);
  }

  forget(mask: number): void {
    this.liveKnown &= ~mask;
    this.storedKnown &= ~mask;
    this.presumed &= ~mask;
    if (mask !== 0) this.matchesStored = false;
  }

  reset({ volatile, resetValue, roles, resetRoles }: Register, index: number): void {
    this.presumed &= ~volatile;
    this.writtenVolatile = 0;
    // A register that only chooses the modes after a reset has no live copy: what it read is what is stored.
    if (Object.keys(roles).length === 0 && Object.keys(resetRoles).length > 0) this.store(this.liveKnown, this.live);
    if (resetValue === null) this.storedKnown &= ~volatile;
    else this.store(volatile, resetValue);
    const unchanged = this.liveKnown & ~(this.live ^ this.stored);
    this.liveKnown &= this.storedKnown;
    this.set(this.storedKnown & ~unchanged, this.stored, { index, how: 'reset' });
    this.matchesStored = true;
  }

  private set(mask: number, value: number, origin: Origin): void {
    for (let bit = 0; bit < 8; bit++) if (mask & (1 << bit)) this.origins[bit] = origin;
    this.live = (this.live & ~mask) | (value & mask);
    this.liveKnown |= mask;
  }

  store(mask: number, value: number): void {
    this.stored = (this.stored & ~mask) | (value & mask);
    this.storedKnown |= mask;
  }
}

export const latest = (origins: readonly (Origin | undefined)[]): Origin | undefined =>
  origins.reduce((best, each) => (each && (!best || each.index > best.index) ? each : best), undefined);
