/** Shows how time and memory grow with a capture, and what the image of a whole chip costs. */
import { readFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { eraseAndWrite, save, wholeChipRead } from './inputs.js';
import { benchmark, measure, peakText, printTable, ratioText, scratch, sideBySide, timeText } from './measure.js';

const SLOW_PIPE_BYTES_PER_SECOND = 20e6;

const { command, runs, size } = benchmark('npm run bench:scale --').parse().opts();
const flashtrace: string[] = command.split(' ');
const rows = [['Work', 'Time', 'Peak', 'Time at 10×', 'Peak at 10×', 'Time ratio', 'Peak ratio']];

async function compare(work: string, paths: string[], args: string[], readBytesPerSecond?: number) {
  console.error(`Timing ${work}`);
  const jobs = paths.map((path) => () => measure([...flashtrace, 'decode', path, ...args], readBytesPerSecond));
  const [small, large] = await sideBySide(runs, jobs);
  const ratios = [ratioText(large.seconds, small.seconds), ratioText(large.peakMB, small.peakMB)];
  rows.push([work, timeText(small), peakText(small), timeText(large), peakText(large), ...ratios]);
}

for (const extension of ['sr', 'vcd']) {
  const paths: string[] = [];
  for (const times of [1, 10]) {
    paths.push(await save(eraseAndWrite(times * size), join(scratch, `${times}x.${extension}`)));
  }
  await compare(`decode .${extension}`, paths, []);
  if (extension === 'sr') {
    const work = `JSON lines into a ${SLOW_PIPE_BYTES_PER_SECOND / 1e6} MB/s pipe`;
    await compare(work, paths, ['--format', 'jsonl'], SLOW_PIPE_BYTES_PER_SECOND);
  }
  for (const path of paths) rmSync(path);
}

const { recording, expected } = wholeChipRead(size * 2 ** 24);
const capture = await save(recording, join(scratch, 'whole-chip.sr'));
const output = join(scratch, 'image.bin');
const [image] = await sideBySide(runs, [() => measure([...flashtrace, 'image', capture, '-o', output])]);
if (!readFileSync(output).subarray(0, expected.length).equals(expected)) throw new Error('The image is wrong.');
rows.push([`image of ${expected.length / 1024} KiB in one frame`, timeText(image), peakText(image), '', '', '', '']);
printTable(rows, runs);
