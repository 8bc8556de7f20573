import { IO3 } from '../../demux/bus.js';
import { formatDuration, listed } from '../../units.js';
import type { Board } from '../sighting.js';
import { type Explanation, type Silence, unanswered } from '../silence.js';

/** What is left to try on a chip that has never answered, less what the capture shows to be right or to be in vain. */
function whereToLook({ tried, opening, lowPins, level }: Silence, board: Board): string {
  const sent = (step: 'wake' | 'ones' | 'qpi') => tried.has(step) || opening.has(step);
  const checks = [
    ...(board.simulated ? ['that the model is past its power-up time'] : board.showsSupply() ? [] : ['its supply']),
    level === 0x00 ? 'that IO1 is not shorted to ground' : '',
    board.showsSelect ? '' : 'that /CS falls before each command and rises after it',
    'that every bus line reaches its own pins',
    ...((board.lanes() & IO3) === 0 || lowPins & IO3 ? ['that /HOLD is high'] : []),
  ];
  const rescues = [
    ...(board.mayHave('qpi') && !sent('qpi') && !sent('ones') ? ['FFh on four lanes to end QPI'] : []),
    ...(sent('wake') ? [] : ['ABh to wake it']),
  ];
  const rescue = rescues.length === 0 || board.simulated ? '' : ` If they are right, first send ${listed(rescues)}.`;
  return `Check ${listed(checks.filter(Boolean))}.${rescue}`;
}

/** The rest of the message for a silence that has no explanation: what surrounds it, and what that leaves to check. */
export function adviseOnSilence(silence: Silence, board: Board, captureEnded: boolean): string {
  const { before, answer, first, since, opening } = silence;
  if (!before && !answer) {
    const extent = captureEnded ? 'in the whole capture' : `up to #${silence.last.index}`;
    return `It answers nothing ${extent}. ${whereToLook(silence, board)}`;
  }
  const supply = board.simulated || board.showsSupply() ? [] : ['whether its supply holds'];
  const reset = since.get('reset');
  if (answer && reset) {
    return `It answers after the reset at #${reset.index}, so it had been left busy or in another mode. Send that reset before the first command.`;
  }
  if (answer && !before && answer.command?.effect !== 'release-power-down') {
    const later = formatDuration(answer.decoded.startNs - first.startNs);
    return `It first answers at #${answer.decoded.index}, ${later} after the first try, so the wiring is right. Wait longer after power-up or a reset, and poll BUSY first.`;
  }
  const odd = opening.get('unknown');
  const checks = [
    ...(odd ? [`what #${odd.index} does on this part`] : []),
    ...(answer ? ['that this part has the command'] : []),
    ...supply,
    ...((board.lanes() & IO3) === 0 ? ['that /HOLD is pulled up'] : []),
    ...(answer ? [] : ['that nothing else drives or resets it']),
  ];
  const answers = [before, answer].flatMap((each) => (each ? [`#${each.decoded.index}`] : []));
  return `It ${answer ? 'answers at' : 'last answered at'} ${listed(answers)}. Check ${listed(checks)}.`;
}

/** A line that rests low reads as an idle chip, until Write Enable or a write fails to show in it. */
export const stuckLow: Explanation = (silence, board, captureEnded) => {
  const { proved, answer, missedWriteEnable, missedWrite, level, kinds } = silence;
  if (!captureEnded || proved || answer) return null;
  if (!missedWriteEnable && !(missedWrite && level === 0x00 && kinds.has('poll'))) return null;
  const missed = missedWriteEnable ? 'WEL after Write Enable' : 'BUSY and the data of a write';
  const message = `IO1 stays low in ${unanswered(silence)}, even for ${missed}, so the chip is not answering. ${whereToLook(silence, board)}`;
  return { rule: 'protocol/no-response', message };
};
