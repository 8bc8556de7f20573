/** Checks the estimate of the output delay on real edges: a fine capture, then the same as slower analyzers see it. */
import { spawnSync } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { Command } from 'commander';
import { BANK_WIDTH } from '../src/ingest/capture.js';
import { openCapture } from '../src/ingest/open.js';
import type { CheckReport } from '../src/report.js';
import { formatCount, formatSampleRate, parseRate } from '../src/units.js';
import { sigrokVcd } from '../test/support/waveform/index.js';
import { type Change, Waveform } from '../test/support/waveform/waveform.js';
import { scratch } from './measure.js';

const program = new Command('resample')
  .argument('<capture>', 'an analyzer capture of up to 16 channels, at 1 GS/s or so')
  .argument('[rates...]', 'the rates to resample at', ['100MHz'])
  .option('--command <command>', 'the build to run', 'node dist/flashtrace.js')
  .parse();
const [path, rates] = program.processedArgs as [string, string[]];

async function load(): Promise<Waveform> {
  const { capture, close } = await openCapture(path);
  if (capture.channels.some(({ slot }) => slot >= BANK_WIDTH)) program.error(`${path} has more than 16 channels`);
  const wires = capture.channels.map(({ name, slot }) => ({ name, slot, changes: [] as Change[] }));
  let lastNs = 0;
  for await (const { count, timesNs, words } of capture.blocks) {
    for (let row = 0; row < count; row++) {
      lastNs = timesNs[row];
      for (const { slot, changes } of wires) {
        const level = (words[row] >> slot) & 1 ? '1' : '0';
        if (changes.at(-1)?.[1] !== level) changes.push([lastNs, level]);
      }
    }
  }
  await close();
  return new Waveform(wires, capture.endNs ?? lastNs);
}

function report(file: string) {
  const [executable, ...args] = program.opts().command.split(' ');
  const { stdout, stderr } = spawnSync(executable, [...args, 'check', file, '--format', 'json'], { encoding: 'utf8' });
  if (!stdout) program.error(stderr ?? `${executable} did not start`);
  const { resolution_ns, tclqv_estimate: delay }: CheckReport = JSON.parse(stdout);
  const [mean, low, high] = [delay?.mean_ns, delay?.low_ns, delay?.high_ns].map((ns) => ns?.toFixed(2));
  const result = delay ? `${mean} ns (${low} to ${high}) from ${formatCount(delay.edges, 'edge')}` : 'no estimate';
  console.log(`${formatSampleRate(1e9 / (resolution_ns ?? Number.NaN)).padStart(10)}  ${result}`);
}

report(path);
const waveform = await load();
for (const rate of rates) {
  const file = join(scratch, 'resampled.vcd');
  writeFileSync(file, sigrokVcd(waveform.sample(parseRate(rate) ?? program.error(`"${rate}" is not a rate`))));
  report(file);
}
