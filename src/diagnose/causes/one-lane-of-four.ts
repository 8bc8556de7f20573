import { IO1 } from '../../demux/bus.js';
import { has, type Sighting } from '../sighting.js';

const MOST_READS = 8;
const MOST_BYTES = 256;
/** On four lanes, IO1 carries these bits of each byte. */
const IO1_BITS = 0x22;

/** A quad output read in which IO1 keeps still, while IO2 and IO3 are unprobed, or unnamed and as still. */
export const isStillWithoutLanes = ({ command, decoded, layout, moved }: Sighting): boolean =>
  command?.effect === 'read' &&
  layout.dataLanes === 4 &&
  decoded.address !== null &&
  decoded.clocks > layout.dataStart &&
  (moved & IO1) === 0 &&
  has(decoded, 'capture/missing-lanes');

/** Holds such reads against the latest plain ones, which tell what IO1 should have carried. */
export class OneLaneOfFour {
  private readonly plain: { index: number; address: number; data: Uint8Array }[] = [];
  private readonly still: { address: number; bytes: number; bits: number }[] = [];

  addPlain({ decoded: { index, address, data } }: Sighting): void {
    if (address !== null && this.plain.push({ index, address, data: data.slice(0, MOST_BYTES) }) > MOST_READS)
      this.plain.shift();
  }

  addStill({ decoded, layout, firstWord }: Sighting): void {
    const bytes = ((decoded.clocks - layout.dataStart) * layout.beatsPerClock) >> 1;
    const read = { address: decoded.address ?? 0, bytes, bits: firstWord & IO1 ? IO1_BITS : 0 };
    if (this.still.push(read) > MOST_READS) this.still.shift();
  }

  /** After a write, the same addresses may hold other data. */
  forget(): void {
    this.plain.length = this.still.length = 0;
  }

  /** A plain read whose data would have moved IO1 in one of the still reads. */
  get witness(): number | undefined {
    if (this.still.length === 0) return undefined;
    return this.plain.find(({ address, data }) =>
      this.still.some((quad) => {
        const from = quad.address - address;
        const shared = data.subarray(Math.max(from, 0), Math.max(from + quad.bytes, 0));
        return shared.some((byte) => (byte & IO1_BITS) !== quad.bits);
      }),
    )?.index;
  }
}
