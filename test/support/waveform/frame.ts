import { lanesOf, type Phase, symbolOf } from './phases.js';
import type { Timing } from './timing.js';
import type { Level } from './waveform.js';

/** A pause by /HOLD (IO3). The symbols are those of 9.7; the defaults are legal. */
export interface Hold {
  afterClocks: number;
  /** Clock pulses that the chip must ignore; 2 unless given. */
  clocks?: number;
  /** How long /HOLD is low, where there are no such pulses. */
  lowNs?: number;
  tCHHL?: number;
  tHLCH?: number;
  tCHHH?: number;
  tHHCH?: number;
  tHLQZ?: number;
  tHHQX?: number;
}

export interface FrameOptions extends Partial<Timing> {
  /** Another chip select's channel, which is added if it is new. */
  select?: string;
  /** Ends the frame after this many clocks. */
  stopAfterClocks?: number;
  hold?: Hold;
  /** Inverts a channel, by default from the middle of the clock's high time. */
  glitch?: { channel: string; afterClocks: number; widthNs: number; delayNs?: number };
}

/** Where a frame is drawn. */
export interface Canvas {
  set(channel: string, timeNs: number, level: Level): void;
  /** The level of a lane that carries no bits. */
  idle(lane: number): Level;
}

export function clockOf({ periodNs, highNs, lowNs }: Timing) {
  const high = highNs ?? (lowNs === undefined ? periodNs / 2 : periodNs - lowNs);
  const low = lowNs ?? periodNs - high;
  return { highNs: high, lowNs: low, periodNs: high + low };
}

/** Draws one frame's clock and lanes. */
export class FramePen {
  readonly risesNs: number[] = [];
  private readonly lanes: { level: Level; by: Phase['by'] }[];
  /** The last falling edge, which is drawn only once it is known that mode 3 doesn't end before it. */
  private fallNs = Number.NaN;
  private hostFreeNs = Number.NaN;

  constructor(
    private readonly canvas: Canvas,
    private readonly options: Timing & FrameOptions,
    private readonly startNs: number,
  ) {
    this.lanes = [0, 1, 2, 3].map((lane) => ({ level: canvas.idle(lane), by: null }));
  }

  /** Returns the time at which /CS rises. */
  draw(phases: readonly Phase[]): number {
    const { tCHSL, tSHCH, stopAfterClocks = Infinity } = this.options;
    if (tCHSL !== undefined) this.strayPulse(this.startNs - tCHSL);
    for (const [n, phase] of phases.entries()) {
      const timing = { ...this.options, ...phase.timing };
      const answer = phases.slice(n).find((later) => later.by === 'chip');
      // The host lets go of the lanes that the chip is about to drive (8.2.9).
      const floating = answer && phase.by !== 'host' ? lanesOf(answer) : [];
      for (let clock = 0; clock < phase.clocks && this.risesNs.length < stopAfterClocks; clock++) {
        this.cycle(phase, clock, timing, floating);
      }
    }
    const endNs = this.finish();
    if (tSHCH !== undefined) this.strayPulse(endNs + tSHCH);
    return endNs;
  }

  private cycle(phase: Phase, clock: number, timing: Timing, floating: number[]) {
    const { highNs, lowNs, periodNs } = clockOf(timing);
    const first = this.risesNs.length === 0;
    let riseNs = first ? this.startNs + (timing.tSLCH ?? periodNs) : this.fallNs + lowNs;
    if (first) this.fallNs = riseNs - lowNs;
    if (!first || timing.spiMode === 3) this.canvas.set('CLK', this.fallNs, '0');

    if (clock === 0) this.handOver(phase, floating);
    const symbol = phase.doubleRate ? 2 * clock : clock;
    if (phase.by === 'chip') this.chipSends(phase, symbol, this.fallNs, timing);
    if (this.options.hold?.afterClocks === this.risesNs.length) riseNs = this.pause(this.options.hold, timing);
    if (phase.by === 'host') {
      const freeNs = first ? this.fallNs : this.hostFreeNs;
      const setupNs = timing.tDVCH ?? (phase.doubleRate ? lowNs / 2 : undefined);
      const validNs = setupNs === undefined ? freeNs : riseNs - setupNs;
      this.send(phase, symbol, timing.tCHDX === undefined ? validNs : freeNs, validNs);
    }

    this.canvas.set('CLK', riseNs, '1');
    this.risesNs.push(riseNs);
    this.fallNs = riseNs + highNs;
    this.hostFreeNs = riseNs + (timing.tCHDX ?? highNs);
    if (phase.doubleRate) this.secondHalf(phase, symbol + 1, riseNs, timing);
  }

