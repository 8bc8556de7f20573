import { FILTER_HELP } from '../export/log/filter.js';

const examples = (...lines: string[]): string =>
  `\nExamples:\n${lines.map((line) => `  flashtrace ${line}`).join('\n')}`;

export const OVERVIEW = `
With no command, a capture opens in the viewer on a terminal, and is decoded otherwise.
The file format, the channels and the chip are detected; "flashtrace info" shows the evidence.
"flashtrace help decode" lists --chip, --map and the other options that override detection.
${examples(
  'boot.sr',
  'decode boot.sr --filter is:erase',
  'check board.csv --chip W25Q128FV --vcc 3.3',
  'image boot.sr -o flash.bin',
  'chips W25Q80DV',
)}

Exit status: 0 done; 1 check failed, or the image differs; 2 wrong call or unusable input.`;

export const EXAMPLES = {
  view: `${examples('view boot.sr', 'view sim.vcd --chip W25Q128FV')}\n\nIn the viewer, ? lists the keys and q leaves.`,
  decode: examples(
    'decode boot.sr',
    'decode boot.sr --filter "addr:1000-1fff -is:poll"',
    'decode sim.vcd --map "cs=csb,clk=sck" --format jsonl',
    'decode boot.sr --format perfetto -o trace.json',
  ),
  check: examples(
    'check board.csv --chip W25Q128FV --vcc 3.3',
    'check scope.csv --chip W25Q128FV --plot worst.svg',
    'check sim.vcd --fail-on warning --ignore capture --format junit > flash.xml',
  ),
  info: examples('info boot.sr', 'info boot.sr --format json'),
  image: examples(
    'image boot.sr -o flash.bin',
    'image update.sr --when before --format hex -o old.hex --ranges old.json',
    'image boot.sr --compare bootloader.bin --offset 0x1000',
  ),
  chips: examples('chips', 'chips W25Q128FV', 'chips --decoder ./my-chip.mjs'),
  plugin: examples('plugin sigrok', 'plugin sigrok --dir ./decoders'),
};

export const filterHelp = (): string =>
  `\nFilter terms:\n${FILTER_HELP.map(([example, meaning]) => `  ${example.padEnd(16)}${meaning}`).join('\n')}`;
