// The process behind the sigrok decoder, whose side is decoder/child.py. The protocol is private to the two.
// The argument is a `Setup` in JSON. A request is doubles: the number of rows, what follows them, and the rows.
// Its reply is a line of JSON: the marks to draw, or the text of a failure.
import { readSync, writeSync } from 'node:fs';
import { FlashtraceError } from '../../errors.js';
import { inOwnTerms } from './labels.js';
import { Session } from './session.js';
import { parseSetup } from './setup.js';

const FOLLOWS = ['continues', 'rests', 'ends'] as const;
const HEAD = 2;
/** Windows reports a closed pipe as EOF. */
const PARENT_GONE = ['EPIPE', 'EOF'];

// Plain blocking calls: a request comes for every frame, and streams would cost more than decoding it does.
const request = new Float64Array(512);
const requestBytes = new Uint8Array(request.buffer);

/** False once the parent has gone. */
function readRequest(): boolean {
  for (let filled = 0; filled < 8 || filled < 8 * (HEAD + request[0]); ) {
    const count = readSync(0, requestBytes, filled, requestBytes.length - filled, null);
    if (count === 0) return false;
    filled += count;
  }
  return true;
}

function reply(value: unknown): void {
  const bytes = Buffer.from(`${JSON.stringify(value)}\n`);
  for (let sent = 0; sent < bytes.length; ) sent += writeSync(1, bytes, sent);
}

async function describe(error: unknown): Promise<string> {
  if (error instanceof FlashtraceError) return inOwnTerms(error.message);
  return (await import('../../cli/program.js')).explain(error, '').replaceAll('\n', '. ');
}

try {
  const session = new Session(await parseSetup(process.argv[2]));
  while (readRequest()) reply(await session.take(request.subarray(HEAD, HEAD + request[0]), FOLLOWS[request[1]]));
} catch (error) {
  if (!PARENT_GONE.includes((error as NodeJS.ErrnoException).code ?? '')) reply(await describe(error));
}
