import { type Decoded, toLogged } from '../../transaction.js';
import { tidy } from '../../units.js';
import type { Log } from './log.js';
import { isRepeatedPoll } from './repeated-polls.js';

const hasSameFields = (last: Decoded, next: Decoded): boolean =>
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

/** Most frames of a long capture repeat the poll before them, so all of its line after the times is reused. */
export function jsonlLog(): Log {
  let last: Decoded | null = null;
  let lastLine = '';
  let tail = '';
  return {
    write(batch) {
      let text = '';
      for (const t of batch) {
        if (last && hasSameFields(last, t)) {
          tail ||= lastLine.slice(lastLine.indexOf(',"clocks":'));
          text += `{"index":${t.index},"start_ns":${tidy(t.startNs)},"end_ns":${tidy(t.endNs)}${tail}`;
        } else {
          last = t;
          lastLine = `${JSON.stringify(toLogged(t))}\n`;
          tail = '';
          text += lastLine;
        }
      }
      return text;
    },
    end: () => '',
  };
}
