import { readFileSync } from 'node:fs';
import { expect, it } from 'vitest';
import { CONTINUOUS_RULES, EFFECTS, LANE_MODES } from '../../src/chip/definition.js';
import { PARAMETERS } from '../../src/chip/parameters.js';

const fieldsOf = (path: string) =>
  [...readFileSync(path, 'utf8').matchAll(/^ {2}(?:readonly )?(\w+)\??: /gm)].map(([, name]) => name);

function missingFrom(page: string, names: string[]) {
  const code = readFileSync(page, 'utf8').match(/`[^`\n]+`|^timing: .*/gm);
  const words = new Set(code.join(' ').match(/[\w-]+/g));
  return names.filter((name) => !words.has(name));
}

it('docs/decoders.md names every field, effect and limit', () => {
  const fields = fieldsOf('src/chip/definition.ts');
  expect(fields).toContain('dummyClocks');
  const names = [...fields, ...EFFECTS, ...LANE_MODES, ...CONTINUOUS_RULES, ...Object.keys(PARAMETERS)];
  expect(missingFrom('docs/decoders.md', names)).toEqual([]);
});

it('docs/library.md names every option', () => {
  const options = fieldsOf('src/options.ts');
  expect(options).toContain('signal');
  expect(missingFrom('docs/library.md', options)).toEqual([]);
});
