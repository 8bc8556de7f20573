import { MiB } from '../../units.js';

/** A table's line, or one word of a VCD. */
export const MAX_LINE_BYTES = MiB;
/** A VCD's or an FST's declarations, and apart from them, the full names that they make. */
export const MAX_HEADER_BYTES = 64 * MiB;
/** Each bit of a vector counts, under each of its names. */
export const MAX_SIGNALS = 500_000;
export const MAX_SCOPE_DEPTH = 256;
/** Wider vectors of a dump are data paths and memories, not pins, and are passed over. */
export const MAX_VECTOR_BITS = 64;
export const MAX_TABLE_CHANNELS = 4096;
/** Titles, comments and empty lines above a table's first row. */
export const MAX_PREAMBLE_LINES = 1000;
/** How far a table is looked into for its header, and for the rows that settle its layout. */
export const MAX_LOOKAHEAD_BYTES = 8 * MiB;
