import { IO3, RESET } from '../../demux/bus.js';
import { type Explanation, lowPinsOf, type Silence, unanswered } from '../silence.js';

/** With QE set, IO3 is a data lane, and the chip answers whatever its level (W25Q128FV 4.4). */
function ignoresIo3({ before, answer, opening, since }: Silence): boolean {
  const changes = (steps: Silence['opening']) => steps.has('write') || steps.has('reset');
  const answeredBefore = before !== null && (lowPinsOf(before) & IO3) !== 0 && !changes(opening);
  return answeredBefore || (answer !== null && (lowPinsOf(answer) & IO3) !== 0 && !since.has('write'));
}

/** The chip is silent while /HOLD or /RESET is low. */
export const holdLow: Explanation = (silence, _board, captureEnded) => {
  const { lowPins, proved, answer, kinds } = silence;
  // Without proof, it takes a whole capture in which no read gave data.
  if (!proved && !(captureEnded && !answer && (kinds.has('read') || silence.missedWriteEnable))) return null;
  const stillLow = answer ? lowPinsOf(answer) : 0;
  const reads = `${unanswered(silence)}, which went unanswered`;
  const recovery = (pin: number) =>
    answer && !(stillLow & pin) ? ` It answers at #${answer.decoded.index}, with the pin high.` : '';
  if (lowPins & RESET & ~stillLow) {
    const message = `/RESET is low in ${reads}: a chip in reset takes no command.${recovery(RESET)} Pull /RESET up, or release it before the first command.`;
    return { rule: 'bus/hold-low', message };
  }
  if ((lowPins & IO3) === 0 || ignoresIo3(silence)) return null;
  const message = `/HOLD (IO3) is low in ${reads}: until QE is set, that makes the chip ignore the clock.${recovery(IO3)} Pull IO3 up, or drive it high until QE is set.`;
  return { rule: 'bus/hold-low', message };
};
