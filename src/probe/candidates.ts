import { type Candidates, chosenTrace, type Scene } from './scene.js';
import { type Trace, withoutCopies } from './traces.js';

function narrow(scene: Scene): Candidates {
  const { traces, chosen, named, setup } = scene;
  const taken = new Set(Object.values(chosen));
  const isFree = ({ channel }: Trace) => !taken.has(channel);
  const isDesign = setup.sampling.origin === 'simulator';
  const among = (pins: readonly Trace[]) => (isDesign ? withoutCopies(pins) : pins).filter(isFree);
  const all = named ? [] : among(traces);
  const [cs, clk] = [chosenTrace(scene, 'cs'), chosenTrace(scene, 'clk')];
  return {
    selects: cs ? [cs] : named ? among(named.selects) : all,
    clocks: clk ? [clk] : named ? among(named.clocks) : all,
    lanes: named ? among(named.lanes) : all,
  };
}

const known = new WeakMap<Scene, Candidates>();

/** What the user's choices and a design's names leave open. The lanes are without those that the user chose. */
export function candidatesOf(scene: Scene): Candidates {
  const candidates = known.get(scene) ?? narrow(scene);
  known.set(scene, candidates);
  return candidates;
}
