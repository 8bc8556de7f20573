import { CLK, IO0, IO1, IO2_IO3 } from '../bus.js';
import type { Frame } from '../frame.js';
import type { FrameEdges } from '../frame-edges.js';
import { dataBits, dataLaneMask, type Layout } from '../layout.js';

/** In samples: a pause that may as well be a few missed pulses, and one that is too long for any run of them. */
const SHORT_PAUSE = 12;
const LONG_PAUSE = 100;

/** The lanes that carry a bit at this clock, which is not the first of a phase. */
function carriers(layout: Layout, clock: number, chipIsPrompt: boolean): number {
  if (clock < layout.opcodeEnd) return (1 << layout.opcodeLanes) - 1;
  if (clock < layout.modeEnd) return clock > layout.opcodeEnd ? (1 << layout.addressLanes) - 1 : IO0;
  if (clock <= layout.dataStart) return 0;
  return layout.direction !== 'read' || chipIsPrompt ? dataLaneMask(layout) : 0;
}

function endsByte(layout: Layout, clock: number, byteClocks: number): boolean {
  const { opcodeEnd, dataStart, addressLanes } = layout;
  if (clock >= dataStart) return (clock - dataStart) % byteClocks === 0;
  return clock >= opcodeEnd && (clock - opcodeEnd) % (8 / addressLanes) === 0;
}

/** The chip's lanes still change this many samples after the last edge that could launch a bit, and before /CS rises. */
function changesLate(
  { timesNs, words, rises, falls, clocks, endRow, endNs }: FrameEdges,
  lanes: number,
  sampleNs: number,
  samples: number,
): boolean {
  const fall = falls[clocks - 1];
  const fromNs = timesNs[fall < endRow ? fall : rises[clocks - 1]] + samples * sampleNs;
  for (let row = endRow - 1; timesNs[row] > fromNs; row--) {
    if ((words[row] ^ words[row - 1]) & lanes && timesNs[row] < endNs - 1.5 * sampleNs) return true;
  }
  return false;
}

const countOf = (lanes: number) => (lanes & 1) + ((lanes >> 1) & 1) + ((lanes >> 2) & 1) + ((lanes >> 3) & 1);

/**
 * What a frame at two to three samples a clock shows for and against lost clocks.
 *
 * A clock of 2.1 samples and one of 1.9 look alike: periods of two samples, and now and then a slip of three. But in
 * the faster one each slip hides a whole clock, whose bit shows as a lane that changes twice in the period, or while
 * the clock seems to stay high.
 */
export class NearLimitSigns {
  /** Periods of three samples, and those of them in the opcode. */
  slips = 0;
  opcodeSlips = 0;
  /** Slips in which the lanes show a hidden clock. */
  hiddenClocks = 0;
  /** The odds that the other slips give against hidden clocks, as a power of two. */
  proof = 0;
  /** The clock misses a beat where no host pauses. */
  skips = false;
  /** It rests where a host might, but where missed pulses would leave the frame whole too. */
  oddPause = false;
  /** It rests, though not as a rule, for just as long as whole bytes would take. */
  bytePause = false;
  /** The chip goes on sending after the last clock that shows. */
  runsOn = false;

  /** `chipIsPrompt` says that the chip's bits come before the rising edge, so that they can bear witness too. */
  read(layout: Layout, edges: FrameEdges, sampleNs: number, chipIsPrompt: boolean): void {
    const { timesNs, words, rises, falls, clocks, dropped } = edges;
    const byteClocks = 8 / dataBits(layout, layout.dataStart + 1);
    const anyCarrier = IO0 | IO1 | dataLaneMask(layout);
    let pauses = 0;
    let rested = 0;
    let restsForBytes = false;
    this.slips = this.opcodeSlips = this.hiddenClocks = this.proof = 0;
    this.skips = false;
    for (let held = 1; held < clocks; held++) {
      const periodNs = timesNs[rises[held]] - timesNs[rises[held - 1]];
      if (periodNs < 2.5 * sampleNs) continue;
      const clock = held + dropped;
      const rests = periodNs > 3.5 * sampleNs;
      const lanes = rests ? anyCarrier : carriers(layout, clock, chipIsPrompt);
      let once = 0;
      let twice = 0;
      let thrice = 0;
      let whileHigh = 0;
      for (let row = rises[held - 1] + 1; row <= rises[held]; row++) {
        const changed = (words[row] ^ words[row - 1]) & lanes;
        thrice |= twice & changed;
        twice |= once & changed;
        once |= changed;
        if (words[row] & words[row - 1] & CLK) whileHigh |= changed;
      }
      if (rests) {
        // A host that pauses may let a lane go idle meanwhile, which makes two changes.
        this.skips ||= thrice !== 0 || (periodNs < LONG_PAUSE * sampleNs && !endsByte(layout, clock, byteClocks));
        if (periodNs < SHORT_PAUSE * sampleNs || twice !== 0) pauses++;
        // In samples, two for each clock that would have filled it, give or take a slip.
        const extra = Math.round(periodNs / sampleNs) - 2;
        restsForBytes ||= extra >= 15 && extra < LONG_PAUSE && (extra + 1) % 16 <= 2;
        rested++;
        continue;
      }
      this.slips++;
      if (clock < layout.opcodeEnd) this.opcodeSlips++;
      if (whileHigh !== 0 || twice !== 0) this.hiddenClocks++;
      else if (once !== 0) {
        // A hidden bit differs half the time. Only a long high pulse shows it for certain.
        const longHigh = timesNs[falls[held - 1]] - timesNs[rises[held - 1]] > 1.5 * sampleNs;
        this.proof += countOf(lanes) * (longHigh ? 1 : 0.4);
      }
    }
    // With bytes of two or four clocks, chance puts a few missed pulses between them. A host pauses again and again.
    const habit = pauses >= 3 && pauses >= clocks / 20;
    this.bytePause = restsForBytes && rested < clocks / 8 - 1;
    this.runsOn =
      layout.direction === 'read' &&
      edges.ended &&
      changesLate(edges, dataLaneMask(layout), sampleNs, chipIsPrompt ? 1.5 : 2.5);
    this.oddPause = byteClocks < 8 && ((pauses > 0 && !habit) || this.runsOn);
  }

  /** Whether the frame would be whole too with a clock in each slip, and perhaps one before its first or after its last. */
  couldBeLonger({ format: { layout, form }, moved }: Frame): boolean {
    const byteClocks = form !== 'command' || moved & IO2_IO3 ? 2 : 8 / dataBits(layout, layout.dataStart + 1);
    return this.slips > 0 && (byteClocks - (this.slips % byteClocks)) % byteClocks <= 2;
  }
}
