import { OptionError } from '../errors.js';
import { onExit } from '../export/on-exit.js';
import type { CaptureInput } from '../ingest/capture.js';
import type { Options } from '../options.js';
import { analyze } from '../pipeline/analyze.js';
import { screen } from './layout/screen.js';
import { toAnsi } from './terminal/ansi.js';
import { Display } from './terminal/display.js';
import { openKeyboard } from './terminal/keyboard.js';
import { onKeys } from './terminal/keys.js';
import { Viewer } from './viewer.js';

/** Shows a capture until the user leaves. If it rejects, the terminal is already as it was. */
export async function runViewer(input: CaptureInput, title: string, options: Options): Promise<void> {
  if (!process.stdout.isTTY || process.env.TERM === 'dumb') {
    throw new OptionError('the viewer needs a terminal; use flashtrace decode to print the transactions');
  }
  const keyboard = openKeyboard();
  const colour = !process.env.NO_COLOR;
  const display = new Display(process.stdout);
  const stop = new AbortController();
  const failures: unknown[] = [];
  const ended = new Promise((resolve) => stop.signal.addEventListener('abort', resolve));
  const quit = () => stop.abort();
  const fail = (error: unknown) => {
    failures.push(error);
    quit();
  };
  const draw = () => {
    try {
      display.draw(screen(viewer.current()).map((line) => toAnsi(line, colour)));
    } catch (error) {
      fail(error);
    }
  };
  const redraw = () => {
    display.clear();
    viewer.resize(display.columns, display.rows);
  };
  const takeTerminal = () => {
    keyboard.setRawMode(true);
    display.enter();
    redraw();
  };
  const restoreTerminal = () => {
    display.leave();
    keyboard.setRawMode(false);
  };
  const suspend = () => {
    if (process.platform === 'win32') return;
    restoreTerminal();
    // The whole job stops here, as it would have outside raw mode, and goes on after `fg`.
    process.kill(0, 'SIGTSTP');
    takeTerminal();
  };
  const inputs = typeof input === 'string' ? [input] : [];
  const viewer = new Viewer(title, { draw, quit, fail, redraw, suspend }, display, inputs);

  keyboard.on('end', quit).on('error', quit);
  const restore = onExit(restoreTerminal);
  takeTerminal();
  onKeys(keyboard, (keys) => viewer.press(keys));
  process.stdout.on('resize', redraw);
  const signal = options.signal ? AbortSignal.any([options.signal, stop.signal]) : stop.signal;
  viewer
    .load((hooks) => analyze(input, { ...options, signal }, hooks))
    .catch((error) => stop.signal.aborted || fail(error));

  await ended;
  process.stdout.off('resize', redraw);
  restore();
  if (keyboard === process.stdin) keyboard.pause();
  else keyboard.destroy();
  await viewer.close();
  if (failures.length > 0) throw failures[0];
}
