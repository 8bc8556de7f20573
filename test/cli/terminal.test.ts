import { Writable } from 'node:stream';
import { setImmediate } from 'node:timers/promises';
import { expect, onTestFinished, test, vi } from 'vitest';
import { Terminal } from '../../src/cli/terminal.js';
import { sink } from './command.js';

const terminalWith = (streams) => new Terminal({ stdout: sink(), stderr: sink(), env: {}, ...streams });
const failing = (fields) => new Writable({ write: (_chunk, _, done) => done(Object.assign(new Error(), fields)) });

function endless() {
  const state = { taken: 0, closed: false };
  function* chunks() {
    try {
      for (;;) yield String(state.taken++);
    } finally {
      state.closed = true;
    }
  }
  return { state, chunks: chunks() };
}

test('nothing more is made while the reader is not reading', async () => {
  const { state, chunks } = endless();
  const waiting = [];
  void terminalWith({ stdout: new Writable({ write: (_chunk, _, done) => waiting.push(done) }) }).print(chunks);
  await setImmediate();
  expect(state.taken).toBe(1);
  waiting[0]();
  await setImmediate();
  expect(state.taken).toBe(2);
});

test('a closed pipe stops the work quietly, and a full disk does not', async () => {
  const { state, chunks } = endless();
  await terminalWith({ stdout: failing({ code: 'EPIPE' }) }).print(chunks);
  expect(state).toEqual({ taken: 1, closed: true });
  const full = terminalWith({ stdout: failing({ code: 'ENOSPC', errno: -28 }) });
  await expect(full.print(['x'])).rejects.toThrow("can't write to standard output: no space left on device");
});

test.each([
  [true, {}, true],
  [true, { NO_COLOR: '' }, true],
  [true, { NO_COLOR: '1' }, false],
  [true, { TERM: 'dumb' }, false],
  [false, {}, false],
])('terminal %s with %j has colour: %s', (isTTY, env, colour) => {
  expect(terminalWith({ stdout: sink(isTTY), env }).hasColour('stdout')).toBe(colour);
});

test.each([
  [true, '\r\x1b[KReading the capture: 50%\r\x1b[Kdone\n'],
  [false, 'done\n'],
])('progress shows only for long work on a terminal (%s), and makes way for other output', (isTTY, text) => {
  vi.useFakeTimers();
  onTestFinished(() => vi.useRealTimers());
  const stderr = sink(isTTY);
  const terminal = terminalWith({ stderr });
  terminal.progress(0.1);
  vi.advanceTimersByTime(5000);
  terminal.progress(0.5);
  terminal.progress(0.51);
  terminal.note('done');
  expect(stderr.text).toBe(text);
});
