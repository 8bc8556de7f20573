import { Argument, Command, CommanderError, InvalidArgumentError, Option } from 'commander';
import manifest from '../../package.json' with { type: 'json' };
import { CaptureError, FlashtraceError, OptionError } from '../errors.js';
import { LOG_FORMATS } from '../export/log/log.js';
import { parseVolts, printable } from '../units.js';
import { EXAMPLES, filterHelp, OVERVIEW } from './help.js';
import { type CaptureFlags, createJob, type Job, titleOf } from './job.js';
import { type Streams, Terminal } from './terminal.js';

/** Resolves to true where it found what makes the command exit with 1. */
type Action<Flags> = (job: Job, flags: Flags) => Promise<unknown>;

const CAPTURE = 'a capture file, - for standard input, or the folder of a Logic 2 binary export';
const CAPTURE_OPTIONS = 'Capture options:';

export const collect = (value: string, earlier: string[] = []): string[] => [...earlier, value];
const joinByCommas = (value: string, earlier?: string): string => (earlier ? `${earlier},${value}` : value);

function parseSupply(text: string): number {
  const volts = parseVolts(text);
  if (volts === null) throw new InvalidArgumentError('Give the supply in volts, such as 3.3.');
  return volts;
}

function parseThreshold(text: string): number {
  const volts = parseVolts(text.replace(/^-/, ''));
  if (volts === null) throw new InvalidArgumentError('Give the level in volts, such as 1.65.');
  return text.startsWith('-') ? -volts : volts;
}

function parseAddress(text: string): number {
  const match = /^(?:0x([0-9a-f]{1,8})|([0-9a-f]{1,8})h|(0|[1-9]\d{0,9}))$/i.exec(text);
  if (!match) throw new InvalidArgumentError('Give an address such as 0x1000, 1000h or 4096.');
  return match[3] === undefined ? Number.parseInt(match[1] ?? match[2], 16) : Number(match[3]);
}

/** The first value is the default. */
const choice = (flags: string, description: string, values: readonly string[]): Option =>
  new Option(flags, description).choices(values).default(values[0]);

const decoderOption = (): Option =>
  new Option('--decoder <file>', 'load a chip decoder, by file or package name (repeatable)').argParser(collect);

export const withCaptureOptions = (command: Command): Command =>
  command
    .argument('<capture>', CAPTURE)
    .optionsGroup(CAPTURE_OPTIONS)
    .option('--chip <name>', 'a name from "flashtrace chips"; by default, from an ID on the bus')
    .option('--map <pins>', 'channels by name or index: cs=A,clk=B,io0=C; the rest is detected', joinByCommas)
    .option('--vcc <volts>', "the supply, which picks the datasheet's band; by default, the loosest", parseSupply)
    .option(
      '--threshold <volts>',
      "for a record in volts; by default, halfway between each line's levels",
      parseThreshold,
    )
    .option('--sample-rate <rate>', 'such as 100MHz: gives times to a file without any, or sets the resolution')
    .option('--start <state>', "the chip's mode at the first sample: spi, qpi, continuous=eb or 4-byte", joinByCommas)
    .option('--dummy <clocks>', 'dummy clocks by opcode, such as 0b=12 or qpi:0b=6', joinByCommas)
    .addOption(decoderOption())
    .option('--rpmc-key <file>', 'the RPMC root key, as 32 raw bytes or 64 hex digits');

const withLogOptions = (command: Command): Command =>
  command
    .addOption(choice('--format <format>', 'the form of the log', LOG_FORMATS))
    .option('-o, --output <file>', 'write the log to this file')
    .option(
      '--filter <expr>',
      'keep only the transactions that match',
      (value, earlier?: string) => `${earlier ?? ''} ${value}`,
    );

/** `flashtrace CAPTURE` takes any word for a capture, so a misspelt or misplaced command ends up there. */
function refuseStrayWords(program: Command, [first, second]: string[]): void {
  if (second === undefined) return;
  const names = program.commands.map((command) => command.name()).filter((name) => name !== 'open');
  const command = [first, second].find((word) => names.includes(word));
  if (command) throw new OptionError(`put the command first: flashtrace ${command} [options] CAPTURE`);
  throw new OptionError(
    `'${printable(first)}' is not a command (${names.join(', ')}), and one capture is read at a time`,
  );
}

