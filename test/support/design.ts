import type { Drawing } from './waveform/index.js';
import { type Change, type Level, settle, Waveform } from './waveform/waveform.js';

/** A name, or for a lane's signals one with `#` in place of the lane's number. An enable without it is IO0's. */
export interface SplitNames {
  cs: string;
  clk: string;
  output: string;
  input: string;
  enable?: string;
}

export interface SplitOptions {
  activeLow?: boolean;
  /** What the input shows while the chip doesn't drive: a level, the last one, or the pad itself. */
  rests?: Level | 'last' | 'pad';
  /** The outputs go on shifting while they aren't enabled. */
  junk?: boolean;
}

const WRITES = new Set([0x01, 0x02, 0x32, 0xc0]);
const AFTER_FRAME_NS = 10;

/** When the chip has a lane: from the falling edge that launches its first bit, until it lets go. */
function chipSpans({ frames }: Waveform, lane: number): [number, number][] {
  return frames.flatMap(({ fields, risesNs, endNs }): [number, number][] => {
    if (!fields?.data || WRITES.has(fields.opcode)) return [];
    const width = Number.parseInt(fields.lanes.split('-')[2], 10);
    const first = risesNs.length - (4 * fields.data.length) / width / (/D/i.test(fields.lanes) ? 2 : 1);
    const isUsed = width === 1 ? lane === 1 : lane < width;
    return isUsed ? [[(risesNs[first - 1] + risesNs[first]) / 2 + 0.5, endNs + AFTER_FRAME_NS]] : [];
  });
}

/** A bus as a controller's ports show it, with each lane split into what goes out, what comes in, and an enable. */
export function splitLanes(drawing: Drawing, names: SplitNames, options: SplitOptions = {}): Waveform {
  const { activeLow = false, rests = '0', junk = false } = options;
  const pads = drawing.draw();
  const wires = new Map([
    [names.cs, pads.changes('CS')],
    [names.clk, pads.changes('CLK')],
  ]);
  const fallsNs = pads.changes('CLK').flatMap(([atNs, level]) => (junk && level === '0' ? atNs : []));
  for (let lane = 3; lane >= 0; lane--) {
    const spans = chipSpans(pads, lane);
    const timesNs = [...pads.changes(`IO${lane}`).map(([atNs]) => atNs), ...spans.flat(), ...fallsNs];
    const parts: Record<'output' | 'input' | 'enable', Change[]> = { output: [], input: [[0, '0']], enable: [] };
    for (const [step, atNs] of timesNs.sort((a, b) => a - b).entries()) {
      const level = pads.levelAt(`IO${lane}`, atNs);
      const isChips = level !== 'z' && spans.some(([fromNs, toNs]) => atNs >= fromNs && atNs < toNs);
      const isHosts = level !== 'z' && !isChips;
      parts.output.push([atNs, isHosts ? level : junk && (step * step + lane) % 7 < 3 ? '1' : '0']);
      parts.enable.push([atNs, isHosts === activeLow ? '0' : '1']);
      if (isChips || rests === 'pad') parts.input.push([atNs, level]);
      else if (rests !== 'last') parts.input.push([atNs, rests]);
    }
    for (const part of ['output', 'input', 'enable'] as const) {
      const name = names[part]?.replace('#', `${lane}`);
      if (name) wires.set(name, settle(parts[part]));
    }
  }
  return new Waveform(
    [...wires].map(([name, changes]) => ({ name, changes })),
    pads.endNs,
    pads.frames,
  );
}

/** All the channels of several drawings, over the longest one's time. */
export function together(...drawings: Drawing[]): Waveform {
  const all = drawings.map((drawing) => drawing.draw());
  return new Waveform(
    all.flatMap(({ wires }) => wires),
    Math.max(...all.map(({ endNs }) => endNs)),
    all[0].frames,
  );
}

/** A bus's pins under other names, in the order /CS, clock, IO0-3. Those without one are left out. */
export function pins(drawing: Drawing, names: string, prefix = ''): Waveform {
  const given = names.split(' ');
  const old = ['CS', 'CLK', 'IO0', 'IO1', 'IO2', 'IO3'].slice(0, given.length);
  return drawing
    .draw()
    .pick(...old)
    .rename(Object.fromEntries(old.map((name, at) => [name, prefix + given[at]])));
}

/** Adds a system clock and a counter that runs on it. */
export function withCounter(drawing: Drawing, prefix = ''): Waveform {
  let design = drawing.draw().square(`${prefix}clk`, 20);
  for (let bit = 0; bit < 8; bit++) design = design.square(`${prefix}count[${bit}]`, 40 << bit);
  return design;
}
