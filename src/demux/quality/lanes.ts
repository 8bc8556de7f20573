import { type Finding, finding } from '../../findings.js';
import { tidy } from '../../units.js';
import { FLOATING_SHIFT, LANES, laneNames, UNKNOWN_SHIFT } from '../bus.js';
import type { Format } from '../format.js';
import type { Frame, FrameRecord } from '../frame.js';
import { dataLaneMask } from '../layout.js';
import { NO_BYTES, type Payload } from '../payload.js';
import { flag } from './flag.js';

/** Quad data that never moves a lane in this many different bytes, while the others move, isn't chance. */
const STUCK_AFTER_BYTES = 48;

/** Watches for lanes that weren't captured, are at x, or are stuck. */
export class LaneFaults {
  /** The lanes that some frame needed and didn't have. */
  private missing = 0;
  private readonly quad = { bytes: 0, high: 0, low: 0, firstNs: Number.NaN };

  /** `captured` are the captured lanes, as bits of a bus word; more may be found later. */
  constructor(public captured: number) {}

  /** Blanks the fields that need a lane which wasn't captured, and says whether the payload is unusable. */
  check(frame: FrameRecord<Format>, payload: Payload): boolean {
    const { layout, form } = frame.format;
    const header = layout.modeEnd > layout.opcodeEnd || form === 'unreadable' ? (1 << layout.addressLanes) - 1 : 0;
    const data = frame.data.length > 0 ? dataLaneMask(layout) : 0;
    const missing = (header | data) & ~this.captured;
    if (missing !== 0) {
      if (header & missing) frame.address = frame.mode = null;
      if (data & missing) frame.data = NO_BYTES;
      const lost = form === 'unreadable' ? 'opcode' : header & missing ? 'address and data' : 'data';
      const silent = missing === 2 ? " Either the chip never answers, or its output isn't probed." : '';
      const message = `No channel that moves was found for ${laneNames(missing)}, so this frame's ${lost} can't be read.${silent}`;
      flag(frame, 'capture/missing-lanes', 'warning', message);
      this.missing |= missing;
      return true;
    }
    if (frame.undriven) return true;
    const badAddress =
      frame.address === null && layout.addressEnd > layout.opcodeEnd && frame.clocks >= layout.addressEnd;
    if (form === 'unreadable' || badAddress || payload.anyOf & (data << UNKNOWN_SHIFT)) {
      const message =
        'A lane was at x when it was clocked. Such an opcode or address is left out, and such data bits show as 0.';
      flag(frame, 'capture/unknown-level', 'warning', message);
      return true;
    }
    return (payload.anyOf & (data << FLOATING_SHIFT)) !== 0;
  }

  /** Notes which lanes move in quad data. */
  watch(frame: Frame, payload: Payload): void {
    const { quad } = this;
    const { layout, isPoll } = frame.format;
    if (layout.dataLanes !== 4 || isPoll || frame.dataUnreadable || frame.movedInData === 0) return;
    if (quad.bytes === 0) quad.firstNs = tidy(frame.startNs);
    // Runs of one value, such as erased flash, say nothing about the lanes.
    if (quad.bytes < STUCK_AFTER_BYTES) quad.bytes += new Set(frame.data.subarray(0, 256)).size;
    quad.high |= payload.anyOf;
    quad.low |= ~payload.allOf;
  }

  /** `hasStillChannel` says that the capture has a channel which never moves and was given no pin. */
  notices(hasStillChannel: boolean): Finding[] {
    const { quad, missing, captured } = this;
    const advice = 'Check the probe, then the board for a short or an open.';
    const stuck = quad.bytes >= STUCK_AFTER_BYTES ? captured & ~(quad.high & quad.low) : 0;
    if (stuck !== 0) {
      const message = `${laneNames(stuck)} never moved in quad data while the other lanes did, so quad addresses and data are wrong. ${advice}`;
      return [finding('capture/stuck-line', 'warning', quad.firstNs, message)];
    }
    // Nobody probes three lanes of four on purpose.
    const lone = missing !== 0 && (missing & (missing - 1)) === 0 && (captured | missing) === LANES;
    const message = `Quad commands move only three lanes; the fourth may be a channel that never moves. ${advice}`;
    return lone && hasStillChannel ? [finding('capture/stuck-line', 'warning', null, message)] : [];
  }
}