  private secondHalf(phase: Phase, symbol: number, riseNs: number, timing: Timing) {
    const { highNs, lowNs } = clockOf(timing);
    const validNs = this.fallNs - (timing.tDVCH ?? highNs / 2);
    if (phase.by === 'chip') this.chipSends(phase, symbol, riseNs, timing);
    else this.send(phase, symbol, validNs, validNs);
    this.hostFreeNs = this.fallNs + (timing.tCHDX ?? lowNs / 2);
  }

  /** Releases the lanes that the new phase's sender doesn't go on driving. */
  private handOver(phase: Phase, floating: number[]) {
    for (const [lane, { by }] of this.lanes.entries()) {
      if (by === null || (by === phase.by && lanesOf(phase).includes(lane))) continue;
      const atNs = by === 'host' ? this.hostFreeNs : this.fallNs;
      this.put(lane, atNs, floating.includes(lane) ? 'z' : this.canvas.idle(lane), null);
    }
  }

  private chipSends(phase: Phase, symbol: number, edgeNs: number, { tCLQV, tCLQX = tCLQV }: Timing) {
    this.send(phase, symbol, edgeNs + tCLQX, edgeNs + tCLQV);
  }

  /** A bit that changes leaves its old level at `leavesNs`, and settles at `validNs`. */
  private send(phase: Phase, symbol: number, leavesNs: number, validNs: number) {
    const bits = symbolOf(phase, symbol);
    for (const [n, lane] of lanesOf(phase).entries()) {
      const level = (bits >> n) & 1 ? '1' : '0';
      const old = this.lanes[lane];
      if (old.by === phase.by && old.level !== level && leavesNs < validNs) {
        this.canvas.set(`IO${lane}`, leavesNs, level);
        this.canvas.set(`IO${lane}`, (leavesNs + validNs) / 2, old.level);
      }
      this.put(lane, validNs, level, phase.by);
    }
  }

  private put(lane: number, atNs: number, level: Level, by: Phase['by']) {
    this.canvas.set(`IO${lane}`, atNs, level);
    this.lanes[lane] = { level, by };
  }

  /** Returns the time of the first rising edge after the pause. */
  private pause(hold: Hold, timing: Timing): number {
    const { highNs, lowNs, periodNs } = clockOf(timing);
    const { clocks = 2, tCHHL = highNs + lowNs / 2, tCHHH = highNs + lowNs / 2, tHLCH = periodNs } = hold;
    const fromNs = (this.risesNs.at(-1) ?? this.startNs) + tCHHL;
    let toNs = fromNs + (hold.lowNs ?? 4 * periodNs);
    for (let n = 0; n < clocks; n++) {
      const riseNs = fromNs + tHLCH + n * periodNs;
      this.canvas.set('CLK', riseNs, '1');
      this.canvas.set('CLK', riseNs + highNs, '0');
      toNs = riseNs + tCHHH;
    }
    this.canvas.set('IO3', fromNs, '0');
    this.canvas.set('IO3', toNs, '1');
    for (const [lane, { level, by }] of this.lanes.entries()) {
      if (by !== 'chip') continue;
      this.canvas.set(`IO${lane}`, Math.max(fromNs, this.fallNs) + (hold.tHLQZ ?? 5), 'z');
      this.canvas.set(`IO${lane}`, toNs + (hold.tHHQX ?? 5), level);
    }
    return toNs + (hold.tHHCH ?? periodNs);
  }

  private finish(): number {
    const { spiMode, tCHSH = clockOf(this.options).periodNs, tSHQZ } = this.options;
    const endNs = (this.risesNs.at(-1) ?? this.startNs) + tCHSH;
    if (spiMode === 0 && this.risesNs.length > 0) this.canvas.set('CLK', this.fallNs, '0');
    for (const [lane, { by }] of this.lanes.entries()) {
      if (by !== null) this.put(lane, by === 'host' ? this.hostFreeNs : endNs + tSHQZ, this.canvas.idle(lane), null);
    }
    return endNs;
  }

  private strayPulse(riseNs: number) {
    const { highNs, lowNs } = clockOf(this.options);
    this.canvas.set('CLK', riseNs, '1');
    this.canvas.set('CLK', this.options.spiMode === 0 ? riseNs + highNs : riseNs - lowNs, '0');
  }
}
