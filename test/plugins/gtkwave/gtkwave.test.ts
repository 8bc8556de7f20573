import { type ChildProcess, spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { dirname, join } from 'node:path';
import { createInterface } from 'node:readline';
import { Readable } from 'node:stream';
import { afterAll, beforeAll, describe, expect, it } from 'vitest';
import { readRequests, splitWords } from '../../../src/plugins/gtkwave/request.js';
import { builtCommand } from '../../support/built.js';
import { isWindows } from '../../support/platform.js';
import { bus } from '../../support/waveform/index.js';

const TICKS_PER_NS = 10;
const ticks = (ns: number) => Math.round(ns * TICKS_PER_NS);

/** As GTKWave 3.3.118 writes it: no $version, decimal ids, and the facts in comments. */
function request(traffic, { args = '', timezero = 0, rename = (name) => name } = {}) {
  const waveform = traffic.draw();
  const lines = [
    '$comment data_start 0x55be8bdeca10 $end',
    '$comment name flash $end',
    '$timescale 100ps $end',
    ...(timezero ? [`$timezero ${timezero} $end`] : []),
    '$comment min_time 0 $end',
    `$comment max_time ${ticks(waveform.endNs)} $end`,
    `$comment max_seqn ${waveform.names.length} $end`,
    ...(args ? [`$comment args "${args}" $end`] : []),
    '$scope module tb $end',
    ...waveform.names
      .map(rename)
      .flatMap((name, n) => [`$comment seqn ${n + 1} tb.${name} $end`, `$var wire 1 ${n + 1} ${name} $end`]),
    '$upscope $end',
    '$enddefinitions $end',
  ];
  let before = '';
  for (const [timeNs, levels] of waveform.rows()) {
    const changes = [...levels].flatMap((level, n) => (level === before[n] ? [] : `${level}${n + 1}`));
    lines.push(`#${ticks(timeNs)}`, ...(before ? changes : ['$dumpvars', ...changes, '$end']));
    before = levels;
  }
  return `${lines.join('\n')}\n#${ticks(waveform.endNs)}\n$comment data_end 0x55be8bdeca10 $end\n`;
}

/** The boxes of each trace. Fails on a line that GTKWave would drop, split or take for another kind. */
function tracesOf(lines: string[]) {
  const traces = {};
  for (const part of lines.join('\n').split('\n$next\n')) {
    const [heading, ...entries] = part.split('\n');
    const boxes = [];
    let last = -1;
    for (const entry of entries) {
      expect(entry).toMatch(/^#\d+(?: \?\w+\?[ -~]+)?$/);
      expect(entry.length).toBeLessThan(1023);
      const [, time, colour, text] = /^#(\d+)(?: \?(\w+)\?(.*))?/.exec(entry);
      expect(Number(time)).toBeGreaterThan(last);
      last = Number(time);
      if (boxes.length > 0) boxes.at(-1).end ??= last;
      if (text) boxes.push({ start: last, colour, text });
    }
    traces[/^\$name (.+)/.exec(heading)[1]] = boxes;
  }
  return traces;
}

const executable = async () => join(dirname(await builtCommand()), 'flashtrace-gtkwave.js');
const texts = (boxes) => boxes.map(({ text }) => text);

/** /CS is high for 30 ns after the program, where the W25Q128FV needs 50 (9.6). */
const hasty = () => bus().writeEnable().program(0x1000, 'deadbeef').readStatus(0x03, { gapNs: 30 });

describe('one filter process, whose input stays open', () => {
  let filter: ChildProcess;
  let output: AsyncIterator<string>;
  beforeAll(async () => {
    filter = spawn(process.execPath, [await executable()], { stdio: ['pipe', 'pipe', 'ignore'] });
    output = createInterface({ input: filter.stdout })[Symbol.asyncIterator]();
  });
  afterAll(async () => {
    filter.stdin.end();
    expect(await once(filter, 'exit')).toEqual([0, null]);
  });

  async function ask(text: string) {
    filter.stdin.write(text);
    const lines = [];
    for (let line = await output.next(); line.value !== '$finish'; line = await output.next()) {
      expect(line.done).toBe(false);
      lines.push(line.value);
    }
    return tracesOf(lines);
  }

  it.each([0, -5000])('boxes commands and fields on the axis of the request, with timezero %i', async (timezero) => {
    const traffic = bus().jedecId().quadIoRead(0x123456, 'cafe');
    const traces = await ask(request(traffic, { timezero }));
    expect(Object.keys(traces)).toEqual(['Flash', 'Flash fields', 'Flash findings', 'Flash notes']);
    expect(traces.Flash).toMatchObject(traffic.frames.map((f) => ({ start: ticks(f.startNs), end: ticks(f.endNs) })));
    expect(traces.Flash[1].text).toBe('Fast Read Quad I/O 123456h (2 bytes)');
    const fields = traces['Flash fields'];
    expect(texts(fields)).toEqual(['9Fh', 'ef 40 18', 'EBh', '123456h', 'M=FFh', 'dummy, 4 clocks', 'ca fe']);
    // The address starts at the falling edge after the eighth clock, of 40 ns.
    expect(fields[3].start).toBe(ticks(traffic.frames[1].risesNs[7] + 20));
    expect(traces['Flash findings']).toEqual([]);
    expect(traces['Flash notes'][0].text).toMatch(/W25Q128FV.*Resolution: 0\.1 ns.*cs=tb\.CS/);
  });

  it('shows a finding from where it happened, under the options of that request alone', async () => {
    const traffic = hasty();
    const traces = await ask(request(traffic, { args: '--chip w25q128fv --vcc 3.3' }));
    expect(traces.Flash[2]).toMatchObject({ colour: 'red3', text: expect.stringContaining('[timing/tSHSL]') });
    expect(traces['Flash findings']).toMatchObject([
      { start: ticks(traffic.frames[1].endNs), text: expect.stringMatching(/^error timing\/tSHSL: .*30 ns.*50 ns/) },
    ]);
    for (const args of ['', '--chip w25q128fv --ignore tSHSL']) {
      expect((await ask(request(traffic, { args })))['Flash findings']).toEqual([]);
    }
  });

  it('loses no finding where several start together or out of order', async () => {
    const traffic = bus().jedecId().readStatus(0).program(0, 'a5', { gapNs: 5, periodNs: 6 }).readStatus(0);
    const text = texts((await ask(request(traffic)))['Flash findings']).join();
    for (const rule of ['timing/tSHSL', 'timing/fCLK', 'protocol/no-write-enable']) expect(text).toContain(rule);
  });

  it.each([
    ['an unknown option', request(hasty(), { args: '--chp x' }), /--chp/],
    ['a wrong value', request(hasty(), { args: '--vcc high' }), /--vcc/],
    ['a call for help', request(hasty(), { args: '--help' }), /--help/],
    ['a stray word', request(hasty(), { args: 'w25q128fv' }), /w25q128fv/],
    ['a missing decoder', request(hasty(), { args: "--decoder './no such.mjs'" }), /no such\.mjs/],
    ['a vector with no bus', request(hasty().draw().pick('IO0', 'IO2')), /flashtrace: \w/],
  ])('covers the waves with a red box for %s', async (_, text, message) => {
    const end = Number(/max_time (\d+)/.exec(text)[1]);
    expect((await ask(text)).Flash).toEqual([{ start: 0, end, colour: 'red3', text: expect.stringMatching(message) }]);
  });

  it('answers a request, and gives a reply, that are larger than a pipe holds', async () => {
    const traffic = bus().jedecId();
    for (let n = 0; n < 1500; n++) traffic.readStatus(0);
    expect((await ask(request(traffic)))['Flash fields']).toHaveLength(2 * 1501);
  });

  it('answers a request that is no VCD', async () => {
    expect((await ask('\0\n$comment data_end 1 $end\n')).Flash).toMatchObject([{ colour: 'red3' }]);
  });

  it("keeps a signal's name and long data from breaking the reply", async () => {
    const rename = (name) => `${name}?µ€\x7f${'$finish'.repeat(100)}`;
    const traces = await ask(request(bus().jedecId().read(0, 'a5'.repeat(400)), { rename }));
    expect(traces['Flash notes'][0].text).toMatch(/cs=tb\.CS\?u\?\\x7f\$finish.*\.\.\.$/);
    expect(traces['Flash fields'].at(-1).text).toBe(`${'a5 '.repeat(256)}...`);
  });
});

it('ends its reply even where a decoder ends the process', async () => {
  const input = request(hasty(), { args: '--decoder test/plugins/gtkwave/gtkwave-exits.mjs' });
  const lines = spawnSync(process.execPath, [await executable()], { input, encoding: 'utf8' })
    .stdout.trimEnd()
    .split('\n');
  expect(lines.pop()).toBe('$finish');
  expect(tracesOf(lines).Flash).toMatchObject([{ colour: 'red3', text: expect.stringContaining('stopped') }]);
});

// GTKWave starts the file itself, by its #! line.
it.skipIf(isWindows).each([
  ['--help', 0, 'stdout'],
  ['sim.vcd', 2, 'stderr'],
])('says how it is used when run with %s', async (word, status, stream) => {
  const result = spawnSync(await executable(), [word], { encoding: 'utf8' });
  expect(result).toMatchObject({ status, [stream]: expect.stringContaining('Transaction Filter Process') });
});

it.each([1, 7, 4096])('finds the requests in chunks of %i bytes', async (size) => {
  const sent = ['a', 'b'].map((args) => request(bus().writeEnable(), { args }));
  const chunks = sent
    .join('')
    .match(new RegExp(`.{1,${size}}`, 'gs'))
    .map((text) => Buffer.from(text));
  const requests = await Readable.from(readRequests(Readable.from(chunks))).toArray();
  expect(requests.map(({ args }) => args)).toEqual(['a', 'b']);
  expect(requests.map((each) => Buffer.concat(each.chunks).toString().trim())).toEqual(sent.map((text) => text.trim()));
});

it('splits arguments at spaces outside quotes', () => {
  expect(splitWords(` --map "cs=a b",clk='c' --decoder C:\\x.mjs`)).toEqual([
    '--map',
    'cs=a b,clk=c',
    '--decoder',
    'C:\\x.mjs',
  ]);
});
