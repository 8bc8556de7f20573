export type IniSection = ReadonlyMap<string, string>;

const ESCAPES: Record<string, string> = { s: ' ', t: '\t', n: '\n', r: '\r', '\\': '\\' };

/** Reads a GLib key file, which sigrok and DSView describe a session in. A `#` inside a value is no comment. */
export function parseIni(text: string): ReadonlyMap<string, IniSection> {
  const sections = new Map<string, Map<string, string>>();
  let section = new Map<string, string>();
  for (const [untrimmed] of text.matchAll(/[^\n]+/g)) {
    const line = untrimmed.trim();
    const equals = line.indexOf('=');
    if (line.startsWith('[') && line.endsWith(']')) {
      section = sections.get(line.slice(1, -1)) ?? new Map();
      sections.set(line.slice(1, -1), section);
    } else if (equals > 0 && !line.startsWith('#')) {
      const value = line.slice(equals + 1).trim();
      section.set(
        line.slice(0, equals).trim(),
        value.replace(/\\([stnr\\])/g, (_, letter: string) => ESCAPES[letter]),
      );
    }
  }
  return sections;
}

/** The `probeN` or `analogN` keys of a section, in order. */
export function namedProbes(
  section: IniSection,
  kind: 'probe' | 'analog' = 'probe',
): { number: number; name: string }[] {
  return [...section]
    .filter(([key]) => key.startsWith(kind) && /^(0|[1-9]\d{0,5})$/.test(key.slice(kind.length)))
    .map(([key, name]) => ({ number: Number(key.slice(kind.length)), name }))
    .sort((a, b) => a.number - b.number);
}
