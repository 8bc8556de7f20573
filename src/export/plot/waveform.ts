import type { TraceView, VoltsView } from '../../analog/view.js';
import type { InfoReport } from '../../report.js';
import type { EdgeStore } from '../../store/edges.js';
import type { Eye } from '../../store/eye.js';
import type { Recording } from '../../store/recording.js';
import type { SampleStore } from '../../store/samples.js';
import { clamp } from '../../store/search.js';
import { curveOf, traceOf } from '../../store/traces.js';
import { capturedPins, pinName, WIRES } from '../../store/wires.js';
import { chart, type Marks } from './chart.js';
import { analogStrip, logicStrip, PLOT_WIDTH, type Window } from './strips.js';
import type { Level, Subject } from './subjects.js';
import { COLOURS, type Part } from './svg.js';

const ANALOG_HEIGHT = 92;
const EYE_HEIGHT = 210;
/** A limit that is more times the measured interval than this is left outside the picture. */
const FARTHEST_LIMIT = 25;
/** A clock rate is measured over many periods, which would merge into a band. */
const MOST_PERIODS = 24;
const MOST_DOUBLINGS = 12;
/** Logic edges are placed to half a pixel. */
const COLUMNS = 2 * PLOT_WIDTH;

/** The shortest of the clock's periods around a time; 0 if it has none. */
function periodNear(edges: EdgeStore, timeNs: number): number {
  const next = edges.risesBefore(timeNs);
  const rises = [-2, -1, 0, 1].flatMap((offset) => edges.edgeOfRise(next + offset) ?? []);
  const periods = rises.slice(1).map((edge, at) => edges.timeNs(edge) - edges.timeNs(rises[at]));
  return periods.length > 0 ? Math.min(...periods) : 0;
}

/** The interval and its limit, with a few clocks around them where that leaves them wide enough to read. */
function windowOf({ startNs, endNs, doubtNs, limit, row }: Subject, edges: EdgeStore): Window {
  const lengthNs = endNs - startNs;
  const limitNs = limit ? limit.atNs - startNs : 0;
  const periodNs = periodNear(edges, startNs);
  if (row?.unit === 'MHz' && periodNs > 0 && lengthNs > MOST_PERIODS * periodNs) {
    return { startNs: startNs - 2 * periodNs, endNs: startNs + MOST_PERIODS * periodNs };
  }
  const isFar = lengthNs > 0 && limitNs > FARTHEST_LIMIT * lengthNs;
  const markedNs = Math.max(lengthNs, isFar ? 0 : limitNs) || periodNs / 4 || 1;
  const aroundNs = (clamp(3 * periodNs, 2 * markedNs, 10 * Math.max(markedNs, doubtNs / 2)) - markedNs) / 2;
  return { startNs: startNs - aroundNs, endNs: startNs + markedNs + aroundNs };
}

/** A sag of the supply lasts many clocks, so the window grows until it has both ends of it. */
function aroundSag(window: Window, level: Level, samples: SampleStore, supply: TraceView): Window {
  const middleNs = (window.startNs + window.endNs) / 2;
  const isBeyond = (timeNs: number) => {
    const [volts] = curveOf(samples, supply, timeNs, timeNs + 1, 1).volts;
    return level.limit !== null && (volts - level.limit) * (level.volts - level.limit) > 0;
  };
  let halfNs = middleNs - window.startNs;
  for (let tries = 0; tries < MOST_DOUBLINGS && (isBeyond(middleNs - halfNs) || isBeyond(middleNs + halfNs)); tries++)
    halfNs *= 2;
  return { startNs: middleNs - 2 * halfNs, endNs: middleNs + 2 * halfNs };
}

/** The traces that a finding about levels may mean: the one that has its voltage at its time, if it has a time. */
function tracesMeant({ level, startNs }: Subject, samples: SampleStore, view: VoltsView): TraceView[] {
  const traces = view.traces.filter(({ pin }) => pin !== null && (pin === 'vcc') === level?.isSupply);
  if (!level?.hasTime) return level ? traces : [];
  const distance = (trace: TraceView) =>
    Math.min(
      ...curveOf(samples, trace, startNs, startNs + 0.001, 1).volts.map((volts) => Math.abs(volts - level.volts)),
    );
  return traces.sort((a, b) => distance(a) - distance(b)).slice(0, 1);
}

const marksOf = (subject: Subject): Marks => ({
  ...subject,
  label: subject.level?.hasTime === false ? null : subject.row ? `${subject.name} ${subject.value}` : subject.value,
});

/** Every pin around a subject's interval: in volts where it was taken so, else as logic. */
export function waveform(
  subject: Subject,
  { edges, samples }: Recording,
  info: InfoReport,
  view: VoltsView | null,
): Part {
  const { level } = subject;
  const supply = traceOf(view, 'vcc');
  const near = windowOf(subject, edges);
  const window = supply && level?.isSupply && level.hasTime ? aroundSag(near, level, samples, supply) : near;
  const { startNs, endNs } = window;
  const columns = edges.columns(startNs, (endNs - startNs) / COLUMNS, COLUMNS, info.start_ns + info.duration_ns);
  const meant = view ? tracesMeant(subject, samples, view) : [];
  const strips = capturedPins(info).flatMap((pin) => {
    const trace = traceOf(view, pin);
    const label = { pin: pinName(pin), channel: info.channels[pin] ?? '' };
    const colour = pin.startsWith('io') ? COLOURS.lane : COLOURS.ink;
    if (!view || !trace) return pin === 'vcc' ? [] : logicStrip(label, WIRES[pin], columns, colour);
    const layers = [{ curves: [curveOf(samples, trace, startNs, endNs, PLOT_WIDTH)], colour }];
    const limitVolts = meant.includes(trace) ? level?.limit : null;
    return analogStrip(view, window, { label, height: ANALOG_HEIGHT, trace, layers, limitVolts });
  });
  return chart(window, strips, marksOf(subject));
}

/** The chip's bits over each other, under the clock that launched them, with the subject's own picked out. */
export function eyeDiagram(subject: Subject, eye: Eye, view: VoltsView): Part {
  const { clock, trace, bits, worst } = eye;
  const strips: Part[] = [];
  if (clock) {
    const layers = [{ curves: clock.curves, colour: COLOURS.ink, faint: true }];
    const label = { pin: 'CLK', channel: clock.trace.name };
    strips.push(analogStrip(view, eye, { label, height: ANALOG_HEIGHT, trace: clock.trace, layers }));
  }
  const layers = [
    { curves: bits, colour: COLOURS.lane, faint: true },
    { curves: worst ? [worst] : [], colour: subject.colour },
  ];
  const label = { pin: 'Output', channel: eye.lanes };
  strips.push(analogStrip(view, eye, { label, height: EYE_HEIGHT, trace, layers }));
  const limit = subject.limit && { ...subject.limit, atNs: subject.limit.atNs - subject.startNs };
  return chart(eye, strips, { ...marksOf(subject), startNs: 0, endNs: subject.endNs - subject.startNs, limit });
}
