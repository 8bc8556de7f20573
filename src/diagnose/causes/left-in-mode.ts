import { hex } from '../../units.js';
import { type Conclusion, titleOf } from '../sighting.js';
import { type Explanation, type Silence, unanswered } from '../silence.js';

const RESTART = 'a restart of the host leaves the mode as it is';

const inQpi = (evidence: string): Conclusion => ({
  rule: 'protocol/stuck-in-qpi',
  message: `${evidence}, so it had been left in QPI. Send Exit QPI, or 66h and 99h, on four lanes before the first command: ${RESTART}.`,
});

const inContinuousRead = (evidence: string, orQpi: boolean): Conclusion => ({
  rule: 'protocol/stuck-in-continuous',
  message: `${evidence}, so it had been left in continuous read${orQpi ? ', or in QPI' : ''}. Send 16 clocks of ones before the first command: ${RESTART}.`,
});

/** M5-4 = 10b on most parts, and Macronix's nibbles that are each other's inverse. */
const asksToContinue = (mode: number): boolean => (mode & 0x30) === 0x20 || ((mode >> 4) ^ (mode & 0xf)) === 0xf;

const triedToLeave = ({ opening, tried }: Silence): boolean =>
  (['qpi', 'ones', 'reset'] as const).some((step) => opening.has(step) || tried.has(step));

/** The chip is silent until the host sends what ends QPI or continuous read, or since it sent what begins one. */
export const leftInMode: Explanation = (silence, board) => {
  const { proved, before, answer, opening, since } = silence;
  if (!proved) return null;
  const silent = `The chip left ${unanswered(silence)} unanswered`;
  const quad = answer && board.mayHave('qpi') && since.get('qpi');
  if (quad) return inQpi(`${silent}, but answers after the four-lane command at #${quad.index}`);
  const ones = answer && since.get('ones');
  const entry = opening.get('enter-qpi');
  if (ones && entry) return inQpi(`${silent}, between ${titleOf(entry)} and the run of ones at #${ones.index}`);
  if (ones && board.mayHave('continuous read'))
    return inContinuousRead(`${silent}, but answers after the run of ones at #${ones.index}`, board.mayHave('qpi'));
  if (triedToLeave(silence)) return null;
  if (entry && !entry.ignored && !answer) return inQpi(`${silent}, after ${titleOf(entry)} at #${entry.index}`);
  const mode = before?.command?.continuous && !board.isKnownPart() ? before.decoded.mode : null;
  if (!before || mode === null || !asksToContinue(mode) || opening.has('unknown')) return null;
  return inContinuousRead(`${silent}, after the mode bits ${hex(mode)} at #${before.decoded.index}`, false);
};
