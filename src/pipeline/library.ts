import type { CaptureInput } from '../ingest/capture.js';
import type { Options } from '../options.js';
import type { CheckReport } from '../report.js';
import { type Transaction, toTransaction } from '../transaction.js';
import { analyze } from './analyze.js';

/** Every transaction of a capture, in order, as it is read. Leaving the loop early closes the input. */
export async function* decode(input: CaptureInput, options: Options = {}): AsyncGenerator<Transaction, void> {
  const analysis = await analyze(input, options);
  for await (const batch of analysis.batches) {
    for (const decoded of batch) {
      options.signal?.throwIfAborted();
      // Equal frames share their details inside flashtrace; a caller gets its own to change.
      yield { ...toTransaction(decoded), details: structuredClone(decoded.meaning.details) };
    }
  }
}

/** The findings and timing verdicts of a whole capture. */
export async function check(input: CaptureInput, options: Options = {}): Promise<CheckReport> {
  const analysis = await analyze(input, options);
  for await (const _ of analysis.batches);
  return analysis.check();
}
