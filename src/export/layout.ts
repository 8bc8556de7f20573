import type { Finding } from '../findings.js';
import { printable } from '../units.js';

/** Reports are laid out for this many columns. */
export const PAGE_WIDTH = 100;

const CODES = {
  bold: [1, 22],
  dim: [2, 22],
  error: [31, 39],
  good: [32, 39],
  warning: [33, 39],
  info: [36, 39],
  write: [35, 39],
} as const;

export type Style = keyof typeof CODES;
export type Paint = (style: Style | null, text: string) => string;

export const painter = (colour: boolean): Paint =>
  colour
    ? (style, text) => (style && text ? `\x1b[${CODES[style][0]}m${text}\x1b[${CODES[style][1]}m` : text)
    : (_, text) => text;

/** Breaks text at spaces into printable lines. `lead` opens the first, and the others hang under its end. */
export function wrap(text: string, lead = ''): string[] {
  const lines: string[] = [];
  let line = '';
  // A number stays with its unit.
  for (const word of printable(text).split(/ (?!(?:[nµm]?s|[kMG]?Hz|[kMG]S\/s|[KMG]iB|V)\b)/)) {
    if (line !== '' && lead.length + line.length + 1 + word.length > PAGE_WIDTH) {
      lines.push(line);
      line = word;
    } else line = line === '' ? word : `${line} ${word}`;
  }
  return [...lines, line].map((each, i) => (i === 0 ? lead : ' '.repeat(lead.length)) + each);
}

/** A finding on one line, so that grep shows all of it. */
export const findingLine = ({ severity, rule, message }: Finding, paint: Paint): string =>
  `${paint(severity, `${severity} ${rule}:`)} ${printable(message)}`;
