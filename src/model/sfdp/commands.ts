import { type Command, resolveCommand } from '../../chip/command.js';
import { LANE_MODES } from '../../chip/definition.js';
import type { Sfdp, SfdpRead } from '../../report.js';
import { formatSize } from '../../units.js';

/** A table may count only some of the M bits' clocks; the whole byte is on the wire wherever the gap has room. */
function splitGap({ mode_clocks, dummy_clocks }: SfdpRead, addressLanes: number) {
  const gap = mode_clocks + dummy_clocks;
  const modeClocks = mode_clocks > 0 && gap >= 8 / addressLanes ? 8 / addressLanes : 0;
  return { modeClocks, dummyClocks: gap - modeClocks };
}

function readCommands(read: SfdpRead, known: ReadonlyMap<number, Command>): Command[] {
  const lanes = LANE_MODES.find((mode) => mode === read.lanes);
  if (!lanes) return [];
  const twins = [...known.values()].filter((c) => c.effect === 'read' && c.lanes === lanes && c.alignBytes === 1);
  const fresh = resolveCommand({
    opcode: read.opcode,
    name: `Fast Read ${lanes}`,
    effect: 'read',
    addressBytes: 3,
    lanes,
  });
  return [...twins, ...(known.has(read.opcode) ? [] : [fresh])].map((command) => {
    const gap = splitGap(read, command.addressLanes);
    return { ...command, ...gap, continuous: command.continuous && gap.modeClocks > 0 };
  });
}

/** The opcodes that do the same with a four-byte address, as JESD216 names them. */
const FOUR_BYTE_TWINS = new Map([
  [0x20, 0x21],
  [0x52, 0x5c],
  [0xd8, 0xdc],
]);

/** An opcode with several sizes erases the smallest for sure, and may erase the largest: the address decides. */
function eraseCommand(opcode: number, sizes: readonly number[], usual: Command | undefined): Command[] {
  const [eraseBytes, most] = [Math.min(...sizes), Math.max(...sizes)];
  const mayEraseBytes = most > eraseBytes ? most : null;
  const name = `Erase (${formatSize(eraseBytes)}${mayEraseBytes ? ` to ${formatSize(most)}` : ''})`;
  const fresh = { opcode, name, effect: 'erase', addressBytes: 3, bus: 'both', busy: 'tBE' } as const;
  // A family that knows where its small sectors lie says more than the table does.
  if (usual && (usual.effect !== 'erase' || usual.eraseBytes === null)) return [];
  if (usual?.eraseBytes === eraseBytes && usual.mayEraseBytes === mayEraseBytes) return [];
  return [{ ...(usual ?? resolveCommand(fresh)), name, eraseBytes, mayEraseBytes }];
}

function eraseCommands({ erase }: Sfdp, known: ReadonlyMap<number, Command>): Command[] {
  const opcodes = new Set(erase.map(({ opcode }) => opcode));
  return [...opcodes].flatMap((opcode) => {
    const sizes = erase.filter((type) => type.opcode === opcode).map(({ size_bytes }) => size_bytes);
    const twin = known.get(FOUR_BYTE_TWINS.get(opcode) ?? -1);
    const ofTwin = twin && !opcodes.has(twin.opcode) ? eraseCommand(twin.opcode, sizes, twin) : [];
    return [...eraseCommand(opcode, sizes, known.get(opcode)), ...ofTwin];
  });
}

/** The table gives the gap at power-up, which a chip's registers may change later. */
function withQpiGap(command: Command, { opcode, mode_clocks, dummy_clocks }: SfdpRead): Command[] {
  const gap = mode_clocks + dummy_clocks;
  if (command.effect !== 'read' || command.doubleRate || command.bus === 'spi') return [];
  if (command.qpiDummyClocks === null) return [{ ...command, firstQpiGap: gap }];
  const modeClocks = (command.modeClocks * command.addressLanes) / 4;
  return command.opcode === opcode ? [{ ...command, qpiDummyClocks: Math.max(gap - modeClocks, 0) }] : [];
}

/** The reads and erases that a chip's own table describes, over the usual ones. Of two with one opcode, the later counts. */
export function commandsFromSfdp(sfdp: Sfdp, known: ReadonlyMap<number, Command>): Command[] {
  const reads = sfdp.reads.flatMap((read) => readCommands(read, known));
  const all = new Map([...known, ...reads.map((command) => [command.opcode, command] as const)]);
  const qpi = sfdp.reads.find(({ lanes }) => lanes === '4-4-4');
  const inQpi = qpi ? [...all.values()].flatMap((command) => withQpiGap(command, qpi)) : [];
  return [...eraseCommands(sfdp, known), ...reads, ...inQpi];
}
