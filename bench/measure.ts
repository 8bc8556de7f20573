import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { cpus, tmpdir } from 'node:os';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { fileURLToPath } from 'node:url';

/** The options of `npm run bench`. */
export interface Settings {
  flashtrace: string[];
  captures: string[];
  runs: number;
  size: number;
  convert: boolean;
  drawn: boolean;
  sigrok: boolean;
}

export interface Measurement {
  seconds: number;
  /** Null without GNU time. */
  peakMB: number | null;
  outputBytes: number;
}

export const isInstalled = (program: string) => spawnSync(program, ['--version']).status === 0;

const GNU_TIME = ['time', 'gtime'].find(isInstalled);

/** For this run's files; removed when it ends. */
export const scratch = mkdtempSync(join(tmpdir(), 'flashtrace-bench-'));
process.on('exit', () => rmSync(scratch, { recursive: true }));
process.on('SIGINT', () => process.exit(130));

export const floorOf = (path: string) => [process.execPath, fileURLToPath(new URL('floor.mjs', import.meta.url)), path];

/** Runs a whole process, whose output is discarded or read at so many bytes a second. */
export async function measure(command: string[], output: number | 'discarded' = Infinity): Promise<Measurement> {
  const peakFile = join(scratch, 'peak');
  const [program, ...args] = GNU_TIME ? [GNU_TIME, '-f', '%M', '-o', peakFile, ...command] : command;
  const startMs = performance.now();
  const child = spawn(program, args, { stdio: ['ignore', output === 'discarded' ? 'ignore' : 'pipe', 'pipe'] });
  const closed = once(child, 'close');
  let errors = '';
  child.stderr?.on('data', (text) => {
    errors += text;
  });
  let outputBytes = 0;
  for await (const chunk of child.stdout ?? []) {
    outputBytes += chunk.length;
    if (output !== Infinity) await sleep((1000 * chunk.length) / Number(output));
  }
  const [status] = await closed;
  const seconds = (performance.now() - startMs) / 1000;
  if (status !== 0) throw new Error(`${command.join(' ')} exited with ${status}:\n${errors}`);
  return { seconds, peakMB: GNU_TIME ? (Number(readFileSync(peakFile, 'utf8')) * 1024) / 1e6 : null, outputBytes };
}

/** The best time and the highest peak of each job. Jobs take turns, so that a slow spell slows them all. */
export async function sideBySide(runs: number, jobs: (() => Promise<Measurement>)[]): Promise<Measurement[]> {
  const results = jobs.map((): Measurement[] => []);
  for (let run = 0; run < runs; run++) for (const [n, job] of jobs.entries()) results[n].push(await job());
  return results.map((all) => {
    const seconds = Math.min(...all.map((each) => each.seconds));
    return { ...all[0], seconds, peakMB: GNU_TIME ? Math.max(...all.map(({ peakMB }) => peakMB ?? 0)) : null };
  });
}

export const timeText = (result?: Measurement) => (result ? `${result.seconds.toFixed(2)} s` : '-');
export const peakText = (result?: Measurement) => (result?.peakMB ? `${result.peakMB.toFixed(0)} MB` : '-');
export const ratioText = (a?: number | null, b?: number | null) => (a && b ? `${(a / b).toFixed(2)}×` : '-');

/** Prints a Markdown table whose first row is its header. */
export function printTable(rows: string[][]) {
  const widths = rows[0].map((_, n) => Math.max(...rows.map((row) => row[n].length)));
  const [header, ...body] = rows;
  for (const row of [header, widths.map((width) => '-'.repeat(width)), ...body]) {
    console.log(`| ${row.map((cell, n) => (n ? cell.padStart(widths[n]) : cell.padEnd(widths[n]))).join(' | ')} |`);
  }
  console.log();
}

export function printMachine(runs: number) {
  console.log(`Best of ${runs}; Node ${process.version}; ${cpus().length} × ${cpus()[0]?.model}.`);
  if (!GNU_TIME) console.log('Install GNU time to see peak memory.');
}
