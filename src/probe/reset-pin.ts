import type { Channel } from '../ingest/capture.js';
import type { Probed } from './probe.js';
import { edgesUntil, isHighAfter, traceChannels } from './traces.js';

const ACTIVE_LOW = /^(?:(?:flash|q?spi)[_ ]?)?(?:[/~!n]_?(?:reset|rst)|(?:reset|rst)_?[#nb])$/i;
/** As datasheets print it, less the bar. In a design such a signal is active high. */
const BARE = /^(?:flash[_ ]?)?reset$/i;

/**
 * A channel named as /RESET that is low from the first frame on, with the chip's output still for as long. A reset
 * line that behaves otherwise may be another part's, so it is left to --map.
 */
export function findHeldReset(channels: readonly Channel[], { found, stretch, setup }: Probed): Channel | undefined {
  const { pair, order } = found.best;
  const [, output] = order;
  const frame = pair.windows.at(0);
  const named = channels.filter((channel) => {
    const leaf = channel.name.slice(channel.name.lastIndexOf('.') + 1);
    const free = ![pair.cs, pair.clk, ...order].some((trace) => trace?.channel === channel);
    return free && (ACTIVE_LOW.test(leaf) || (setup.sampling.origin === 'analyzer' && BARE.test(leaf)));
  });
  if (!output || !frame || named.length === 0) return undefined;
  return traceChannels(named, stretch).find((trace) => {
    const edges = edgesUntil(trace, frame.startNs);
    const risesNs = trace.edgesNs.at(edges) ?? Number.POSITIVE_INFINITY;
    const silent = edgesUntil(output, risesNs) === edgesUntil(output, frame.startNs);
    return !isHighAfter(trace, edges) && risesNs > frame.endNs && silent;
  })?.channel;
}
