import { Readable } from 'node:stream';
import { suggestion } from '../chip/suggestion.js';
import { CaptureError, OptionError } from '../errors.js';
import type { CaptureInput } from '../ingest/capture.js';
import type { Options } from '../options.js';
import type { CheckReport } from '../report.js';
import { type Transaction, toTransaction } from '../transaction.js';
import type { Analysis, AnalysisHooks } from './analysis.js';
import { analyze } from './analyze.js';

type Expectation = readonly [what: string, fits: (value: unknown) => boolean];

const isText = (value: unknown): boolean => typeof value === 'string';
const isObject = (value: unknown): value is object => typeof value === 'object' && value !== null;
const TEXT: Expectation = ['a string', isText];

/** Plain JavaScript has no compiler to catch a misspelt option, which would quietly leave a chip unjudged. */
const EXPECTED: Record<keyof Options, Expectation> = {
  chip: TEXT,
  map: ['a string or a plain object', (value) => isText(value) || (isObject(value) && !(Symbol.iterator in value))],
  vcc: ['a number', (value) => typeof value === 'number'],
  threshold: ['a number', (value) => typeof value === 'number'],
  sampleRate: ['a number or a string', (value) => typeof value === 'number' || isText(value)],
  start: TEXT,
  dummy: TEXT,
  decoders: ['an array', Array.isArray],
  rpmcKey: ['a Uint8Array', (value) => value instanceof Uint8Array],
  ignore: ['an array of strings', (value) => Array.isArray(value) && value.every(isText)],
  signal: ['an AbortSignal', (value) => isObject(value) && 'throwIfAborted' in value],
};

function checkCall(input: unknown, options: unknown): void {
  if (!isText(input) && !(input instanceof Uint8Array) && !(isObject(input) && Symbol.asyncIterator in input)) {
    throw new CaptureError('the capture must be a path as a string, a Uint8Array, or a stream of bytes');
  }
  if (!isObject(options)) throw new OptionError("the options must be an object, such as { chip: 'W25Q128FV' }");
  const names = Object.keys(EXPECTED);
  for (const [name, value] of Object.entries(options)) {
    if (!names.includes(name)) {
      throw new OptionError(`${name} is not an option${suggestion(name, names) || `. They are ${names.join(', ')}`}`);
    }
    const [what, fits] = EXPECTED[name as keyof Options];
    if (value !== undefined && !fits(value)) throw new OptionError(`the option ${name} must be ${what}`);
  }
}

async function open(input: CaptureInput, options: Options, hooks?: AnalysisHooks): Promise<Analysis> {
  // A stream that fails while decoders load would otherwise end the process. Its error is met when it is read.
  const stream = input instanceof Readable ? input.on('error', () => {}) : null;
  try {
    checkCall(input, options);
    return await analyze(input, options, hooks);
  } catch (error) {
    stream?.destroy();
    throw error;
  }
}

/** Every transaction of a capture, in order, as it is read. Leaving the loop early closes the input. */
export async function* decode(input: CaptureInput, options: Options = {}): AsyncGenerator<Transaction, void> {
  const analysis = await open(input, options, { logOnly: true });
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
  const analysis = await open(input, options);
  for await (const _ of analysis.batches);
  return analysis.check();
}
