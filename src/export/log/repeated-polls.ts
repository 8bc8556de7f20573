import { sameBytes } from '../../bytes.js';
import type { Decoded } from '../../transaction.js';

/** A host polls the status, and retries an ID that it doesn't get. */
const mayRepeat = ({ kind, address, findings }: Decoded): boolean =>
  kind === 'poll' || (kind === 'id' && address === null && findings.length > 0);

/** A measurement is its own frame's, so it never repeats. */
const sameFindings = ({ findings: first }: Decoded, { findings: next }: Decoded): boolean =>
  first.length === next.length &&
  (first.length === 0 || first.every(({ message, measured }, at) => measured === null && message === next[at].message));

/** Whether two frames are equal polls with equal findings, which people read as one row. */
export function isRepeatedPoll(first: Decoded, next: Decoded): boolean {
  return (
    mayRepeat(first) &&
    first.kind === next.kind &&
    first.opcode === next.opcode &&
    first.lanes === next.lanes &&
    first.ignored === next.ignored &&
    first.doubtful === next.doubtful &&
    sameFindings(first, next) &&
    sameBytes(first.data, next.data)
  );
}

/** In a log, the two differ only in their index and times. */
export const hasSameFields = (last: Decoded, next: Decoded): boolean =>
  last.findings.length === 0 &&
  last.meaning === next.meaning &&
  last.clocks === next.clocks &&
  last.name === next.name &&
  last.address === next.address &&
  last.mode === next.mode &&
  last.continuous === next.continuous &&
  last.direction === next.direction &&
  last.dummyClocks === next.dummyClocks &&
  isRepeatedPoll(last, next);
