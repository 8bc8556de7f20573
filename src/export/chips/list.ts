import type { Chip } from '../../chip/chip.js';
import { makerOf } from '../../model/identity/manufacturers.js';
import { bareHex, formatSize, hex } from '../../units.js';
import { type Paint, table } from '../text/layout.js';

const NO_MAKER = 'Others';

/** Without the maker and the size, which the heading and another column give. */
const about = ({ description }: Chip): string => description.replace(/^(\w+, )?\d+ [MG]bit[:,] /, '');

/** The chips under their makers, each maker's from the smallest up. */
export function chipList(chips: readonly Chip[], paint: Paint): string[] {
  const heading = (chip: Chip) => makerOf(chip) ?? NO_MAKER;
  const makers = [...new Set(chips.map(heading))].sort(
    (a, b) => Number(a === NO_MAKER) - Number(b === NO_MAKER) || a.localeCompare(b),
  );
  const sorted = makers.flatMap((maker) =>
    chips
      .filter((chip) => heading(chip) === maker)
      .sort((a, b) => (a.sizeBytes ?? 0) - (b.sizeBytes ?? 0) || a.name.localeCompare(b.name)),
  );
  const rows = sorted.map((chip) => [
    chip.name,
    chip.sizeBytes === null ? '' : formatSize(chip.sizeBytes),
    chip.jedecIds.length > 0 ? hex(chip.jedecIds[0], 6) : '',
    about(chip),
  ]);
  const [names, ...lines] = table('lrll', [['Name', 'Size', 'JEDEC ID', 'Description'], ...rows]);
  const grouped = lines.flatMap((line, at) => {
    const maker = heading(sorted[at]);
    return at > 0 && heading(sorted[at - 1]) === maker ? [line] : [paint('bold', maker), line];
  });
  return [paint('dim', names), ...grouped];
}

/** The chips whose name or maker has this text in it, or whose ID begins with it. */
export function searchChips(chips: readonly Chip[], text: string): Chip[] {
  const wanted = text.trim().toLowerCase();
  const digits = wanted.replace(/0x|h\b|[\s:,]/g, '');
  const hasId = ({ jedecIds }: Chip) => digits.length >= 2 && jedecIds.some((id) => bareHex(id, 6).startsWith(digits));
  return chips.filter((chip) => hasId(chip) || `${chip.name} ${makerOf(chip) ?? ''}`.toLowerCase().includes(wanted));
}
