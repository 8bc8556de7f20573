import { parseRate } from '../../../units.js';

/** The lines above a table's rows, without the quotes, padding and no-break spaces that editors add. */
export const preambleOf = (lines: string[]): string => lines.map(unpadded).join('\n').normalize('NFKC');

/** The names in sigrok's comment `Channels (2/8): CS#, CLK`. */
export function listedChannels(preamble: string): string[] | null {
  const list = /Channels \(\d+\/\d+\): (.+)$/im.exec(preamble)?.[1];
  return list?.split(/[,;\t]/).map((name) => name.trim()) ?? null;
}

/** A number counts only with all that follows it on its line, and not where its comma may group thousands. */
export function rateIn(preamble: string): number | null {
  const text = /sampl(?:e|ing)[ _]?(?:rate|frequency)[ \t:=,;]{1,8}(\d.{0,31})/i.exec(preamble)?.[1] ?? '';
  return /,\d{3}\b/.test(text) ? null : parseRate(text.replace(/(?<=hz|\/s)[,; \t].*/i, ''));
}

function unpadded(text: string): string {
  let end = text.length;
  while (end > 0 && ' \t,;"'.includes(text[end - 1])) end--;
  return text.slice(0, end).replaceAll('"', '');
}
