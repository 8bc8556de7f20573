/** `npm run bench`: every figure of docs/performance.md, on inputs that it draws and on any captures that it is given. */
import { Command, InvalidArgumentError, Option } from 'commander';
import { timeExits } from './exits.js';
import { timeLongCaptures } from './long.js';
import { printMachine, type Settings } from './measure.js';
import { timeShortCaptures } from './short.js';
import { timeViewer } from './viewer.js';

const PARTS = { short: timeShortCaptures, long: timeLongCaptures, viewer: timeViewer, exits: timeExits };

function positive(text: string) {
  if (!(Number(text) > 0)) throw new InvalidArgumentError('Give a number above 0.');
  return Number(text);
}

const program = new Command('npm run bench --')
  .argument('[captures...]', 'captures to time, besides the drawn ones')
  .addOption(new Option('--only <parts...>', 'the tables to make').choices(Object.keys(PARTS)))
  .option('--command <command>', 'the build to measure', 'node dist/flashtrace.js')
  .option('--runs <count>', 'runs of each process', positive, 3)
  .option('--size <factor>', 'scales the drawn captures, and the number of exits', positive, 1)
  .option('--convert', 'also time each given .sr as a VCD, as a Logic 2 CSV, and ten times over')
  .option('--no-drawn', 'time only the given captures')
  .option('--no-sigrok', 'leave out sigrok-cli, which takes minutes')
  .parse();
const { only = Object.keys(PARTS), command, ...options } = program.opts();
const settings = { ...options, flashtrace: command.split(' '), captures: program.args } as Settings;

for (const [name, part] of Object.entries(PARTS)) if (only.includes(name)) await part(settings);
printMachine(settings.runs);
