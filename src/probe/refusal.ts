import { CaptureError } from '../errors.js';
import { mapOption } from '../shell.js';
import { formatCount, formatDuration, formatSampleRate } from '../units.js';
import { HOW_TO_TRIGGER, mapText } from './explain.js';
import { otherBus } from './other-buses.js';
import { isKnownAs, type Scene } from './scene.js';
import { findSpiBus, inStepWith } from './spi-bus.js';
import { edgesUntil, isHighAfter, periodOf, type Trace } from './traces.js';

const MOST_LISTED = 24;
const HOW_TO_CAPTURE =
  'Capture /CS, CLK and the data lines while the flash is in use, or name them with --map cs=…,clk=…,io0=…,io1=…';

function appearance(trace: Trace): string {
  const { edgesNs, startsHigh } = trace;
  if (edgesNs.length === 0) return `always ${startsHigh ? 'high' : 'low'}`;
  const edges = formatCount(edgesNs.length, 'edge');
  const periodNs = periodOf(trace, 0.7);
  if (periodNs !== null) return `${edges}, like a clock with a period of ${formatDuration(periodNs)}`;
  return `${edges}, ${edgesNs.length >= 10 ? 'irregular, like data or a chip select' : `starts ${startsHigh ? 'high' : 'low'}`}`;
}

function isHurried({ edgesNs }: Trace, sampleNs: number): boolean {
  const brief = edgesNs.slice(1, 201).filter((timeNs, edge) => timeNs - edgesNs[edge] < 1.5 * sampleNs);
  return brief.length >= Math.max(Math.min(edgesNs.length, 200) / 3, 16);
}

/** A clock and a channel that changes in step with it. */
function clockedData(scene: Scene): { clk: Trace; data: Trace } | null {
  const busy = scene.traces.toSorted((a, b) => b.edgesNs.length - a.edgesNs.length).slice(0, MOST_LISTED);
  const clk =
    busy.find((trace) => isKnownAs(scene, trace, 'clk')) ?? busy.find((trace) => periodOf(trace, 0.7) !== null);
  const data = clk && busy.find((trace) => trace !== clk && trace.edgesNs.length >= 2 && inStepWith(trace, clk) >= 0.7);
  return clk && data ? { clk, data } : null;
}

/** The channel that is low from the start until the last clock, if it is known as /CS or the clock was already running. */
function selectOfOnlyFrame(scene: Scene, { edgesNs }: Trace): Trace | undefined {
  const wasRunning = edgesNs[0] - scene.stretch.timesNs[0] <= 2 * (edgesNs[2] - edgesNs[0]);
  const known = scene.traces.filter((trace) => isKnownAs(scene, trace, 'cs'));
  const lastNs = edgesNs[edgesNs.length - 2];
  const isLow = (trace: Trace) => !isHighAfter(trace, 0) && edgesUntil(trace, lastNs) === 0;
  return (known.length > 0 ? known : wasRunning ? scene.traces : []).find(isLow);
}

/** What the capture holds instead, and what to do about it. */
function verdictOn(scene: Scene): [what: string, advice: string] {
  const spi = findSpiBus(scene);
  // With clocks lost, flash commands would make no sense either.
  if (spi && !isHurried(spi.lines.clk, scene.setup.sampling.sampleNs)) {
    const { cs, clk, io0, io1 } = spi.lines;
    const map = mapText({ cs: cs.channel, clk: clk.channel, io0: io0.channel, io1: io1?.channel });
    const frames =
      spi.frames === 1 ? 'one frame is no flash command' : `${formatCount(spi.frames)} frames are no flash commands`;
    return [`this is an SPI bus (${map}), but its ${frames}; --chip generic decodes it anyway`, HOW_TO_CAPTURE];
  }
  const other = otherBus(scene.traces);
  if (other) return [`this looks like ${other.text}`, HOW_TO_CAPTURE];
  const clocked = clockedData(scene);
  const select = clocked && selectOfOnlyFrame(scene, clocked.clk);
  if (select) {
    const where = select.edgesNs.length > 0 ? 'begins inside its only frame' : 'lies wholly inside one frame';
    const proviso = isKnownAs(scene, select, 'cs') ? '' : `if ${select.channel.name} is /CS, `;
    return [`${proviso}the capture ${where}, so the command that began it was missed`, HOW_TO_TRIGGER];
  }
  const noSelect = 'no channel acts as a chip select (/CS) around a clock and flash commands';
  const serial = clocked
    ? `, though ${clocked.data.channel.name} carries data that ${clocked.clk.channel.name} clocks`
    : '';
  const force = clocked
    ? `. If /CS wasn't probed, ${mapOption(`cs=none,clk=${clocked.clk.channel.name}`)} decodes it anyway. If ${clocked.data.channel.name} is the chip's output, ${mapOption(`clk=${clocked.clk.channel.name},io1=${clocked.data.channel.name}`)} measures tCLQV`
    : '';
  return [noSelect + serial, HOW_TO_CAPTURE + force];
}

/** The refusal of a capture with no flash bus: what it is, as far as can be told, and what each channel looks like. */
export function refusal(scene: Scene): CaptureError {
  const { traces, setup } = scene;
  const [what, advice] = verdictOn(scene);
  const hurried = traces.find((trace) => isHurried(trace, setup.sampling.sampleNs));
  const shown =
    traces.length > MOST_LISTED
      ? traces.toSorted((a, b) => b.label.weight - a.label.weight).slice(0, MOST_LISTED)
      : traces;
  const lines = shown.map(
    (trace) => `  ${trace.channel.name}: ${[trace.channel.levels, appearance(trace)].filter(Boolean).join('; ')}`,
  );
  const { sampleNs } = setup.sampling;
  const rate =
    sampleNs > 0 && traces.some(({ channel }) => channel.levels) ? `, at ${formatSampleRate(1e9 / sampleNs)}` : '';
  if (traces.length > shown.length) lines.push(`  and ${formatCount(traces.length - shown.length)} more`);
  return new CaptureError(
    [
      `no flash traffic found: ${what}. The channels${rate}:`,
      ...lines,
      ...(hurried
        ? [`${hurried.channel.name} often changes with every sample. If it is the clock, capture at a higher rate.`]
        : []),
      advice,
    ].join('\n'),
  );
}
