import { CaptureError } from '../../../../errors.js';
import type { Finding } from '../../../../findings.js';
import { checkAnalogCount, numberAnalog, peekSamples } from '../../../analog/record.js';
import type { AnalogCapture, SampleBlock } from '../../../analog-capture.js';
import { checkChannelCount } from '../../../analyzer.js';
import type { ReadOptions } from '../../../capture.js';
import { SPICE_ADVICE } from '../../../signature.js';
import { faultAt } from '../../faults.js';
import type { TextInput } from '../../text-input.js';
import { isMeasurement } from '../cells.js';
import { channelsOf } from '../columns.js';
import type { TableHead } from '../head.js';
import { isLogicLabel } from '../names.js';
import { isSigrok, sigrokLabels, sigrokLayout } from '../sigrok.js';
import { findTimeColumn, sampleAxisOf, statedRate } from './axis.js';
import { SampleColumns } from './columns.js';
import { SampleGrid } from './grid.js';
import { labelsOf, Settings } from './labels.js';
import { SampleBuffer } from './sample-buffer.js';
import { SampleRows } from './sample-rows.js';
import { isNodeVoltage } from './units.js';

/** Each of these starts its times again for each part. */
function refuseSeveralRuns(head: TableHead, settings: Settings): void {
  const segments = Number(settings.value(/^segments$/i));
  if (segments > 1) throw new CaptureError(`the record has ${segments} segments. Save one, with sequence mode off`);
  if (!/^Step Information:.*\/(?!1\))\d+\)/m.test(head.preamble)) return;
  throw new CaptureError('the file holds several steps of a simulation. Select one step, and export again');
}

/** ngspice's `wrdata` writes no names unless asked, but nothing else sets such long numbers apart by blanks alone. */
const isSpice = (head: TableHead, names: string[]): boolean =>
  names.some(isNodeVoltage) ||
  (head.dialect.delimiter === ' ' &&
    head.above.length <= 1 &&
    /^(?:time)?$/.test(names[0] ?? '') &&
    head.firstRow.every((cell) => /^-?\d\.\d{6,}e[-+]\d+$/.test(cell)) &&
    Number(head.firstRow[0]) >= 0);

async function* blocksOf(input: TextInput, rows: SampleRows, buffer: SampleBuffer): AsyncGenerator<SampleBlock> {
  try {
    do {
      for (rows.scan(); buffer.isFull; rows.scan()) yield buffer.take();
    } while (await input.more());
    rows.finish();
    if (buffer.count > 0) yield buffer.take();
  } finally {
    await input.close();
  }
}

/** Null if the table holds no volts. `format` is its name as a table of levels. */
export async function openVoltsTable(
  input: TextInput,
  head: TableHead,
  format: string,
  options: ReadOptions,
): Promise<AnalogCapture | null> {
  if (/^Plotname:/m.test(head.preamble))
    throw new CaptureError(`this is a circuit simulator's raw file. ${SPICE_ADVICE}`);
  // Beside logic channels, sigrok 0.5 writes analog values out of step, and some that it never read.
  if (isSigrok(head) && head.names?.some(isLogicLabel)) return null;
  const rows = await head.sampleOf(
    (cells) => cells.some((cell) => isMeasurement(cell.replace('−', '-'))) && !/^[#;%]/.test(cells[0]),
  );
  if (rows.length === 0) return null;
  const notices: Finding[] = [];
  const settings = new Settings(head, rows);
  const sigrok = isSigrok(head) ? await sigrokLayout(head, options, notices) : null;
  const labels = sigrok ? sigrokLabels(head, sigrok.axis.column) : labelsOf(head, settings);
  const column = sigrok?.axis.column ?? findTimeColumn(labels, rows, options);
  const finder = new SampleColumns(head, labels, settings, rows, column);
  if (!finder.holdsVolts) return null;
  refuseSeveralRuns(head, settings);
  const columns = finder.find(notices);
  const names = columns.filter(({ bits }) => bits.length === 0).map(({ name }) => name);
  checkAnalogCount(names.length);
  const logicChannels = channelsOf(columns);
  checkChannelCount(logicChannels.length);
  if (logicChannels.length > 0 && /libsigrok 0\.5/.test(head.preamble)) {
    throw new CaptureError('sigrok 0.5 writes analog channels wrongly in a CSV with logic ones. Save a session (.sr)');
  }

  const isSimulator = isSpice(head, labels.names);
  const statedHz = statedRate(head, labels, settings);
  const impliesSeconds = isSimulator || /^ *(?:LECROY|Horizontal Units\W+s\b|XUnits|X\W)/im.test(head.preamble);
  const axis = sigrok
    ? { ...sigrok.axis, startNs: 0 }
    : await sampleAxisOf(head, { labels, column, rows, statedHz, impliesSeconds }, options, notices);
  const grid = new SampleGrid(notices, !isSimulator, statedHz && 1e9 / statedHz);
  const buffer = new SampleBuffer(axis, columns, grid);
  const reader = new SampleRows(input, head, notices, { axis, columns, rows }, buffer);
  const { first, samples } = await peekSamples(blocksOf(input, reader, buffer));
  if (!first) throw faultAt(head.line, 'the record holds no whole row of a time and volts. Export it again');
  const periodNs = grid.periodNs ?? (axis.samples && 1e9 / axis.samples.rateHz);
  const ownFormat = isSimulator ? 'spice-text' : 'oscilloscope-csv';
  return {
    format: format === 'csv' ? ownFormat : format,
    origin: isSimulator ? 'simulator' : 'instrument',
    analogChannels: numberAnalog(names, logicChannels),
    logicChannels,
    periodNs,
    logicPeriodNs: logicChannels.length > 0 ? periodNs : null,
    get tickNs() {
      return grid.tickNs;
    },
    samples,
    notices,
  };
}
