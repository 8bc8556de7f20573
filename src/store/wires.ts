import { CLK, CS, CS_UNKNOWN, FLOATING_SHIFT, PINS, type Pin, RESET, UNKNOWN_SHIFT } from '../demux/bus.js';
import type { InfoReport } from '../report.js';

/** A pin's name on a drawing, and its bits in a bus word. */
export interface Wire {
  name: string;
  level: number;
  floating: number;
  unknown: number;
}

const lane = (bit: number): Wire => ({
  name: `IO${bit}`,
  level: 1 << bit,
  floating: 1 << (bit + FLOATING_SHIFT),
  unknown: 1 << (bit + UNKNOWN_SHIFT),
});

export const WIRES: Record<Pin, Wire> = {
  cs: { name: '/CS', level: CS, floating: 0, unknown: CS_UNKNOWN },
  clk: { name: 'CLK', level: CLK, floating: 0, unknown: 0 },
  io0: lane(0),
  io1: lane(1),
  io2: lane(2),
  io3: lane(3),
  reset: { name: '/RESET', level: RESET, floating: 0, unknown: 0 },
};

export const pinName = (pin: Pin | 'vcc'): string => (pin === 'vcc' ? 'VCC' : WIRES[pin].name);

/** A table of bytes has no edges of its own, so it has no pins to draw. */
export const capturedPins = ({ resolution_ns, channels }: InfoReport): (Pin | 'vcc')[] =>
  resolution_ns === null ? [] : [...PINS, 'vcc' as const].filter((pin) => typeof channels[pin] === 'string');

/** The end of a channel's name tells it from its neighbours: `tb.dq[0]` is `dq[0]`. Empty if it is the pin's own. */
export function channelLabel(channel: string, pin: string, width: number): string {
  // A split lane goes by its output.
  const tail = channel
    .replace(/\+.+/, '')
    .replace(/^.*[. ](?=\D)/, '')
    .replace(/^Channel[ _]?/i, 'Ch ');
  if (tail.toUpperCase() === pin) return '';
  return tail.length <= width ? tail : `…${tail.slice(1 - width)}`;
}
