import { describe, expect, test } from 'vitest';
import { checkJunit } from '../../../src/export/check/junit.js';
import { checkText } from '../../../src/export/check/text.js';
import { painter } from '../../../src/export/text/layout.js';
import { finding } from '../../../src/findings.js';
import { shortGap } from '../records.js';

const row = (parameter: string, verdict: string, fields = {}) => ({
  ...{ rule: `timing/${parameter.replace(/\d$/, '')}`, parameter, description: 'Some time', bound: 'min', unit: 'ns' },
  ...{ limit: 50, worst: 30, margin: -20, index: 7, at_ns: 1490, end_ns: 1520, count: 12, violations: 0 },
  ...{ verdict, needs_sample_rate_hz: null, note: null },
  ...fields,
});
const unseen = (parameter: string, note: string | null = null) =>
  row(parameter, 'not-seen', { worst: null, count: 0, note });
const gaps = (count: number, measured = (_: number) => 30) =>
  Array.from({ length: count }, (_, index) => ({ ...shortGap(1000 * index, measured(index)), index }));

/** `unlisted` errors are counted in the last finding's rule, as when the report is capped. */
function inputs({ timing = [], findings = [], unlisted = 0, chip = {}, estimate = null, ...context }) {
  const tally = new Map();
  const totals = { error: unlisted, warning: 0, info: 0 };
  for (const { rule, severity } of findings) {
    tally.set(rule, tally.get(rule) ?? { error: unlisted, warning: 0, info: 0 });
    tally.get(rule)[severity]++;
    totals[severity]++;
  }
  const named = { name: 'W25Q128FV', candidates: ['W25Q128FV'], source: 'option', jedec_id: null, size_bytes: null };
  const traffic = { transactions: 12 };
  const info = {
    format: 'vcd',
    duration_ns: 9000,
    resolution_ns: 10,
    resolution_source: 'stated',
    map: 'cs=A',
    traffic,
  };
  return [
    { chip: { ...named, ...chip }, causes: [], timing, findings, totals, transactions: 12, tclqv_estimate: estimate },
    { title: 'board.vcd', options: {}, failOn: 'error', failed: totals.error > 0, info, tally, ...context },
  ] as const;
}

describe('text', () => {
  const text = (fields) => checkText(...inputs(fields), painter(false)).join('\n');

  test('a row has the limit, the worst value and its place, the margin, the counts and the verdict', () => {
    const report = text({ timing: [row('tSHSL2', 'violated', { violations: 1 })], findings: gaps(1) });
    expect(report).toMatch(/tSHSL2 +Some time +≥ 50 ns +30 ns +#7 \(1\.490 µs\) +-20 ns +1\/12 +VIOLATED\n/);
    expect(report).toMatch(/FAILED: 1 error, 0 warnings\. Timing: 1 violated\.$/);
  });

  test('what the capture could not show is said, and counted in the result', () => {
    const coarse = row('tDVCH', 'unresolved', { needs_sample_rate_hz: 5e8 });
    const report = text({ timing: [coarse, unseen('tDP'), unseen('tRST'), unseen('tWHSL', '/WP was not captured')] });
    expect(report).toMatch(/tDVCH.*1\.490 µs.*500 MS\/s/);
    expect(report).toContain('Not seen\n  tDP, tRST\n  Since /WP was not captured: tWHSL\n');
    expect(report).toMatch(/\n0 errors, 0 warnings\. Timing: 1 unresolved, 3 not seen\.$/);
  });

  test('asks for --chip unless the chip was named', () => {
    expect(text({})).not.toContain('--chip');
    expect(text({ chip: { source: 'id', jedec_id: 'ef4018' } })).toMatch(
      /W25Q128FV, assumed from its ID EF4018h\n.*--chip/,
    );
    expect(text({ chip: { source: 'none', name: null, candidates: [] } })).toMatch(/unknown.*\n.*--chip/);
  });

  test('the estimate is no verdict', () => {
    const estimate = { mean_ns: 4.01, low_ns: 3.9, high_ns: 4.12, edges: 5000 };
    expect(text({ estimate })).toMatch(/4\.01 ns.*3\.90 to 4\.12 ns.*5,000 edges.*\n.*no verdict/);
  });

  test('ten thousand equal findings are one entry', () => {
    expect(text({ findings: gaps(1000), unlisted: 9000 })).toContain(
      'Findings\n  error timing/tSHSL, 10,000 times\n    /CS was high for 30 ns\n      at #0 (0 ns), #1 (1.000 µs), #2 (2.000 µs) and more\n\n',
    );
  });

  test('findings that differ only in their figures are one entry, which shows the worst', () => {
    const report = text({ findings: gaps(20, (index) => 10 + Math.abs(index - 9)) });
    expect(report.match(/was high.*\n.*/g)).toEqual([
      'was high for 10 ns\n      at #9 (9.000 µs); likewise #0 (0 ns), #1 (1.000 µs), #2 (2.000 µs) and 16 more',
    ]);
  });

  test('a few different findings are each shown, errors first', () => {
    const notice = { ...finding('capture/glitch', 'warning', null, 'word '.repeat(60)), index: null };
    const report = text({ findings: [notice, ...gaps(2, (index) => 20 + index)] });
    expect(report).toMatch(/for 20 ns\n.*#0.*\n.*for 21 ns\n.*#1.*\n {2}warning capture\/glitch\n/);
    expect(Math.max(...report.split('\n').map((line) => line.length))).toBeLessThanOrEqual(100);
  });
});

describe('JUnit', () => {
  const xml = (fields) => checkJunit(...inputs(fields)).join('\n');
  const outcomes = (fields) =>
    [...xml(fields).matchAll(/ name="([^"]*)">\s*<(failure|skipped|system-out)/g)].map(
      (match) => `${match[1]}: ${match[2]}`,
    );

  test('only a limit that was met passes, and no two cases share a name', () => {
    const timing = [
      row('tSHSL2', 'violated'),
      row('FR', 'met'),
      row('FR', 'unresolved'),
      unseen('tDP'),
      row('tCLH', 'no-limit'),
    ];
    expect(outcomes({ timing, findings: gaps(3) })).toEqual([
      'tSHSL2 Some time: failure',
      'FR Some time: system-out',
      'FR Some time (2): skipped',
      'tDP Some time: skipped',
      'tCLH Some time: skipped',
    ]);
    expect(xml({ timing, findings: gaps(3) })).toContain('tests="5" failures="1" errors="0" skipped="3"');
  });

  test('a violation that is ignored neither fails nor passes', () => {
    expect(outcomes({ timing: [row('tSHSL2', 'violated')] })).toEqual([
      'tSHSL2 Some time: skipped',
      'no error found: system-out',
    ]);
  });

  test('a warning fails only with --fail-on warning', () => {
    const findings = [{ ...finding('protocol/page-wrap', 'warning', 0, 'Wrapped'), index: 1 }];
    expect(outcomes({ findings })).toContain('protocol/page-wrap warning: system-out');
    expect(outcomes({ findings, failOn: 'warning', failed: true })).toEqual(['protocol/page-wrap warning: failure']);
  });

  test('names stay text', () => {
    const name = '"/><a>&\x01\uffff';
    const report = xml({ title: name, findings: [{ ...finding('capture/glitch', 'warning', 0, name), index: null }] });
    expect(report).toContain('<testsuite name="&quot;/&gt;&lt;a&gt;&amp;\\x01\ufffd"');
    expect(report).not.toContain('<a>');
  });
});
