import { formatCount, hex } from '../units.js';
import { edgesUntil, isHighAfter, periodOf, type Trace } from './traces.js';

/** A bus that is not SPI. */
export interface OtherBus {
  /** Such as `I2C, with SCL on D0 and SDA on D1`. */
  readonly text: string;
  readonly clock: Trace | null;
}

const MOST_CHANNELS = 16;
const MOST_EDGES = 4096;
const BAUD_RATES = [
  300, 600, 1200, 2400, 4800, 9600, 14400, 19200, 28800, 31250, 38400, 57600, 74880, 115200, 230400, 250000, 460800,
  500000, 921600, 1000000, 1500000, 2000000, 3000000,
];

const levelAt = (trace: Trace, timeNs: number) => isHighAfter(trace, edgesUntil(trace, timeNs));
const firstEdges = ({ edgesNs }: Trace) => edgesNs.slice(0, MOST_EDGES);
const risesOf = (clk: Trace) => firstEdges(clk).filter((_, edge) => isHighAfter(clk, edge + 1));
const bitsOf = (data: Trace, timesNs: readonly number[]) =>
  timesNs.map((timeNs) => Number(levelAt(data, timeNs))).join('');
const nameOf = ({ channel }: Trace) => channel.name;

/** Data changes while the clock is high only for a start or a stop, and between those come bytes of nine clocks. */
function i2c(scl: Trace, sda: Trace): OtherBus | null {
  // Its fastest mode runs at 5 MHz.
  if ((periodOf(scl, 0.5) ?? Number.POSITIVE_INFINITY) < 190) return null;
  const rises = risesOf(scl);
  const marks = firstEdges(sda).filter(
    (timeNs) =>
      levelAt(scl, timeNs) &&
      scl.edgesNs[edgesUntil(scl, timeNs) - 1] !== timeNs &&
      timeNs <= (firstEdges(scl).at(-1) ?? 0) * 2,
  );
  const messages = marks.slice(0, 64).flatMap((startNs, mark) => {
    const clocked = rises.filter((timeNs) => timeNs > startNs && timeNs < marks[mark + 1]);
    return levelAt(sda, startNs) || clocked.length === 0 ? [] : [bitsOf(sda, clocked)];
  });
  // The clock rises once more for the stop, or for a repeated start.
  const whole = messages.filter(({ length }) => length > 9 && length % 9 === 1);
  // A message has a start and a stop, and nothing else changes while the clock is high.
  const strays = Math.min(marks.length, 64) - 2 * whole.length;
  if (whole.length === 0 || whole.length < 0.8 * messages.length || strays > 2 + 0.5 * whole.length) return null;
  if (whole.length < 3 && (whole[0][8] !== '0' || whole[0].length < 19)) return null;
  const addresses = [...new Set(whole.map((bits) => hex(Number.parseInt(bits.slice(0, 7), 2))))];
  const to =
    addresses.length <= 3 ? `address ${addresses.join(', ')}` : formatCount(addresses.length, 'address', 'addresses');
  return { text: `I2C, with SCL on ${nameOf(scl)} and SDA on ${nameOf(sda)}, to ${to}`, clock: scl };
}

/** A word select that is low and high for the same number of clocks, again and again, with a clock that never rests. */
function i2s(sck: Trace, ws: Trace): OtherBus | null {
  const marks = ws.edgesNs.slice(0, 65).map((timeNs) => edgesUntil(sck, timeNs));
  const widths = marks.slice(1).map((edges, mark) => Math.round((edges - marks[mark]) / 2));
  const bits = [16, 24, 32].find(
    (width) => widths.filter((each) => Math.abs(each - width) <= 1).length >= 0.9 * widths.length,
  );
  if (widths.length < 4 || !bits) return null;
  return {
    text: `I2S or other audio, with the bit clock on ${nameOf(sck)} and a word select of ${bits} bits on ${nameOf(ws)}`,
    clock: sck,
  };
}

/** Requests of a start bit, four bits, their parity, a stop and a park bit, each answered OK after a turnaround. */
function swd(swclk: Trace, swdio: Trace): OtherBus | null {
  const bits = bitsOf(swdio, risesOf(swclk));
  const requests = [...bits.matchAll(/01([01]{5})01[01]?100[01]{33}/g)].filter(
    ([, fields]) => fields.replaceAll('0', '').length % 2 === 0,
  );
  // Between them the line idles, but for the few words that switch a port from JTAG.
  const changes = bits.match(/0+|1+/g)?.length ?? 0;
  const explained = requests.reduce((sum, [request]) => sum + (request.match(/0+|1+/g)?.length ?? 0), 0);
  if (requests.length < 3 || explained < 0.7 * changes) return null;
  return { text: `SWD, with SWCLK on ${nameOf(swclk)} and SWDIO on ${nameOf(swdio)}`, clock: swclk };
}

