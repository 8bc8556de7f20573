import { candidatesOf } from '../candidates.js';
import { CERTAIN, CLEAR, FAINT, isLevel, weighIntent } from '../host/intent.js';
import { type Lines, listen } from '../host/listen.js';
import { AS_FLASH, type Commands, headerClocks, type Sent, spiCommand } from '../host/sent.js';
import { isGated, rankPairs, windowEdges } from '../pairs.js';
import { chosenTrace, isKnownAs, type Scene } from '../scene.js';
import type { Trace } from '../traces.js';
import type { Fault } from './fault.js';
import { withStillSelect } from './still-select.js';
import { linesFor, suppose } from './suppose.js';

const PAIRS_TRIED = 6;

const inverse = (trace: Trace): Trace => ({ ...trace, startsHigh: !trace.startsHigh });

/** A chip that gets no commands gives no answers, but for the odd one that arrives as another. */
const goesUnanswered = ({ intent }: Fault) => intent.answered <= 0.25 * intent.commands;

/** A driver that sends a read's header in one call, and filler in the next, may raise /CS between them. */
function isSplitRead({ bytes, clocks }: Sent, next: Sent | undefined, known: Commands): boolean {
  const command = spiCommand(known, bytes[0]);
  if (command?.direction !== 'read' || command.dataLanes > 1 || clocks !== headerClocks(command)) return false;
  return next !== undefined && next.bytes.length > 0 && isLevel(next.bytes);
}

/** Nearly every command begins where a frame does, and none gets an answer. */
function joinsWholeFrames({ meant, intent }: Fault, frames: readonly Sent[]): boolean {
  const starts = new Set(frames.map(({ startNs }) => startNs));
  const aligned = meant.filter(({ startNs }) => starts.has(startNs));
  return intent.answered === 0 && meant.length < frames.length && aligned.length >= 0.9 * meant.length;
}

/** Some byte that the chip listens to arrives as another. The filler during a read is no such byte. */
function isGarbled(meant: readonly Sent[], received: readonly Sent[], known: Commands): boolean {
  return meant.some(({ bytes }, at) => {
    const command = spiCommand(known, bytes[0]);
    const heeded = command?.direction === 'read' ? bytes.slice(0, 1 + command.addressBytes) : bytes;
    return heeded.some((byte, n) => byte !== (received[at]?.bytes[n] ?? byte));
  });
}

/** Faults in which /CS is right, or at least low while the host clocks. */
function inFrames(scene: Scene, lines: Lines): Fault[] {
  const { identity, sampling } = scene.setup;
  const asFlash = (takesOldLevel: boolean) => listen(lines, { ...AS_FLASH, takesOldLevel }, identity);
  const frames = asFlash(sampling.origin === 'simulator');
  const plain = weighIntent(frames, identity);
  const beats = (score: number) => (fault: Fault) =>
    fault.intent.score >= score + FAINT && (goesUnanswered(fault) || fault.intent.score >= CERTAIN);
  const isBytewise = frames.filter(({ clocks }) => clocks === 8).length >= 0.9 * frames.length;
  const faults = [suppose(scene, 'bus/bit-order', lines)];
  if (isBytewise || frames.some((sent, at) => isSplitRead(sent, frames[at + 1], identity))) {
    const joined = suppose(scene, 'bus/select-per-byte', lines);
    if (isBytewise || joinsWholeFrames(joined, frames)) faults.push(joined);
  }
  // A bit that changes in the rising edge's own sample may have been in time. Only the chip's silence says it wasn't.
  const phase = suppose(scene, 'bus/clock-phase', lines);
  const isResolved = frames.every(
    ({ startNs, endNs, clocks }) => endNs - startNs >= 3.5 * (clocks - 1) * sampling.sampleNs,
  );
  const isIgnored = isResolved && lines.io1 && phase.intent.unanswered > 0 && phase.intent.answered === 0;
  const received = isIgnored ? asFlash(true) : frames;
  const late = isIgnored ? weighIntent(received, identity) : plain;
  const phases = [received, frames].some((each) => isGarbled(phase.meant, each, identity)) ? [phase] : [];
  return [...faults.filter(beats(plain.score)), ...phases.filter(beats(Math.min(late.score, plain.score)))];
}

/** The commands are on the chip's output, and its input never moves. With an answer, only the probes would be swapped. */
function swapped(scene: Scene, cs: Trace, clk: Trace): Fault[] {
  const { lanes } = candidatesOf(scene);
  const [io0, io1] = (['io0', 'io1'] as const).map(
    (pin) => chosenTrace(scene, pin) ?? lanes.find((trace) => isKnownAs(scene, trace, pin)),
  );
  if (!io0 || !io1 || io0.edgesNs.length >= io1.edgesNs.length) return [];
  const fault = suppose(scene, 'bus/data-swapped', { cs, clk, io0, io1 });
  return fault.intent.unanswered > 0 && fault.intent.answered === 0 ? [fault] : [];
}

function withSelect(scene: Scene): Fault[] {
  const { selects, clocks } = candidatesOf(scene);
  const inverses = new Map(selects.map((trace) => [inverse(trace), trace]));
  const pairsOf = (traces: readonly Trace[]) =>
    rankPairs(traces, clocks)
      .map((pair) => ({ pair, cs: inverses.get(pair.cs) ?? pair.cs }))
      .filter(({ pair, cs }) => cs !== pair.clk && (isGated(pair) || isKnownAs(scene, cs, 'cs')))
      .slice(0, PAIRS_TRIED);
  return [...pairsOf(selects), ...pairsOf([...inverses.keys()])].flatMap(({ pair, cs }) => {
    const wirings = linesFor(scene, cs, pair.clk, (trace) => windowEdges(trace, pair));
    if (cs === pair.cs) return [...wirings.flatMap((lines) => inFrames(scene, lines)), ...swapped(scene, cs, pair.clk)];
    // A reset or a supply that rises once is high for every command too.
    if (cs.edgesNs.length < 2) return [];
    // On a shared bus the host clocks another chip while this one's /CS is high, but also this one while it is low.
    const isNeverClocked = (lines: Lines) =>
      listen(lines, AS_FLASH, scene.setup.identity).every(({ clocks }) => clocks < 8);
    return wirings
      .map((lines) => suppose(scene, 'bus/select-inverted', lines))
      .filter((fault) => fault.intent.answered === 0 && isNeverClocked(fault.lines));
  });
}

/** Looks for a way in which the host sends flash commands and the chip doesn't get them. */
export function findFault(scene: Scene): Fault | null {
  const faults = [...withSelect(scene), ...withStillSelect(scene)];
  const likely = faults.filter(({ intent, framing }) => {
    // Bytes can be joined in so many ways that nearly all must make commands.
    const leastShare = framing.joinsBytes && intent.score < 2 * CERTAIN ? 0.8 : 0;
    // Swapped lines leave the commands as they are, so chance has had no second try at them.
    const leastScore = framing.lane === 1 ? FAINT : CLEAR;
    return intent.isMeant && intent.score >= leastScore && intent.commands >= leastShare * intent.frames;
  });
  return likely.reduce<Fault | null>(
    (best, each) => (best && best.intent.score >= each.intent.score ? best : each),
    null,
  );
}
