import { FLOATING_SHIFT, type Sampling, UNKNOWN_SHIFT } from '../demux/bus.js';
import { type Extremes, M } from '../demux/extremes.js';
import type { Frame } from '../demux/frame.js';
import { dataLaneMask, type Layout } from '../demux/layout.js';
import type { Payload } from '../demux/payload.js';
import { isAtSamplingLimit, outrunsClock, showsLostPulse, skipsBeat } from '../demux/undersampling.js';
import { type Finding, finding } from '../findings.js';
import type { Decoded } from '../transaction.js';
import { formatCount, formatDuration, formatSampleRate, tidy } from '../units.js';
import type { Fit, Reading } from './reading.js';
import { flag } from './step.js';

/** After a frame that lost clocks, this many more that look as fast are in doubt, however whole they look. */
const DOUBT_FRAMES = 8;
/** Quad data that never moves a lane in this many bytes, while the others move, isn't chance. */
const STUCK_AFTER_BYTES = 48;
const PLACES_SHOWN = 3;

export const laneNames = (mask: number) =>
  [0, 1, 2, 3]
    .filter((lane) => mask & (1 << lane))
    .map((lane) => `IO${lane}`)
    .join(' and ');

class Occurrences {
  count = 0;
  firstNs = 0;

  add(atNs: number): void {
    if (this.count++ === 0) this.firstNs = tidy(atNs);
  }
}

/** Watches for faults of the probe or the file, and reports each kind once. */
export class Quality {
  readonly selectGlitches = new Occurrences();
  readonly clockGlitches = new Occurrences();
  /** The lanes that some frame needed and didn't have. */
  missingLanes = 0;
  private readonly doubtful = new Occurrences();
  private readonly stretches: { startNs: number; endNs: number }[] = [];
  private stretchCount = 0;
  private suspicion = 0;
  /** The samples in a clock period, as the last frame that lost clocks showed it. */
  private lostAtSamples = 0;
  private inStretch = false;
  private readonly quad = { bytes: 0, high: 0, low: 0, firstNs: 0 };

  constructor(
    private readonly sampling: Sampling,
    /** The captured lanes, as bits of a bus word. */
    private readonly captured: { readonly lanes: number },
  ) {}

  get sawUndersampling(): boolean {
    return this.doubtful.count > 0;
  }

  /** Marks a frame that may have lost clocks between samples. */
  checkSampling(decoded: Decoded, reading: Reading, fit: Fit, frame: Frame, extremes: Extremes): void {
    const { sampleNs } = this.sampling;
    if (sampleNs === 0) return;
    const judgeable = reading.form !== 'mode-reset' && !frame.cutAtStart && !frame.cutAtEnd;
    const odd = judgeable && (fit !== 'whole' || reading.form === 'stray');
    // Where clocks are being lost, nearly all of a frame's can go, and what is left no longer looks fast.
    const amid = this.suspicion > 0 && judgeable && (odd || reading.command === null);
    const highNs = extremes.valuesNs[M.tCLH];
    const lowNs = extremes.valuesNs[M.tCLL];
    const samples = frame.clocks < 2 ? Number.POSITIVE_INFINITY : (highNs + lowNs) / sampleNs;
    const atLimit = samples < 2.5 && isAtSamplingLimit(frame, this.sampling);
    const narrow = frame.clocks >= 2 && Math.min(highNs, lowNs) < 1.5 * sampleNs;
    const lost = atLimit
      ? odd || showsLostPulse(frame, this.sampling)
      : (narrow && skipsBeat(frame, this.sampling, odd)) || this.isAlias(reading, frame, samples, odd);
    if (lost) this.lostAtSamples = samples;
    this.suspicion = lost || amid ? DOUBT_FRAMES : Math.max(this.suspicion - 1, 0);
    decoded.doubtful = lost || amid || (this.suspicion > 0 && samples < this.lostAtSamples + 1.5);
    if (decoded.doubtful) this.noteDoubt(decoded);
    this.inStretch = decoded.doubtful || (this.inStretch && this.suspicion > 0);
  }

