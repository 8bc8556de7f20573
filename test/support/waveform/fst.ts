import { deflateSync, gzipSync } from 'node:zlib';
import { fastLz, lz4 } from './lz.js';
import type { Drawing } from './waveform.js';

const TYPES = { event: 0, integer: 1, real: 3, reg: 5, wire: 16, port: 18, string: 21, logic: 23 };
const PACKERS = { lz4: ['4', lz4], fastlz: ['F', fastLz], zlib: ['Z', deflateSync] } as const;

export interface Variable {
  /** With its scopes, as in `tb.flash.dq [3:0]`. */
  name: string;
  type?: keyof typeof TYPES;
  width?: number;
  /** The signal that this is another name of. Signals count from 0. */
  aliasOf?: number;
}

type Step = [tick: number | bigint, changes: [signal: number, value: string][]];

export interface Dump {
  variables: Variable[];
  steps: Step[];
  version?: string;
  /** A tick is ten to this power of seconds. */
  exponent?: number;
  timezero?: number;
  comment?: string;
  /** The values of all signals before the first step, joined. */
  opening?: string;
  blackouts?: [tick: number, isOn: boolean][];
}

export interface FstOptions {
  pack?: keyof typeof PACKERS;
  /** 1 stores every chain; 5 and 8 store equal chains once. */
  blockType?: 1 | 5 | 8;
  blockSteps?: number;
  hierarchy?: 'gzip' | 'lz4' | 'double-lz4';
  hierarchyFirst?: boolean;
  wrapped?: boolean;
  /** Leaves the file as a killed simulation does. */
  unclosed?: boolean;
}

type Part = Buffer | number | string | Part[];
const flat = (part: Part): Buffer[] =>
  Array.isArray(part) ? part.flatMap(flat) : [typeof part === 'number' ? Buffer.of(part) : Buffer.from(part)];
const join = (...parts: Part[]) => Buffer.concat(flat(parts));
const u64 = (value: number | bigint) =>
  Buffer.from(BigInt.asUintN(64, BigInt(value)).toString(16).padStart(16, '0'), 'hex');
const block = (type: number, ...parts: Part[]) => join(type, u64(join(parts).length + 8), parts);

function varint(value: number | bigint, isSigned = false) {
  const bytes: number[] = [];
  let rest = isSigned ? BigInt(value) : BigInt.asUintN(64, BigInt(value));
  for (; isSigned ? rest >= 64n || rest < -64n : rest >= 128n; rest >>= 7n) bytes.push(Number(rest & 127n) | 128);
  return Buffer.from([...bytes, Number(rest & 127n)]);
}

function deflatedIfShorter(bytes: Buffer) {
  const packed = deflateSync(bytes);
  return packed.length < bytes.length ? packed : bytes;
}

const sizeOf = ({ type, width = 1 }: Variable) => (type === 'real' ? 8 : type === 'string' ? 0 : width);
const signalsOf = (dump: Dump) => dump.variables.filter(({ aliasOf }) => aliasOf === undefined);

/** The content of the hierarchy's block, or of a `.hier` file. */
export function fstHierarchy({ variables, comment }: Dump) {
  const declarations = variables.map((variable) => {
    const { name, type = 'wire', aliasOf = -1 } = variable;
    const scopes = name.split('.').slice(0, -1);
    const declaration = [
      TYPES[type],
      0,
      name.slice(name.lastIndexOf('.') + 1),
      0,
      varint(sizeOf(variable)),
      varint(aliasOf + 1),
    ];
    return [scopes.map((scope) => [254, 0, scope, 0, 0]), declaration, scopes.map(() => 255)];
  });
  return join(comment ? [252, 0, 0, comment, 0, 0] : [], declarations);
}

function change(variable: Variable, entries: number, value: string): Part {
  if (variable.type === 'string') return [varint(entries * 2), varint(value.length), value];
  if (variable.type === 'real') return [varint(entries * 2 + 1), Buffer.from(Float64Array.of(Number(value)).buffer)];
  const isBinary = /^[01]+$/.test(value);
  if (value.length === 1) {
    return varint(isBinary ? entries * 4 + Number(value) * 2 : entries * 16 + 'xzhuwl-?'.indexOf(value) * 2 + 1);
  }
  if (!isBinary) return [varint(entries * 2 + 1), value];
  return [varint(entries * 2), (value.match(/.{1,8}/g) ?? []).map((bits) => Number.parseInt(bits.padEnd(8, '0'), 2))];
}

function chainsOf(signals: Variable[], steps: Step[]) {
  const chains = signals.map(() => ({ last: 0, parts: [] as Part[] }));
  for (const [entry, [, changes]] of steps.entries()) {
    for (const [signal, value] of changes) {
      chains[signal].parts.push(change(signals[signal], entry - chains[signal].last, value));
      chains[signal].last = entry;
    }
  }
  return chains.map(({ parts }) => join(parts));
}

