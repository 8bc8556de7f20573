import { readFileSync } from 'node:fs';
import { expect, it } from 'vitest';
import { RULES } from '../../src/findings.js';

it('docs/rules.md has one row for every rule, and for nothing else', () => {
  const page = readFileSync(new URL('../../docs/rules.md', import.meta.url), 'utf8');
  const rows = [...page.matchAll(/^\| `(\w+\/[\w-]+)` +\| (?:error|warning|info)/gm)].map(([, rule]) => rule);
  expect(rows.toSorted()).toEqual(RULES.toSorted());
});