/** TMS walks from idle to a shift (1, 0, 0 or 1, 1, 0, 0), stays low for it, and leaves through an update (1, 1). */
function jtag(tck: Trace, tms: Trace): OtherBus | null {
  const bits = bitsOf(tms, risesOf(tck));
  const scans = bits.match(/1{1,2}0{4,}11/g) ?? [];
  const rest = bits.replace(/1{5,}(?=0+1)|1{1,2}0{4,}11/g, '').replace(/1{0,2}0*$/, '');
  if (
    scans.length < 4 ||
    scans.every(({ length }) => length < 12) ||
    new Set(scans.map((scan) => scan[1])).size < 2 ||
    rest.replaceAll('0', '').length > 0.2 * scans.length
  )
    return null;
  return { text: `JTAG, with TCK on ${nameOf(tck)} and TMS on ${nameOf(tms)}`, clock: tck };
}

/** A line that rests high, and whose edges all lie on the bits of characters that begin low and end high. */
function uart(line: Trace): OtherBus | null {
  const edges = firstEdges(line).slice(line.startsHigh ? 0 : 1, 512);
  const widths = edges
    .slice(1)
    .map((timeNs, edge) => timeNs - edges[edge])
    .sort((a, b) => a - b);
  const single = widths.filter((width) => width < 1.5 * widths[0]);
  // A clock has pulses of one width only.
  if (edges.length < 16 || single.length > 0.8 * widths.length) return null;
  const bitNs = single.reduce((sum, width) => sum + width) / single.length;
  let characters = 0;
  let broken = 0;
  for (let edge = 0; edge < edges.length - 10; characters++) {
    const startNs = edges[edge];
    const inside = edges
      .slice(edge, edge + 12)
      .map((timeNs) => (timeNs - startNs) / bitNs)
      .filter((bit) => bit < 9.5);
    if (inside.length % 2 === 1 || inside.some((bit) => Math.abs(bit - Math.round(bit)) > 0.3)) broken++;
    edge += inside.length + (inside.length % 2);
  }
  // A clock at two or three samples a period has pulses of two widths, but more edges than any text.
  if (characters < 3 || broken > 0.05 * characters || edges.length - 10 > 7.5 * characters) return null;
  const baud =
    BAUD_RATES.find((rate) => Math.abs((rate * bitNs) / 1e9 - 1) < 0.03) ?? Number((1e9 / bitNs).toPrecision(2));
  return { text: `a UART on ${nameOf(line)}, at about ${formatCount(baud)} baud`, clock: null };
}

const known = new WeakMap<readonly Trace[], OtherBus | null>();

function recognise(traces: readonly Trace[]): OtherBus | null {
  const busy = traces
    .filter(({ edgesNs }) => edgesNs.length >= 4)
    .sort((a, b) => b.edgesNs.length - a.edgesNs.length)
    .slice(0, MOST_CHANNELS);
  // The bits of a counter would pass for a bit clock and a word select.
  if (busy.filter((line) => periodOf(line, 1) !== null).length > 3) return null;
  const isClock = (line: Trace, rank: number) => rank === 0 || periodOf(line, 0.5) !== null;
  const pairs = busy.flatMap((clock, rank) =>
    (isClock(clock, rank) ? busy.slice(rank + 1) : []).map((data) => [clock, data] as const),
  );
  for (const test of [i2c, i2s, swd, jtag]) {
    for (const [clock, data] of pairs) {
      const found = test(clock, data);
      if (found) return found;
    }
  }
  // Data beside a clock keeps to bit times too.
  const isClocked = (line: Trace) =>
    busy.some(
      (other) =>
        other !== line && edgesUntil(other, line.edgesNs[3]) - edgesUntil(other, line.edgesNs[0]) >= 6 && !uart(other),
    );
  return busy.map((line) => (isClocked(line) ? null : uart(line))).find(Boolean) ?? null;
}

/** What the channels carry, where that is a well-known bus other than SPI. */
export function otherBus(traces: readonly Trace[]): OtherBus | null {
  if (!known.has(traces)) known.set(traces, recognise(traces));
  return known.get(traces) ?? null;
}
