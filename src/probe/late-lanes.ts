import type { Setup } from '../annotate/bus-decoder.js';
import type { Wiring } from '../demux/pin-mapper.js';
import { BANK_WIDTH, type Channel, type EdgeBlock } from '../ingest/capture.js';
import { wiringOf } from './explain.js';
import { type Chosen, type Found, findBus } from './find-bus.js';
import { LANE_PINS } from './labels.js';
import type { Levels } from './stretch.js';
import { traceChannels } from './traces.js';

/** A design has too many idle wires to watch, and names its lanes anyway. */
const MOST_CHANNELS = 64;
const MOST_SEARCHES = 16;
/** A channel that moved this often and wasn't a lane is some other signal. */
const TELLING_EDGES = 64;

/**
 * Watches for lanes that were idle when the bus was found, as IO2 and IO3 are until the first quad command. Unnamed
 * and still, they can't be told from unused inputs.
 */
export class LateLanes {
  /** For each bank, the channels that may yet turn out to be lanes. */
  private readonly spare: number[] = [];
  private searches = 0;

  constructor(
    private readonly channels: readonly Channel[],
    public wiring: Wiring,
    private readonly chosen: Chosen,
    firstRows: EdgeBlock,
  ) {
    if (channels.length <= MOST_CHANNELS) this.keepQuiet(channels, firstRows);
  }

  /** Whether some spare channel is still, and might be a lane that is stuck. */
  get hasSpare(): boolean {
    return this.spare.some((mask) => mask !== 0);
  }

  stirs({ count, words, banks }: EdgeBlock, before: Levels): boolean {
    if (!this.hasSpare || this.searches >= MOST_SEARCHES) return false;
    for (let row = 0; row < count; row++) {
      const bank = banks ? banks[row] : 0;
      if ((words[row] ^ before.words[bank]) & this.spare[bank]) return true;
    }
    return false;
  }

  /** Looks for the missing lanes in a stretch, and takes them into `wiring`; null if nothing changes. */
  search(stretch: EdgeBlock, setup: Setup): Found | null {
    const chosen = { ...this.chosen, ...this.wiring };
    const found = findBus(stretch, traceChannels(this.channels, stretch), chosen, null, setup);
    const wiring = found ? wiringOf(found.best, chosen) : this.wiring;
    const grew = Object.keys(wiring).length > Object.keys(this.wiring).length;
    this.searches++;
    if (grew) this.wiring = wiring;
    this.keepQuiet(
      this.channels.filter(({ slot }) => this.spare[slot >> 4] & (1 << (slot % BANK_WIDTH))),
      stretch,
    );
    return grew ? found : null;
  }

  private keepQuiet(channels: readonly Channel[], stretch: EdgeBlock): void {
    const { wiring, chosen } = this;
    const free = channels.filter((channel) => !Object.values(wiring).includes(channel));
    this.spare.length = 0;
    if (free.length === 0 || LANE_PINS.every((pin) => wiring[pin] || chosen[pin] === null)) return;
    for (const { channel, edgesNs } of traceChannels(free, stretch)) {
      if (edgesNs.length < TELLING_EDGES) this.spare[channel.slot >> 4] |= 1 << (channel.slot % BANK_WIDTH);
    }
    for (let bank = 0; bank < this.spare.length; bank++) this.spare[bank] ??= 0;
  }
}
