/** Hosts that pause inside frames, drawn by stretching time in a finished waveform. */
import { run } from '../support/run.js';
import type { Drawing, DrawnFrame } from '../support/waveform/index.js';
import { Waveform } from '../support/waveform/waveform.js';

export const WIRED = { map: 'cs=none,clk=CLK,io0=IO0,io1=IO1,io2=IO2,io3=IO3', start: 'spi' };

/** Says how long the host waits before this clock of a frame. */
export type Habit = (clock: number, frame: DrawnFrame) => number;

/** Whether a host can stop before this clock: between the bytes of the address or of the data. */
export function isBetweenBytes(clock: number, { fields, risesNs }: DrawnFrame) {
  if (!fields) return clock % 8 === 0;
  const [opcodeLanes, addressLanes, dataLanes] = fields.lanes.split('-').map(Number);
  const opcodeEnd = fields.continuous ? 0 : 8 / opcodeLanes;
  const dataStart = risesNs.length - (4 * fields.data.length) / dataLanes;
  if (clock >= dataStart) return ((clock - dataStart) * dataLanes) % 8 === 0;
  return (
    clock >= opcodeEnd && clock <= dataStart - fields.dummy_clocks && ((clock - opcodeEnd) * addressLanes) % 8 === 0
  );
}

export const bytewise =
  (pauseNs: () => number): Habit =>
  (clock, frame) =>
    isBetweenBytes(clock, frame) ? pauseNs() : 0;

/** The clock rests at its idle level in each pause. `gapNs` is added between frames. */
export function pausing(drawing: Drawing, habit: Habit, gapNs = () => 0) {
  const waveform = drawing.draw();
  const idlesHigh = waveform.levelAt('CLK', 0) === '1';
  const pauses = waveform.frames.flatMap((frame) =>
    frame.risesNs.map((riseNs, clock) =>
      clock === 0
        ? [frame.startNs - 1, gapNs()]
        : [idlesHigh ? frame.risesNs[clock - 1] + 1 : riseNs - 1, habit(clock, frame)],
    ),
  );
  const stretcher = () => {
    let [next, addedNs] = [0, 0];
    return (timeNs: number) => {
      while (next < pauses.length && pauses[next][0] < timeNs) addedNs += pauses[next++][1];
      return timeNs + addedNs;
    };
  };
  const wires = waveform.wires.map(({ name, changes }) => {
    const at = stretcher();
    return { name, changes: changes.map(([timeNs, level]) => [at(timeNs), level] as const) };
  });
  const at = stretcher();
  const frames = waveform.frames.map(({ startNs, risesNs, endNs, fields }) => ({
    startNs: at(startNs),
    risesNs: risesNs.map(at),
    endNs: at(endNs),
    fields,
  }));
  return new Waveform(wires, at(waveform.endNs), frames);
}

/** Decodes a drawing without its /CS, and sorts the transactions by whether they are what was drawn. */
export async function withoutSelect(drawing: Drawing, options = {}, rateHz?: number) {
  const drawn = drawing.draw();
  const lines = drawn.drop('CS');
  const result = await run(rateHz ? lines.sample(rateHz) : lines, options);
  const isDrawn = (transaction) => {
    const frame = drawn.frames.find(({ endNs }) => endNs > transaction.start_ns);
    const fields = Object.entries(frame?.fields ?? {});
    return frame?.risesNs.length === transaction.clocks && fields.every(([key, value]) => transaction[key] === value);
  };
  const sure = result.transactions.filter(({ doubtful }) => !doubtful);
  return {
    ...result,
    drawn: drawn.frames.length,
    right: sure.filter(isDrawn).length,
    wrong: sure.filter((transaction) => !isDrawn(transaction)),
    guessed: result.transactions.filter(({ doubtful }) => doubtful),
  };
}

/** Numbers from 0 to 1, the same for one seed. */
export function random(seed: number) {
  let state = seed;
  return () => {
    state = (Math.imul(state, 1664525) + 1013904223) | 0;
    return (state >>> 8) / 2 ** 24;
  };
}
