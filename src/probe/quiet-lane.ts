import type { Scene } from './scene.js';
import type { Trace } from './traces.js';

/** `D3` or `Channel 3`: a name that the analyzer gave. */
const UNNAMED = /(^|\.)(d|ch|chan|channel|logic|digital|dio|la|pin|probe)?[ _]?\d+$/i;
/** IO1, /WP and /HOLD. */
const QUIET_PINS = 3;

/**
 * A channel that never moves, to stand for the output of a chip that never answers. It may as well be an unused input,
 * so where the host `transfers` data, which would then be invented, the capture must have no channels to spare.
 */
export function quietLane(
  { traces, chosen, setup }: Scene,
  taken: readonly (Trace | undefined)[],
  io0: Trace,
  transfers: boolean,
): Trace | undefined {
  if (chosen.io1 !== undefined || setup.sampling.origin === 'bytes') return undefined;
  const used = [...Object.values(chosen), io0.channel, ...taken.map((trace) => trace?.channel)];
  const spare = traces.filter(({ channel }) => !used.includes(channel));
  const still = spare.filter(
    ({ edgesNs, label, channel }) => !edgesNs.length && !label.pin && UNNAMED.test(channel.name),
  );
  if (transfers && (spare.length > QUIET_PINS || still.some(({ startsHigh }) => startsHigh !== still[0].startsHigh)))
    return undefined;
  // Probes tend to go on in order.
  const distance = ({ channel }: Trace) => Math.abs(channel.index - io0.channel.index - 0.25);
  return still.toSorted((a, b) => distance(a) - distance(b))[0];
}
