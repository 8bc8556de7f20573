import { namesPair } from './pin-sets.js';
import { chosenTrace, type Scene } from './scene.js';
import { type Trace, withoutCopies } from './traces.js';

/** The channels that may be on each kind of pin. */
export interface Candidates {
  readonly selects: readonly Trace[];
  readonly clocks: readonly Trace[];
  /** Without those that the user chose. */
  readonly lanes: readonly Trace[];
  allows(cs: Trace, clk: Trace): boolean;
}

function narrow(scene: Scene): Candidates {
  const { traces, chosen, pinSets, setup } = scene;
  const isDesign = setup.sampling.origin === 'simulator';
  const taken = new Set(Object.values(chosen));
  const isFree = ({ channel }: Trace) => !taken.has(channel);
  const free = (isDesign ? withoutCopies(traces) : traces).filter(isFree);
  const [cs, clk] = [chosenTrace(scene, 'cs'), chosenTrace(scene, 'clk')];
  // A design's registers often make tidier traffic than its faulty pins. An analyzer has none, and its probes can slip.
  const sets = isDesign ? pinSets.filter(({ selects }) => !cs || selects.includes(cs)) : [];
  const among = (pins: 'selects' | 'clocks' | 'lanes') =>
    sets.length > 0 && sets.every((set) => set[pins].length > 0)
      ? [...new Set(sets.flatMap((set) => set[pins]))].filter(isFree)
      : free;
  const lanes = among('lanes');
  return {
    selects: cs ? [cs] : among('selects'),
    clocks: clk ? [clk] : among('clocks'),
    lanes,
    allows: (select, clock) => sets.length === 0 || Boolean(clk) || namesPair(sets, select, clock),
  };
}

const known = new WeakMap<Scene, Candidates>();

/** What the user's choices and a full set of pin names leave open. */
export function candidatesOf(scene: Scene): Candidates {
  const candidates = known.get(scene) ?? narrow(scene);
  known.set(scene, candidates);
  return candidates;
}
