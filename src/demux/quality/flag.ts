import { finding, type Rule, type Severity } from '../../findings.js';
import { tidy } from '../../units.js';
import type { Frame } from '../frame.js';

export function flag(frame: Frame, rule: Rule, severity: Severity, message: string): void {
  frame.findings.push(finding(rule, severity, tidy(frame.startNs), message));
}
