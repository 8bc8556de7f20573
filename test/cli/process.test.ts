import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { openSync, readdirSync, readFileSync } from 'node:fs';
import { beforeAll, expect, onTestFinished, test, vi } from 'vitest';
import { builtCommand } from '../support/built.js';
import { temporaryFolder } from '../support/folder.js';
import { isWindows } from '../support/platform.js';
import { bus, vcd } from '../support/waveform/index.js';
import { session } from './command.js';

const PATIENCE = { timeout: 30_000 };
const reads = vcd(
  bus()
    .jedecId()
    .repeat(2000, (b, n) => b.read(n, n & 0xff)),
);
let command: string;

beforeAll(async () => {
  command = await builtCommand();
}, PATIENCE.timeout);

function start(...args: string[]) {
  const child = spawn(process.execPath, [command, ...args]);
  child.stdin.on('error', () => {});
  onTestFinished(() => void child.kill());
  return child;
}

test('the exit status reaches the shell', PATIENCE, () => {
  const [program, ...args] = [...(isWindows ? [process.execPath] : []), command, 'check', '-'];
  expect(spawnSync(program, args, { input: vcd(session(30)) }).status).toBe(1);
});

test('rows come while the input is still open, and a closed pipe ends the command quietly', PATIENCE, async () => {
  const child = start('decode', '-', '--format', 'jsonl');
  const stderr = child.stderr.toArray();
  const half = reads.length >> 1;
  child.stdin.write(reads.subarray(0, half));
  const [first] = await once(child.stdout, 'data');
  expect(String(first)).toMatch(/^\{"index":0,/);
  child.stdout.destroy();
  child.stdin.write(reads.subarray(half));
  expect(await once(child, 'exit')).toEqual([0, null]);
  expect(await stderr).toEqual([]);
});

test.skipIf(isWindows)('Ctrl-C leaves the old output, and no temporary file', PATIENCE, async () => {
  const path = temporaryFolder();
  const child = start('decode', '-', '-o', path('log', 'old'));
  child.stdin.write(reads);
  await vi.waitFor(() => expect(readdirSync(path())).toHaveLength(2), PATIENCE);
  child.kill('SIGINT');
  expect(await once(child, 'exit')).toEqual([null, 'SIGINT']);
  expect(readdirSync(path())).toEqual(['log']);
  expect(readFileSync(path('log'), 'utf8')).toBe('old');
});

test('-o spares a capture that is redirected to standard input', PATIENCE, () => {
  const capture = temporaryFolder()('capture.vcd', reads);
  const { status, stderr } = spawnSync(process.execPath, [command, 'decode', '-', '-o', capture], {
    stdio: [openSync(capture, 'r')],
  });
  expect(status).toBe(2);
  expect(String(stderr)).toContain("won't overwrite");
});
