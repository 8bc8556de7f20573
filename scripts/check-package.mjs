// Installs the package in an empty folder, and uses it as a user would.
// Usage: check-package.mjs [SPEC]. SPEC is what `npm install` takes, such as a git URL; by default, a fresh tarball.
import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import { copyFileSync, mkdtempSync, readdirSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

const root = fileURLToPath(new URL('..', import.meta.url));
const folder = mkdtempSync(join(tmpdir(), 'flashtrace-package-'));

const CONSUMER = `
import { CaptureError, type CheckReport, check, decode, defineChip, type Transaction } from 'flashtrace';

const transactions: Transaction[] = [];
for await (const transaction of decode('short-deselect.vcd')) transactions.push(transaction);
const lax = defineChip({ name: 'Lax', extends: 'W25Q128FV', timing: { tSHSL: 20 } });
const strict: CheckReport = await check('short-deselect.vcd');
const lenient = await check('short-deselect.vcd', { decoders: [lax], chip: 'Lax' });
const error: unknown = await check('missing.vcd').catch((cause) => cause);
console.log([transactions[0].name, strict.totals.error, lenient.totals.error, error instanceof CaptureError].join());

// @ts-expect-error This would compile if the types had decayed to any.
transactions[0].opcode satisfies string;
// @ts-expect-error The same for a decoder's fields.
defineChip({ name: 'Wrong', sizeBytes: '4M' });
`;

function run(command, args, { cwd = folder, status = 0, input } = {}) {
  const result = spawnSync(command, args, { cwd, input, encoding: 'utf8' });
  const output = result.error ?? result.stdout + result.stderr;
  assert.equal(result.status, status, `${command} ${args.join(' ')} exited with ${result.status}:\n${output}`);
  return result.stdout;
}

function pack() {
  run('npm', ['pack', '--pack-destination', folder], { cwd: root });
  return join(folder, readdirSync(folder)[0]);
}

function checkContent() {
  const paths = readdirSync(join(folder, 'node_modules', 'flashtrace'), { recursive: true });
  const own = paths.filter((path) => !path.startsWith('node_modules'));
  const wanted = /^(?:package\.json$|README\.md$|LICENSE$|dist\b|docs\b)/;
  const strays = own.filter((path) => !wanted.test(path) || /\.test\.|\b(?:test|bench)\//.test(path));
  assert.deepEqual(strays, [], 'the package holds files that users have no need of');
}

function checkCommands() {
  const bin = (name) => join(folder, 'node_modules', '.bin', name);
  assert.match(run(bin('flashtrace'), ['check', 'short-deselect.vcd'], { status: 1 }), /timing\/tSHSL/);
  // An archive and CSV output each load a dependency of their own.
  assert.match(run(bin('flashtrace'), ['decode', 'quad-boot.sr', '--format', 'csv']), /Fast Read Quad I\/O/);
  const decoder = 'node_modules/flashtrace/docs/examples/acme25q32.mjs';
  assert.match(run(bin('flashtrace'), ['chips', '--decoder', decoder]), /ACME25Q32/);
  const input = '$comment data_start 1 $end\n$comment data_end 1 $end\n';
  assert.match(run(bin('flashtrace-gtkwave'), [], { input }), /^\$finish$/m);
}

/** Every chunk loads with the dependencies alone, also those that only a terminal reaches. */
function checkChunks() {
  const script = `
    import { readdirSync } from 'node:fs';
    const chunks = './node_modules/flashtrace/dist/chunks/';
    for (const name of readdirSync(chunks)) await import(chunks + name);`;
  run(process.execPath, ['--input-type=module', '-e', script]);
}

/** Without skipLibCheck or @types/node, so the declarations must stand by themselves. */
function checkLibrary() {
  writeFileSync(join(folder, 'consumer.mts'), CONSUMER);
  const tsc = join(root, 'node_modules', '.bin', 'tsc');
  run(tsc, ['--strict', '--module', 'nodenext', '--target', 'es2022', 'consumer.mts']);
  assert.equal(run(process.execPath, ['consumer.mjs']), 'JEDEC ID,1,0,true\n');
}

try {
  const spec = process.argv[2] ?? pack();
  writeFileSync(join(folder, 'package.json'), '{ "private": true }\n');
  run('npm', ['install', '--no-audit', '--no-fund', '--prefer-offline', spec]);
  for (const name of ['short-deselect.vcd', 'quad-boot.sr'])
    copyFileSync(join(root, 'captures', name), join(folder, name));
  checkContent();
  checkCommands();
  checkChunks();
  checkLibrary();
  console.log('The installed package works: commands, library and types.');
} finally {
  rmSync(folder, { recursive: true, force: true });
}