function storeChains(chains: Buffer[], { pack = 'zlib', blockType = 8 }: FstOptions) {
  const [letter, packer] = PACKERS[pack];
  const stored = [join(letter)];
  const index: Part[] = [];
  let [skipped, lastTwin] = [0, -1];
  for (const [signal, chain] of chains.entries()) {
    if (chain.length === 0) skipped++;
    if (skipped > 0 && (chain.length > 0 || signal === chains.length - 1)) index.push(varint(skipped * 2));
    if (chain.length === 0) continue;
    skipped = 0;
    const twin = blockType === 1 ? signal : chains.findIndex((other) => other.equals(chain));
    if (twin < signal) {
      index.push(blockType === 5 ? [0, varint(twin + 1)] : varint(twin === lastTwin ? 1 : -2 * (twin + 1) + 1, true));
      lastTwin = twin;
    } else {
      index.push(varint(stored[stored.length - 1].length * 2 + 1, blockType === 8));
      stored.push(chain.length > 32 ? join(varint(chain.length), packer(chain)) : join(0, chain));
    }
  }
  return join(stored, index, u64(join(index).length));
}

/** Every block gets the first one's opening values: only a reader that starts in the middle looks at the others. */
function changeBlock(dump: Dump, steps: Step[], isFirst: boolean, options: FstOptions) {
  const signals = signalsOf(dump);
  const chains = chainsOf(signals, steps);
  const opening = join(dump.opening ?? signals.map((signal) => 'x'.repeat(sizeOf(signal))));
  const times = join(steps.map(([tick], n) => varint(BigInt(tick) - BigInt(steps[n - 1]?.[0] ?? 0))));
  const [packedOpening, packedTimes] = [opening, times].map(deflatedIfShorter);
  return block(
    options.blockType ?? 8,
    [isFirst && dump.opening ? 0 : steps[0][0], steps[steps.length - 1][0], join(chains).length].map(u64),
    [varint(opening.length), varint(packedOpening.length), varint(signals.length), packedOpening],
    [varint(signals.length), storeChains(chains, options)],
    [packedTimes, u64(times.length), u64(packedTimes.length), u64(steps.length)],
  );
}

function hierarchyBlock(dump: Dump, { hierarchy = 'gzip' }: FstOptions) {
  const bytes = fstHierarchy(dump);
  if (hierarchy === 'gzip') return block(4, u64(bytes.length), gzipSync(bytes));
  const packed = lz4(bytes);
  if (hierarchy === 'lz4') return block(6, u64(bytes.length), packed);
  return block(7, u64(bytes.length), varint(packed.length), lz4(packed));
}

/** GTKWave's Fast Signal Trace. */
export function fstOf(dump: Dump, options: FstOptions = {}) {
  const { steps, variables, version = 'Icarus Verilog', exponent = -9, timezero = 0, blackouts = [] } = dump;
  const { blockSteps = steps.length, unclosed, hierarchyFirst } = options;
  const signals = signalsOf(dump);
  const blocks = Array.from({ length: Math.ceil(steps.length / blockSteps) }, (_, n) =>
    changeBlock(dump, steps.slice(n * blockSteps, (n + 1) * blockSteps), n === 0, options),
  );
  const header = block(
    0,
    (unclosed ? [0, 0] : [steps[0][0], steps[steps.length - 1][0]]).map(u64),
    Buffer.from(Float64Array.of(Math.E).buffer),
    [2 ** 27, 1, variables.length, signals.length, unclosed ? 0 : blocks.length].map(u64),
    [exponent & 255, version.padEnd(128 + 119 + 1, '\0'), u64(timezero)],
  );
  if (unclosed) return join(header, blocks, 255, Buffer.alloc(32));
  const sizes = join(signals.map((signal) => varint(signal.type === 'real' ? 0 : sizeOf(signal) || 0xffffffff)));
  const geometry = block(3, u64(sizes.length), u64(signals.length), sizes);
  const switches = blackouts.map(([tick, isOn], n) => [Number(isOn), varint(tick - (blackouts[n - 1]?.[0] ?? 0))]);
  const about = [
    geometry,
    switches.length ? block(2, varint(switches.length), switches) : [],
    hierarchyBlock(dump, options),
  ];
  const file = join(header, hierarchyFirst ? [about, blocks] : [blocks, about]);
  return options.wrapped ? block(254, u64(file.length), gzipSync(file)) : file;
}

/** A simulator's dump of the true edges, in picoseconds. Its channels are `tb.CS` and so on. */
export function fst(drawing: Drawing, options: FstOptions = {}) {
  const waveform = drawing.draw();
  const steps: Step[] = [];
  let before = '';
  for (const [timeNs, levels] of waveform.rows()) {
    const all = [...levels].map((level, n): [number, string] => [n, level]);
    steps.push([Math.round(timeNs * 1000), all.filter(([n, level]) => level !== before[n])]);
    before = levels;
  }
  steps.push([Math.round(waveform.endNs * 1000), []]);
  return fstOf({ variables: waveform.names.map((name) => ({ name: `tb.${name}` })), steps, exponent: -12 }, options);
}
