#!/usr/bin/env node
import { parseArgs } from 'node:util';
import { Reply } from '../export/gtkwave-reply.js';
import { type Request, readRequests, splitWords } from '../export/gtkwave-request.js';
import { analyze } from '../pipeline/analyze.js';
import { printable } from '../units.js';
import { createJob } from './job.js';
import { Terminal } from './terminal.js';

const terminal = new Terminal(process);

async function answer({ chunks, axis, args }: Request): Promise<string[]> {
  const reply = new Reply(axis);
  try {
    const one = { type: 'string' } as const;
    const many = { type: 'string', multiple: true } as const;
    const { values } = parseArgs({
      args: splitWords(args),
      options: {
        chip: one,
        map: one,
        vcc: one,
        'sample-rate': one,
        start: one,
        dummy: one,
        decoder: many,
        ignore: many,
        'rpmc-key': one,
      },
    });
    const vcc = values.vcc === undefined ? undefined : Number(values.vcc);
    const flags = { ...values, vcc, sampleRate: values['sample-rate'], rpmcKey: values['rpmc-key'] };
    const { options } = await createJob('-', flags, terminal);
    const analysis = await analyze(Buffer.concat(chunks), options, { detailed: true });
    for await (const batch of analysis.batches) for (const decoded of batch) reply.add(decoded);
    reply.describe(analysis.info());
  } catch (error) {
    const message = `flashtrace: ${error instanceof Error ? error.message : error}`;
    terminal.note(printable(message));
    reply.fail(message);
  }
  return reply.lines();
}

for await (const request of readRequests(process.stdin)) await terminal.printLines(await answer(request));
