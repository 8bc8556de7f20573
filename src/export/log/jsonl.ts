import { type Decoded, toLogged } from '../../transaction.js';
import { tidy } from '../../units.js';
import { digits, type Log } from './log.js';
import { hasSameFields } from './repeated-polls.js';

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
          text += `{"index":${digits(t.index)},"start_ns":${digits(tidy(t.startNs))},"end_ns":${digits(tidy(t.endNs))}${tail}`;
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
