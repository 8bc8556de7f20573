import { readsBusy, titleOf } from '../sighting.js';
import { type Explanation, type Silence, unanswered } from '../silence.js';

function clue({ proved, before, answer, opening, since, tried }: Silence): string | null {
  const startedLater = (['write', 'reset', 'unknown'] as const).some((step) => since.has(step) || tried.has(step));
  if (answer && readsBusy(answer) && !startedLater) return `the poll at #${answer.decoded.index} then reads BUSY`;
  // From here on it takes an answer that came by itself, to show that the chip had only to finish.
  if (!proved || !answer || since.has('wake') || since.has('ones') || since.has('qpi')) return null;
  const recovery = `it answers again at #${answer.decoded.index}`;
  const write = opening.get('write');
  if (write && !write.ignored)
    return `no poll had shown ${titleOf(write)} at #${write.index} to be over, and ${recovery}`;
  return before && readsBusy(before) ? `the poll at #${before.decoded.index} had read BUSY, and ${recovery}` : null;
}

/** The chip is silent until a program or erase ends. It would answer status polls all the while. */
export const busy: Explanation = (silence) => {
  const evidence = silence.kinds.has('poll') ? null : clue(silence);
  if (evidence === null) return null;
  const old = silence.before || silence.opening.has('write') ? '' : ' with a write from before the capture';
  const message = `The chip left ${unanswered(silence)} unanswered; ${evidence}, so it was still busy${old}. Poll BUSY with 05h until it reads 0, also after a restart of the host.`;
  return { rule: 'protocol/busy', message };
};
