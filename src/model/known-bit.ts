/** The transaction through which something became known. */
export interface Origin {
  readonly index: number;
  readonly how: 'read' | 'written' | 'reset';
}

/** `, as #12 wrote`, or nothing where no transaction is behind it. */
export function because(origin: Origin | undefined): string {
  if (!origin) return '';
  return {
    read: `, as #${origin.index} read`,
    written: `, as #${origin.index} wrote`,
    reset: ` since the reset at #${origin.index}`,
  }[origin.how];
}

/** One bit of the chip's state, which is null while unknown. */
export class KnownBit {
  private level: boolean | null = null;
  private since: Origin | undefined;

  get value(): boolean | null {
    return this.level;
  }

  get origin(): Origin | undefined {
    return this.since;
  }

  /** A read that only confirms the bit leaves its origin alone. */
  set(level: boolean, index: number, how: Origin['how']): void {
    if (how !== 'read' || level !== this.level) this.since = { index, how };
    this.level = level;
  }

  forget(): void {
    this.level = null;
  }
}
