import { Box, Transform, useInput } from 'ink';
import { type ReactElement, useCallback, useSyncExternalStore } from 'react';
import { painter } from '../../export/text/layout.js';
import { screen } from '../layout/screen.js';
import type { Line, TextStyle } from '../layout/text.js';
import type { Viewer } from '../viewer.js';
import { keysOf } from './keys.js';

const paint = painter(true);

/** Without colour, what was coloured to warn is bold. Weight and inverse video aren't colours. */
function uncoloured(style: TextStyle): TextStyle {
  if (style === 'error' || style === 'warning') return 'bold';
  return style === 'bold' || style === 'dim' ? style : null;
}

function toAnsi(line: Line, colour: boolean): string {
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

/** ink keeps every text that it has measured for good, so the line goes in after the measuring. */
function Row({ text }: { text: string }): ReactElement {
  return <Transform transform={() => text}> </Transform>;
}

export function App({ viewer, colour }: { viewer: Viewer; colour: boolean }): ReactElement {
  const context = useSyncExternalStore(viewer.subscribe, viewer.current);
  useInput(useCallback((input, flags) => viewer.press(keysOf(input, flags)), [viewer]));
  return (
    <Box flexDirection="column">
      {screen(context).map((line, row) => (
        // biome-ignore lint/suspicious/noArrayIndexKey: a row's place is its identity
        <Row key={row} text={toAnsi(line, colour)} />
      ))}
    </Box>
  );
}
