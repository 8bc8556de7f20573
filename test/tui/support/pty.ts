/** Runs a shell command in a real pseudo-terminal, by way of util-linux's `script`. */
import { execFileSync, spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { stripVTControlCharacters } from 'node:util';

export const hasPty = /util-linux/.test(spawnSync('script', ['--version'], { encoding: 'utf8' }).stdout ?? '');

const ESC = '\x1b';
const FRAME_END = `${ESC}[?2026l`;
const ROW_START = new RegExp(`${ESC}\\[(\\d+)H`);

export function inPty(command: string, { columns = 80, rows = 24, env = {} } = {}) {
  const prologue = `stty cols ${columns} rows ${rows}; echo "on $(tty) as $$"`;
  const child = spawn('script', ['-qfec', `${prologue}; ${command}`, '/dev/null'], {
    env: { ...process.env, SHELL: '/bin/sh', TERM: 'xterm-256color', NO_COLOR: '', ...env },
  });
  const closed = once(child, 'close');
  let output = '';
  let pending = '';
  let frames = 0;
  let screen: string[] = [];

  function draw(frame: string) {
    if (frame.includes(`${ESC}[2J`)) screen = [];
    const [, ...parts] = frame.split(ROW_START);
    for (let n = 0; n < parts.length; n += 2) screen[Number(parts[n]) - 1] = stripVTControlCharacters(parts[n + 1]);
    frames++;
  }

  child.stdout.setEncoding('utf8').on('data', (text: string) => {
    output += text;
    const parts = (pending + text).split(FRAME_END);
    pending = parts.pop() ?? '';
    parts.forEach(draw);
  });
  const shell = () => /on (\S+) as (\d+)/.exec(output) ?? [];

  return {
    /** All that the terminal was sent. */
    output: () => output,
    frames: () => frames,
    lines: () => screen,
    /** The shell's process, which is the command's if that begins with `exec`. */
    pid: () => Number(shell()[2]),
    type: (keys: string) => child.stdin.write(keys),
    resize: (width: number, height: number) =>
      execFileSync('stty', ['-F', String(shell()[1]), 'cols', String(width), 'rows', String(height)]),
    /** Waits for a screen that passes the test, and returns it. */
    async until(test: RegExp | ((text: string) => boolean)) {
      for (let ended = false; ; ) {
        const text = screen.join('\n');
        if (typeof test === 'function' ? test(text) : test.test(text)) return text;
        if (ended) throw new Error(`The command ended on this screen:\n${text}\n${pending}`);
        ended = await new Promise<boolean>((resolve) => {
          child.stdout.once('data', () => resolve(false));
          closed.then(() => resolve(true));
        });
      }
    },
    status: async (): Promise<number> => (await closed)[0],
    kill: () => child.kill(),
  };
}
