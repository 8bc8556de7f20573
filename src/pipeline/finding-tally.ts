import type { Finding, Severity } from '../findings.js';
import type { PlacedFinding } from '../report.js';

const MOST_KEPT = 1000;

/** Counts every finding, and keeps the first of each rule. */
export class FindingTally {
  readonly kept: PlacedFinding[] = [];
  readonly tally = new Map<string, Record<Severity, number>>();

  add(finding: Finding, index: number | null): void {
    const counts = this.tally.get(finding.rule) ?? { error: 0, warning: 0, info: 0 };
    this.tally.set(finding.rule, counts);
    counts[finding.severity]++;
    if (counts.error + counts.warning + counts.info <= MOST_KEPT) this.kept.push({ index, ...finding });
  }

  /** A copy that begins with these findings about the capture as a whole. */
  withNotices(notices: readonly Finding[]): FindingTally {
    const all = new FindingTally();
    for (const notice of notices) all.add(notice, null);
    const room = new Map(
      [...all.tally].map(([rule, { error, warning, info }]) => [rule, MOST_KEPT - error - warning - info]),
    );
    for (const finding of this.kept) {
      const left = room.get(finding.rule) ?? MOST_KEPT;
      room.set(finding.rule, left - 1);
      if (left > 0) all.kept.push(finding);
    }
    for (const [rule, own] of this.tally) {
      const { error = 0, warning = 0, info = 0 } = all.tally.get(rule) ?? {};
      all.tally.set(rule, { error: error + own.error, warning: warning + own.warning, info: info + own.info });
    }
    return all;
  }

  get counts(): Record<string, number> {
    return Object.fromEntries(
      [...this.tally].map(([rule, { error, warning, info }]) => [rule, error + warning + info]),
    );
  }

  get totals(): Record<Severity, number> {
    const sum = (severity: Severity) => [...this.tally.values()].reduce((total, counts) => total + counts[severity], 0);
    return { error: sum('error'), warning: sum('warning'), info: sum('info') };
  }
}
