import { Cutter } from '../../cutter/cutter.js';
import { CS } from '../../demux/bus.js';
import { lanesOf, PinMapper, type Wiring } from '../../demux/pin-mapper.js';
import { BANK_WIDTH, bankCountOf, type Channel } from '../../ingest/capture.js';
import { EdgeWriter } from '../../ingest/edge-writer.js';
import { PLAIN_START } from '../../model/modes/modes.js';
import { type Scene, sceneOf } from '../scene.js';
import { edgesUntil, MADE_UP, type Trace } from '../traces.js';

/** A first cut of a stretch into frames, on few lanes, for the search that finds the others. */
export interface Draft {
  readonly clk: Trace;
  /** When /CS would have fallen and risen. */
  readonly edgesNs: readonly number[];
  /** The rows that were cut. */
  readonly rows: number;
  /** The frames that are surely commands. */
  readonly commands: number;
}

const MOST_CLOCK_EDGES = 1 << 16;

/** The share of a channel's first changes that come while the clock keeps its beat, as data's do and /CS's don't. */
export function clockedShare(trace: Trace, clk: Trace): number {
  const changes = trace.edgesNs.slice(0, 256);
  const clocked = changes.filter((timeNs) => {
    const next = edgesUntil(clk, timeNs);
    const pulseNs = (edge: number) => clk.edgesNs[edge] - clk.edgesNs[edge - 1];
    return pulseNs(next) < 2.5 * Math.min(pulseNs(next - 1), pulseNs(next + 1));
  });
  return clocked.length / Math.max(changes.length, 1);
}

/** Without `io0`, every burst of clocks is a frame. */
export function draftOf({ stretch, setup, start }: Scene, clk: Trace, io0?: Trace): Draft {
  const wiring: Wiring = { clk: clk.channel, ...(io0 && { io0: io0.channel }) };
  const lastNs = clk.edgesNs[MOST_CLOCK_EDGES] ?? Number.POSITIVE_INFINITY;
  const rows = stretch.timesNs.subarray(0, stretch.count).findLastIndex((timeNs) => timeNs < lastNs) + 1;
  const edgesNs: number[] = [];
  const cutter = new Cutter(setup, start ?? PLAIN_START, lanesOf(wiring), ({ count, timesNs, words }) => {
    for (let row = 0; row < count; row++) {
      if (((words[row] & CS) === 0) === (edgesNs.length % 2 === 0)) edgesNs.push(timesNs[row]);
    }
  });
  const mapper = new PinMapper(wiring);
  cutter.push(mapper.map({ ...stretch, count: rows }));
  cutter.push(mapper.flush());
  cutter.drain(stretch.timesNs[rows - 1]);
  const cuts = edgesNs.flatMap((timeNs, edge) => (edge % 2 === 0 ? (cutter.takeCut(timeNs) ?? []) : []));
  // The search wants /CS to fall before the first clock edge, as a real one does.
  const leadNs = Math.max(setup.sampling.doubtNs, 1);
  const earlier = (timeNs: number, edge: number) =>
    timeNs - Math.min(leadNs, (timeNs - (edgesNs[edge - 1] ?? stretch.timesNs[0])) / 2);
  return {
    clk,
    edgesNs: edgesNs.map((timeNs, edge) => (edge % 2 === 0 ? earlier(timeNs, edge) : timeNs)),
    rows,
    commands: cuts.filter(({ opcode, guess }) => opcode !== null && guess === null).length,
  };
}

/** The scene as it would be with a probe on the draft's /CS, which gets a bank of its own. */
export function withSelect(scene: Scene, { clk, edgesNs, rows }: Draft): Scene {
  const { timesNs, words, banks } = scene.stretch;
  const channels = scene.traces.map(({ channel }) => channel);
  // In a design, the scene may have only some of the rows' channels.
  const bank = (banks?.subarray(0, rows) ?? new Uint16Array()).reduce(
    (most, each) => Math.max(most, each + 1),
    bankCountOf(channels),
  );
  const cs: Channel = { name: 'none', aliases: [], index: MADE_UP, slot: bank * BANK_WIDTH };
  const stretch = new EdgeWriter(bank + 1);
  stretch.push(timesNs[0], 1, bank);
  let edge = 0;
  for (let row = 0; row <= rows; row++) {
    for (; edge < edgesNs.length && (row === rows || edgesNs[edge] <= timesNs[row]); edge++)
      stretch.push(edgesNs[edge], edge % 2, bank);
    if (row < rows) stretch.push(timesNs[row], words[row], banks ? banks[row] : 0);
  }
  const chosen = { ...scene.chosen, cs, clk: clk.channel };
  const made = sceneOf([...channels, cs], { stretch, chosen, start: scene.start, setup: scene.setup });
  const lanes = scene.named?.lanes.map((lane) => made.traces[scene.traces.indexOf(lane)]);
  return lanes ? { ...made, named: { selects: [], clocks: [], lanes } } : made;
}
