// Bundles the `flashtrace` command into the one script that src/cli/main.ts runs, and makes V8's cache of it.
import { readFileSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { PassThrough } from 'node:stream';
import { pathToFileURL } from 'node:url';
import { Script } from 'node:vm';
import { build } from 'esbuild';

const handedImport = {
  name: 'handed-import',
  setup({ onLoad }) {
    onLoad({ filter: /import-module\.ts$/ }, () => ({ contents: 'export const importModule = handedImport;' }));
  },
};

export function bundleCommand(shared, folder) {
  return build({
    ...shared,
    entryPoints: ['src/cli/program.ts'],
    outfile: join(folder, 'command.js'),
    format: 'cjs',
    supported: { 'dynamic-import': false },
    define: { 'import.meta.url': 'moduleUrl' },
    banner: { js: '(function (module, require, handedImport, moduleUrl) {"use strict";' },
    footer: { js: '})' },
    plugins: [handedImport],
  });
}

/** V8 compiles a function when it is first called, so the cache holds what these runs use. */
const WARM_UP = [
  ['decode', 'quad-boot.sr'],
  ['decode', 'driver-mistakes.vcd', '--format', 'jsonl'],
  ['check', 'short-deselect.vcd'],
  ['check', 'asleep-at-boot.sr'],
];

export async function cacheCommand(folder, captures) {
  const url = pathToFileURL(join(folder, 'command.js'));
  const script = new Script(readFileSync(url, 'utf8'), { filename: url.href });
  const command = {};
  script.runInThisContext()(command, createRequire(url), (specifier) => import(specifier), url.href);
  for (const [name, capture, ...options] of WARM_UP) {
    const [stdin, stdout, stderr] = [new PassThrough(), new PassThrough().resume(), new PassThrough().resume()];
    const status = await command.exports.run([name, join(captures, capture), ...options], {
      stdin,
      stdout,
      stderr,
      env: {},
    });
    if (status > 1) throw new Error(`The built command fails on ${capture}`);
  }
  const cache = `command.${process.version}-${process.platform}-${process.arch}.cache`;
  writeFileSync(join(folder, cache), script.createCachedData());
}
