/** An `error` is certain, a `warning` is a probable fault, and `info` is context. */
export type Severity = 'error' | 'warning' | 'info';

/** The worst first. */
export const SEVERITIES: readonly Severity[] = ['error', 'warning', 'info'];

export interface Finding {
  /** Such as `timing/tSHSL` or `protocol/busy`. */
  rule: string;
  severity: Severity;
  /** The datasheet's symbol for a timing limit, such as `tSHSL2`. */
  parameter: string | null;
  /** Where it happened; for a timing finding, where the measured interval starts. */
  at_ns: number | null;
  /** Where the measured interval ends. */
  end_ns: number | null;
  /** What the samples show, with no doubt added or taken off. */
  measured: number | null;
  limit: number | null;
  unit: 'ns' | 'MHz' | 'V/ns' | 'V' | null;
  message: string;
}

/** A finding that measures nothing. */
export function finding(rule: string, severity: Severity, atNs: number | null, message: string): Finding {
  return {
    rule,
    severity,
    parameter: null,
    at_ns: atNs,
    end_ns: null,
    measured: null,
    limit: null,
    unit: null,
    message,
  };
}

/** Every rule outside `timing/`, whose rules come from the chips' parameters. */
export const RULES = [
  'signal/level',
  'signal/ringing',
  'signal/overshoot',
  'signal/supply',
  'bus/select-per-byte',
  'bus/select-inverted',
  'bus/select-stuck',
  'bus/bit-order',
  'bus/clock-phase',
  'bus/data-swapped',
  'bus/hold-low',
  'bus/undriven',
  'protocol/no-write-enable',
  'protocol/enable-conflict',
  'protocol/busy',
  'protocol/powered-down',
  'protocol/suspended',
  'protocol/quad-disabled',
  'protocol/protected',
  'protocol/partial-byte',
  'protocol/wrong-length',
  'protocol/page-wrap',
  'protocol/not-erased',
  'protocol/read-mismatch',
  'protocol/status-mismatch',
  'protocol/status-cleared',
  'protocol/stuck-in-continuous',
  'protocol/stuck-in-qpi',
  'protocol/unsupported',
  'protocol/misaligned',
  'protocol/out-of-range',
  'protocol/reset-not-enabled',
  'protocol/no-response',
  'protocol/wrong-id',
  'protocol/dummy-clocks',
  'protocol/address-width',
  'protocol/foreign-command',
  'protocol/write-failed',
  'rpmc/signature',
  'rpmc/length',
  'rpmc/rejected',
  'rpmc/root-key',
  'capture/glitch',
  'capture/undersampled',
  'capture/truncated',
  'capture/missing-lanes',
  'capture/no-select',
  'capture/stuck-line',
  'capture/remapped',
  'capture/assumed',
  'capture/precision',
  'capture/zero-delay',
  'capture/unknown-level',
] as const;

export type Rule = (typeof RULES)[number];
