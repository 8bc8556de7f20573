import { logicOnly } from '../ingest/analog/logic-only.js';
import { BLOCK_SAMPLES } from '../ingest/analog/record.js';
import type { AnalogCapture, SampleBlock } from '../ingest/analog-capture.js';
import { BANK_WIDTH, bankCountOf, type Capture, type Channel, type EdgeBlock } from '../ingest/capture.js';
import { EdgeWriter } from '../ingest/edge-writer.js';
import { describeLevels, tooLongQuiet } from './describe.js';
import { EdgeFinder, TICK_NS } from './edge-finder.js';
import { appendRows, FirstStretch } from './first-stretch.js';
import { findLevels, quantile } from './levels.js';
import { Line, Pace } from './line.js';
import { besideLogic, namedSupply } from './roles.js';
import { RowMerger } from './row-merger.js';
import { SupplyTrace } from './supply-trace.js';

export interface DigitizeOptions {
  /** In the file's volts, for every channel. */
  readonly threshold: number | undefined;
  /** Places among the analog channels: the supply's, if it was given, and those that were put on a pin. */
  readonly supply: number | null | undefined;
  readonly mapped: ReadonlySet<number>;
  onSamples?(block: SampleBlock, record: AnalogCapture): void;
}

/** What the volts show beyond the capture's rows. It fills as those are read. */
export interface Measured {
  readonly finders: ReadonlyMap<Channel, EdgeFinder>;
  readonly supply: SupplyTrace | null;
  readonly pace: Pace;
  readonly isSimulated: boolean;
  /** How late an edge of a logic channel may have been stamped. */
  readonly logicSampleNs: number;
}

/** The levels of a line that switches are checked again in one block of so many. */
const RECHECK_BLOCKS = 32;

/** Shows each block to the tap, and cuts any that is longer than usual. */
async function* tapped(record: AnalogCapture, { onSamples }: DigitizeOptions): AsyncGenerator<SampleBlock> {
  for await (const block of record.samples) {
    onSamples?.(block, record);
    for (let from = 0; from === 0 || from < block.count; from += BLOCK_SAMPLES) {
      const count = Math.min(block.count - from, BLOCK_SAMPLES);
      const volts = block.volts.map((each) => each.subarray(from, from + count));
      yield { count, timesNs: block.timesNs.subarray(from), volts, logic: from === 0 ? block.logic : null };
    }
  }
}

/** The first stretch again, and then the rest. A fault met in the first stretch comes after its samples. */
async function* resumed(
  first: Iterator<SampleBlock>,
  rest: AsyncIterable<SampleBlock>,
  fault: { error: unknown } | null,
) {
  for (let next = first.next(); !next.done; next = first.next()) yield next.value;
  if (fault) throw fault.error;
  yield* rest;
}

function usualStepNs({ timesNs, count }: FirstStretch): number {
  const times = timesNs.subarray(0, Math.min(count, 4096));
  const steps = Array.from(times.subarray(1), (timeNs, at) => timeNs - times[at]).filter((stepNs) => stepNs > 0);
  return quantile(steps, 0.5) || 1;
}

