/** Words that also open a command's name, such as Write Enable, are advice only before a word in lower case. */
const VERBS =
  `Add Align Assert Capture Change Check Choose Clear Clock Configure Connect Cross Damp Decouple Delay Disable
  Don't Drive Find Fit Fix Give Hold Invert Keep Launch Leave Lift Look Lower Make Measure Move Name Pass Poll Probe
  Pull Put Raise Reduce Release Remove Resume Run Sample Select Send Set Shift Shorten Sign Slow Split Start Swap Switch Tie
  Trigger Try Turn Unlock Use Wait Wake`.split(/\s+/);
const NAME_OPENERS = ['Enable', 'Enter', 'Erase', 'Power', 'Program', 'Read', 'Reset', 'Write'];

const PLAIN = `(?:${VERBS.join('|')}) |(?:${NAME_OPENERS.join('|')}) (?![A-Z][a-z])`;
const ANY_VERB = [...VERBS, ...NAME_OPENERS].join('|').toLowerCase();
/** `After a restart, send …`. */
const CONDITIONAL = `(?:After|Before|If|To) [^.]*?[,:] (?:${ANY_VERB}) `;
const ADVICE_START = new RegExp(`(?<=\\.) (?=${PLAIN}|${CONDITIONAL})`);

/** A message gives its evidence first. Its advice runs from the first later sentence that is an imperative. */
export function splitAdvice(message: string): { evidence: string; advice: string } {
  const at = message.search(ADVICE_START);
  return at < 0 ? { evidence: message, advice: '' } : { evidence: message.slice(0, at), advice: message.slice(at + 1) };
}
