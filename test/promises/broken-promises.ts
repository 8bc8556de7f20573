/** Text for people, which may be reworded. It must stay text. */
const PROSE = new Set(['message', 'description', 'note', 'summary', 'evidence']);
/** Lists that may gain entries anywhere. Every other list keeps its length and order. */
const GROWING = new Set(['findings', 'notices', 'timing', 'candidates', 'traceEvents']);

const typeOf = (value) => (value === null ? 'null' : Array.isArray(value) ? 'list' : typeof value);

/** Where today's JSON no longer says what the released JSON said. New fields are no break. */
export function brokenPromises(today, released, path = '', key = ''): string[] {
  const changed = [`${path}: was ${JSON.stringify(released)}, is ${JSON.stringify(today)}`];
  // A row may gain a note, or lose it.
  if (key === 'note') return today === null || typeof today === 'string' ? [] : changed;
  if (typeOf(today) !== typeOf(released)) return changed;
  if (PROSE.has(key)) return Array.isArray(today) && today.some((each) => typeof each !== 'string') ? changed : [];
  if (typeOf(released) === 'object') {
    return Object.keys(released).flatMap((name) =>
      brokenPromises(today[name], released[name], `${path}.${name}`, name),
    );
  }
  if (typeOf(released) !== 'list') return today === released ? [] : changed;
  if (!GROWING.has(key)) {
    if (today.length !== released.length) return [`${path}: had ${released.length} entries, has ${today.length}`];
    return released.flatMap((entry, i) => brokenPromises(today[i], entry, `${path}[${i}]`));
  }
  return released.flatMap((entry, i) => {
    const misses = today.map((each) => brokenPromises(each, entry, `${path}[${i}]`));
    return misses.sort((a, b) => a.length - b.length)[0] ?? [`${path}[${i}]: is gone`];
  });
}
