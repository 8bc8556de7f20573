import { sameBytes } from '../../bytes.js';
import type { Decoded } from '../../transaction.js';

/** Whether two frames are equal status polls without findings, which people read as one row. */
export function isRepeatedPoll(first: Decoded, next: Decoded): boolean {
  return (
    first.kind === 'poll' &&
    next.kind === 'poll' &&
    first.findings.length === 0 &&
    next.findings.length === 0 &&
    first.opcode === next.opcode &&
    first.lanes === next.lanes &&
    first.ignored === next.ignored &&
    first.doubtful === next.doubtful &&
    sameBytes(first.data, next.data)
  );
}
