export { type ChipDefinition, type CommandDefinition, defineChip } from './chip/definition.js';
export { CaptureError, DecoderError, FlashtraceError, OptionError } from './errors.js';
export type { Finding, Severity } from './findings.js';
export type { CaptureInput } from './ingest/capture.js';
export type { Options } from './options.js';
export { check, decode } from './pipeline/library.js';
export type { Cause, CheckReport, ChipReport, PlacedFinding, TimingRow } from './report.js';
export type { Details, Transaction } from './transaction.js';