  /** Blanks the fields that need a lane which wasn't captured, and says whether the payload is unusable. */
  checkLanes(decoded: Decoded, { layout, form }: Reading, payload: Payload): boolean {
    const header = layout.modeEnd > layout.opcodeEnd || form === 'unreadable' ? (1 << layout.addressLanes) - 1 : 0;
    const data = decoded.data.length > 0 ? dataLaneMask(layout) : 0;
    const missing = (header | data) & ~this.captured.lanes;
    if (missing !== 0) {
      if (header & missing) decoded.address = decoded.mode = null;
      if (data & missing) decoded.data = decoded.data.subarray(0, 0);
      const lost = form === 'unreadable' ? 'opcode' : header & missing ? 'address and data' : 'data';
      flag(
        decoded,
        'capture/missing-lanes',
        'warning',
        `No channel that moves was found for ${laneNames(missing)}, so this frame's ${lost} can't be read.`,
      );
      this.missingLanes |= missing;
      return true;
    }
    const cutHeader =
      decoded.address === null && layout.addressEnd > layout.opcodeEnd && decoded.clocks >= layout.addressEnd;
    if (form === 'unreadable' || cutHeader || payload.anyOf & (data << UNKNOWN_SHIFT)) {
      flag(
        decoded,
        'capture/unknown-level',
        'warning',
        'A lane was at x when it was clocked. Such an opcode or address is left out, and such data bits show as 0.',
      );
      return true;
    }
    return (payload.anyOf & (data << FLOATING_SHIFT)) !== 0;
  }

  /** Notes which lanes move in quad data. */
  watchQuad(decoded: Decoded, layout: Layout, payload: Payload): void {
    const { quad } = this;
    if (layout.dataLanes !== 4 || ((payload.anyOf ^ payload.allOf) & 0xf) === 0) return;
    if (quad.bytes === 0) quad.firstNs = tidy(decoded.startNs);
    // Runs of one value, such as erased flash, say nothing about the lanes.
    if (quad.bytes < STUCK_AFTER_BYTES) quad.bytes += new Set(decoded.data.subarray(0, 256)).size;
    quad.high |= payload.anyOf;
    quad.low |= ~payload.allOf;
  }

  notices(): Finding[] {
    const notices: Finding[] = [];
    const glitches = [
      this.selectGlitches.count > 0 &&
        `bridged ${formatCount(this.selectGlitches.count, 'pulse')} of a sample or two on /CS inside commands`,
      this.clockGlitches.count > 0 && `left out ${formatCount(this.clockGlitches.count, 'one-sample pulse')} on CLK`,
    ].filter(Boolean);
    if (glitches.length > 0) {
      const atNs = (this.selectGlitches.count > 0 ? this.selectGlitches : this.clockGlitches).firstNs;
      const message = `The decoder ${glitches.join(', and ')}. These are most likely noise at the probe: shorten its ground lead, or change the threshold.`;
      notices.push(finding('capture/glitch', 'warning', atNs, message));
    }
    if (this.doubtful.count > 0)
      notices.push(finding('capture/undersampled', 'warning', this.doubtful.firstNs, this.undersampling()));
    const stuck = this.quad.bytes >= STUCK_AFTER_BYTES ? this.captured.lanes & ~(this.quad.high & this.quad.low) : 0;
    if (stuck !== 0) {
      const message = `${laneNames(stuck)} never moved in quad data while the other lanes did, so quad addresses and data are wrong. Check the probe, then the board for a short or an open.`;
      notices.push(finding('capture/stuck-line', 'warning', this.quad.firstNs, message));
    }
    return notices;
  }

  private isAlias({ layout, command }: Reading, frame: Frame, samples: number, odd: boolean): boolean {
    if (layout.beatsPerClock === 2) return samples < 3.5;
    // On a slow clock, lanes that change twice in a period are more often picking up noise.
    const suspect = odd || this.suspicion > 0 || (samples < 8 && command?.kind !== 'poll');
    return suspect && outrunsClock(frame, 1 | dataLaneMask(layout));
  }

  private noteDoubt(decoded: Decoded): void {
    flag(
      decoded,
      'capture/undersampled',
      'warning',
      "The clock is too fast for the sample rate here, so this frame's fields can't be trusted.",
    );
    this.doubtful.add(decoded.startNs);
    if (!this.inStretch && this.stretchCount++ < PLACES_SHOWN)
      this.stretches.push({ startNs: decoded.startNs, endNs: 0 });
    if (this.stretchCount <= PLACES_SHOWN) this.stretches[this.stretchCount - 1].endNs = decoded.endNs;
  }

  private undersampling(): string {
    const places = this.stretches.map(
      ({ startNs, endNs }) => `${formatDuration(startNs)} for ${formatDuration(endNs - startNs)}`,
    );
    if (this.stretchCount > PLACES_SHOWN)
      places.push(`and ${formatCount(this.stretchCount - PLACES_SHOWN, 'more stretch', 'more stretches')}`);
    const rateHz = 1e9 / this.sampling.sampleNs;
    return `Clock pulses were lost between samples: ${formatCount(this.doubtful.count, 'transaction')} marked doubtful, at ${places.join(', ')}. Capture at ${formatSampleRate(2 * rateHz)} or more, not ${formatSampleRate(rateHz)}.`;
  }
}
