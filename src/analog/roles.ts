import type { AnalogCapture } from '../ingest/analog-capture.js';
import { bankOf, type Channel, type EdgeBlock, levelBitOf } from '../ingest/capture.js';
import type { Line } from './line.js';

const SUPPLY_NAME = /^(?:v\()?(?:flash[ _]?)?v(?:cc|dd)(?:[ _]?(?:flash|\d\w*))?\)?$/i;
const BUS_LINES = 4;

/** The place of the only analog channel that is named as a supply; -1 if there is none. */
export function namedSupply({ analogChannels }: AnalogCapture): number {
  const named = analogChannels.filter(({ name }) => SUPPLY_NAME.test(name));
  return named.length === 1 ? analogChannels.indexOf(named[0]) : -1;
}

function activityOf(channel: Channel, { count, timesNs, words, banks }: EdgeBlock) {
  let [edges, firstEdgeNs, level] = [0, Number.NaN, -1];
  for (let row = 0; row < count; row++) {
    if (banks && banks[row] !== bankOf(channel)) continue;
    const own = words[row] & levelBitOf(channel);
    if (level >= 0 && own !== level && edges++ === 0) firstEdgeNs = timesNs[row];
    level = own;
  }
  return { edges, firstEdgeNs };
}

/**
 * Beside logic channels, the analog ones that may be part of the bus. An analyzer often takes the same pin both ways,
 * or watches something else in volts at a lower rate.
 */
export function besideLogic(lines: readonly Line[], record: AnalogCapture, rows: EdgeBlock): Line[] {
  const moving = record.logicChannels.map((channel) => activityOf(channel, rows)).filter(({ edges }) => edges > 0);
  const logicNs = record.logicPeriodNs ?? 0;
  return lines.filter(({ swing, pace: { sampleNs } }) => {
    if (!swing) return moving.length === 0;
    if (sampleNs > logicNs && moving.length >= BUS_LINES) return false;
    const slackNs = 3 * Math.max(sampleNs, logicNs, swing.spanNs);
    const isCopy = ({ edges, firstEdgeNs }: (typeof moving)[number]) =>
      Math.abs(edges - swing.edges) <= 0.1 * edges + 1 && Math.abs(firstEdgeNs - swing.firstEdgeNs) <= slackNs;
    return !moving.some(isCopy);
  });
}
