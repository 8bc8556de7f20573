// Installs the package in an empty folder, and uses it as a user would.
// Usage: check-package.mjs [SPEC]. SPEC is what `npm install` takes, such as a git URL; by default, a fresh tarball.
import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import { copyFileSync, existsSync, mkdtempSync, readdirSync, rmSync, writeFileSync } from 'node:fs';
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

function run(command, args, { cwd = folder, status = 0, ...options } = {}) {
  const result = spawnSync(command, args, { cwd, encoding: 'utf8', ...options });
  const output = result.error ?? result.stdout + result.stderr;
  assert.equal(result.status, status, `${command} ${args.join(' ')} exited with ${result.status}:\n${output}`);
  return result.stdout;
}

// On Windows, npm and the commands that it installs are batch files, which only a shell starts.
const npm = (args, options) =>
  process.env.npm_execpath
    ? run(process.execPath, [process.env.npm_execpath, ...args], options)
    : run('npm', args, options);
const bin = (name, args, options) =>
  process.platform === 'win32'
    ? npm(['exec', '--no', '--', name, ...args], options)
    : run(join(folder, 'node_modules', '.bin', name), args, options);

function pack() {
  npm(['pack', '--pack-destination', folder], { cwd: root });
  return join(folder, readdirSync(folder)[0]);
}

function checkContent() {
  const paths = readdirSync(join(folder, 'node_modules', 'flashtrace'), { recursive: true });
  const own = paths.filter((path) => !path.startsWith('node_modules'));
  const wanted = /^(?:package\.json$|README\.md$|LICENSE$|dist\b|docs\b)/;
  const strays = own.filter((path) => !wanted.test(path) || /\.test\.|\b(?:test|bench)[\\/]/.test(path));
  assert.deepEqual(strays, [], 'the package holds files that users have no need of');
  assert.equal(own.filter((path) => path.endsWith('.cache')).length, 1, "the package lacks the command's cache");
}

function checkCommands() {
  assert.match(bin('flashtrace', ['check', 'short-deselect.vcd'], { status: 1 }), /timing\/tSHSL/);
  // An archive and CSV output each load a dependency of their own.
  assert.match(bin('flashtrace', ['decode', 'quad-boot.sr', '--format', 'csv']), /Fast Read Quad I\/O/);
  const decoder = 'node_modules/flashtrace/docs/examples/acme25q32.mjs';
  assert.match(bin('flashtrace', ['chips', '--decoder', decoder]), /ACME25Q32/);
  const common = "module.exports = require('flashtrace').defineChip({ name: 'COMMON', extends: 'generic' });";
  writeFileSync(join(folder, 'common.cjs'), common);
  assert.match(bin('flashtrace', ['chips', '--decoder', 'common.cjs']), /COMMON/);
  const input = '$comment data_start 1 $end\n$comment data_end 1 $end\n';
  assert.match(bin('flashtrace-gtkwave', [], { input }), /^\$finish$/m);
}

function checkSigrokDecoder() {
  bin('flashtrace', ['plugin', 'sigrok', '--dir', 'decoders']);
  if (spawnSync('sigrok-cli', ['--version']).status !== 0) return console.log('Skipped: sigrok-cli is not installed.');
  const env = { ...process.env, SIGROKDECODE_DIR: join(folder, 'decoders') };
  const quadReads = (capture, channels) => {
    const args = ['-i', capture, '-P', `flashtrace:${channels}`, '-A', 'flashtrace=transactions'];
    return run('sigrok-cli', args, { env }).match(/Fast Read Quad I\/O/g)?.length;
  };
  const decoded = bin('flashtrace', ['decode', 'quad-boot.sr', '--filter', 'op:eb', '--format', 'jsonl']);
  assert.equal(quadReads('quad-boot.sr', 'cs=D6:clk=D2:io0=D3:io1=D7:io2=D0:io3=D5'), decoded.match(/\n/g).length);
  const esp32 = join(root, '../shared/acceptance/real/esp32-quad-boot.sr');
  if (existsSync(esp32)) assert.equal(quadReads(esp32, 'cs=CS:clk=CLK:io0=IO1:io1=IO0:io2=IO3:io3=IO2'), 2667);
}

/** Every chunk, and all that the command requires, loads with the dependencies alone. */
function checkChunks() {
  const script = `
    import { readdirSync, readFileSync } from 'node:fs';
    import { createRequire } from 'node:module';
    const chunks = './node_modules/flashtrace/dist/chunks/';
    for (const name of readdirSync(chunks)) if (!name.startsWith('command.')) await import(chunks + name);
    const require = createRequire(process.cwd() + '/' + chunks);
    for (const [, name] of readFileSync(chunks + 'command.js', 'utf8').matchAll(/\\brequire\\("(.+?)"\\)/g)) require(name);`;
  run(process.execPath, ['--input-type=module', '-e', script]);
}

/** Without skipLibCheck or @types/node, so the declarations must stand by themselves. */
function checkLibrary() {
  writeFileSync(join(folder, 'consumer.mts'), CONSUMER);
  const tsc = join(root, 'node_modules', 'typescript', 'bin', 'tsc');
  run(process.execPath, [tsc, '--strict', '--module', 'nodenext', '--target', 'es2022', 'consumer.mts']);
  assert.equal(run(process.execPath, ['consumer.mjs']), 'JEDEC ID,1,0,true\n');
}

try {
  const spec = process.argv[2] ?? pack();
  writeFileSync(join(folder, 'package.json'), '{ "private": true }\n');
  npm(['install', '--no-audit', '--no-fund', '--prefer-offline', spec]);
  for (const name of ['short-deselect.vcd', 'quad-boot.sr'])
    copyFileSync(join(root, 'captures', name), join(folder, name));
  checkContent();
  checkCommands();
  checkSigrokDecoder();
  checkChunks();
  checkLibrary();
  console.log('The installed package works: commands, plugins, library and types.');
} finally {
  rmSync(folder, { recursive: true, force: true });
}
