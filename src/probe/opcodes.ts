import type { Identity } from '../model/identity/identity.js';
import { Modes, PLAIN_START } from '../model/modes/modes.js';
import { fitOf } from '../model/reading.js';
import { clocksIn, firstRise, type Pair } from './pairs.js';
import { edgesUntil, isHighAfter, type Trace } from './traces.js';

const MOST_FRAMES = 16;

/**
 * Gives a quick measure, from 0 to 1, of how much a channel looks like a pair's IO0: its frames begin with known
 * opcodes and have their lengths.
 */
export function opcodeMeter({ clk, windows }: Pair, identity: Identity): (trace: Trace) => number {
  const modes = new Modes(PLAIN_START, identity, new Map());
  const long = windows.filter((window) => clocksIn(clk, window) >= 8);
  const frames = long.filter((_, order) => order % Math.ceil(long.length / MOST_FRAMES) === 0);
  return (trace) => {
    const seen = new Set<number>();
    let sum = 0;
    let carriesData = false;
    for (const window of trace.edgesNs.length > 0 ? frames : []) {
      let opcode = 0;
      for (let bit = 0, edge = firstRise(clk, window); bit < 8; bit++, edge += 2) {
        opcode = (opcode << 1) | (isHighAfter(trace, edgesUntil(trace, clk.edgesNs[edge])) ? 1 : 0);
      }
      const command = opcode === 0xff ? undefined : (identity.command(opcode) ?? identity.usualCommand(opcode));
      if (!command) continue;
      seen.add(opcode);
      carriesData ||= command.direction !== 'none';
      sum += fitOf(command, modes.layout(command, false), clocksIn(clk, window)) === 'whole' ? 1 : 0.5;
    }
    // A counter's bit spells one opcode again and again, such as 66h.
    return (sum / Math.max(frames.length, 1)) * (seen.size > 2 ? 1 : carriesData ? 0.8 : 0.4);
  };
}
