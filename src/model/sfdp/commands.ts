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

/** The reads and erases that a chip's own table describes, over the usual ones. */
export function commandsFromSfdp(sfdp: Sfdp, known: ReadonlyMap<number, Command>): Command[] {
  const erases = sfdp.erase.flatMap(({ opcode, size_bytes: eraseBytes }) => {
    const usual = known.get(opcode);
    if (usual && (usual.effect !== 'erase' || usual.eraseBytes === eraseBytes)) return [];
    const addressBytes = usual?.addressBytes === 4 ? 4 : 3;
    const name = `Erase (${formatSize(eraseBytes)})`;
    return [resolveCommand({ opcode, name, effect: 'erase', addressBytes, eraseBytes, bus: 'both', busy: 'tBE' })];
  });
  const qpi = sfdp.reads.find(({ lanes }) => lanes === '4-4-4');
  const reads = sfdp.reads
    .flatMap((read) => readCommands(read, known))
    .map((command) =>
      // Chips with Set Read Parameters list only their default, and keep following that command.
      qpi?.opcode === command.opcode && command.qpiDummyClocks !== null
        ? { ...command, qpiDummyClocks: Math.max(qpi.mode_clocks + qpi.dummy_clocks - command.modeClocks, 0) }
        : command,
    );
  return [...erases, ...reads];
}
