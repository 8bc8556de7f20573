/** Looks for a process that hangs as it ends, which can take thousands of runs to show. */
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { availableParallelism } from 'node:os';
import { fileURLToPath } from 'node:url';
import { shellWord } from '../src/shell.js';
import { hasPty, inPty } from '../test/tui/support/pty.js';
import { printTable, type Settings } from './measure.js';

const RUNS = 1000;
const PATIENCE_MS = 20_000;
const DEMOS = ['quad-boot.sr', 'driver-mistakes.vcd', 'scope-slow-output.csv'].map((name) =>
  fileURLToPath(new URL(`../captures/${name}`, import.meta.url)),
);

/** Says whether it had to be killed. */
async function hangs(status: Promise<unknown>, kill: () => void) {
  let killed = false;
  const timer = setTimeout(() => {
    killed = true;
    kill();
  }, PATIENCE_MS);
  const code = await status;
  clearTimeout(timer);
  if (code !== 0 && !killed) throw new Error(`A run exited with ${code}.`);
  return killed;
}

function decodeHangs([program, ...args]: string[], capture: string) {
  const child = spawn(program, [...args, 'decode', capture], { stdio: ['ignore', 'pipe', 'ignore'] });
  child.stdout.resume();
  const status = once(child, 'close').then(([code]) => code);
  return hangs(status, () => child.kill('SIGKILL'));
}

/** Every other run leaves at the first screen, while the capture is still loading. */
async function viewerHangs(flashtrace: string[], capture: string, run: number) {
  const terminal = inPty(`exec ${flashtrace.join(' ')} view ${shellWord(capture)}`);
  await terminal.until(run % 2 === 0 ? /^›/m : /q quit/);
  terminal.type('q');
  return hangs(terminal.status(), terminal.kill);
}

export async function timeExits({ flashtrace, size }: Settings) {
  const runs = Math.ceil(RUNS * size);
  const rows = [['Command', 'Runs', 'Hung at exit']];
  for (const [name, tryOnce] of Object.entries({ decode: decodeHangs, ...(hasPty && { view: viewerHangs }) })) {
    console.error(`Running ${name} ${runs} times`);
    let [begun, hung] = [0, 0];
    const worker = async () => {
      for (let run = begun++; run < runs; run = begun++)
        if (await tryOnce(flashtrace, DEMOS[run % DEMOS.length], run)) hung++;
    };
    await Promise.all(Array.from({ length: availableParallelism() }, worker));
    rows.push([name, `${runs}`, `${hung}`]);
  }
  printTable(rows);
}
