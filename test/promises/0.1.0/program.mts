// A user's program that touches every export, option and field of the library.
import { createReadStream, readFileSync } from 'node:fs';
import { Readable } from 'node:stream';
import {
  CaptureError,
  type CaptureInput,
  type CheckReport,
  type ChipDefinition,
  type ChipReport,
  type CommandDefinition,
  check,
  DecoderError,
  type Details,
  decode,
  defineChip,
  type Finding,
  FlashtraceError,
  OptionError,
  type Options,
  type PlacedFinding,
  type Severity,
  type TimingRow,
  type Transaction,
} from 'flashtrace';

type Maybe = number | null;

const command: CommandDefinition = {
  opcode: 0xeb, name: 'Quad', effect: 'read', lanes: '1-4-4', bus: 'both', addressBytes: 3, modeClocks: 2, dummyClocks: 4,
  qpiDummyClocks: 4, direction: 'read', continuous: true, alignBytes: 1, wrap: 'burst',
};
const sizes = [0, 4096, null, null, null, null, null, null];
const chip: ChipDefinition = defineChip({
  name: 'MINE', extends: 'W25Q128FV', description: 'Mine', jedecIds: [0xef4018], deviceId: 0x17, sizeBytes: 2 ** 24,
  pageBytes: 256, supplyVolts: [2.7, 3.6], without: [0xe3], continuousRule: 'm5-4',
  commands: [
    command,
    { opcode: 0x81, name: 'Page Erase', effect: 'erase', addressBytes: 3, eraseBytes: 256, busy: 'tSE' },
    { opcode: 0x01, name: 'Write Status', effect: 'write-status', register: 1, registerCount: 2 },
  ],
  status: {
    bits: ['BUSY', 'WEL', 'BP0', 'BP1', 'BP2', 'TB', 'SEC', 'SRP0', 'SRP1', 'QE', null, 'LB1', 'LB2', 'LB3', 'CMP', 'SUS'],
    fixed: { LB3: 0 }, oneTime: ['LB1'], clearedByShortWrite: ['CMP'], exclusiveEnables: false, cancellableVolatileEnable: true,
  },
  protection: { blocks: sizes, sectors: sizes },
  suspend: { erase: [0x20], program: [0x02], regionBytes: 65536 },
  securityRegisterBytes: 256, uniqueIdBytes: 8, controlPins: true, resetsInPowerDown: false,
  timing: { tSHSL: 80, tSHQZ: null, FR: [{ limit: 104 }, { limit: 50, fromVolts: 3, opcodes: [0x0b], qpiDummyClocks: [2], alignBytes: 4 }] },
  unjudged: { tVSL: 'needs the supply' },
});

function findingOf(f: Finding) {
  const severity: Severity = f.severity;
  const level: 'error' | 'warning' | 'info' = severity;
  const texts: [string, string | null, string | null, string] = [f.rule, f.parameter, f.unit, typeof f.message.trim()];
  const numbers: Maybe[] = [f.at_ns, f.end_ns, f.measured, f.limit];
  return { level, texts, numbers };
}

function transactionOf(t: Transaction) {
  const numbers: number[] = [t.index, t.start_ns, t.end_ns, t.clocks, t.dummy_clocks];
  const fields: Maybe[] = [t.opcode, t.address, t.mode];
  const texts: string[] = [t.name, t.lanes, t.data];
  const direction: 'read' | 'write' | 'none' = t.direction;
  const marks: boolean[] = [t.continuous, t.ignored, t.doubtful];
  const details: Details = t.details;
  return { numbers, fields, texts, direction, marks, details, findings: t.findings.map(findingOf) };
}

