import type { Trace } from '../traces.js';
import { isBusWord, type LaneName, type Side } from './names.js';
import { type Scope, type Signal, withRole } from './scopes.js';

/** A wire for each of IO0-3, as far as there are any. */
export type Wires = readonly (Trace | undefined)[];

/** Signals of one scope that are named alike, but for their lanes' numbers. */
export interface Group {
  readonly name: LaneName;
  readonly wires: Wires;
}

/** A bus's lanes: each one wire, or split into parts. */
export type LaneGroup =
  | (Group & { readonly kind: 'pads' })
  | { readonly kind: 'split'; readonly name: LaneName; outputs: Wires; inputs: Wires; enables: readonly Group[] };

/** How unlike two families are. `spi` or `flash` on one side alone counts for little. */
export function distance(a: readonly string[], b: readonly string[]): number {
  const odd = [...a.filter((word) => !b.includes(word)), ...b.filter((word) => !a.includes(word))];
  return odd.reduce((sum, word) => sum + (isBusWord(word) ? 0.25 : 1), 0);
}

function groupsOf(signals: readonly Signal<LaneName>[]): Group[] {
  const groups = new Map<string, { name: LaneName; wires: (Trace | undefined)[] }>();
  for (const { trace, name, vector } of signals) {
    const { family, stem, side, lane, isTurnable } = name;
    const key = vector ?? `${family} ${stem} ${side} ${lane === null} ${isTurnable}`;
    const group = groups.get(key) ?? { name, wires: [undefined, undefined, undefined, undefined] };
    groups.set(key, group);
    // Of `mosi_o` and `mosi_i`, the one in use.
    for (const each of lane === null ? [0, 1, 2, 3] : [lane]) {
      if (trace.edgesNs.length > (group.wires[each]?.edgesNs.length ?? -1)) group.wires[each] = trace;
    }
  }
  return [...groups.values()];
}

/** Datasheets mix their names, as in `SI`, `SO`, `WP` and `SIO3`. */
function completed({ name, wires }: Group, pads: readonly Group[]): LaneGroup {
  const kin = pads.filter(
    (pad) =>
      (pad.name.isSure || pad.name.isTurnable || pad.name.stem === '') && distance(pad.name.family, name.family) < 1,
  );
  const filled = wires.map(
    (wire, lane) => wire ?? kin.map((pad) => pad.wires[lane]).find((other) => other && !wires.includes(other)),
  );
  return { kind: 'pads', name, wires: filled };
}

/** Each way in which a scope's names make up a bus's lanes. */
export function laneGroupsOf(scope: Scope): LaneGroup[] {
  const groups = groupsOf(withRole(scope, 'lane'));
  const on = (side: Side) => groups.filter(({ name }) => name.side === side);
  const pads = on('pad');
  // Beside a `dq_in` alone, a `dq` may be only the output.
  const hasOutput = ({ name }: Group) => on('output').some((output) => distance(output.name.family, name.family) < 1);
  const unmarked = pads.filter((pad) => pad.name.stem !== '' && !pad.wires[0]?.floats && !hasOutput(pad));
  const splits = [...on('output'), ...unmarked].flatMap(({ name, wires: outputs }): LaneGroup[] => {
    const gap = (other: Group) => distance(other.name.family, name.family) + (other.name.stem === name.stem ? 0 : 0.3);
    const nearest = (side: Side, most: number) =>
      on(side)
        .filter((other) => gap(other) < most)
        .sort((a, b) => gap(a) - gap(b) || Number(a.name.lane === null) - Number(b.name.lane === null));
    const inputs = nearest('input', 1).at(0)?.wires;
    return outputs[0] && inputs?.[1] ? [{ kind: 'split', name, outputs, inputs, enables: nearest('enable', 1) }] : [];
  });
  return [...pads.filter(({ wires }) => wires[0]).map((pad) => completed(pad, pads)), ...splits];
}
