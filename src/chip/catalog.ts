import type { ChipDefinition } from './definition.js';

/** A family of parts that have no decoder of their own. Its definition is laid over the generic one. */
export interface Unlisted {
  /** `bytes` is the longest answer to 9Fh so far, and may be empty. */
  readonly matches: (jedecId: number, bytes: ArrayLike<number>) => boolean;
  /** The ID is not enough: it takes a command that only this family has. */
  readonly needsCommand?: true;
  /** Where the family doesn't code its size in the usual way. */
  readonly sizeBytes?: (jedecId: number) => number | null;
  /** The size of each part by its answer to 90h, the maker's byte first, for hosts that never send 9Fh. */
  readonly deviceIds?: ReadonlyMap<number, number>;
  /** It also holds parts that answer with a named part's ID, and takes over when the traffic shows one of those. */
  readonly sharesIds?: boolean;
  readonly definition: Omit<ChipDefinition, 'name'>;
}

/** A part without a decoder that has a named part's ID, and is known to take some of its commands otherwise. */
export interface Lookalike {
  /** Its name, by ID. */
  readonly names: ReadonlyMap<number, string>;
  /** Laid over the generic definition. It takes over when the traffic shows this part. */
  readonly definition: Unlisted['definition'];
  /** What it may well allow. Nothing is judged by these: a broken limit that they excuse is only a warning. */
  readonly timing?: ChipDefinition['timing'];
  /** Whether a host would write this byte to this register of it, and hardly to the named part's. */
  readonly isSetUpBy?: (register: string, byte: number) => boolean;
}

/** The built-in decoders. */
export interface Catalog {
  /** A chip comes after any that it extends. */
  readonly parts: readonly ChipDefinition[];
  readonly generic: ChipDefinition;
  /** The first that matches an ID counts, until a command comes that only a later one has. */
  readonly unlisted: readonly Unlisted[];
  readonly lookalikes: readonly Lookalike[];
}
