import { OptionError } from '../errors.js';
import { onExit } from '../export/on-exit.js';
import type { CaptureInput } from '../ingest/capture.js';
import type { Options } from '../options.js';
import { analyze } from '../pipeline/analyze.js';
import { Display } from './terminal/display.js';
import { openKeyboard } from './terminal/keyboard.js';
import { Viewer } from './viewer.js';

/** React picks its build when it is loaded, and its development build is several times slower. */
async function loadInk() {
  process.env.NODE_ENV = 'production';
  const [{ render }, { createElement }, { App }] = await Promise.all([
    import('ink'),
    import('react'),
    import('./terminal/app.js'),
  ]);
  return { render, createElement, App };
}

/** Shows a capture until the user leaves. If it rejects, the terminal is already as it was. */
export async function runViewer(input: CaptureInput, title: string, options: Options): Promise<void> {
  if (!process.stdout.isTTY || process.env.TERM === 'dumb') {
    throw new OptionError('the viewer needs a terminal; use flashtrace decode to print the transactions');
  }
  const keyboard = openKeyboard();
  const { render, createElement, App } = await loadInk();
  const display = new Display(process.stdout);
  const stop = new AbortController();
  const failures: unknown[] = [];
  const ended = new Promise((resolve) => stop.signal.addEventListener('abort', resolve));
  const quit = () => stop.abort();
  const fail = (error: unknown) => {
    failures.push(error);
    quit();
  };
  const redraw = () => {
    display.clear();
    viewer.resize(display.columns, display.rows);
  };
  const suspend = () => {
    if (process.platform === 'win32') return;
    display.leave();
    keyboard.setRawMode(false);
    // The whole job stops here, as it would have outside raw mode, and goes on after `fg`.
    process.kill(0, 'SIGTSTP');
    keyboard.setRawMode(true);
    display.enter();
    redraw();
  };
  const viewer = new Viewer(title, { quit, fail, redraw, suspend }, display, typeof input === 'string' ? [input] : []);

  display.enter();
  const restore = onExit(() => display.leave());
  // In `debug` mode ink hands over each frame whole and at once, also where CI is set.
  const app = render(createElement(App, { viewer, colour: !process.env.NO_COLOR }), {
    stdin: keyboard,
    stdout: display as unknown as NodeJS.WriteStream,
    debug: true,
    exitOnCtrlC: false,
    patchConsole: false,
    isScreenReaderEnabled: false,
  });
  app.waitUntilExit().then(quit, fail);
  process.stdout.on('resize', redraw);
  keyboard.on('end', quit).on('error', quit);
  const signal = options.signal ? AbortSignal.any([options.signal, stop.signal]) : stop.signal;
  viewer
    .load((hooks) => analyze(input, { ...options, signal }, hooks))
    .catch((error) => stop.signal.aborted || fail(error));

  await ended;
  process.stdout.off('resize', redraw);
  restore();
  app.unmount();
  if (keyboard !== process.stdin) keyboard.destroy();
  await viewer.close();
  if (failures.length > 0) throw failures[0];
}
