import { pack, unpack } from '../../store/compression.js';
import type { Decoded, Meaning, Phase, StateView, ViewDetail } from '../../transaction.js';

type CommandFields = Pick<
  Decoded,
  | 'opcode'
  | 'name'
  | 'kind'
  | 'lanes'
  | 'continuous'
  | 'mode'
  | 'dummyClocks'
  | 'direction'
  | 'ignored'
  | 'doubtful'
  | 'dataUndriven'
>;

/** The parts of a page that aren't numbers. The lists hold each shared object once. */
interface Objects {
  commands: CommandFields[];
  meanings: Meaning[];
  states: StateView[];
  findings: Record<number, Decoded['findings']>;
  busy: Record<number, ViewDetail['busy']>;
}

/** Consecutive transactions in a few flat arrays: as objects a million take over a gigabyte. */
export interface TransactionPage {
  /** `WORDS` for each transaction. */
  words: Uint32Array;
  data: Uint8Array;
  /** Compressed: for each phase its clocks and name, and its two times from the frame's start, which mostly repeat. */
  phases: Uint8Array;
  /** Compressed JSON. */
  objects: Uint8Array;
}

const [IDS, CLOCKS, ADDRESS, RANGE_START, RANGE_SIZE, DATA_END, PHASES_END, WORDS] = [0, 1, 2, 3, 4, 5, 6, 7];
/** Shape, meaning and state take a byte each of the word at `IDS`, which bounds a page. */
export const PAGE_SIZE = 256;
const HAS_ADDRESS = 1 << 24;
const HAS_RANGE = 1 << 25;
const PHASE_NAMES: readonly Phase['name'][] = ['opcode', 'address', 'mode', 'dummy', 'data'];
const PHASE_NUMBERS = 3;
const NO_STATE: StateView = [];

const sameFields = (a: CommandFields, b: CommandFields): boolean =>
  a.opcode === b.opcode &&
  a.name === b.name &&
  a.kind === b.kind &&
  a.lanes === b.lanes &&
  a.continuous === b.continuous &&
  a.mode === b.mode &&
  a.dummyClocks === b.dummyClocks &&
  a.direction === b.direction &&
  a.ignored === b.ignored &&
  a.doubtful === b.doubtful &&
  a.dataUndriven === b.dataUndriven;

function fieldsId(commands: CommandFields[], transaction: Decoded): number {
  const known = commands.findLastIndex((command) => sameFields(command, transaction));
  if (known >= 0) return known;
  const { opcode, name, kind, lanes, continuous, mode, dummyClocks, direction, ignored, doubtful, dataUndriven } =
    transaction;
  return (
    commands.push({
      opcode,
      name,
      kind,
      lanes,
      continuous,
      mode,
      dummyClocks,
      direction,
      ignored,
      doubtful,
      dataUndriven,
    }) - 1
  );
}

function idOf<T>(list: T[], item: T): number {
  const known = list.lastIndexOf(item);
  return known >= 0 ? known : list.push(item) - 1;
}

function idsOf(transaction: Decoded, objects: Objects): number {
  return (
    fieldsId(objects.commands, transaction) |
    (idOf(objects.meanings, transaction.meaning) << 8) |
    (idOf(objects.states, transaction.view?.state ?? NO_STATE) << 16) |
    (transaction.address === null ? 0 : HAS_ADDRESS) |
    (transaction.range === null ? 0 : HAS_RANGE)
  );
}

export function toPage(transactions: readonly Decoded[]): TransactionPage {
  const phaseCount = transactions.reduce((sum, { view }) => sum + (view?.phases.length ?? 0), 0);
  const words = new Uint32Array(transactions.length * WORDS);
  const phases = new Float64Array(phaseCount * PHASE_NUMBERS);
  const data = new Uint8Array(transactions.reduce((sum, transaction) => sum + transaction.data.length, 0));
  const objects: Objects = { commands: [], meanings: [], states: [], findings: {}, busy: {} };
  let dataEnd = 0;
  let phasesEnd = 0;
  transactions.forEach((transaction, slot) => {
    const { view, range, findings } = transaction;
    data.set(transaction.data, dataEnd);
    dataEnd += transaction.data.length;
    for (const phase of view?.phases ?? []) {
      phases[phasesEnd++] = phase.clocks * PHASE_NAMES.length + PHASE_NAMES.indexOf(phase.name);
      phases[phasesEnd++] = phase.startNs - transaction.startNs;
      phases[phasesEnd++] = phase.endNs - transaction.startNs;
    }
    const at = slot * WORDS;
    words[at + IDS] = idsOf(transaction, objects);
    words[at + CLOCKS] = transaction.clocks;
    words[at + ADDRESS] = transaction.address ?? 0;
    words[at + RANGE_START] = range?.start ?? 0;
    words[at + RANGE_SIZE] = range ? range.end - range.start : 0;
    words[at + DATA_END] = dataEnd;
    words[at + PHASES_END] = phasesEnd;
    if (findings.length > 0) objects.findings[slot] = findings;
    if (view?.busy) objects.busy[slot] = view.busy;
  });
  return { words, data, phases: pack(new Uint8Array(phases.buffer)), objects: pack(JSON.stringify(objects)) };
}

/** Without `detailed`, its transactions have no `view`. */
export const openPage = (page: TransactionPage, detailed: boolean) => ({
  words: page.words,
  data: page.data,
  objects: JSON.parse(unpack(page.objects).toString()) as Objects,
  phases: detailed ? new Float64Array(new Uint8Array(unpack(page.phases)).buffer) : null,
});

export type OpenPage = ReturnType<typeof openPage>;

function phasesOf(numbers: Float64Array, from: number, to: number, frameStartNs: number): Phase[] {
  const phases: Phase[] = [];
  for (let at = from; at < to; at += PHASE_NUMBERS) {
    phases.push({
      name: PHASE_NAMES[numbers[at] % PHASE_NAMES.length],
      startNs: frameStartNs + numbers[at + 1],
      endNs: frameStartNs + numbers[at + 2],
      clocks: Math.floor(numbers[at] / PHASE_NAMES.length),
    });
  }
  return phases;
}

export function fromPage(page: OpenPage, index: number, startNs: number, endNs: number): Decoded {
  const { words, objects, phases } = page;
  const slot = index % PAGE_SIZE;
  const at = slot * WORDS;
  const ids = words[at + IDS];
  const command = objects.commands[ids & 0xff];
  const rangeStart = words[at + RANGE_START];
  return {
    index,
    startNs,
    endNs,
    clocks: words[at + CLOCKS],
    opcode: command.opcode,
    name: command.name,
    kind: command.kind,
    lanes: command.lanes,
    continuous: command.continuous,
    address: ids & HAS_ADDRESS ? words[at + ADDRESS] : null,
    mode: command.mode,
    dummyClocks: command.dummyClocks,
    direction: command.direction,
    data: page.data.subarray(slot > 0 ? words[at - WORDS + DATA_END] : 0, words[at + DATA_END]),
    range: ids & HAS_RANGE ? { start: rangeStart, end: rangeStart + words[at + RANGE_SIZE] } : null,
    ignored: command.ignored,
    doubtful: command.doubtful,
    dataUndriven: command.dataUndriven,
    meaning: objects.meanings[(ids >> 8) & 0xff],
    findings: objects.findings[slot] ?? [],
    view: phases && {
      phases: phasesOf(phases, slot > 0 ? words[at - WORDS + PHASES_END] : 0, words[at + PHASES_END], startNs),
      state: objects.states[(ids >> 16) & 0xff],
      busy: objects.busy[slot] ?? null,
    },
  };
}
