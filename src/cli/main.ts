#!/usr/bin/env node
// Compiling the command takes a quarter of a short run, so it is a script that V8 can take from a cache.
import { existsSync, readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { Script } from 'node:vm';
import type { run } from './program.js';

/** What scripts/build.mjs wraps the command in. */
type Wrapper = (
  module: { exports?: { run: typeof run } },
  require: NodeJS.Require,
  importModule: (specifier: string) => Promise<unknown>,
  moduleUrl: string,
) => void;

const url = new URL('chunks/command.js', import.meta.url);
// V8 may crash on a cache from another platform. With none, the script is compiled as usual.
const cache = new URL(`chunks/command.${process.version}-${process.platform}-${process.arch}.cache`, import.meta.url);
const cachedData = existsSync(cache) ? readFileSync(cache) : undefined;
const wrapper: Wrapper = new Script(readFileSync(url, 'utf8'), { filename: url.href, cachedData }).runInThisContext();
const command: Parameters<Wrapper>[0] = {};
wrapper(command, createRequire(url), (specifier) => import(specifier), url.href);

const status = await command.exports?.run(process.argv.slice(2), process);
for (const stream of [process.stdout, process.stderr]) await new Promise((flushed) => stream.write('', flushed));
// Left to end by itself, Node first waits for code that it is still optimising, and then takes its heap apart.
process.exit(status);
