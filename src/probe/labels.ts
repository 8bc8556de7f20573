import type { Pin } from '../demux/bus.js';
import type { Channel } from '../ingest/capture.js';

type BusPin = Exclude<Pin, 'reset'>;
export const LANE_PINS = ['io0', 'io1', 'io2', 'io3'] as const;

/** What a channel's name suggests. */
export interface Label {
  readonly pin: BusPin | null;
  /** From 0 for no hint, through 1 for a look-alike such as `io0_oe`, to 3 for a plain name on a flash's pad. */
  readonly weight: number;
  /** The name that gave the hint. */
  readonly name: string;
}

const WORDS: readonly [BusPin, RegExp][] = [
  ['io0', /^(mosi|copi|pico|si|sdi|di|din)$/],
  ['io1', /^(miso|cipo|poci|so|sdo|do|dout)$/],
  ['io2', /^n?wp[nb]?$/],
  ['io3', /^n?(hold|hd)[nb]?$/],
  ['clk', /^(q?spi|flash|f)?(s?clk|sck|ck|clock)$/],
  ['cs', /^(q?spi|flash|f)?n?(cs|ss|ce|ssel|sel|select|enable|chipselect)\d?[nb]?\d?$/],
];
const NUMBERED = /(?:^|[^a-z])(?:q?spi|flash)?(?:s?io|dq|sd|dat|data|qd)[ _[(]?([0-3])(?![0-9])/;
const POLARITY = /^[nb\d]$/;

function labelOf(name: string, wide: ReadonlySet<string>): Label {
  const leaf = name
    .slice(name.lastIndexOf('.') + 1)
    .replace(/([a-z]{2})([A-Z])/g, '$1_$2')
    .toLowerCase();
  const bonus = /flash|spi/i.test(name) ? 1 : 0;
  const numbered = NUMBERED.exec(leaf);
  const words = leaf.split(/[^a-z0-9]+/).filter(Boolean);
  const weigh = (rest: string[]) => (rest.every((word) => POLARITY.test(word)) ? 2 + bonus : 1);
  if (numbered) {
    const pin = LANE_PINS[Number(numbered[1])];
    const rest = leaf
      .slice(numbered.index + numbered[0].length)
      .split(/[^a-z0-9]+/)
      .filter(Boolean);
    // `IO1/DO` says the same thing twice, where `io1_do` in a design is only what is sent to the pad.
    const repeats =
      !name.includes('.') && rest.every((word) => WORDS.some(([each, pattern]) => each === pin && pattern.test(word)));
    return { pin, weight: repeats ? 2 + bonus : weigh(rest), name };
  }
  // The bits of a narrow vector are lanes in their own order, whatever it is called.
  const bit = /^(.*)\[([0-3])\]$/.exec(name);
  const byIndex: Label =
    bit && !wide.has(bit[1]) ? { pin: LANE_PINS[Number(bit[2])], weight: 1, name } : { pin: null, weight: 0, name };
  for (const [pin, pattern] of WORDS) {
    const at = words.findIndex((word) => pattern.test(word));
    if (at < 0 || (bit && pin.startsWith('io'))) continue;
    // In a design, a plain `clk` is more often the system's.
    const system = name.includes('.') && bonus === 0 && /^cl(oc)?k$/.test(words[at]);
    // And `lanes_sel` or `dma_enable` selects something else.
    const inner = name.includes('.') && at > 0 && /^(sel|enable)/.test(words[at]) && !/spi|flash|chip|slave/.test(leaf);
    return { pin, weight: system || inner ? 1 : weigh(words.slice(at + 1)), name };
  }
  return byIndex;
}

/** The names of the vectors that have more than four bits. */
export function wideVectors(channels: readonly Channel[]): Set<string> {
  const names = channels.flatMap(({ name, aliases }) => [name, ...aliases]);
  return new Set(names.flatMap((name) => (name.endsWith('[4]') ? [name.slice(0, -3)] : [])));
}

export function labelChannel({ name, aliases }: Channel, wide: ReadonlySet<string> = new Set()): Label {
  const labels = [name, ...aliases].map((each) => labelOf(each, wide));
  return labels.reduce((best, label) => (label.weight > best.weight ? label : best));
}

/** From 0 to 1: how much of two names' beginnings is the same, as it is for the pads of one device. */
export function kinship(a: string, b: string): number {
  let same = 0;
  while (same < a.length && a[same] === b[same]) same++;
  return same / Math.max(a.length, b.length, 1);
}
