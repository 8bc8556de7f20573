import { splitRange } from '../channels.js';
import { unitExponent } from '../time-units.js';

const TIME_WORD =
  /^(?:(?:start|elapsed|rel(?:ative)?|abs(?:olute)?|sim|sample)[ _]?)?(?:time[ _]?stamps?|times?|zeit|temps|tiempo|tempo|tijd|时间|時間)/i;
/** Names that mean time only in the first column. */
const SHORT_NAME = /^t(?:$|[ /[(])|seconds$|^(?:t_)?[munp]s$|^t_s$|[[(].?s[\])]$/i;
const SAMPLE_NAME = /^samples?(?:[ _]?(?:number|num|no\.?|nr|index|#|in buffer))?$|[[(]samples?[\])]$/i;

/** What sigrok writes in place of a digital channel's name. */
export const isLogicLabel = (name: string): boolean => /^logic$/i.test(name);
export const countsSamples = (name: string): boolean => SAMPLE_NAME.test(name);

/** What stands in brackets at the end of a name. */
export const bracketedIn = (name: string): string | undefined =>
  /[[(（［]([^[\]()]{1,32})[\])）］]$/.exec(name)?.[1].trim();

/** The unit in a name such as `Time [ms]`, `t/µs`, `time_ns` or `nanoseconds`, as a power of ten. */
export function unitInName(name: string): number | null {
  const unit = bracketedIn(name) ?? name.replace(TIME_WORD, '');
  return unitExponent(unit.split(/[ _/,:]/).at(-1) ?? '');
}

/** `timeout` and `time_count[7:0]` are signals. */
function namesTime(name: string): boolean {
  if (!TIME_WORD.test(name) || splitRange(name)) return false;
  return /^(?:$|[ [(（［])/.test(name.replace(TIME_WORD, '')) || unitInName(name) !== null;
}

/** The column that holds times, else sample numbers; -1 if no name says so. */
export function timeColumnOf(names: string[]): number {
  const timed = names.findIndex(namesTime);
  if (timed >= 0) return timed;
  const first = names.findIndex(Boolean);
  return SHORT_NAME.test(names[first] ?? '') ? first : names.findIndex(countsSamples);
}
