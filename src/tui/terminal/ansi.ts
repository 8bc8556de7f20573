import { painter } from '../../export/text/layout.js';
import type { Line, TextStyle } from '../layout/text.js';

const paint = painter(true);

/** Without colour, what was coloured to warn is bold. Weight and inverse video aren't colours. */
function uncoloured(style: TextStyle): TextStyle {
  if (style === 'error' || style === 'warning') return 'bold';
  return style === 'bold' || style === 'dim' ? style : null;
}

export function toAnsi(line: Line, colour: boolean): string {
  let text = '';
  let run = '';
  line.forEach(({ style, inverse, text: piece }, at) => {
    run += piece;
    if (line[at + 1]?.style === style && line[at + 1].inverse === inverse) return;
    const painted = paint(colour ? style : uncoloured(style), run);
    text += inverse ? `\x1b[7m${painted}\x1b[27m` : painted;
    run = '';
  });
  return text;
}
