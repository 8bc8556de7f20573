import type { TraceView, VoltsView } from '../../analog/view.js';
import type { Activity } from '../../store/edges.js';
import type { Curve } from '../../store/samples.js';
import { levelsOf, spanOf } from '../../store/traces.js';
import { channelLabel, type Wire } from '../../store/wires.js';
import { formatQuantity } from '../../units.js';
import { COLOURS, element, line, MARGIN, PAGE_WIDTH, type Part, rounded, text } from './svg.js';

export const PLOT_LEFT = MARGIN + 104;
export const PLOT_WIDTH = PAGE_WIDTH - MARGIN - 72 - PLOT_LEFT;
export const PLOT_RIGHT = PLOT_LEFT + PLOT_WIDTH;

const LOGIC_HEIGHT = 34;
const LOGIC_Y = { high: 7, floating: 17, unknown: 17, low: 27 };
const STRIP_GAP = 8;
const LABEL_CHARACTERS = 12;
/** Samples this far apart are marked, so that nobody takes the lines between them for measurements. */
const MARKED_FROM = 5;
const SMALL = { 'font-size': 11, fill: COLOURS.quiet };

/** The stretch of time that a panel shows. */
export interface Window {
  startNs: number;
  endNs: number;
}

export interface Label {
  pin: string;
  channel: string;
}

/** Some curves in one colour. */
export interface Layer {
  curves: readonly Curve[];
  colour: string;
  /** For one of many that lie over each other. */
  faint?: boolean;
}

export const xOf = ({ startNs, endNs }: Window, timeNs: number): number =>
  PLOT_LEFT + ((timeNs - startNs) / (endNs - startNs)) * PLOT_WIDTH;

function gutter({ pin, channel }: Label, height: number): string[] {
  const name = channelLabel(channel, pin, LABEL_CHARACTERS);
  return [
    text(MARGIN, height / 2 + (name ? -1 : 5), pin, { 'font-weight': 'bold' }),
    ...(name ? [text(MARGIN, height / 2 + 11, name, SMALL)] : []),
  ];
}

function stateOf({ level, floating, unknown }: Wire, word: number): keyof typeof LOGIC_Y {
  if (word & unknown) return 'unknown';
  if (word & floating) return 'floating';
  return word & level ? 'high' : 'low';
}

/** High is tinted, so that a still line shows its level. A solid band stands for edges too close to part. */
export function logicStrip(label: Label, wire: Wire, columns: readonly (Activity | null)[], colour: string): Part {
  const width = PLOT_WIDTH / columns.length;
  const runs: { from: number; to: number; state: keyof typeof LOGIC_Y; isDense: boolean }[] = [];
  columns.forEach((activity, column) => {
    if (!activity) return;
    const isDense = (activity.repeated & (wire.level | wire.floating | wire.unknown)) > 0;
    const state = stateOf(wire, activity.word);
    const run = runs.at(-1);
    if (run?.isDense === isDense && (isDense || run.state === state)) run.to = column + 1;
    else runs.push({ from: column, to: column + 1, state, isDense });
  });
  const lines = { driven: '', floating: '' };
  const bands: string[] = [];
  runs.forEach(({ from, to, state, isDense }, at) => {
    const [left, right] = [from, to].map((column) => rounded(PLOT_LEFT + column * width));
    const y = LOGIC_Y[state];
    if (isDense || state === 'unknown' || state === 'high') {
      const fill = isDense || state === 'high' ? colour : COLOURS.warning;
      const box = { x: left, y: LOGIC_Y.high, width: right - left, height: LOGIC_Y.low - LOGIC_Y.high };
      const opacity = isDense ? 0.7 : state === 'high' ? 0.1 : 0.3;
      bands.push(element('rect', { ...box, fill, 'fill-opacity': opacity, stroke: isDense ? colour : 'none' }));
    }
    if (isDense) return;
    const step = `M${left} ${LOGIC_Y[runs[at - 1]?.state ?? state]}V${y}`;
    lines.driven += state === 'low' || state === 'high' ? `${step}H${right}` : step;
    if (state === 'floating') lines.floating += `M${left} ${y}H${right}`;
    if ((state === 'floating' || state === 'unknown') && right - left > 20) {
      bands.push(text(left + 6, state === 'floating' ? y - 3 : y + 4, state === 'floating' ? 'z' : 'x', SMALL));
    }
  });
  const pen = { fill: 'none', stroke: colour, 'stroke-width': 1.5 };
  const traces = [
    element('path', { class: 'trace', d: lines.driven, ...pen, 'stroke-linecap': 'square' }),
    element('path', { d: lines.floating, ...pen, 'stroke-dasharray': '2 3' }),
  ];
  return { height: LOGIC_HEIGHT, markup: [...gutter(label, LOGIC_HEIGHT), ...bands, ...traces] };
}

