import { basename } from 'node:path';
import type { Analysis } from '../../pipeline/analysis.js';
import type { CheckReport, InfoReport } from '../../report.js';
import { eyeOf } from '../../store/eye.js';
import { Recording } from '../../store/recording.js';
import { capturedPins } from '../../store/wires.js';
import type { Decoded } from '../../transaction.js';
import { formatCount } from '../../units.js';
import { describeChip, describeContent, describeResolution, describeSupply } from '../text/describe.js';
import { wrap } from '../text/layout.js';
import { formatTime } from '../text/time.js';
import { xml } from '../text/xml.js';
import { type Subject, subjectsOf } from './subjects.js';
import { COLOURS, element, line, MARGIN, PAGE_WIDTH, type Part, stacked, svgFile, text } from './svg.js';
import { TransactionNames } from './transaction-names.js';
import { eyeDiagram, waveform } from './waveform.js';

const LINE_HEIGHT = 18;
const LINE_CHARACTERS = 125;
const TITLE_CHARACTERS = 64;

function paragraphs(sentences: readonly string[], fill: string = COLOURS.ink): Part {
  const lines = sentences.flatMap((sentence) => wrap(sentence, '', LINE_CHARACTERS));
  return {
    height: lines.length * LINE_HEIGHT + 4,
    markup: lines.map((words, at) => text(MARGIN, 14 + at * LINE_HEIGHT, words, { fill })),
  };
}

function header(title: string, { timing, causes }: CheckReport, info: InfoReport): Part[] {
  const name = title.length > TITLE_CHARACTERS ? `${title.slice(0, TITLE_CHARACTERS)}…` : title;
  const counts = ['violated', 'unresolved', 'met'].flatMap((verdict) => {
    const { length } = timing.filter((row) => row.verdict === verdict);
    return length > 0 ? `${length} ${verdict}` : [];
  });
  const supply = describeSupply(info);
  const facts = [
    `Chip: ${describeChip(info.chip)}.${supply ? ` Supply: ${supply}.` : ''}`,
    `Capture: ${describeContent(info)}. Resolution: ${describeResolution(info)}.`,
    ...(counts.length > 0
      ? [`Limits: ${counts.join(', ')}. Drawn are the worst cases of the violated and the closest.`]
      : []),
    ...(causes.length > 0 ? [`Causes: ${causes.map(({ rule }) => rule).join(', ')}.`] : []),
  ];
  return [
    { height: 48, markup: [text(MARGIN, 38, name, { 'font-size': 20, 'font-weight': 'bold' })] },
    paragraphs(facts, COLOURS.quiet),
  ];
}

function heading({ name, description, verdict, colour }: Subject): Part {
  const words = `${element('tspan', { 'font-weight': 'bold' }, xml(name))} ${xml(description)}`;
  const right = PAGE_WIDTH - MARGIN;
  return {
    height: 44,
    markup: [
      line(MARGIN, 12, right, 12, { stroke: COLOURS.rule }),
      element('text', { x: MARGIN, y: 36, 'font-size': 16 }, words),
      text(right, 36, verdict, { 'font-size': 16, 'font-weight': 'bold', fill: colour, 'text-anchor': 'end' }),
    ],
  };
}

/** Records a capture as it is read, and then draws the worst instance of each limit that matters. */
export class Plot extends Recording {
  private readonly names = new TransactionNames();

  override add(transaction: Decoded): void {
    super.add(transaction);
    this.names.add(transaction);
  }

  svg(title: string, analysis: Analysis): string {
    const [report, info, view] = [analysis.check(), analysis.info(), analysis.volts()];
    const hasEdges = capturedPins(info).length > 0;
    const sampleNs = info.resolution_source === 'timescale' || view ? 0 : (info.resolution_ns ?? 0);
    const subjects = subjectsOf(report, sampleNs, view !== null);
    const delay = subjects.find(({ row }) => row?.rule === 'timing/tCLQV');
    const panels = subjects.map((subject) => {
      const { index, startNs, row } = subject;
      const transaction = index === null ? '' : `Transaction #${index}, ${this.names.get(index)}. `;
      const place = `${transaction}Time 0 is at ${formatTime(startNs)} in the capture.`;
      const parts = [heading(subject), paragraphs(subject.sentences), paragraphs([place], COLOURS.quiet)];
      if (hasEdges) parts.push(waveform(subject, this, info, view));
      const eye = subject === delay && view && row && eyeOf(this, view, row);
      if (eye) {
        const words = `Eye diagram: ${formatCount(eye.bits.length, 'bit')} from across the record, each timed from the clock edge that launched it.`;
        parts.push(paragraphs([words], COLOURS.quiet), eyeDiagram(subject, eye, view));
      }
      return stacked(parts, { class: 'panel' });
    });
    if (!hasEdges) panels.push(paragraphs(['This file is a table of bytes, and holds no edges to draw.']));
    else if (panels.length === 0) panels.push(paragraphs(['No limit was measured, so there is nothing to draw.']));
    // A plot is sent to others, who have no use for the sender's folders.
    const name = basename(title);
    return svgFile(name, stacked([...header(name, report, info), ...panels]));
  }
}
