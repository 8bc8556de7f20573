import type { Found } from '../find-bus.js';
import { windowEdges } from '../pairs.js';
import type { Wires } from './lane-groups.js';
import type { NamedBus } from './named-buses.js';
import { joinSides } from './sides.js';

const INPUTS_TRIED = 3;

/** Where IO0 was found at the foot of a four-bit vector, that may hold only outputs, and another vector the inputs. */
export function unnamedSplits(bus: NamedBus, { best: { pair, order } }: Found): NamedBus[] {
  const vectors = new Map<string | null, Wires>();
  for (const { vector, width, index, trace } of bus.scope.signals) {
    if (width === 4)
      vectors.set(vector, (vectors.get(vector) ?? Array.from<undefined>({ length: 4 })).with(index, trace));
  }
  const all = [...vectors.values()].filter((wires) => wires.every(Boolean));
  const outputs = all.find(([first]) => first === order[0] && !first?.floats);
  if (!outputs) return [];
  return all
    .filter(([first, second]) => first !== outputs[0] && second && windowEdges(second, pair) > 0)
    .sort((a, b) => Number(b[1] === order[1]) - Number(a[1] === order[1]))
    .slice(0, INPUTS_TRIED)
    .map((inputs) => ({ ...bus, lanes: joinSides(outputs, inputs, null) }));
}