function defineCommands(program: Command, terminal: Terminal, outcome: { status: number; title: string }): void {
  const add = (name: keyof typeof EXAMPLES, summary: string) =>
    program.command(name).description(summary).addHelpText('after', EXAMPLES[name]);
  // Each command's module is loaded only when it runs.
  const reads = <Flags>(command: Command, load: () => Promise<Action<Flags>>) =>
    withCaptureOptions(command).action(async (capture: string, flags: Flags & CaptureFlags) => {
      outcome.title = titleOf(capture);
      const job = await createJob(capture, flags, terminal);
      if ((await (await load())(job, flags)) === true) outcome.status = 1;
    });
  const view = async () => (await import('./view.js')).view;
  const decode = async () => (await import('./decode.js')).decode;

  const open = withLogOptions(program.command('open', { isDefault: true, hidden: true }))
    .allowExcessArguments()
    .hook('preAction', ({ args }) => refuseStrayWords(program, args));
  reads(open, () => {
    const wantsLog = ['format', 'output', 'filter'].some((flag) => open.getOptionValueSource(flag) === 'cli');
    return !wantsLog && terminal.isInteractive(open.args[0] === '-') ? view() : decode();
  });

  reads(add('view', 'browse the capture in the terminal'), view);
  reads(withLogOptions(add('decode', 'print the transactions')).addHelpText('after', filterHelp()), decode);
  reads(
    add('check', "judge the timing and the protocol against the chip's datasheet")
      .addOption(choice('--format <format>', 'the form of the report', ['text', 'json', 'junit']))
      .addOption(choice('--fail-on <severity>', 'the least severity that exits with 1', ['error', 'warning']))
      .option('--ignore <rule>', 'leave out a rule or a group, such as timing/tCLQV (repeatable)', collect)
      .option('--plot <file>', 'draw the worst case of each violated or closest limit, as SVG'),
    async () => (await import('./check.js')).check,
  );
  reads(
    add('info', 'show what was detected and why, and traffic totals').addOption(
      choice('--format <format>', 'the form of the report', ['text', 'json']),
    ),
    async () => (await import('./info.js')).info,
  );
  reads(
    add('image', 'recover the bytes of the flash that the traffic reveals')
      .option('-o, --output <file>', 'write the image to this file; offset = address, unknown bytes are FFh')
      .addOption(choice('--when <when>', "the content at the capture's end, or at its start", ['after', 'before']))
      .addOption(choice('--format <format>', 'binary, or Intel HEX of the known bytes', ['bin', 'hex']))
      .option('--ranges <file>', 'save the known ranges as JSON')
      .option('--compare <file>', 'list where the known bytes differ from this binary file')
      .option('--offset <address>', "the address of the compared file's first byte (default: 0)", parseAddress),
    async () => (await import('./image.js')).image,
  );
  add('chips', "list or search the chip decoders, or show one chip's commands and limits")
    .argument('[name]', 'a chip; or part of a name, a maker or an ID to search for')
    .addOption(decoderOption())
    .action(async (name: string | undefined, flags: CaptureFlags) =>
      (await import('./chips.js')).chips(name, flags.decoder, terminal),
    );
  add('plugin', 'install flashtrace as a decoder for PulseView and sigrok-cli')
    .addArgument(new Argument('<program>', 'what to install it for').choices(['sigrok']))
    .option('--dir <folder>', "a folder of decoders; by default, the user's own for libsigrokdecode")
    .action(async (_: string, flags: { dir?: string }) => (await import('./plugin.js')).plugin(flags.dir, terminal));
}

export function explain(error: unknown, title: string): string {
  const message = (error instanceof Error ? error.message : String(error)).split('\n').map(printable).join('\n');
  if (error instanceof CaptureError && !message.startsWith(`can't open ${title}:`)) return `${title}: ${message}`;
  if (error instanceof FlashtraceError) return message;
  return `${title && `${title}: `}unexpected failure: ${message}\nThis is a bug in flashtrace ${manifest.version}. Please report it, with the command and the capture.`;
}

/** Runs one command line, and gives its exit status. */
export async function run(args: readonly string[], streams: Streams): Promise<number> {
  const terminal = new Terminal(streams);
  const outcome = { status: 0, title: '' };
  const program = new Command('flashtrace')
    .usage('[command] [options] <capture>')
    .description('Decodes captures of SPI NOR flash buses, and checks them against the datasheet.')
    .version(manifest.version, '-V, --version', 'print the version')
    .helpOption('-h, --help', 'print this help')
    .helpCommand('help [command]', "print a command's options and examples")
    .addHelpText('after', OVERVIEW)
    .showHelpAfterError('Try --help for the options and examples.')
    .configureHelp({ helpWidth: 100 })
    .configureOutput({
      writeOut: (text) => streams.stdout.write(text),
      writeErr: (text) => streams.stderr.write(text),
      outputError: (text) =>
        terminal.note(
          `flashtrace: ${text
            .replace(/^error: /, '')
            .trim()
            .split('\n')
            .map(printable)
            .join(' ')}`,
        ),
    })
    .exitOverride();
  defineCommands(program, terminal, outcome);
  try {
    if (args.length === 0) program.help({ error: true });
    await program.parseAsync(args, { from: 'user' });
    return outcome.status;
  } catch (error) {
    if (error instanceof CommanderError) return error.exitCode === 0 ? 0 : 2;
    terminal.note(`flashtrace: ${explain(error, outcome.title)}`);
    return 2;
  } finally {
    terminal.clearProgress();
  }
}
