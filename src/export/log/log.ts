import type { Decoded } from '../../transaction.js';

export const LOG_FORMATS = ['text', 'jsonl', 'csv', 'perfetto'] as const;
export type LogFormat = (typeof LOG_FORMATS)[number];

/** Turns transactions into the text of a log, piece by piece. */
export interface Log {
  write(batch: Decoded[]): string;
  /** What was held back, and whatever closes the format. */
  end(): string;
}

export interface LogOptions {
  colour?: boolean;
  /** Breaks long messages into lines, for a screen. */
  wraps?: boolean;
}