/** Turns a record in volts into a capture of edges. `measured` is null if only its logic channels are of use. */
export async function digitize(
  record: AnalogCapture,
  options: DigitizeOptions,
): Promise<{ capture: Capture; measured: Measured | null }> {
  const { analogChannels, logicChannels } = record;
  const logicBanks = logicChannels.length > 0 ? bankCountOf(logicChannels) : 0;
  const stretch = new FirstStretch(analogChannels.length, logicBanks);
  const rest = tapped(record, options);
  let fault: { error: unknown } | null = null;
  try {
    for (let next = await rest.next(); !next.done; next = await rest.next()) {
      stretch.add(next.value);
      if (stretch.isEnough) break;
    }
  } catch (error) {
    if (stretch.count === 0) throw error;
    fault = { error };
  }
  const samples = resumed(stretch.replay(), rest, fault);

  const isSimulated = record.origin === 'simulator';
  const sampleNs = isSimulated ? 0 : (record.periodNs ?? usualStepNs(stretch));
  const levels = analogChannels.map((_, column) => findLevels(stretch.channel(column)));
  const named = namedSupply(record);
  const vcc = options.supply === undefined && !options.mapped.has(named) ? named : (options.supply ?? -1);
  const pace = new Pace(
    levels.filter((_, column) => column !== vcc),
    sampleNs,
  );
  const all = analogChannels
    .map((channel, column) => new Line(channel, column, levels[column], pace, options.threshold))
    .filter(({ column }) => column !== vcc);
  const useful = logicBanks > 0 ? besideLogic(all, record, stretch.logic) : all;
  const lines = all.filter((line) => useful.includes(line) || options.mapped.has(line.column));
  if (logicBanks > 0 && lines.length === 0 && vcc < 0)
    return { capture: await logicOnly({ ...record, samples }), measured: null };
  if (stretch.isFull && logicBanks === 0 && options.threshold === undefined && lines.every(({ swing }) => !swing))
    throw tooLongQuiet(lines, stretch.samplesRead, sampleNs);

  const channelOf = (line: Line, at: number): Channel => {
    const { name, index } = line.channel;
    return { name, aliases: [], index, slot: logicBanks * BANK_WIDTH + at, levels: describeLevels(line) };
  };
  const finders = new Map(lines.map((line, at) => [channelOf(line, at), new EdgeFinder(line, isSimulated)]));
  const supply =
    vcc < 0
      ? null
      : new SupplyTrace(analogChannels[vcc].name, vcc, stretch.channel(vcc), levels[vcc], pace.factor, sampleNs);
  const logicSampleNs = logicBanks > 0 ? (record.logicPeriodNs ?? sampleNs) : 0;
  const measured = { finders, supply, pace, isSimulated, logicSampleNs };
  return { capture: captureOf(record, samples, measured), measured };
}

function captureOf(record: AnalogCapture, samples: AsyncIterable<SampleBlock>, measured: Measured): Capture {
  const { finders, supply, pace, isSimulated, logicSampleNs } = measured;
  const channels = [...record.logicChannels, ...finders.keys()];
  const logic = new EdgeWriter(bankCountOf(record.logicChannels));
  const sources = [...finders].map(([{ slot }, { rows }]) => ({ rows, slot }));
  const merger = new RowMerger([{ rows: logic, slot: null }, ...sources], bankCountOf(channels));
  const all = [...finders.values()];

  function scan({ count, timesNs, volts }: SampleBlock, isRecheck: boolean): void {
    supply?.scan(count, timesNs, volts[supply.column]);
    for (const finder of all) {
      const { line } = finder;
      const own = volts[line.column];
      if ((isRecheck || !line.swing) && line.update(findLevels({ count, timesNs, volts: own }))) finder.followLine();
      finder.scan(count, timesNs, own);
    }
  }

  function finish(): EdgeBlock {
    for (const finder of all) finder.finish();
    return merger.take(Number.POSITIVE_INFINITY);
  }

  async function* blocks(): AsyncGenerator<EdgeBlock> {
    let blockCount = 0;
    try {
      for await (const block of samples) {
        if (block.logic) appendRows(logic, block.logic);
        if (block.count > 0) capture.endNs = block.timesNs[block.count - 1];
        scan(block, ++blockCount % RECHECK_BLOCKS === 0);
        const untilNs = Math.min(capture.endNs ?? 0, ...all.map(({ horizonNs }) => horizonNs));
        const rows = block.count > 0 ? merger.take(untilNs) : finish();
        if (rows.count > 0) yield rows;
      }
    } catch (error) {
      yield finish();
      throw error;
    }
    yield finish();
  }

  const periodNs = Math.max(all.length > 0 ? pace.sampleNs : 0, logicSampleNs);
  const jitters = all.map(({ line: { swing } }) =>
    swing ? (swing.spanNs * swing.noise) / (swing.high - swing.low) : 0,
  );
  // For the few intervals whose own edges aren't looked up: a sample, and what noise does to the slowest line.
  const doubtNs = isSimulated
    ? Math.max(Math.min(pace.spanNs / 4, 1), TICK_NS)
    : periodNs + 16 * Math.max(0, ...jitters);
  const capture: Capture = {
    format: record.format,
    channels,
    timeBase: isSimulated
      ? { origin: 'simulator', periodNs: null, tickNs: Math.max(record.tickNs, TICK_NS), doubtNs }
      : { origin: 'analyzer', periodNs, tickNs: record.tickNs, doubtNs },
    blocks: blocks(),
    endNs: null,
    notices: record.notices,
  };
  return capture;
}
