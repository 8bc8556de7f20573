import { execFile } from 'node:child_process';
import { mkdirSync, mkdtempSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { promisify } from 'node:util';
import { afterAll } from 'vitest';

const root = fileURLToPath(new URL('../..', import.meta.url));
let folder: string | undefined;
let command: Promise<string> | undefined;

afterAll(() => {
  if (folder) rmSync(folder, { recursive: true, force: true });
});

async function build(): Promise<string> {
  // Inside the project, where the bundle finds its packages.
  mkdirSync(join(root, '.scratch'), { recursive: true });
  folder = mkdtempSync(join(root, '.scratch', 'test-'));
  await promisify(execFile)(process.execPath, [join(root, 'scripts', 'build.mjs'), folder]);
  return join(folder, 'flashtrace.js');
}

/** The path of a fresh build's `flashtrace.js`, beside the other entry points. Each test file builds once. */
export function builtCommand(): Promise<string> {
  command ??= build();
  return command;
}
