import type { Conclusion } from '../sighting.js';
import { type Explanation, unanswered } from '../silence.js';

const conclude = (evidence: string): Conclusion => ({
  rule: 'protocol/powered-down',
  message: `${evidence}. Send ABh and wait tRES1 before the first command: a restart of the host doesn't wake the chip.`,
});

/** The chip is silent until ABh and answers after it, or is silent from B9h on. */
export const asleep: Explanation = (silence) => {
  const { proved, before, answer, opening, tried, since } = silence;
  if (!proved) return null;
  const silent = `The chip left ${unanswered(silence)} unanswered`;
  const sleep = opening.get('sleep');
  if (before && sleep && sleep.index > (opening.get('wake')?.index ?? -1) && !tried.has('wake'))
    return conclude(`${silent}, after Power-down (B9h) at #${sleep.index}`);
  const wake = since.get('wake');
  // A chip that has answered sleeps only when it is told to.
  if (!answer || !wake || (before && !sleep && !opening.has('unknown'))) return null;
  const otherwise = since.has('ones') || since.has('qpi') ? ', unless it was in QPI or continuous read' : '';
  return conclude(`${silent}, but answers after ABh at #${wake.index}, so it had been in power-down${otherwise}`);
};
