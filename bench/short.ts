/** Times `flashtrace decode` beside the floor, and sigrok-cli with its own decoders and with ours, as whole processes. */
import { execFileSync } from 'node:child_process';
import { statSync } from 'node:fs';
import { basename, extname, join } from 'node:path';
import type { InfoReport } from '../src/report.js';
import { eraseAndWrite, quadBoot, save } from './inputs.js';
import {
  floorOf,
  isInstalled,
  type Measurement,
  measure,
  peakText,
  printTable,
  ratioText,
  type Settings,
  scratch,
  sideBySide,
  timeText,
} from './measure.js';
import { readSession } from './session.js';

async function* inputs({ drawn, size, convert, captures }: Settings) {
  if (drawn) {
    const polled = eraseAndWrite(size);
    for (const extension of ['sr', 'vcd', 'csv']) yield save(polled, join(scratch, `erase-and-write.${extension}`));
    yield save(quadBoot(size), join(scratch, 'quad-boot.sr'));
  }
  for (const path of captures) {
    yield path;
    if (!convert || extname(path) !== '.sr') continue;
    const session = readSession(path);
    for (const extension of ['vcd', 'csv']) yield save(session, join(scratch, `${basename(path, '.sr')}.${extension}`));
  }
}

function runFlashtrace({ flashtrace }: Settings, ...args: string[]) {
  const [node, ...rest] = [...flashtrace, ...args];
  return execFileSync(node, rest, { encoding: 'utf8', stdio: 'pipe' });
}

/** sigrok-cli must be told the channels, so it gets those that flashtrace finds. None where it can't read the file. */
function sigrokCommands(settings: Settings, path: string) {
  const extension = extname(path);
  if (!['.sr', '.vcd'].includes(extension)) return [];
  const { channels }: InfoReport = JSON.parse(runFlashtrace(settings, 'info', path, '--format', 'json'));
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

export async function timeShortCaptures(settings: Settings) {
  const withSigrok = settings.sigrok && isInstalled('sigrok-cli');
  if (settings.sigrok && !withSigrok) console.error('sigrok-cli is not installed, so its columns stay empty.');
  if (withSigrok) {
    process.env.SIGROKDECODE_DIR = join(scratch, 'decoders');
    runFlashtrace(settings, 'plugin', 'sigrok', '--dir', process.env.SIGROKDECODE_DIR);
  }
  const rows = [
    ['Input', 'Size', 'flashtrace', 'Peak', 'Floor', 'To floor', 'sigrok-cli', 'Peak', 'Speed-up', 'Plugin'],
  ];
  const sigrokResults = new Map<string, Measurement | undefined>();
  for await (const path of inputs(settings)) {
    console.error(`Timing ${path}`);
    const commands = [
      [...settings.flashtrace, 'decode', path],
      floorOf(path),
      ...(withSigrok ? sigrokCommands(settings, path) : []),
    ];
    const jobs = commands.map((command) => () => measure(command));
    const [ours, floor, own, plugin] = await sideBySide(settings.runs, jobs);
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
  printTable(rows);
}
