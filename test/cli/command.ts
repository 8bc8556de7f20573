import { Readable, Writable } from 'node:stream';
import { run } from '../../src/cli/program.js';
// Loaded now, so that compiling the decoder doesn't count against the first test's time.
import '../../src/pipeline/analyze.js';
import { bus } from '../support/waveform/index.js';

/** A W25Q128FV is identified, read, erased and programmed. `gapNs` is /CS high after the program; 50 is the least. */
export const session = (gapNs = 100) =>
  bus()
    .jedecId()
    .read(0x1000, '01020304')
    .writeEnable()
    .erase(0x1000)
    .pollUntilReady(3)
    .writeEnable()
    .program(0x1000, 'deadbeef')
    .readStatus(0x03, { gapNs })
    .readStatus(0x00, { gapNs: 1000 })
    .read(0x2000, 'cafe');

export function sink(isTTY = false) {
  const stream = new Writable({
    write(chunk, _, done) {
      stream.text += chunk;
      done();
    },
  }) as Writable & { text: string };
  return Object.assign(stream, { text: '', isTTY });
}

/** Runs a command line in this process. */
export async function flashtrace(
  args: string[],
  { stdin = Readable.from([]), stdout = sink(), stderr = sink(), env = {} } = {},
) {
  const status = await run(args, { stdin, stdout, stderr, env });
  return { status, stdout: stdout.text, stderr: stderr.text };
}
