import { spawnSync } from 'node:child_process';
import { mkdirSync, mkdtempSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { buildSync } from 'esbuild';
import { afterAll, beforeAll, expect, it } from 'vitest';
import { loadDecoders } from '../../src/chip/load.js';

const chip = (name) => `{ name: '${name}', extends: 'generic' }`;
const defined = (name) => `import { defineChip } from 'flashtrace';\nexport default defineChip(${chip(name)});`;

const required = (name) => `const { defineChip } = require('flashtrace');\nmodule.exports = defineChip(${chip(name)});`;

const FILES = {
  'one.mjs': defined('One'),
  'odd #1 %.mjs': defined('Odd'),
  'two.mjs': `export default [${chip('A')}, ${chip('B')}];`,
  'common.cjs': `module.exports = ${chip('Common')};`,
  'compiled.cjs': `exports.__esModule = true; exports.default = ${chip('Compiled')};`,
  'node_modules/@acme/chips/package.json': '{ "type": "module", "exports": { ".": { "import": "./chips.js" } } }',
  'node_modules/@acme/chips/chips.js': defined('Packaged'),
  'requires.cjs': required('Requires'),
  'requires.js': required('Script'),
  'parts.cjs': required('Inner'),
  'outer.cjs': "module.exports = [require('./parts.cjs')];",
  'creates.mjs': `import { createRequire } from 'node:module';\nexport default createRequire(import.meta.url)('flashtrace').defineChip(${chip('Created')});`,
  'node_modules/common-chips/index.js': required('CommonPackage'),
  'own/chip.cjs': required('Installed'),
  'needs.cjs': "require('not-installed');",
  'own/chip.mjs': defined('Replaced'),
  'own/node_modules/flashtrace/package.json': '{ "type": "module", "exports": "./index.js" }',
  'own/node_modules/flashtrace/index.js': `export const defineChip = () => (${chip('Installed')});`,
  'syntax.mjs': "export default {\n  name: 'X'\n  extends: 'generic',\n};",
  'throws.mjs': '\nexport default { sizeBytes: 8 * MiB };',
  'throws-text.mjs': "throw 'no';",
  'needs.mjs': "import 'not-installed';",
  'bad-import.mjs': "\nimport { nothing } from 'flashtrace';",
  'named.mjs': `export const chip = ${chip('Named')};`,
  'empty.mjs': 'export default [];',
  'wrong.mjs': `export default [${chip('A')}, { ...${chip('B')}, deviceId: 300 }];`,
  'chip.yaml': 'name: X',
};

const LOADS = [
  ['./one.mjs', ['One']],
  ['one.mjs', ['One']],
  ['odd #1 %.mjs', ['Odd']],
  ['two.mjs', ['A', 'B']],
  ['common.cjs', ['Common']],
  ['compiled.cjs', ['Compiled']],
  ['@acme/chips', ['Packaged']],
  ['own/chip.mjs', ['Installed']],
  ['requires.cjs', ['Requires']],
  ['requires.js', ['Script']],
  ['outer.cjs', ['Inner']],
  ['creates.mjs', ['Created']],
  ['common-chips', ['CommonPackage']],
  ['own/chip.cjs', ['Installed']],
];
const FAILS = [
  ['./absent.mjs', 'no such file. Give the path'],
  ['absent.mjs', 'no such file, and no such package in'],
  ['sub/absent.mjs', 'no such file, and no such package in'],
  ['./own', 'is a folder'],
  ['data:text/javascript,0', 'no such file'],
  ['syntax.mjs', 'SyntaxError at syntax.mjs:3: '],
  ['throws.mjs', 'ReferenceError at throws.mjs:2: MiB is not defined'],
  ['throws-text.mjs', 'threw no'],
  ['needs.mjs', "Cannot find package 'not-installed'"],
  ['needs.cjs', "Cannot find module 'not-installed'"],
  ['bad-import.mjs', 'SyntaxError at bad-import.mjs:2: '],
  ['named.mjs', 'has no default export'],
  ['empty.mjs', 'exports an empty list'],
  ['wrong.mjs', 'wrong.mjs[1]: deviceId must be'],
  ['chip.yaml', 'name it .mjs'],
];

let folder: string;
let stderr: string;
let outcomes: Record<string, unknown>;

// The test runner has a module loader of its own, so the loader is run by plain Node, away from the decoders.
beforeAll(() => {
  folder = mkdtempSync(join(tmpdir(), 'flashtrace-'));
  const root = fileURLToPath(new URL('../..', import.meta.url));
  for (const [name, text] of Object.entries(FILES)) {
    mkdirSync(dirname(join(folder, 'project', name)), { recursive: true });
    writeFileSync(join(folder, 'project', name), text);
  }
  const contents = `
    import { loadDecoders } from './src/chip/load.ts';
    const outcomes = {};
    for (const spec of process.argv.slice(2)) {
      outcomes[spec] = await loadDecoders([spec]).then((chips) => chips.map(({ name }) => name), String);
    }
    console.log(JSON.stringify(outcomes));`;
  const outfile = join(folder, 'tool', 'main.mjs');
  buildSync({ stdin: { contents, resolveDir: root }, outfile, bundle: true, format: 'esm', packages: 'external' });
  symlinkSync(join(root, 'node_modules'), join(folder, 'tool', 'node_modules'), 'junction');
  const specs = [...LOADS, ...FAILS].map(([spec]) => spec);
  const run = spawnSync(process.execPath, [outfile, ...specs], { cwd: join(folder, 'project'), encoding: 'utf8' });
  stderr = run.stderr;
  outcomes = JSON.parse(run.stdout);
}, 30_000);
afterAll(() => rmSync(folder, { recursive: true }));

it.each(LOADS)('loads %s', (spec, names) => {
  expect(outcomes[spec]).toEqual(names);
});

it.each(FAILS)('refuses %s', (spec, reason) => {
  expect(outcomes[spec]).toContain(`DecoderError: ${spec}`);
  expect(outcomes[spec]).toContain(reason);
});

it('prints no warnings', () => {
  expect(stderr).toBe('');
});

it('checks definitions that are given as objects', async () => {
  const good = { name: 'A', extends: 'generic' };
  expect(await loadDecoders([good])).toEqual([good]);
  await expect(loadDecoders([good, { ...good, pageBytes: 3 }])).rejects.toThrow('decoders[1]: pageBytes must be');
});
