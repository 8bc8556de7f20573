/** Damaged captures, each made from one seed. Whatever they hold, only a FlashtraceError may come of them. */
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import fc from 'fast-check';
import { unzipSync } from 'fflate';
import { FlashtraceError } from '../../src/errors.js';
import type { Options } from '../../src/options.js';
import { probe, RECORDS } from '../support/instruments/index.js';
import { run } from '../support/run.js';
import { ilaCsv, waveFormsCsv } from '../support/waveform/csv.js';
import {
  bus,
  chip,
  clocks,
  FORMATS,
  host,
  inChunks,
  saleaeBinaries,
  type Waveform,
} from '../support/waveform/index.js';
import type { Change } from '../support/waveform/waveform.js';
import { zip } from '../support/waveform/zip.js';
import { play, sessions } from './session.js';

class Dice {
  constructor(private state: number) {}

  /** A whole number from 0 to `count` - 1. */
  below(count: number) {
    this.state = (this.state + 0x9e3779b9) | 0;
    let mixed = Math.imul(this.state ^ (this.state >>> 16), 0x85ebca6b);
    mixed = Math.imul(mixed ^ (mixed >>> 13), 0xc2b2ae35);
    return Math.floor((((mixed ^ (mixed >>> 16)) >>> 0) / 2 ** 32) * count);
  }

  pick<Item>(items: readonly Item[]) {
    return items[this.below(items.length)];
  }

  list<Item>(most: number, make: () => Item) {
    return Array.from({ length: 1 + this.below(most) }, make);
  }

  bytes(most: number) {
    return Uint8Array.from(this.list(most, () => this.below(256)));
  }
}

const WORDS = ['\n', '\r', ',', '"', ' ', '-', '.', '#', '=', '0', 'e99', 'NaN', '$end', '$var', 'b', '9'.repeat(20)];
const EXTREMES = ['00000000', 'ffffffff', 'ffffff7f', '00000080', 'ffffffffffffffff', '000000000000f07f'];

function mutateOnce(bytes: Uint8Array, dice: Dice): Uint8Array {
  // Headers and a ZIP's directory lie at the ends, and deserve more than their share.
  const near = dice.below(Math.min(bytes.length, 400));
  const at = dice.pick([near, Math.max(0, bytes.length - 1 - near), dice.below(bytes.length)]);
  const splice = (removed: number, inserted: Uint8Array = new Uint8Array()) =>
    Buffer.concat([bytes.subarray(0, at), inserted, bytes.subarray(at + removed)]);
  const overwrite = (inserted: Uint8Array) => splice(inserted.length, inserted);
  return dice.pick([
    () => overwrite(Uint8Array.of(bytes[at] ^ (1 << dice.below(8)))),
    () => overwrite(dice.bytes(4)),
    () => overwrite(Buffer.from(dice.pick(EXTREMES), 'hex')),
    () => splice(dice.below(3), Buffer.from(dice.pick(WORDS))),
    () => splice(1 + dice.below(40)),
    () => splice(0, bytes.subarray(dice.below(bytes.length)).subarray(0, 80)),
    () => bytes.subarray(0, at),
  ])();
}

function mutate(bytes: Uint8Array, dice: Dice) {
  let mutant = bytes;
  for (let left = dice.pick([1, 1, 2, 5]); left > 0; left--) mutant = mutateOnce(mutant, dice);
  return mutant;
}

type Files = Record<string, Uint8Array>;

/** Damages or loses one member. */
function mutateMembers(members: Files, dice: Dice): Files {
  const name = dice.pick(Object.keys(members));
  const { [name]: victim, ...others } = members;
  return dice.below(8) === 0 ? others : { ...members, [name]: mutate(victim, dice) };
}

function legalTraffic(dice: Dice) {
  const [session] = fc.sample(sessions, { seed: dice.below(2 ** 31), numRuns: 1 });
  return play({ ...session, steps: session.steps.slice(0, 4) }).traffic;
}

function noise(dice: Dice, endNs: number) {
  const stepNs = dice.pick([1, 20, 500]);
  const levels = dice.pick([['0', '1'] as const, ['0', '1', 'x', 'z'] as const]);
  return dice.list(600, (): Change => [dice.below(endNs / stepNs) * stepNs, dice.pick(levels)]);
}

function disturb(waveform: Waveform, dice: Dice): Waveform {
  const [name, other] = [dice.pick(waveform.names), dice.pick(waveform.names)];
  const atNs = dice.below(waveform.endNs);
  return dice.pick([
    () => waveform.glitch(name, atNs, Math.min(1 + dice.below(60), waveform.endNs - atNs)),
    () => waveform.skew(name, dice.below(80) - 40),
    () => waveform.cut(atNs),
    () => waveform.cut(0, atNs + 1),
    () => (waveform.names.length > 1 ? waveform.drop(name) : waveform),
    () => waveform.rename({ [name]: other, [other]: name }),
    () => waveform.unnamed(),
    () => waveform.channel(name, dice.pick(['0', '1', 'x', 'z'] as const)),
    () => waveform.channel(name, noise(dice, waveform.endNs)),
    () => waveform.sample(dice.pick([12e6, 24e6, 50e6, 100e6])),
  ])();
}

/** Those that change the chip's state or have a layout of their own, in any datasheet. */
const OPCODES = Buffer.from(
  '010203040506060b0c11152031323536383942444850525a606675777a90929496999b9fabb7b9bbc0d8e3e7ebedff',
  'hex',
);

