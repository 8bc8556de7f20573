import { clamp } from '../../store/search.js';
import { timeTicks } from '../text/time.js';
import { PLOT_LEFT, PLOT_RIGHT, PLOT_WIDTH, type Window, xOf } from './strips.js';
import { CHARACTER_WIDTH, COLOURS, element, line, type Part, rounded, stacked, text } from './svg.js';

const TICK_WIDTH = 70;
const BRACKET_Y = 24;
const HEAD_HEIGHT = 32;

/** What is marked across a panel's strips. The time axis counts from `startNs`. */
export interface Marks {
  startNs: number;
  endNs: number;
  /** How far `endNs` may be off, either way. */
  doubtNs: number;
  /** Null where there is no interval to mark. */
  label: string | null;
  colour: string;
  limit: { atNs: number; label: string } | null;
}

/** Centred on `x`, unless that would leave the plot. */
function caption(x: number, y: number, words: string, fill: string): string {
  const half = (words.length * CHARACTER_WIDTH) / 2;
  const style = { fill, 'font-weight': 'bold', 'text-anchor': 'middle' };
  return text(clamp(x, PLOT_LEFT + half, PLOT_RIGHT - half), y, words, style);
}

/** Strips over a time axis, with the measured interval bracketed above them and the limit named below. */
export function chart(window: Window, strips: readonly Part[], marks: Marks): Part {
  const { startNs, endNs, doubtNs, colour, limit } = marks;
  const x = (timeNs: number) => clamp(xOf(window, timeNs), PLOT_LEFT, PLOT_RIGHT);
  const body = stacked([{ height: HEAD_HEIGHT, markup: [] }, ...strips]);
  const foot = body.height + 2;
  const leastNs = ((window.endNs - window.startNs) * TICK_WIDTH) / PLOT_WIDTH;
  const axis = timeTicks(window.startNs - startNs, window.endNs - startNs, leastNs).flatMap((tick) => {
    const at = x(startNs + tick.offsetNs);
    return [
      line(at, HEAD_HEIGHT, at, foot + 4, { stroke: COLOURS.rule, 'stroke-width': 0.6 }),
      text(at, foot + 17, tick.text, { 'font-size': 11, fill: COLOURS.quiet, 'text-anchor': 'middle' }),
    ];
  });
  const band = (fromNs: number, toNs: number, y: number, height: number, attributes: Record<string, string>) =>
    element('rect', { x: x(fromNs), y, width: x(toNs) - x(fromNs), height, fill: colour, ...attributes });
  const [from, to] = [rounded(x(startNs)), rounded(x(endNs))];
  const closing = endNs > window.endNs ? 'm-6 -4l6 4l-6 4' : `m0 -4V${foot}`;
  const bracket = `M${from} ${foot}V${BRACKET_Y - 4}m0 4H${to}${closing}`;
  const markup = [
    ...axis,
    line(PLOT_LEFT, foot, PLOT_RIGHT, foot, { stroke: COLOURS.quiet }),
    band(startNs, endNs, BRACKET_Y, foot - BRACKET_Y, { class: 'interval', 'fill-opacity': '0.07' }),
    ...body.markup,
  ];
  if (marks.label !== null) {
    markup.push(element('path', { d: bracket, fill: 'none', stroke: colour }));
    markup.push(caption((from + to) / 2, BRACKET_Y - 9, marks.label, colour));
  }
  if (doubtNs > 0) markup.push(band(endNs - doubtNs, endNs + doubtNs, BRACKET_Y - 3, 6, { 'fill-opacity': '0.35' }));
  if (!limit) return { height: foot + 26, markup };
  const at = x(limit.atNs);
  const isShown = limit.atNs <= window.endNs;
  const dashed = { class: 'limit', stroke: COLOURS.ink, 'stroke-dasharray': '6 3', 'stroke-width': 1.2 };
  if (isShown) markup.push(line(at, HEAD_HEIGHT, at, foot + 4, dashed));
  markup.push(caption(at, foot + 33, isShown ? limit.label : `${limit.label} →`, COLOURS.ink));
  return { height: foot + 42, markup };
}
