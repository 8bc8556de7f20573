/** Long captures against the floor, and how memory grows with a capture. */
import { readFileSync } from 'node:fs';
import { basename, extname, join } from 'node:path';
import { eraseAndWrite, save, saveRigolRecord, saveTenfold, saveWholeChipRead } from './inputs.js';
import {
  floorOf,
  measure,
  peakText,
  printTable,
  ratioText,
  type Settings,
  scratch,
  sideBySide,
  timeText,
} from './measure.js';

const SLOW_PIPE_BYTES_PER_SECOND = 20e6;
const CHIP_BYTES = 2 ** 24;
const RECORD_ROWS = 3e6;

export async function timeLongCaptures({ flashtrace, runs, size, drawn, convert, captures }: Settings) {
  const speed = [['Work', 'Time', 'Peak', 'Floor', 'To floor']];
  const memory = [['JSON lines', 'Peak', 'Peak at 10×', 'Ratio', 'Time at 10×']];

  async function againstFloor(work: string, command: string, path: string, ...args: string[]) {
    console.error(`Timing ${work}`);
    const commands = [[...flashtrace, command, path, ...args], floorOf(path)];
    const [ours, floor] = await sideBySide(
      runs,
      commands.map((each) => () => measure(each)),
    );
    speed.push([work, timeText(ours), peakText(ours), timeText(floor), ratioText(ours.seconds, floor.seconds)]);
  }

  async function growth(work: string, paths: string[], output: number | 'discarded') {
    console.error(`Timing ${work}`);
    const jobs = paths.map((path) => () => measure([...flashtrace, 'decode', path, '--format', 'jsonl'], output));
    const [single, tenfold] = await sideBySide(runs, jobs);
    memory.push([
      work,
      peakText(single),
      peakText(tenfold),
      ratioText(tenfold.peakMB, single.peakMB),
      timeText(tenfold),
    ]);
  }

  const sessions = convert ? captures.filter((path) => extname(path) === '.sr') : [];
  if (drawn) sessions.unshift(await save(eraseAndWrite(size), join(scratch, 'erase-and-write.sr')));
  for (const path of sessions) {
    const tenfold = await saveTenfold(path, join(scratch, 'tenfold.sr'));
    await againstFloor(`decode of ${basename(path)} ten times over`, 'decode', tenfold);
    await growth(`${basename(path)}, to /dev/null`, [path, tenfold], 'discarded');
    await growth(
      `the same, into a pipe of ${SLOW_PIPE_BYTES_PER_SECOND / 1e6} MB/s`,
      [path, tenfold],
      SLOW_PIPE_BYTES_PER_SECOND,
    );
  }
  if (drawn) {
    const [dump, image] = [join(scratch, 'whole-chip.sr'), join(scratch, 'image.bin')];
    const expected = await saveWholeChipRead(size * CHIP_BYTES, dump);
    await againstFloor(`image of ${expected.length / 1024} KiB read in one frame`, 'image', dump, '-o', image);
    if (!readFileSync(image).subarray(0, expected.length).equals(expected)) throw new Error('The image is wrong.');
    const record = await saveRigolRecord(size * RECORD_ROWS, join(scratch, 'rigol.csv'));
    await againstFloor(`decode of a Rigol CSV of ${(size * RECORD_ROWS) / 1e6} M rows`, 'decode', record);
  }
  printTable(speed);
  printTable(memory);
}
