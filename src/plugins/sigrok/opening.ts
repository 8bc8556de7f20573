import { CaptureError } from '../../errors.js';
import { analyzerCapture } from '../../ingest/analyzer.js';
import type { EdgeBlock } from '../../ingest/capture.js';
import { PLAIN_START } from '../../model/modes/modes.js';
import { beginPass } from '../../pipeline/analyze.js';
import type { Pass } from '../../pipeline/pass.js';
import type { Decoded } from '../../transaction.js';
import type { Setup } from './setup.js';

export type Follows = Parameters<Pass['step']>[1];

/** A pass that has decoded some rows, and what it made of them. */
export interface Reading {
  readonly pass: Pass;
  readonly batch: Decoded[];
}

/** The share of frames that an unproved opening mode must make whole commands of. */
const LEAST_SENSIBLE = 0.8;

export const isInDoubt = (pass: Pass): boolean => pass.notices().some(({ rule }) => rule === 'capture/assumed');

/** Idle lanes spell FFh in any mode. */
const isSensible = ({ kind, opcode, findings }: Decoded): boolean =>
  kind !== 'unknown' &&
  opcode !== null &&
  opcode !== 0xff &&
  !findings.some(({ rule }) => rule === 'protocol/wrong-length');

export function makesSense(batch: readonly Decoded[]): boolean {
  const whole = batch.filter(
    ({ clocks, opcode, findings }) =>
      clocks > 0 && !(opcode === null && findings.some(({ rule }) => rule === 'capture/truncated')),
  );
  return whole.filter(isSensible).length >= LEAST_SENSIBLE * whole.length;
}

async function read({ channels, rateHz, settings }: Setup, rows: EdgeBlock, then: Follows): Promise<Reading> {
  const capture = analyzerCapture('sigrok', channels, 1e9 / rateHz, async function* () {
    yield rows;
  });
  const opened = { capture, progress: () => 1, close: async () => {} };
  const pass = await beginPass(opened, settings, { detailed: true, logOnly: true });
  return { pass, batch: pass.step(rows, then) };
}

/** Finds the bus in a capture's first rows, and decodes them. Gives the refusal where they hold no flash traffic. */
export async function readOpening(setup: Setup, rows: EdgeBlock, then: Follows): Promise<Reading | CaptureError> {
  try {
    const reading = await read(setup, rows, then);
    const isGuessed = setup.settings.start === null && reading.pass.info().start !== 'spi';
    // Almost any few frames can be read as QPI or continuous reads, the noise of a board's power-up among them.
    if (!isGuessed || makesSense(reading.batch) || (!isInDoubt(reading.pass) && reading.batch.length > 16))
      return reading;
    return await read({ ...setup, settings: { ...setup.settings, start: PLAIN_START } }, rows, then);
  } catch (error) {
    if (error instanceof CaptureError) return error;
    throw error;
  }
}
