import type { Rest } from './held-clocks.js';

type Span = Pick<Rest, 'extraNs' | 'periodNs'>;

interface Tally {
  /** Octaves of the clock's period, and thirds of an octave of the rest's length. */
  readonly rate: number;
  readonly length: number;
  cuts: number;
  pauses: number;
}

/** An interrupt can stop any host for any time, so no rest is long enough to prove a cut. */
const MOST_FOR_CUT = 6;
const MOST_FOR_PAUSE = 10;
/** Old habits fade beyond this many rests, as when a boot ROM hands over to a driver. */
const MEMORY = 4096;

const rateOf = ({ periodNs }: Span) => Math.round(Math.log2(Math.min(Math.max(periodNs, 1), 2 ** 40)));
const lengthOf = ({ extraNs }: Span) => Math.round(3 * Math.log2(Math.min(Math.max(extraNs, 1), 2 ** 60)));
const keyOf = (rest: Span) => 256 * rateOf(rest) + lengthOf(rest);

/** How long this host rests between frames, and how long it pauses inside them. */
export class Habits {
  private readonly tallies = new Map<number, Tally>();
  private readonly cache = new Map<number, number>();
  private count = 0;

  copy(): Habits {
    const copy = new Habits();
    for (const [key, tally] of this.tallies) copy.tallies.set(key, { ...tally });
    copy.count = this.count;
    return copy;
  }

  learn(rest: Span, cut: boolean, weight: number): void {
    const key = keyOf(rest);
    const tally = this.tallies.get(key) ?? { rate: rateOf(rest), length: lengthOf(rest), cuts: 0, pauses: 0 };
    this.tallies.set(key, tally);
    tally[cut ? 'cuts' : 'pauses'] += weight;
    if (this.cache.size > 0) this.cache.clear();
    if (++this.count < MEMORY) return;
    this.count /= 2;
    for (const each of this.tallies.values()) {
      each.cuts /= 2;
      each.pauses /= 2;
    }
  }

  /** The odds, in bits, that a rest of this length ends a frame. */
  odds(rest: Span): number {
    const key = keyOf(rest);
    const odds = this.cache.get(key) ?? this.weigh(rateOf(rest), lengthOf(rest));
    this.cache.set(key, odds);
    return odds;
  }

  /** The host has paused inside a frame for about this long, or longer. */
  pausesSo(rest: Span): boolean {
    const length = lengthOf(rest);
    return [...this.tallies.values()].some((tally) => tally.pauses >= 0.5 && tally.length >= length - 1);
  }

  private weigh(rate: number, length: number): number {
    // Until the host has shown its ways, a rest of a few periods may be either.
    const prior = Math.min(Math.max((length / 3 - rate - 1) / 2, -2), 4);
    let cuts = 2 ** (prior / 2 - 1);
    let pauses = 2 ** (-prior / 2 - 1);
    const all = { cuts: 1, pauses: 1 };
    for (const tally of this.tallies.values()) {
      all.cuts += tally.cuts;
      all.pauses += tally.pauses;
      const kin = Math.abs(tally.rate - rate) <= 1 ? 1 : 0.1;
      const near = Math.abs(tally.length - length) <= 1;
      // A shorter rest that was a cut also speaks for this one, as a longer pause does against it.
      cuts += kin * tally.cuts * (near ? 1 : tally.length < length ? 0.25 : 0);
      pauses += kin * tally.pauses * (near ? 1 : tally.length > length ? 0.25 : 0);
    }
    // A host that hardly ever pauses is unlikely to here.
    cuts *= Math.min(Math.max(Math.sqrt(all.cuts / all.pauses), 1), 4);
    return Math.min(Math.max(Math.log2(cuts / pauses), -MOST_FOR_PAUSE), MOST_FOR_CUT);
  }
}
