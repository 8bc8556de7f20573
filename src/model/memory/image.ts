/** Before the capture's first command, or after its last. */
export type When = 'before' | 'after';

/** Bytes whose value the capture shows, and what showed it. `end` is exclusive. */
export interface KnownRange {
  start: number;
  end: number;
  how: 'read' | 'programmed' | 'erased';
}

/** The chip's main array, as far as the capture shows it. */
export interface MemoryImage {
  /** In address order; neighbours differ in `how` or have a gap between them. */
  ranges(when: When): KnownRange[];
  /** A copy of these bytes, with FFh for each that is unknown; at the start of `into`, if that is given. */
  bytes(when: When, start: number, end: number, into?: Uint8Array): Uint8Array;
}
