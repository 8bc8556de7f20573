import { candidatesOf } from '../candidates.js';
import { talksOver, weighIntent } from '../host/intent.js';
import { type Commands, spiCommand } from '../host/sent.js';
import { isKnownAs, type Scene } from '../scene.js';
import { edgesUntil, isHighAfter, type Trace } from '../traces.js';
import { type Fault, FRAMINGS } from './fault.js';
import { linesFor, mostFirst, suppose } from './suppose.js';

/** A channel known to be /CS that keeps one level from the first command on. */
export function withStillSelect(scene: Scene): Fault[] {
  const { selects, clocks } = candidatesOf(scene);
  const known = selects.filter((trace) => isKnownAs(scene, trace, 'cs'));
  const busiest = mostFirst(clocks, (trace) => trace.edgesNs.length * (isKnownAs(scene, trace, 'clk') ? 1e6 : 1))[0];
  if (!busiest) return [];
  const firstNs = busiest.edgesNs[1] ?? 0;
  const isStill = (cs: Trace) => edgesUntil(cs, firstNs) === cs.edgesNs.length;
  // A fall just before the first clock marks a channel as /CS as well as a name does.
  const falls = ({ startsHigh, edgesNs }: Trace) =>
    startsHigh && edgesNs.length === 1 && firstNs - edgesNs[0] < 100 * (busiest.edgesNs[3] - firstNs);
  if (!known.every(isStill)) return [];
  const candidates = known.length > 0 ? known : selects.filter((trace) => isStill(trace) && falls(trace));
  const cs = candidates.find((trace) => !isHighAfter(trace, trace.edgesNs.length)) ?? candidates[0];
  if (!cs) return [];
  const isHigh = isHighAfter(cs, cs.edgesNs.length);
  const rule = isHigh ? 'bus/select-inverted' : 'bus/select-stuck';
  return linesFor(scene, cs, busiest, (trace) => trace.edgesNs.length)
    .map((lines) => suppose(scene, rule, lines, FRAMINGS['bus/select-stuck']))
    .map((fault) => (isHigh ? fault : withoutEndlessAnswer(fault, scene.setup.identity)))
    .filter(({ lines, meant, intent }) => {
      // A chip that was selected in time answers the first command, and no other.
      const later = weighIntent(meant.slice(isHigh ? 0 : 1), scene.setup.identity);
      const isAnswered = later.answered > 0 && meant[0].heard.slice(4).every((byte) => byte === 0xff || byte === 0);
      return (
        (isHigh || intent.commands >= 2 || (cs.edgesNs.length === 0 && intent.isSnubbed)) &&
        !isAnswered &&
        later.answered <= 0.5 * later.commands &&
        restsBetween(meant, lines.clk)
      );
    });
}

/** A chip that takes the first command for a read answers it for ever, right through the opcodes that follow. */
function withoutEndlessAnswer(fault: Fault, known: Commands): Fault {
  const [first, ...later] = fault.meant;
  const isRead = spiCommand(known, first?.bytes[0])?.direction === 'read' && weighIntent([first], known).isMeant;
  if (!isRead || later.filter((sent) => talksOver(sent, known)).length < 0.5 * later.length) return fault;
  const meant = [first, ...later.map((sent) => ({ ...sent, heard: sent.heard.map(() => first.heard[0]) }))];
  return { ...fault, meant, intent: weighIntent(meant, known) };
}

/** The clock pauses before most commands, as it does not before the bytes of data that happen to spell some. */
function restsBetween(meant: Fault['meant'], { edgesNs }: Trace): boolean {
  const periodNs = edgesNs[3] - edgesNs[1];
  const rests = meant.slice(1).filter(({ startNs }, before) => startNs - meant[before].endNs > 1.5 * periodNs);
  return rests.length >= 0.5 * (meant.length - 1);
}