function rowOf(row: TimingRow) {
  const verdict: 'violated' | 'met' | 'unresolved' | 'not-seen' | 'no-limit' = row.verdict;
  const bound: 'min' | 'max' = row.bound;
  const texts: string[] = [row.rule, row.parameter, row.unit, typeof row.description.trim(), typeof row.note?.trim()];
  const numbers: Maybe[] = [row.limit, row.worst, row.margin, row.index, row.at_ns, row.end_ns, row.needs_sample_rate_hz];
  const counts: number[] = [row.count, row.violations];
  return { verdict, bound, texts, numbers, counts };
}

function chipOf(c: ChipReport) {
  const texts: (string | null)[] = [c.name, c.source, c.jedec_id, c.manufacturer];
  const candidates: string[] = c.candidates;
  const size: Maybe = c.size_bytes;
  return { texts, candidates, size };
}

function reportOf(r: CheckReport) {
  const estimate = r.tclqv_estimate;
  const numbers: number[] = [r.transactions, r.counts['timing/tSHSL'] ?? 0, r.totals.error, r.totals.warning];
  const delay: number[] | null = estimate && [estimate.mean_ns, estimate.low_ns, estimate.high_ns, estimate.edges];
  const resolution: Maybe = r.resolution_ns;
  const findings = r.findings.map((f: PlacedFinding) => ({ index: f.index satisfies Maybe, ...findingOf(f) }));
  const timing = r.timing.filter(({ rule }) => rule === 'timing/tSHSL').map(rowOf);
  return { chip: chipOf(r.chip), numbers, delay, resolution, findings, timing };
}

async function first(input: CaptureInput, options?: Options) {
  for await (const transaction of decode(input, options)) return transactionOf(transaction);
  return null;
}

async function failure(work: Promise<unknown>) {
  const error = await work.then(() => null, (thrown: unknown) => thrown);
  const classes = [CaptureError, OptionError, DecoderError, FlashtraceError, Error];
  return { name: (error as Error).name, is: classes.map((each) => error instanceof each) };
}

async function* pieces(bytes: Uint8Array) {
  yield bytes.subarray(0, 100);
  yield bytes.subarray(100);
}

export async function main(folder: string) {
  const boot = `${folder}/captures/quad-boot.sr`;
  const deselect = `${folder}/captures/short-deselect.vcd.gz`;
  const bytes = new Uint8Array(readFileSync(boot));
  const options: Options = {
    chip: 'MINE', map: { cs: 'D6', clk: 2 }, vcc: 3.3, sampleRate: 100e6, start: 'spi', dummy: '0b=8',
    decoders: [chip, `${folder}/decoders/standalone.mjs`], rpmcKey: new Uint8Array(32), ignore: ['capture'],
    signal: new AbortController().signal,
  };
  const rpmc = [];
  const rpmcKey = new Uint8Array(32).fill(0x3c);
  for await (const t of decode(`${folder}/captures/rpmc.vcd.gz`, { chip: 'W25R64JV', rpmcKey })) rpmc.push(t.details.signature_check ?? null);
  return {
    inputs: [
      await first(boot),
      await first(bytes, { map: 'cs=D6,clk=D2', sampleRate: '100MHz' }),
      await first(createReadStream(boot)),
      await first(Readable.toWeb(createReadStream(boot))),
      await first(pieces(bytes)),
    ],
    started: await first(`${folder}/captures/mid-qpi.vcd.gz`, { chip: 'W25Q128FV', start: 'qpi', dummy: '0b=6' }),
    rpmc,
    everyOption: reportOf(await check(boot, options)),
    violated: reportOf(await check(deselect, { chip: 'W25Q128FV' })),
    ignored: (await check(deselect, { chip: 'W25Q128FV', ignore: ['timing/tSHSL'] })).counts['timing/tSHSL'] ?? 0,
    failures: [
      await failure(check(`${folder}/absent.sr`)),
      await failure(check(boot, { chip: 'W25Q128FV', vcc: 5 })),
      await failure(first(boot, { decoders: [{ name: 'NOTHING' }] })),
      await failure(check(boot, { signal: AbortSignal.abort(new RangeError('stop')) })),
    ],
  };
}
