import type { Finding } from '../findings.js';

/** A file or a folder of Logic 2 binary exports by path, a file's bytes, or a stream of them. */
export type CaptureInput = string | Uint8Array | AsyncIterable<Uint8Array>;

export interface ReadOptions {
  /** Gives times to a file that has none. A file with times ignores it. */
  sampleRateHz?: number;
  signal?: AbortSignal;
}

/** One wire. A vector is one channel for each bit. */
export interface Channel {
  /** The full name: `CLK`, `tb.dq[0]`. */
  name: string;
  /** Other full names of the same wire. */
  aliases: string[];
  /** The number that the analyzer shows for it, else its position in the file, from 0. */
  index: number;
  /** Where the blocks hold it: bit `slot % 16` of bank `slot >> 4`. */
  slot: number;
  /** For a channel in volts, its levels in words. */
  levels?: string;
}

export const BANK_WIDTH = 16;

export const bankOf = ({ slot }: Channel): number => Math.floor(slot / BANK_WIDTH);
/** The channel's level bit in its bank's word. */
export const levelBitOf = ({ slot }: Channel): number => 1 << (slot % BANK_WIDTH);

export const bankCountOf = (channels: readonly Channel[]): number =>
  channels.reduce((most, channel) => Math.max(most, bankOf(channel) + 1), 1);

/**
 * Rows of level changes in time order. A row gives the new state of one bank of 16 channels: bits 0-15 are the
 * levels, and bit 16 + n is set where channel n is undriven, its level then being 1 for z and 0 for x. A bank is all
 * x until its first row. Rows may share a time, and then the last one for a bank counts.
 * The arrays are reused, so a block holds only until the next is asked for.
 */
export interface EdgeBlock {
  count: number;
  timesNs: Float64Array;
  words: Int32Array;
  /** The bank of each row; null where all rows are of bank 0. */
  banks: Uint16Array | null;
}

export const ALL_UNKNOWN = 0xffff0000 | 0;

/** How far the times can be trusted. A reader may correct it while it reads. */
export interface TimeBase {
  /** `bytes`: the file is a table of decoded bytes, and the reader drew the edges. */
  origin: 'analyzer' | 'simulator' | 'bytes';
  /** The sample period, where the file states one. */
  periodNs: number | null;
  /** The step that times were rounded to when written: a VCD's timescale, a table's last decimal; 0 if exact. */
  tickNs: number;
  /** The least doubt of an interval, where slow or noisy edges make it more than the above. */
  doubtNs?: number;
}

/** An analyzer's samples of bank 0, with whatever it stored in the bits that no channel has. */
export interface RawSamples {
  readonly levels: Uint8Array | Uint16Array;
  /** The first that no row has come from; at least 1. Whoever reads on moves it, and the rows resume there. */
  at: number;
  timeNs(at: number): number;
}

export interface Capture {
  /** Such as `sigrok-session`, `vcd` or `saleae-csv`. */
  format: string;
  channels: Channel[];
  timeBase: TimeBase;
  /** Can be walked once. Leaving it early closes the input. */
  blocks: AsyncIterable<EdgeBlock>;
  /** Between two blocks, the samples that follow, where the reader has some at hand. */
  unscanned?(): RawSamples | null;
  /** When the recording stopped, if that is later than the last row; set by the time `blocks` ends. */
  endNs: number | null;
  /** Faults of the file, such as a cut or rounded times. Grows while `blocks` is walked. */
  notices: Finding[];
}

export interface OpenCapture {
  capture: Capture;
  /** The share of the input read so far, from 0 to 1; null where its size is unknown. */
  progress(): number | null;
  /** Releases the input; safe to call at any time, and twice. */
  close(): Promise<void>;
}
