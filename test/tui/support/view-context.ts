import type { CaptureInput } from '../../../src/ingest/capture.js';
import type { Options } from '../../../src/options.js';
import { analyze } from '../../../src/pipeline/analyze.js';
import { screen } from '../../../src/tui/layout/screen.js';
import { plain } from '../../../src/tui/layout/text.js';
import { Viewer } from '../../../src/tui/viewer.js';

export interface Setting {
  columns?: number;
  rows?: number;
  title?: string;
  options?: Options;
}

/** A viewer without a terminal. `calls` has what it asked of its host. */
export function idleViewer({ columns = 100, rows = 30, title = 'capture.vcd' }: Setting = {}, inputs: string[] = []) {
  const calls: unknown[] = [];
  const host = {
    draw: () => {},
    quit: () => calls.push('quit'),
    suspend: () => calls.push('suspend'),
    redraw: () => calls.push('redraw'),
    fail: (error: unknown) => calls.push(error),
  };
  const viewer = new Viewer(title, host, { columns, rows }, inputs);
  const lines = () => screen(viewer.current()).map((line) => plain(line).trimEnd());
  const text = () => lines().join('\n');
  return {
    viewer,
    calls,
    lines,
    text,
    /** The row with the pointer. */
    selected: () => lines().find((line) => line.startsWith('›')) ?? '',
    /** Each argument is a key; an array is typed letter by letter. Returns the screen. */
    press(...keys: (string | [typed: string])[]) {
      for (const key of keys.flatMap((each) => (typeof each === 'string' ? [each] : [...each[0]]))) viewer.press([key]);
      return text();
    },
  };
}

export async function loadedViewer(input: CaptureInput, setting: Setting = {}) {
  const user = idleViewer(setting, typeof input === 'string' ? [input] : []);
  await user.viewer.load((hooks) => analyze(input, setting.options ?? {}, hooks));
  return user;
}
