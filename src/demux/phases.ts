import type { Phase } from '../transaction.js';
import type { FrameEdges } from './frame-edges.js';
import type { Layout } from './layout.js';

/** A phase runs from the falling edge that launches its first bit to the one after its last. */
export function phasesOf(frame: FrameEdges, layout: Layout): Phase[] {
  const { timesNs, falls, clocks } = frame;
  const edgeNs = (clock: number) => (clock === 0 ? frame.startNs : timesNs[falls[clock - 1]]);
  const ends = [layout.opcodeEnd, layout.addressEnd, layout.modeEnd, layout.dataStart, clocks];
  const phases: Phase[] = [];
  let from = 0;
  for (const [order, name] of (['opcode', 'address', 'mode', 'dummy', 'data'] as const).entries()) {
    const to = Math.min(ends[order], clocks);
    if (to > from) phases.push({ name, startNs: edgeNs(from), endNs: edgeNs(to), clocks: to - from });
    from = Math.max(from, to);
  }
  return phases;
}

/** Stretches the data phase of a frame's first piece to the frame's end. */
export function extendDataPhase(phases: Phase[], frame: FrameEdges, layout: Layout): void {
  const last = phases.at(-1);
  if (last?.name !== 'data') return;
  last.endNs = frame.endNs;
  last.clocks = frame.totalClocks - layout.dataStart;
}
