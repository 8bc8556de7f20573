import type { Line } from '../analog/line.js';
import { type Finding, finding } from '../findings.js';
import { mapOption } from '../shell.js';
import { formatVolts, listed } from '../units.js';
import type { Bench } from './bench.js';

const note = (message: string): Finding => finding('capture/assumed', 'info', null, message);
const namesOf = (lines: readonly { name: string }[]): string => listed(lines.map(({ name }) => name));

/** What a line at the logic's high level does, if only a supply would: come up without an edge, or dip part way. */
function asSupply({ swing, first: { least, most }, factor, pace }: Line): 'rises' | 'sags' | null {
  if (!(most * factor > 0.9 * pace.highVolts && most * factor > 1.5)) return null;
  if (least < 0.2 * most) return swing ? null : 'rises';
  return least > 0.4 * most && least < 0.8 * most ? 'sags' : null;
}

/** What had to be assumed of the instrument, each said once. */
export function instrumentNotices(bench: Bench): Finding[] {
  const { finders, supply, isSimulated } = bench.measured;
  const wired = Object.values(bench.wiring());
  const lines = [...finders].flatMap(([channel, { line }]) => (wired.includes(channel) ? [line] : []));
  const scaled = [
    ...lines.flatMap((line) => (line.swing ? [{ ...line.channel, factor: line.factor }] : [])),
    ...(supply ? [supply] : []),
  ];
  const notices: Finding[] = [];
  for (const factor of [10, 0.1]) {
    const own = scaled.filter((each) => each.factor === factor);
    if (own.length === 0) continue;
    const size = factor > 1 ? 'a tenth of' : 'ten times';
    notices.push(
      note(
        `The levels of ${namesOf(own)} are ${size} any logic's, which was taken for a wrong probe factor and undone. Check the instrument's setting for the probe.`,
      ),
    );
  }
  const offset = lines.filter(({ isOffset }) => isOffset);
  if (offset.length > 0) {
    const low = formatVolts(offset[0].low);
    const message = `The low of ${namesOf(offset.map(({ channel }) => channel))} is at ${low}, as with AC coupling, so only its edges are judged. Use DC coupling.`;
    notices.push(note(message));
  }
  const spare = [...finders].find(([channel, { line }]) => !wired.includes(channel) && asSupply(line));
  if (spare && !supply) {
    const [{ name }, { line }] = spare;
    notices.push(
      note(`${name} ${asSupply(line)} like a supply. Pass ${mapOption(`vcc=${name}`)} to have it judged as one.`),
    );
  }
  if (!isSimulated && lines.length > 0) {
    notices.push(
      note(
        'The skew between the probes is unknown, and is part of every time from one pin to another. Use probes of one kind, and deskew them on one signal.',
      ),
    );
  }
  return notices;
}
