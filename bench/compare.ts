/** Times `flashtrace decode` beside the floor, and sigrok-cli with its own decoders and with ours, as whole processes. */
import { execFileSync } from 'node:child_process';
import { statSync } from 'node:fs';
import { basename, extname, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import type { InfoReport } from '../src/report.js';
import { eraseAndWrite, quadBoot, save } from './inputs.js';
import {
  benchmark,
  isInstalled,
  type Measurement,
  measure,
  peakText,
  printTable,
  ratioText,
  scratch,
  sideBySide,
  timeText,
} from './measure.js';
import { readSession } from './session.js';

const FLOOR = fileURLToPath(new URL('floor.mjs', import.meta.url));

const program = benchmark('npm run bench --')
  .argument('[captures...]', 'captures to time, besides the drawn ones')
  .option('--convert', 'also time each given .sr as a VCD and as a Logic 2 CSV')
  .option('--no-drawn', 'time only the given captures')
  .option('--no-sigrok', 'leave out sigrok-cli, which takes minutes')
  .parse();
const options = program.opts();
const flashtrace: string[] = options.command.split(' ');
const withSigrok = options.sigrok && isInstalled('sigrok-cli');

async function* inputs() {
  if (options.drawn) {
    const polled = eraseAndWrite(options.size);
    for (const extension of ['sr', 'vcd', 'csv']) yield save(polled, join(scratch, `erase-and-write.${extension}`));
    yield save(quadBoot(options.size), join(scratch, 'quad-boot.sr'));
  }
  for (const path of program.args) {
    yield path;
    if (!options.convert || extname(path) !== '.sr') continue;
    const session = readSession(path);
    for (const extension of ['vcd', 'csv']) yield save(session, join(scratch, `${basename(path, '.sr')}.${extension}`));
  }
}

function runFlashtrace(...args: string[]) {
  const [node, ...rest] = [...flashtrace, ...args];
  return execFileSync(node, rest, { encoding: 'utf8', stdio: 'pipe' });
}

/** sigrok-cli must be told the channels, so it gets those that flashtrace finds. None where it can't read the file. */
function sigrokCommands(path: string) {
  const extension = extname(path);
  if (!withSigrok || !['.sr', '.vcd'].includes(extension)) return [];
  const { channels }: InfoReport = JSON.parse(runFlashtrace('info', path, '--format', 'json'));
  const { cs, clk, io0, io1, io2, io3 } = channels;
  // sigrok names a VCD's channels without their scope.
  const nameOf = (name: string) => (extension === '.vcd' ? name.slice(name.lastIndexOf('.') + 1) : name);
  const map = (pins: object) =>
    Object.entries(pins)
      .flatMap(([pin, name]) => (name ? [`${pin}=${nameOf(name)}`] : []))
      .join(':');
  return [
    ['-P', `spi:${map({ cs, clk, mosi: io0, miso: io1 })},spiflash`, '-A', 'spiflash=commands'],
    ['-P', `flashtrace:${map({ cs, clk, io0, io1, io2, io3 })}`, '-A', 'flashtrace=transactions'],
  ].map((args) => ['sigrok-cli', '-i', path, ...args]);
}

if (options.sigrok && !withSigrok) console.error('sigrok-cli is not installed, so its columns stay empty.');
if (withSigrok) {
  process.env.SIGROKDECODE_DIR = join(scratch, 'decoders');
  runFlashtrace('plugin', 'sigrok', '--dir', process.env.SIGROKDECODE_DIR);
}
const rows = [['Input', 'Size', 'flashtrace', 'Peak', 'Floor', 'To floor', 'sigrok-cli', 'Peak', 'Speed-up', 'Plugin']];
const sigrokResults = new Map<string, Measurement | undefined>();
for await (const path of inputs()) {
  console.error(`Timing ${path}`);
  const commands = [[...flashtrace, 'decode', path], [process.execPath, FLOOR, path], ...sigrokCommands(path)];
  const jobs = commands.map((command) => () => measure(command));
  const [ours, floor, own, plugin] = await sideBySide(options.runs, jobs);
  if (own?.outputBytes === 0) console.error('sigrok-cli decoded nothing here, so its time is not a fair one.');
  sigrokResults.set(path, own);
  const sigrok = own ?? sigrokResults.get(path.replace(/\.csv$/, '.vcd'));
  rows.push([
    basename(path),
    `${(statSync(path).size / 1e6).toFixed(2)} MB`,
    timeText(ours),
    peakText(ours),
    timeText(floor),
    ratioText(ours.seconds, floor.seconds),
    `${sigrok && !own ? '(VCD) ' : ''}${timeText(sigrok)}`,
    peakText(own),
    ratioText(sigrok?.seconds, ours.seconds),
    timeText(plugin),
  ]);
}
printTable(rows, options.runs);
