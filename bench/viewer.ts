/** Drives the viewer in a pseudo-terminal: how soon rows appear, how fast keys are answered, and peak memory. */
import { readFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { shellWord } from '../src/shell.js';
import { hasPty, inPty } from '../test/tui/support/pty.js';
import { eraseAndWrite, save, saveRigolRecord } from './inputs.js';
import { printTable, type Settings, scratch } from './measure.js';

/** Of `eraseAndWrite`, for just over a million transactions. */
const MILLION = 6.75;
const RECORD_ROWS = 3e6;
const SIZES = [
  [80, 24],
  [120, 40],
  [200, 60],
];
const PAGE_DOWN = '\x1b[6~';
/** Every view, the whole waveform from afar, and a filter over all rows. Each key changes the screen. */
const TOUR = [
  ...['z', ...'jjjjjjjjjj', ...Array(10).fill(PAGE_DOWN), ...'Ghhhhhg'],
  ...['2', ...'llll', '3', ...'+ll..', ...'-'.repeat(16), '0'],
  ...['4', ...'jjj', '5', ...'ll', '6', '7', '1', '/', ...'op:02', '\r', ...'Gg', '\x1b'],
];

type Terminal = ReturnType<typeof inPty>;

const percentile = (values: number[], share: number) =>
  values.toSorted((a, b) => a - b)[Math.max(0, Math.ceil(values.length * share) - 1)];

/** From the key to the end of the first frame that passes the test. */
async function answerMs(terminal: Terminal, key: string, answered: (text: string) => boolean) {
  const startMs = performance.now();
  terminal.type(key);
  await terminal.until(answered);
  return performance.now() - startMs;
}

/** Progress redraws the screen too, so these keys are ones whose answer can be told from it. */
async function whileLoading(terminal: Terminal) {
  const times: number[] = [];
  for (let view = 2; terminal.lines()[0].includes('loading'); view = 3 - view) {
    times.push(await answerMs(terminal, String(view), (text) => text.includes(`[${view} `)));
    await sleep(130);
  }
  terminal.type('1');
  await terminal.until(/\[1 /);
  return times;
}

async function timeKeyPresses(terminal: Terminal) {
  const times: number[] = [];
  for (const key of TOUR) {
    await terminal.until((text) => !text.includes('searching'));
    await sleep(30);
    const frames = terminal.frames();
    // On another capture a key may have nothing to change.
    const ms = await Promise.race([answerMs(terminal, key, () => terminal.frames() > frames), sleep(2000, null)]);
    if (ms !== null) times.push(ms);
  }
  return times;
}

async function session(command: string, columns: number, rows: number) {
  const startMs = performance.now();
  const terminal = inPty(`exec ${command}`, { columns, rows });
  await terminal.until(/^›/m);
  const firstRowsMs = performance.now() - startMs;
  const loading = await whileLoading(terminal);
  const loadedMs = performance.now() - startMs;
  const transactions = /\/([\d,]+)\s*$/.exec(terminal.lines()[2])?.[1] ?? '?';
  const loaded = await timeKeyPresses(terminal);
  const peakKiB = Number(/VmHWM:\s*(\d+)/.exec(readFileSync(`/proc/${terminal.pid()}/status`, 'utf8'))?.[1]);
  terminal.type('q');
  await terminal.status();
  return { transactions, firstRowsMs, loadedMs, loading, loaded, peakMB: (peakKiB * 1024) / 1e6 };
}

async function toursOf({ drawn, size, captures }: Settings) {
  const [columns, rows] = SIZES[SIZES.length - 1];
  const given = captures.map((capture) => ({ capture, columns, rows }));
  if (!drawn) return given;
  const million = await save(eraseAndWrite(MILLION * size), join(scratch, 'million.sr'));
  const record = await saveRigolRecord(RECORD_ROWS * size, join(scratch, 'volts.csv'));
  return [
    ...SIZES.map(([columns, rows]) => ({ capture: million, columns, rows })),
    { capture: record, columns, rows },
    ...given,
  ];
}

export async function timeViewer(settings: Settings) {
  if (!hasPty) return console.error("The viewer's benchmark needs Linux and util-linux's script.");
  const command = settings.flashtrace.join(' ');
  const table = [['Capture', 'Terminal', 'Transactions', 'First rows', 'Loaded', 'Key', 'Key while loading', 'Peak']];
  for (const { capture, columns, rows } of await toursOf(settings)) {
    console.error(`Timing ${columns}x${rows}`);
    const results: Awaited<ReturnType<typeof session>>[] = [];
    for (let run = 0; run < settings.runs; run++)
      results.push(await session(`${command} view ${shellWord(capture)}`, columns, rows));
    const seconds = (times: number[]) => `${(Math.min(...times) / 1000).toFixed(2)} s`;
    const spread = (times: number[]) =>
      times.length === 0 ? '-' : `${[0.5, 0.95, 1].map((share) => percentile(times, share).toFixed(0)).join(' / ')} ms`;
    table.push([
      basename(capture),
      `${columns}x${rows}`,
      results[0].transactions,
      seconds(results.map(({ firstRowsMs }) => firstRowsMs)),
      seconds(results.map(({ loadedMs }) => loadedMs)),
      spread(results.flatMap(({ loaded }) => loaded)),
      spread(results.flatMap(({ loading }) => loading)),
      `${Math.max(...results.map(({ peakMB }) => peakMB)).toFixed(0)} MB`,
    ]);
  }
  console.log('Keys: median / 95th percentile / slowest.');
  printTable(table);
}
