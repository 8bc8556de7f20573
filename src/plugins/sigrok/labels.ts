// The texts of annotations, each from the longest to the shortest. PulseView shows the longest that fits.
import { splitAdvice } from '../../diagnose/advice.js';
import type { Finding } from '../../findings.js';
import type { Decoded, Phase } from '../../transaction.js';
import { formatCount, hex, hexAddress, hexBytes, printable } from '../../units.js';

const join = (...words: (string | false)[]): string => words.filter(Boolean).join(' ');
const distinct = (labels: string[]): string[] =>
  [...new Set(labels)].filter(Boolean).sort((a, b) => b.length - a.length);

function preview(data: Uint8Array, mostBytes: number): string {
  const bytes = hexBytes(data.subarray(0, mostBytes)).replace(/..(?!$)/g, '$& ');
  return data.length > mostBytes ? `${bytes} ...` : bytes;
}

/** Messages name the command line's flags, which are the decoder's options and channels here. */
export const inOwnTerms = (message: string): string =>
  printable(message.replace(/\s*\n\s*/g, ' '))
    .replace(/(?:Try without|[Pp]ass) --map[^.]*\./g, "Check the decoder's channels.")
    .replace(/--map (?=["']?\w+=)/g, 'the channels ')
    .replace(/ or --decoder\b/, ', or the flashtrace command with --decoder')
    .replace(/(?<![\w-])--(chip|vcc|start|dummy) (?=[A-Z\d]|spi|qpi|continuous|generic|[a-f][\da-f]=)/g, '$1=')
    .replace(/(?<![\w-])--(chip|vcc|start|dummy)\b/g, 'the option $1');

/** The longest begins with the number by which findings cite the transaction. */
export function transactionLabels(t: Decoded): string[] {
  const address = t.address !== null && hexAddress(t.address);
  const opcode = t.opcode !== null && hex(t.opcode);
  const summary = t.meaning.summary && printable(t.meaning.summary);
  const size = !summary && t.data.length > 0 && `(${formatCount(t.data.length, 'byte')})`;
  const marks = join(t.ignored && '[ignored]', t.doubtful && '[doubtful]');
  const content = summary || (size && `${size}: ${preview(t.data, 16)}`);
  return distinct([
    join(`#${t.index}`, t.name, t.continuous && '(continuous)', address, content, marks),
    join(t.name, address, summary || size, marks),
    join(t.name, address, marks),
    join(opcode, address, summary, marks),
    join(opcode, address),
    join(opcode || '?'),
  ]);
}

export function fieldLabels(t: Decoded, { name, clocks }: Phase): string[] {
  if (name === 'opcode' && t.opcode !== null) return [`Opcode ${hex(t.opcode)}`, hex(t.opcode)];
  if (name === 'address' && t.address !== null) return [`Address ${hexAddress(t.address)}`, hexAddress(t.address), 'A'];
  if (name === 'mode' && t.mode !== null) return [`Mode ${hex(t.mode)}`, hex(t.mode), 'M'];
  if (name === 'data' && t.data.length > 0)
    return distinct([...[64, 16, 4].map((bytes) => preview(t.data, bytes)), 'D']);
  const title = name[0].toUpperCase() + name.slice(1);
  return [`${title}, ${formatCount(clocks, 'clock')}`, title, title[0]];
}

export function findingLabels({ severity, rule, parameter, message }: Finding): string[] {
  const title = `${severity} ${rule}`;
  return distinct([
    `${title}: ${inOwnTerms(message)}`,
    `${title}: ${inOwnTerms(splitAdvice(message).evidence)}`,
    title,
    parameter ?? rule.slice(rule.indexOf('/') + 1),
    severity === 'info' ? 'i' : '!',
  ]);
}

export const withdrawalLabels = ({ rule }: Finding, index: number): string[] => [
  `withdrawn ${rule}: later frames show that it doesn't hold for #${index}`,
  `withdrawn ${rule}`,
  'withdrawn',
  '-',
];
