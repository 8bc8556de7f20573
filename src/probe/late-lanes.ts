import type { Setup } from '../annotate/bus-decoder.js';
import type { Wiring } from '../demux/pin-mapper.js';
import type { Finding } from '../findings.js';
import { bankCountOf, bankOf, type Channel, type EdgeBlock, levelBitOf } from '../ingest/capture.js';
import { noticesFor, wiringOf } from './explain.js';
import { type Found, findBus } from './find-bus.js';
import { LANE_PINS } from './labels.js';
import { findWithoutSelect } from './no-select/find.js';
import { type Chosen, sceneOf } from './scene.js';
import type { Levels } from './stretch.js';
import { traceChannels } from './traces.js';

/** A design has too many idle wires to watch, and names its lanes anyway. */
const MOST_CHANNELS = 64;
const MOST_SEARCHES = 16;
/** A channel that moved this often and wasn't a lane is some other signal. */
const TELLING_EDGES = 64;

/**
 * Watches for lanes that were idle when the bus was found, as IO2 and IO3 are until the first quad command. Until
 * then they can't be told from unused inputs, nor can their names be checked.
 */
export class LateLanes {
  /** For each bank, the channels that may yet turn out to be lanes. */
  private readonly spare: Int32Array;
  private searches = 0;
  wiring: Wiring;
  /** The pins that are settled: by the user, or by the traffic. */
  private settled: Chosen;

  constructor(
    private readonly channels: readonly Channel[],
    { best, isClosed }: Found,
    chosen: Chosen,
    firstRows: EdgeBlock,
  ) {
    this.spare = new Int32Array(bankCountOf(channels));
    this.wiring = wiringOf(best, chosen);
    const { io2, io3, ...narrow } = this.wiring;
    // An unnamed channel that never moved only stands in for IO1.
    const [, io1] = best.order;
    if (io1?.edgesNs.length === 0 && io1.label.pin === null) delete narrow.io1;
    this.settled = { ...(best.trial.widest === 4 ? this.wiring : narrow), ...chosen };
    this.settled.cs ??= null;
    if (!isClosed && channels.length <= MOST_CHANNELS) this.keepQuiet(channels, firstRows);
  }

  /** The spare channels of bank 0. */
  get spareBits(): number {
    return this.searches < MOST_SEARCHES ? this.spare[0] : 0;
  }

  /** Whether some spare channel is still, and might be a lane that is stuck. */
  get hasSpare(): boolean {
    return this.spare.some((mask) => mask !== 0);
  }

  spareChannelMoves({ count, words, banks }: EdgeBlock, before: Levels): boolean {
    if (!this.hasSpare || this.searches >= MOST_SEARCHES) return false;
    for (let row = 0; row < count; row++) {
      const bank = banks ? banks[row] : 0;
      if ((words[row] ^ before.words[bank]) & this.spare[bank]) return true;
    }
    return false;
  }

  /** Looks for the unsettled lanes in a stretch, and takes them into `wiring`. Gives the notices, or null for no change. */
  search(stretch: EdgeBlock, setup: Setup): Finding[] | null {
    const { settled, wiring: before } = this;
    const scene = sceneOf(this.channels, { stretch, chosen: settled, start: null, setup });
    const found = settled.cs ? findBus(scene) : findWithoutSelect(scene, true);
    const wiring = found ? wiringOf(found.best, settled) : before;
    const quad = found?.best.trial.widest === 4;
    this.searches++;
    this.wiring = quad ? wiring : { ...wiring, ...before, ...(wiring.io1 && { io1: wiring.io1 }) };
    this.settled = { ...settled, ...(quad ? wiring : wiring.io1 && { io1: wiring.io1 }) };
    this.keepQuiet(
      this.channels.filter((channel) => this.spare[bankOf(channel)] & levelBitOf(channel)),
      stretch,
    );
    const changed = LANE_PINS.some((pin) => this.wiring[pin] !== before[pin]);
    return found && changed
      ? noticesFor({ ...found, standing: found.standing === 'none' ? 'none' : 'meant' }, settled)
      : null;
  }

  private keepQuiet(channels: readonly Channel[], stretch: EdgeBlock): void {
    const free = channels.filter((channel) => !Object.values(this.settled).includes(channel));
    this.spare.fill(0);
    if (free.length === 0 || LANE_PINS.every((pin) => this.settled[pin] !== undefined)) return;
    for (const { channel, edgesNs } of traceChannels(free, stretch)) {
      if (edgesNs.length < TELLING_EDGES) this.spare[bankOf(channel)] |= levelBitOf(channel);
    }
  }
}
