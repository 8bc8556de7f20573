import { fileOf, rateText } from './text.js';
import { type Drawing, type Recording, type Sampled, sampled } from './waveform.js';

/** Identifiers are printable ASCII, from `!`. */
const idOf = (n: number): string => (n >= 94 ? idOf(Math.floor(n / 94) - 1) : '') + String.fromCharCode(33 + (n % 94));

function timescaleText(tickNs: number) {
  const exponent = Math.round(Math.log10(tickNs)) + 6;
  return `${10 ** (exponent % 3)} ${['fs', 'ps', 'ns', 'us', 'ms', 's'][Math.floor(exponent / 3)]}`;
}

/** `separator` goes between a time and each of its changes. */
function* body(recording: Recording, tickNs: number, separator: string) {
  const ids = recording.names.map((_, n) => idOf(n));
  let before = '';
  let lastTick = -1;
  for (const [timeNs, levels] of recording.rows()) {
    const tick = Math.round(timeNs / tickNs);
    let line = tick === lastTick ? '' : `#${tick}`;
    for (let n = 0; n < ids.length; n++) if (levels[n] !== before[n]) line += `${separator}${levels[n]}${ids[n]}`;
    yield `${line}\n`;
    before = levels;
    lastTick = tick;
  }
  yield `#${Math.round(recording.endNs / tickNs)}\n`;
}

function declarations(scope: string, names: readonly string[]) {
  const variables = names.map((name, n) => `$var wire 1 ${idOf(n)} ${name.replaceAll(' ', '_')} $end\n`);
  return `$scope module ${scope} $end\n${variables.join('')}$upscope $end\n$enddefinitions $end\n`;
}

/** A simulator's dump of the true edges, with z. Its channels are `tb.CS` and so on. */
export function vcd(drawing: Drawing, { tickNs = 0.001, scope = 'tb', version = 'Icarus Verilog' } = {}) {
  const waveform = drawing.draw();
  const [initial, ...changes] = body(waveform, tickNs, '\n');
  return fileOf([
    `$version\n\t${version}\n$end\n$timescale\n\t${timescaleText(tickNs).replace(' ', '')}\n$end\n`,
    declarations(scope, waveform.names),
    `${initial.replace('\n', '\n$dumpvars\n')}$end\n`,
    changes.join(''),
  ]);
}

export function* sigrokVcdLines(recording: Sampled) {
  const { names, sampleRateHz } = recording;
  // Ticks are a power of ten no coarser than a sample, and up to 100 times finer if that makes a sample whole.
  let ticksPerSecond = 10 ** Math.ceil(Math.log10(sampleRateHz));
  for (let n = 0; n < 2 && ticksPerSecond % sampleRateHz !== 0; n++) ticksPerSecond *= 10;
  const tickNs = 1e9 / ticksPerSecond;
  yield '$version libsigrok 0.5.2 $end\n';
  yield `$comment\n  Acquisition with ${names.length}/${names.length} channels at ${rateText(sampleRateHz)}\n$end\n`;
  yield `$timescale ${timescaleText(tickNs)} $end\n${declarations('libsigrok', names)}`;
  yield* body(recording, tickNs, ' ');
}

/** What `sigrok-cli -O vcd` writes. */
export const sigrokVcd = (drawing: Drawing) => fileOf(sigrokVcdLines(sampled(drawing)));
