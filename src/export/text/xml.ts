import { printable } from '../../units.js';

const ENTITIES: Record<string, string> = { '&': '&amp;', '<': '&lt;', '>': '&gt;', '"': '&quot;' };

/** XML 1.0 can't hold control characters, lone surrogates, U+FFFE or U+FFFF, even as references. */
export const xml = (text: string): string =>
  printable(text).replace(/[&<>"\p{Cs}\ufffe\uffff]/gu, (found) => ENTITIES[found] ?? '\ufffd');
