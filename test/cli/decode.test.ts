import { readdirSync, readFileSync } from 'node:fs';
import { Readable } from 'node:stream';
import { expect, test } from 'vitest';
import { temporaryFolder } from '../support/folder.js';
import { ascii, logic2Csv, vcd } from '../support/waveform/index.js';
import { flashtrace, session, sink } from './command.js';

const decode = (file: Uint8Array, ...args: string[]) =>
  flashtrace(['decode', '-', ...args], { stdin: Readable.from([file]) });
const parseLines = (text: string) =>
  text
    .trimEnd()
    .split('\n')
    .map((line) => JSON.parse(line));

test('text folds polls, puts a finding under its row, and exits with 0 all the same', async () => {
  const { status, stdout, stderr } = await decode(vcd(session(30)));
  expect(status).toBe(0);
  expect(stdout).toMatch(/\n +4 .* 05h .* ×3 .*BUSY.* µs\n +7 /);
  expect(stdout).toMatch(/\n +10 .* 05h .*\n +└ error timing\/tSHSL: .*30 ns/);
  expect(stderr).toMatch(/13 transactions.*cs=tb\.CS[\s\S]*W25Q128FV.*W25Q128JV/);
});

test('JSON lines hold every frame as it was drawn', async () => {
  const traffic = session();
  const { stdout } = await decode(vcd(traffic), '--format', 'jsonl');
  expect(parseLines(stdout)).toMatchObject(
    traffic.frames.map(({ fields, startNs }) => ({ ...fields, start_ns: startNs })),
  );
});

test('filters add up, and the count of what they kept is shown', async () => {
  const { stdout, stderr } = await decode(vcd(session()), '--filter', 'addr:1000-1fff', '--filter', '-is:erase');
  expect(stdout.match(/^ +\d+/gm).map(Number)).toEqual([1, 9]);
  expect(stderr).toContain('2 of 13 transactions');
});

test('Perfetto gets phases and busy periods', async () => {
  const { traceEvents } = JSON.parse((await decode(vcd(session()), '--format', 'perfetto')).stdout);
  const names = (category: string) => traceEvents.filter(({ cat }) => cat === category).map(({ name }) => name);
  expect(names('phases').slice(0, 5)).toEqual(['opcode', 'data', 'opcode', 'address', 'data']);
  expect(names('busy')).toEqual([expect.stringMatching(/Erase/), expect.stringMatching(/Program/)]);
});

test('notices go to standard error', async () => {
  const swapped = session().draw().rename({ IO0: 'IO1', IO1: 'IO0' });
  const { stdout, stderr } = await decode(vcd(swapped), '--format', 'jsonl');
  expect(parseLines(stdout)).toHaveLength(13);
  expect(stderr).toContain('capture/remapped');
});

test('a terminal gets colour, but neither the escapes of the capture nor a file do', async () => {
  const path = temporaryFolder();
  const capture = path('c.csv', logic2Csv(session().read(0, ascii('\x1b[2J')).draw().rename({ CLK: 'CLK\x1b[2J' })));
  const { stdout, stderr } = await flashtrace(['decode', capture], { stdout: sink(true) });
  expect(stdout).toContain('\x1b[1m');
  expect(stdout + stderr).not.toContain('\x1b[2J');
  expect((await flashtrace(['decode', capture, '-o', path('log')], { stdout: sink(true) })).stdout).toBe('');
  expect(readFileSync(path('log'), 'utf8')).toBe((await flashtrace(['decode', capture])).stdout);
});

test('-o spares the capture, and leaves nothing if the capture is unusable', async () => {
  const path = temporaryFolder();
  const capture = path('c.vcd', 'no capture');
  expect(await flashtrace(['decode', capture, '-o', capture])).toMatchObject({
    status: 2,
    stderr: expect.stringContaining("won't overwrite"),
  });
  expect((await flashtrace(['decode', capture, '-o', path('log')])).status).toBe(2);
  expect(readdirSync(path())).toEqual(['c.vcd']);
});
