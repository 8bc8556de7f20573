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

/** A number as text. V8 would keep the text from `String` among its long-lived objects, which swells a long log's memory. */
export const digits = (value: number): string => JSON.stringify(value);
