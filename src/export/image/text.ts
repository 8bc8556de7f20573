import type { KnownRange, When } from '../../model/memory/image.js';
import { formatCount, hexAddress } from '../../units.js';
import { namedTable, type Paint, previewBytes } from '../text/layout.js';
import type { Comparison } from './compare.js';
import type { AddressRange } from './files.js';

const MOST_RANGES = 50;

export const formatSpan = ({ start, end }: AddressRange): string => `${hexAddress(start)}-${hexAddress(end - 1)}`;

export function rangesText(ranges: readonly KnownRange[], when: When, paint: Paint): string[] {
  if (ranges.length === 0) return [`The capture shows none of the chip's content as it was ${when} the capture.`];
  const known = ranges.reduce((sum, { start, end }) => sum + end - start, 0);
  const rows = ranges
    .slice(0, MOST_RANGES)
    .map((range) => [formatSpan(range), formatCount(range.end - range.start), range.how]);
  const more = ranges.length - rows.length;
  return [
    paint('bold', `Known ${when} the capture: ${formatCount(known, 'byte')} in ${formatCount(ranges.length, 'range')}`),
    ...namedTable('lrl', ['Addresses', 'Bytes', 'How'], rows, paint),
    ...(more > 0 ? [`  and ${formatCount(more)} more; --ranges FILE saves them all`] : []),
  ];
}

export function comparisonText(
  { comparedBytes, differentBytes, runCount, runs }: Comparison,
  name: string,
  fileBytes: number,
  paint: Paint,
): string[] {
  const unseen = fileBytes - comparedBytes;
  const rest = unseen > 0 ? [`The capture doesn't show the other ${formatCount(unseen, 'byte')} of the file.`] : [];
  const compared = `${formatCount(comparedBytes, 'byte')} compared`;
  if (differentBytes === 0) return [paint('good', `No difference from ${name} in the ${compared}`), ...rest];
  const rows = runs.map((run) => [
    formatSpan(run),
    formatCount(run.end - run.start),
    previewBytes(run.chip),
    previewBytes(run.file),
  ]);
  return [
    paint('error', `Different from ${name} in ${formatCount(differentBytes)} of the ${compared}`),
    ...namedTable('lrll', ['Addresses', 'Bytes', 'Chip', 'File'], rows, paint),
    ...(runCount > runs.length ? [`  and ${formatCount(runCount - runs.length, 'more range')}`] : []),
    ...rest,
  ];
}
