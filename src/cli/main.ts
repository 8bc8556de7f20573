#!/usr/bin/env node
import { run } from './program.js';

const status = await run(process.argv.slice(2), process);
for (const stream of [process.stdout, process.stderr]) await new Promise((flushed) => stream.write('', flushed));
// Left to end by itself, Node first waits for code that it is still optimising, and then takes its heap apart.
process.exit(status);
