import { clockOf, type FrameOptions, FramePen } from './frame.js';
import type { Phase } from './phases.js';
import { LEGAL_TIMING, type Timing } from './timing.js';
import { type Change, type Drawing, type DrawnFrame, type Fields, type Level, settle, Waveform } from './waveform.js';

export interface BusOptions extends Partial<Timing> {
  /** The levels of IO0 to IO3 while they carry no bits; `0z11` unless given. */
  idle?: string;
}

/** Frames and pin changes, one after another. It knows no command. */
export class Bus implements Drawing {
  readonly frames: DrawnFrame[] = [];
  private readonly wires = new Map<string, Change[]>();
  private readonly glitches: Parameters<Waveform['glitch']>[] = [];
  private readonly idle: Level[];
  private defaults: Timing;
  private cursorNs = 0;
  private waited = false;

  constructor({ idle = '0z11', ...timing }: BusOptions = {}) {
    this.defaults = { ...LEGAL_TIMING, ...timing };
    this.idle = [...idle] as Level[];
    this.wires.set('CS', [[0, '1']]);
    this.wires.set('CLK', [[0, this.defaults.spiMode === 3 ? '1' : '0']]);
    for (const [lane, level] of this.idle.entries()) this.wires.set(`IO${lane}`, [[0, level]]);
  }

  /** The end of the last frame or wait. */
  get nowNs() {
    return this.cursorNs;
  }

  /** Changes the timing of the frames that follow. */
  timing(timing: Partial<Timing>) {
    this.defaults = { ...this.defaults, ...timing };
    return this;
  }

  /** Lets time pass. It stands in for the default gap, so the next frame starts exactly this much later. */
  wait(ns: number) {
    this.cursorNs += ns;
    this.waited = true;
    return this;
  }

  /** Sets a channel now; a new channel is high until then. On IO0 to IO3 it becomes the idle level. */
  pin(channel: string, level: Level | 0 | 1) {
    const lane = /^IO([0-3])$/.exec(channel)?.[1];
    if (lane) this.idle[Number(lane)] = `${level}`;
    this.set(channel, this.cursorNs, `${level}`);
    return this;
  }

  /** Sets /WP, which is IO2. */
  wp(level: 0 | 1) {
    return this.pin('IO2', level);
  }

  /** Pulses /RESET, a pin of its own or IO3, after the default gap or a wait. */
  resetPulse(lowNs = 1000, channel = 'RESET') {
    if (!this.waited) this.wait(this.defaults.gapNs);
    this.pin(channel, 0).wait(lowNs).pin(channel, 1);
    this.waited = false;
    return this;
  }

  /** Calls `draw` this many times, without breaking the chain. */
  repeat(times: number, draw: (bus: this, n: number) => unknown) {
    for (let n = 0; n < times; n++) draw(this, n);
    return this;
  }

  frame(phases: readonly Phase[], options: FrameOptions = {}, fields: Fields | null = null) {
    const all = { ...this.defaults, ...options };
    const { select = 'CS', glitch } = options;
    const startNs = this.cursorNs + (options.gapNs ?? (this.waited ? 0 : all.gapNs));
    if (all.spiMode !== (this.wires.get('CLK')?.at(-1)?.[1] === '1' ? 3 : 0) && all.tCHSL === undefined) {
      this.set('CLK', (this.cursorNs + startNs) / 2, all.spiMode === 3 ? '1' : '0');
    }
    const pen = new FramePen({ set: this.set.bind(this), idle: (lane) => this.idle[lane] }, all, startNs);
    const endNs = pen.draw(phases);
    this.set(select, startNs, '0');
    this.set(select, endNs, '1');
    if (glitch) {
      const atNs = (pen.risesNs[glitch.afterClocks - 1] ?? startNs) + (glitch.delayNs ?? clockOf(all).highNs / 2);
      this.glitches.push([glitch.channel, atNs, glitch.widthNs]);
    }
    this.frames.push({ startNs, endNs, risesNs: pen.risesNs, fields });
    this.cursorNs = endNs;
    this.waited = false;
    return this;
  }

  /** The true edges so far, and a short idle tail. */
  draw(): Waveform {
    const wires = [...this.wires].map(([name, changes]) => ({ name, changes: settle(changes) }));
    const lastNs = Math.max(this.cursorNs, ...wires.map(({ changes }) => changes[changes.length - 1][0]));
    const clean = new Waveform(wires, lastNs + LEGAL_TIMING.gapNs, [...this.frames]);
    return this.glitches.reduce((waveform, glitch) => waveform.glitch(...glitch), clean);
  }

  private set(channel: string, timeNs: number, level: Level) {
    const changes = this.wires.get(channel) ?? [[0, '1']];
    // To the femtosecond, so that two sums which mean the same instant are equal.
    changes.push([Math.round(timeNs * 1e6) / 1e6, level]);
    this.wires.set(channel, changes);
  }
}
