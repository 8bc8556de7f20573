import { listed } from '../units.js';
import { suggestion } from './suggestion.js';

const MOST_OFFERED = 6;
const SHORTEST_STEM = 3;
/** Winbond marks its double-rate parts at the end of the ordering code, after the package. */
const DOUBLE_RATE = { code: /[ij]m(-?tr)?$/, suffix: '-dtr' };

/** The chip that an ordering code, such as `W25Q128JVSIQ`, is of. */
export function partOf(orderingCode: string, names: readonly string[]): string | undefined {
  const code = orderingCode.toLowerCase();
  const stemOf = (name: string) => {
    const stem = name.toLowerCase();
    const marked = stem.endsWith(DOUBLE_RATE.suffix) && DOUBLE_RATE.code.test(code);
    return marked ? stem.slice(0, -DOUBLE_RATE.suffix.length) : stem;
  };
  // More digits after a name's digits make another part's number.
  const begins = (stem: string) =>
    /\d/.test(stem) && code.startsWith(stem) && !/^\d\d/.test(code.slice(stem.length - 1));
  return names
    .filter((name) => begins(stemOf(name)))
    .sort((a, b) => stemOf(b).length - stemOf(a).length || b.length - a.length)
    .at(0);
}

/** The known parts whose names begin as this one does, as far as any do. */
function familyOf(name: string, names: readonly string[]): string {
  for (let length = name.length; length >= SHORTEST_STEM; length--) {
    const stem = name.slice(0, length).toUpperCase();
    const family = names.filter((each) => each.toUpperCase().startsWith(stem));
    if (family.length > 0) return ` Known ${stem} parts: ${family.join(', ')}.`;
  }
  return '';
}

export function noChipNamed(name: string, names: readonly string[]): string {
  const alike =
    name.length < SHORTEST_STEM ? [] : names.filter((each) => each.toLowerCase().includes(name.toLowerCase()));
  const offered = alike.length > 0 && alike.length <= MOST_OFFERED;
  const hint = offered
    ? `. Did you mean ${listed(alike, 'or')}?`
    : suggestion(name, names) || `.${familyOf(name, names)}`;
  return `no chip is named "${name}"${hint} "flashtrace chips" lists them`;
}
