import { type Finding, finding, type Rule, type Severity } from '../findings.js';
import { tidy } from '../units.js';

interface Breach {
  readonly parameter: string;
  readonly atNs: number | null;
  readonly volts: number;
  readonly limit: number | null;
}

export const toMillivolt = (volts: number): number => Math.round(volts * 1e3) / 1e3 + 0;

export function signalFinding(rule: Rule, severity: Severity, breach: Breach, message: string): Finding {
  const { parameter, atNs, volts, limit } = breach;
  return {
    ...finding(rule, severity, atNs === null ? null : tidy(atNs), message),
    parameter,
    measured: toMillivolt(volts),
    limit: limit === null ? null : toMillivolt(limit),
    unit: 'V',
  };
}