/** The curve's first and last points lie outside the window, and are moved along their lines to its borders. */
function pointsOf({ timesNs, volts }: Curve, { startNs, endNs }: Window): [timeNs: number, volts: number][] {
  return timesNs.map((timeNs, at) => {
    const [borderNs, inner] = timeNs < startNs ? [startNs, at + 1] : timeNs > endNs ? [endNs, at - 1] : [timeNs, at];
    if (inner === at) return [timeNs, volts[at]];
    return [borderNs, volts[at] + ((volts[inner] - volts[at]) * (borderNs - timeNs)) / (timesNs[inner] - timeNs)];
  });
}

function drawLayer({ curves, colour, faint }: Layer, window: Window, yOf: (volts: number) => number): string[] {
  const paths = curves.flatMap((curve) => {
    const points = pointsOf(curve, window);
    const places = points.map(([timeNs, volts]) =>
      Number.isFinite(volts) ? `${rounded(xOf(window, timeNs))} ${rounded(yOf(volts))}` : null,
    );
    const d = places.map((place, at) => (place ? `${places[at - 1] ? 'L' : 'M'}${place}` : '')).join('');
    const trace = element('path', { class: 'trace', d });
    if (faint || points.length > PLOT_WIDTH / MARKED_FROM) return [trace];
    const marks = places.map((place, at) => (place && points[at][0] === curve.timesNs[at] ? `M${place}h0` : ''));
    return [trace, element('path', { d: marks.join(''), 'stroke-width': 3.5, 'stroke-linecap': 'round' })];
  });
  const weight = { 'stroke-width': faint ? 1 : 1.4, 'stroke-opacity': faint && curves.length > 8 ? 0.2 : 1 };
  return [element('g', { fill: 'none', stroke: colour, 'stroke-linejoin': 'round', ...weight }, paths.join('\n'))];
}

export interface AnalogStrip {
  label: Label;
  height: number;
  trace: TraceView;
  layers: readonly Layer[];
  /** A limit in volts, to be ruled across it. */
  limitVolts?: number | null;
}

export function analogStrip(view: VoltsView, window: Window, strip: AnalogStrip): Part {
  const { label, height, trace, layers, limitVolts = null } = strip;
  const curves = layers.flatMap((layer) => layer.curves);
  const limit = limitVolts === null ? [] : [{ timesNs: [0], volts: [limitVolts] }];
  const [bottom, top] = spanOf(view, trace, [...curves, ...limit]);
  const yOf = (volts: number) => STRIP_GAP + ((top - volts) / (top - bottom)) * (height - 2 * STRIP_GAP);
  const ruled = (volts: number, stroke: string, dashes: string) =>
    line(PLOT_LEFT, yOf(volts), PLOT_RIGHT, yOf(volts), { stroke, 'stroke-dasharray': dashes, 'stroke-width': 0.7 });
  const inVolts = (volts: number) => formatQuantity(Number(volts.toFixed(2)), 'V');
  const ground = { x: PLOT_LEFT, y: STRIP_GAP - 2, width: PLOT_WIDTH, height: height - 2 * STRIP_GAP + 4 };
  const markup = [...gutter(label, height), element('rect', { ...ground, 'fill-opacity': '0.03' })];
  for (const volts of [0, trace.highVolts]) {
    const name = text(PLOT_LEFT - 5, yOf(volts) + 4, `${Number(volts.toFixed(1))} V`, {
      ...SMALL,
      'text-anchor': 'end',
    });
    markup.push(ruled(volts, COLOURS.rule, 'none'), name);
  }
  if (limitVolts !== null) {
    const name = text(PLOT_RIGHT + 5, yOf(limitVolts) + 4, `limit ${inVolts(limitVolts)}`, { 'font-size': 11 });
    markup.push(ruled(limitVolts, COLOURS.error, '6 3'), name);
  }
  const named = limitVolts === null ? [] : [limitVolts];
  for (const { name, volts } of levelsOf(view, trace).sort((a, b) => a.name.length - b.name.length)) {
    markup.push(ruled(volts, COLOURS.quiet, name === 'threshold' ? '1 3' : '5 4'));
    if (named.some((other) => Math.abs(yOf(other) - yOf(volts)) < 11)) continue;
    named.push(volts);
    markup.push(
      text(PLOT_RIGHT + 5, yOf(volts) + 4, `${name === 'threshold' ? '' : `${name} `}${inVolts(volts)}`, SMALL),
    );
  }
  return { height, markup: [...markup, ...layers.flatMap((layer) => drawLayer(layer, window, yOf))] };
}
