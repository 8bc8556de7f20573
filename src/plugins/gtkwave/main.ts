#!/usr/bin/env node
import { writeSync } from 'node:fs';
import { Command, CommanderError } from 'commander';
import { type CaptureFlags, createJob } from '../../cli/job.js';
import { collect, explain, withCaptureOptions } from '../../cli/program.js';
import { Terminal } from '../../cli/terminal.js';
import { OptionError } from '../../errors.js';
import { analyze } from '../../pipeline/analyze.js';
import { Reply } from './reply.js';
import { type Request, readRequests, splitWords } from './request.js';

const USAGE = `flashtrace-gtkwave is a transaction filter, which GTKWave runs. It takes no arguments.
Combine the flash signals into one vector, then choose Edit > Data Format > Transaction Filter Process.
Options such as --chip go in that dialog's Args box. See docs/library.md.`;

const terminal = new Terminal(process);

function parseFlags(args: string): CaptureFlags {
  const command = withCaptureOptions(new Command())
    .option('--ignore <rule>', '', collect)
    .helpOption(false)
    .allowExcessArguments()
    .configureOutput({ outputError: () => {} })
    .exitOverride();
  try {
    const [, stray] = command.parse(['-', ...splitWords(args)], { from: 'user' }).args;
    if (stray !== undefined) throw new OptionError(`Args: "${stray}" is no option; write them as in --chip W25Q128FV`);
    return command.opts();
  } catch (error) {
    if (!(error instanceof CommanderError)) throw error;
    throw new OptionError(error.message.replace(/^error/, 'Args').replaceAll('\n', ' '));
  }
}

async function answer({ chunks, axis, args }: Request): Promise<Iterable<string>> {
  const reply = new Reply(axis);
  // GTKWave waits for ever on a reply that doesn't end, and a user's decoder can end the process.
  const replyOnExit = (): void => {
    const failure = new Reply(axis);
    failure.fail('flashtrace: the filter stopped. Check any --decoder, and start GTKWave again');
    writeSync(process.stdout.fd, [...failure.text()].join(''));
  };
  process.once('exit', replyOnExit);
  try {
    const { options } = await createJob('-', parseFlags(args), terminal);
    const analysis = await analyze(Buffer.concat(chunks), options, { detailed: true });
    for await (const batch of analysis.batches) for (const decoded of batch) reply.add(decoded);
    reply.describe(analysis.info());
  } catch (error) {
    const message = `flashtrace: ${explain(error, 'this vector')}`;
    terminal.note(message);
    reply.fail(message.replaceAll('\n', ' '));
  }
  process.off('exit', replyOnExit);
  return reply.text();
}

if (process.argv.length > 2 || process.stdin.isTTY) {
  const asked = ['-h', '--help'].includes(process.argv[2]);
  if (asked) await terminal.printLines([USAGE]);
  else terminal.note(USAGE);
  process.exitCode = asked ? 0 : 2;
} else {
  for await (const request of readRequests(process.stdin)) await terminal.print(await answer(request));
}
