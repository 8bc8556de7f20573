import { xml } from '../text/xml.js';

export const PAGE_WIDTH = 960;
export const MARGIN = 24;
export const COLOURS = {
  ink: '#1f2328',
  quiet: '#59636e',
  rule: '#d1d9e0',
  lane: '#0969da',
  error: '#cf222e',
  warning: '#9a6700',
  good: '#1a7f37',
} as const;

/** The mean width of a character at the usual size, on the wide side. */
export const CHARACTER_WIDTH = 7;

/** Attributes, not style sheets, since word processors and trackers drop those. */
type Attributes = Record<string, string | number>;

/** A part of the page, drawn from its own top. */
export interface Part {
  height: number;
  markup: string[];
}

export const rounded = (value: number): number => Math.round(value * 10) / 10;

/** `content` is markup. */
export function element(name: string, attributes: Attributes, content = ''): string {
  const written = Object.entries(attributes).map(
    ([key, value]) => ` ${key}="${typeof value === 'number' ? rounded(value) : xml(value)}"`,
  );
  return `<${name}${written.join('')}${content === '' ? '/>' : `>${content}</${name}>`}`;
}

export const text = (x: number, y: number, words: string, attributes: Attributes = {}): string =>
  element('text', { x, y, ...attributes }, xml(words));

export const line = (x1: number, y1: number, x2: number, y2: number, attributes: Attributes): string =>
  element('line', { x1, y1, x2, y2, ...attributes });

export function stacked(parts: readonly Part[], attributes: Attributes = {}): Part {
  let height = 0;
  const groups = parts.map((part) => {
    const group = element('g', { transform: `translate(0 ${height})` }, part.markup.join('\n'));
    height += part.height;
    return group;
  });
  return { height, markup: [element('g', attributes, groups.join('\n'))] };
}

export function svgFile(title: string, { height, markup }: Part): string {
  const size = { width: PAGE_WIDTH, height: height + MARGIN };
  const root = {
    xmlns: 'http://www.w3.org/2000/svg',
    ...size,
    viewBox: `0 0 ${size.width} ${size.height}`,
    'font-family': 'Helvetica, Arial, sans-serif',
    'font-size': 13,
    fill: COLOURS.ink,
  };
  const content = ['', element('title', {}, xml(title)), element('rect', { ...size, fill: '#fff' }), ...markup, ''];
  return `<?xml version="1.0" encoding="UTF-8"?>\n${element('svg', root, content.join('\n'))}\n`;
}
