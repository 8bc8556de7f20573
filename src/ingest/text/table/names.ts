import { unitExponent } from '../time-units.js';

const TIME_NAME =
  /^(?:(?:start|elapsed|rel(?:ative)?|abs(?:olute)?|sim|sample)[ _]?)?(?:time ?stamps?|times?|zeit|temps|tiempo|tempo|tijd|时间|時間)(?![a-z]{3})(?!r)/i;
const SAMPLE_NAME = /^samples?(?:[ _]?(?:number|num|no\.?|nr|index|#|in buffer))?$|[[(]samples?[\])]$/i;

export const countsSamples = (name: string): boolean => SAMPLE_NAME.test(name);

/** What a name such as `Time [ms]`, `t/µs`, `time_ns` or `nanoseconds` says its unit is; a guess is never made. */
export function unitInName(name: string): number | null {
  const bracketed = /[[(]([^[\]()]{1,16})[\])]$/.exec(name)?.[1].trim().replace(/^in /i, '');
  return unitExponent(
    bracketed ??
      name
        .replace(TIME_NAME, '')
        .split(/[ _/,:]/)
        .at(-1) ??
      '',
  );
}

/** The column that holds times, else sample numbers; -1 if no name says so. */
export function timeColumnOf(names: string[]): number {
  const timed = names.findIndex((name) => TIME_NAME.test(name));
  if (timed >= 0) return timed;
  const first = names.findIndex(Boolean);
  const isShort =
    /^t(?:$|[ _/[(])/i.test(names[first] ?? '') || /seconds$|^[munp]s$|[[(].?s[\])]$/i.test(names[first] ?? '');
  return isShort ? first : names.findIndex(countsSamples);
}