/** Well-formed frames of nonsense, which reach further into the chip model than noise does. */
function babble(dice: Dice) {
  const traffic = bus({ spiMode: dice.pick([0, 3] as const) }).jedecId(dice.pick(['ef4018', 'ef4017', 'c22019']));
  const lanes = () => dice.pick([1, 1, 2, 4] as const);
  const phase = () => dice.pick([host, host, chip])(dice.bytes(dice.pick([1, 3, 4, 70])), lanes());
  return traffic.repeat(1 + dice.below(30), () => {
    if (dice.below(3) === 0) traffic.writeEnable().wait(dice.pick([5, 100, 40_000]));
    const rest = dice.list(3, () => (dice.below(5) ? phase() : clocks(dice.below(9)))).slice(dice.below(2));
    traffic.frame([host(dice.pick([...OPCODES]), dice.pick([1, 1, 1, 4] as const)), ...rest]);
  });
}

const OPTIONS: Options[] = [
  {},
  {},
  {},
  { chip: 'W25Q128FV' },
  { chip: 'W25R64JV' },
  { chip: 'W25Q80DV' },
  { chip: 'generic' },
  { start: 'qpi' },
  { start: 'continuous=eb' },
  { map: 'cs=0,clk=1,io0=2,io1=3,io2=4,io3=5' },
];

export interface Case {
  /** A file's name and bytes, or a folder's name and files. */
  name: string;
  content: Uint8Array | Files;
  options: Options;
  /** The size of a file's chunks, or null to give it whole. */
  chunkBytes: number | null;
}

const FILES = {
  ...FORMATS,
  'waveforms.csv': waveFormsCsv,
  'vivado.ila': (drawing) => zip([['waveform.csv', ilaCsv(drawing)]]),
};

function damagedFile(dice: Dice): Pick<Case, 'name' | 'content'> {
  const name = dice.pick([...Object.keys(FILES), 'logic2-binaries']);
  const traffic = legalTraffic(dice);
  if (!FILES[name]) {
    return { name, content: mutateMembers(saleaeBinaries(traffic, { version: dice.pick([0, 1] as const) }), dice) };
  }
  const file = FILES[name](traffic);
  // Damage from outside an archive rarely gets past inflating it.
  const inside = /\.(sr|dsl|sal|ila)$/.test(name) && dice.below(3) > 0;
  return { name, content: inside ? zip(Object.entries(mutateMembers(unzipSync(file), dice))) : mutate(file, dice) };
}

function damagedEdges(dice: Dice): Pick<Case, 'name' | 'content'> {
  let waveform = dice.pick([legalTraffic, babble])(dice).draw();
  for (let left = dice.pick([0, 1, 1, 2, 4, 12]); left > 0; left--) waveform = disturb(waveform, dice);
  const name = dice.pick(['simulator.vcd', 'sigrok.vcd', 'logic2.csv']);
  return { name, content: FORMATS[name](waveform) };
}

/** A record in volts, from any maker: its bytes are damaged, or else its edges are. */
export function recordCaseOf(seed: number): Case {
  const dice = new Dice(Math.imul(seed, 0x2545f491));
  const kinds = Object.keys(RECORDS);
  const name = kinds[seed % kinds.length];
  const isSound = dice.below(4) === 0;
  let waveform = bus().jedecId().readStatus(dice.below(256)).draw().pick('CS', 'CLK', 'IO0', 'IO1');
  for (let left = isSound ? 1 + dice.below(3) : 0; left > 0; left--) waveform = disturb(waveform, dice);
  let content = RECORDS[name](probe(waveform, dice.pick([125e6, 250e6]), dice.pick([0, -2000])));
  if (!isSound) {
    if (!(content instanceof Uint8Array)) content = mutateMembers(content, dice);
    else if (name === 'sigrok session') content = zip(Object.entries(mutateMembers(unzipSync(content), dice)));
    else content = mutate(content, dice);
  }
  return { name, content, options: dice.pick(OPTIONS), chunkBytes: dice.pick([null, null, 4096]) };
}

/** Even seeds damage a file's bytes, and odd seeds the edges in a sound file. */
export function caseOf(seed: number): Case {
  const dice = new Dice(Math.imul(seed, 0x2545f491));
  const damaged = seed % 2 === 0 ? damagedFile(dice) : damagedEdges(dice);
  const rate = damaged.name.endsWith('.ila') && { sampleRate: 1e8 };
  return { ...damaged, options: { ...dice.pick(OPTIONS), ...rate }, chunkBytes: dice.pick([null, null, 61, 4096]) };
}

export function saveCase({ name, content }: Case) {
  const folder = mkdtempSync(join(tmpdir(), 'flashtrace-fuzz-'));
  const isFile = content instanceof Uint8Array;
  for (const [file, bytes] of Object.entries(isFile ? { [name]: content } : content)) {
    writeFileSync(join(folder, file), bytes);
  }
  return isFile ? join(folder, name) : folder;
}

/** Throws whatever isn't a FlashtraceError. */
export async function attempt(mutant: Case): Promise<'decoded' | 'refused'> {
  const { content, options, chunkBytes } = mutant;
  const input =
    content instanceof Uint8Array ? (chunkBytes ? inChunks(content, chunkBytes) : content) : saveCase(mutant);
  try {
    await run(input, options);
    return 'decoded';
  } catch (error) {
    if (error instanceof FlashtraceError) return 'refused';
    throw error;
  } finally {
    if (typeof input === 'string') rmSync(input, { recursive: true });
  }
}
