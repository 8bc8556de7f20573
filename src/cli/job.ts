import { createReadStream } from 'node:fs';
import { OptionError } from '../errors.js';
import { fileError } from '../export/output-file.js';
import type { CaptureInput } from '../ingest/capture.js';
import type { Options } from '../options.js';
import type { Analysis, AnalysisHooks } from '../pipeline/analysis.js';
import { printable } from '../units.js';
import type { Terminal } from './terminal.js';

/** The flags of every command that reads a capture. */
export interface CaptureFlags
  extends Pick<Options, 'chip' | 'map' | 'vcc' | 'threshold' | 'sampleRate' | 'start' | 'dummy' | 'ignore'> {
  decoder?: string[];
  rpmcKey?: string;
}

/** One capture to read, and where to report on it. */
export interface Job {
  input: CaptureInput;
  /** The capture's name in messages. */
  title: string;
  options: Options;
  /** The files that are read, which no output may replace. */
  inputPaths: string[];
  terminal: Terminal;
}

const KEY_BYTES = 32;
const KEY_FILE_BYTES = 1024;

export const titleOf = (capture: string): string => (capture === '-' ? 'standard input' : printable(capture));

/** Reads a file or a pipe, but no more than `limitBytes` of it. */
export async function readStart(path: string, limitBytes: number): Promise<Buffer> {
  try {
    return Buffer.concat(await createReadStream(path, { end: limitBytes - 1 }).toArray());
  } catch (cause) {
    throw fileError('read', path, cause);
  }
}

async function readKey(path: string): Promise<Uint8Array> {
  const bytes = await readStart(path, KEY_FILE_BYTES);
  if (bytes.length === KEY_BYTES) return bytes;
  const digits = bytes.toString().replace(/\s/g, '').replace(/^0x/i, '');
  if (/^[0-9a-f]{64}$/i.test(digits)) return Buffer.from(digits, 'hex');
  throw new OptionError(`--rpmc-key: ${printable(path)} must hold the root key as 32 raw bytes or 64 hex digits`);
}

export async function createJob(capture: string, flags: CaptureFlags, terminal: Terminal): Promise<Job> {
  const {
    chip,
    map,
    vcc,
    threshold,
    sampleRate,
    start,
    dummy,
    ignore,
    decoder: decoders = [],
    rpmcKey: keyPath,
  } = flags;
  const { stdin } = terminal.streams;
  if (capture === '-' && stdin.isTTY) {
    throw new OptionError('- reads a capture from standard input, which is a terminal; pipe one in, or name a file');
  }
  const rpmcKey = keyPath === undefined ? undefined : await readKey(keyPath);
  return {
    input: capture === '-' ? stdin : capture,
    title: titleOf(capture),
    options: { chip, map, vcc, threshold, sampleRate, start, dummy, ignore, decoders, rpmcKey },
    inputPaths: [capture === '-' ? '/dev/stdin' : capture, ...decoders, ...(keyPath === undefined ? [] : [keyPath])],
    terminal,
  };
}

export async function startAnalysis(job: Job, hooks: AnalysisHooks = {}): Promise<Analysis> {
  const { analyze } = await import('../pipeline/analyze.js');
  return analyze(job.input, job.options, { onProgress: (share) => job.terminal.progress(share), ...hooks });
}

/** Reads the capture to its end, so that the reports are final. */
export async function analyzeWhole(job: Job): Promise<Analysis> {
  const analysis = await startAnalysis(job);
  for await (const _ of analysis.batches);
  return analysis;
}
