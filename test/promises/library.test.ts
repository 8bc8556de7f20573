import { spawnSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { expect, it } from 'vitest';
import { main } from './0.1.0/program.mjs';
import { brokenPromises } from './broken-promises.js';
import { released, releasedText } from './released.js';

it('a released program gives the same results', async () => {
  expect(brokenPromises(await main(released('.')), JSON.parse(releasedText('output/program.json')))).toEqual([]);
});

it("a released program compiles against today's types", () => {
  const { stdout, status } = spawnSync(process.execPath, ['node_modules/typescript/bin/tsc', '-p', 'test/promises'], {
    encoding: 'utf8',
  });
  expect({ stdout, status }).toEqual({ stdout: '', status: 0 });
});

it('the package keeps its name, its entry point and its commands', () => {
  const { name, type, exports, bin } = JSON.parse(readFileSync('package.json', 'utf8'));
  expect({ name, type }).toEqual({ name: 'flashtrace', type: 'module' });
  expect(Object.keys(exports['.'])).toEqual(expect.arrayContaining(['types', 'default']));
  // GTKWave save files name the filter by its path.
  expect(bin).toMatchObject({ flashtrace: 'dist/flashtrace.js', 'flashtrace-gtkwave': 'dist/flashtrace-gtkwave.js' });
});
