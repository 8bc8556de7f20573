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

/** The built-in decoders. */
export interface Catalog {
  /** A chip comes after any that it extends. */
  readonly parts: readonly ChipDefinition[];
  readonly generic: ChipDefinition;
  /** The first that matches an ID counts, until a command comes that only a later one has. */
  readonly unlisted: readonly Unlisted[];
}
