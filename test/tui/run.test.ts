import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, beforeAll, describe, expect, onTestFinished, test } from 'vitest';
import { shellWord } from '../../src/shell.js';
import { builtCommand } from '../support/built.js';
import { storyFile } from './support/captures.js';
import { hasPty, inPty } from './support/pty.js';

const LEAVE = '\x1b[?7h\x1b[?25h\x1b[?1049l';
const folder = mkdtempSync(join(tmpdir(), 'flashtrace-'));
let flashtrace = '';

beforeAll(async () => {
  writeFileSync(join(folder, 'story.vcd'), storyFile());
  writeFileSync(join(folder, 'empty.vcd'), '');
  flashtrace = [process.execPath, await builtCommand()].map(shellWord).join(' ');
});
afterAll(() => rmSync(folder, { recursive: true }));

/** Runs a command between two readings of the terminal's settings. `after` is what followed the viewer's screen. */
function start(command: string, env = {}) {
  const settings = 'echo "stty $(stty -g)"';
  const terminal = inPty(`cd ${shellWord(folder)}; ${settings}; ${command}; echo "status $?"; ${settings}`, { env });
  onTestFinished(() => void terminal.kill());
  async function after() {
    await terminal.status();
    const [before, since] = terminal.output().match(/stty \S+/g) ?? [];
    expect(since).toBe(before);
    expect(terminal.output()).toContain(LEAVE);
    return terminal.output().split(LEAVE)[1];
  }
  return { ...terminal, after };
}

describe.skipIf(!hasPty)('in a pseudo-terminal', () => {
  test('opens with no command, answers keys, follows a resize, and leaves the terminal as it was', async () => {
    const terminal = start(`${flashtrace} story.vcd`, { CI: 'true' });
    await terminal.until(/2 errors/);
    terminal.type('3n');
    await terminal.until(/┤ tSHSL2 30 ns, limit 50 ns/);
    terminal.resize(130, 40);
    await terminal.until(() => terminal.lines()[39]?.length > 120);
    terminal.type('q');
    expect(await terminal.after()).toMatch(/^status 0/);
  });

  test('takes keys from the terminal while the capture comes through a pipe that stays open', async () => {
    const terminal = start(`mkfifo pipe; exec 3<>pipe; cat story.vcd >&3 & ${flashtrace} view - <pipe`);
    await terminal.until(/loading/);
    terminal.type('?');
    await terminal.until(/Everywhere/);
    terminal.type('\x03');
    expect(await terminal.after()).toMatch(/^status 0/);
  });

  test('restores the terminal when it is told to end', async () => {
    const terminal = start(`sh -c 'echo "viewer $$"; exec "$@"' sh ${flashtrace} story.vcd`);
    await terminal.until(/2 errors/);
    process.kill(Number(/viewer (\d+)/.exec(terminal.output())?.[1]), 'SIGTERM');
    expect(await terminal.after()).toContain('status 143');
  });

  test('gives the terminal back on Ctrl-Z, and takes it again after fg', async () => {
    const terminal = start(`set -m; ${flashtrace} story.vcd; echo "stopped $(stty -g)"; fg`);
    await terminal.until(/2 errors/);
    const frames = terminal.frames();
    terminal.type('\x1a');
    await terminal.until(() => terminal.frames() > frames);
    terminal.type('4');
    await terminal.until(/\[4 Timing\]/);
    terminal.type('q');
    expect(await terminal.after()).toContain(`stopped ${/stty (\S+)/.exec(terminal.output())?.[1]}`);
  });

  test('says on the ordinary screen why a capture gives nothing', async () => {
    expect(await start(`${flashtrace} empty.vcd`).after()).toMatch(/empty[\s\S]*status 2/);
  });
});
