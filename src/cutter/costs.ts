// How unlikely it is, in bits, that a frame ends at a rest or goes on through it, by the command alone.

import type { Command } from '../chip/command.js';
import { IO0, IO1 } from '../demux/bus.js';
import { dataBits, dataLaneMask, type Layout } from '../demux/layout.js';
import { fitOf, mostDataBytes } from '../model/reading.js';
import type { HeldClocks } from './held-clocks.js';
import { EVERYDAY, type Opening } from './openings.js';

const BROKEN = 11;

/** The bytes after which a host has as a rule got what it wanted. */
function usualBytes(command: Command, layout: Layout): number {
  if (command.effect === 'read-status') return 1;
  return command.direction === 'read' ? layout.drivenBytes : mostDataBytes(command);
}

/** The frame has all that its command asks for, if it ends before this clock. */
export function isComplete({ start, command, layout }: Opening, end: number): boolean {
  return command !== null && dataBits(layout, end - start) === 8 * usualBytes(command, layout);
}

export function endCost({ form, start, command, layout }: Opening, end: number): number {
  const clocks = end - start;
  if (form === 'tail') return clocks === 1 ? BROKEN : 0;
  if (!command) return clocks % layout.opcodeEnd === 0 ? 0 : 4;
  const fit = fitOf(command, layout, clocks);
  if (command.direction !== 'read') return fit === 'whole' ? 0 : BROKEN;
  // Controllers enter and leave continuous read with a frame that stops after its mode bits.
  if (fit === 'short') return command.modeClocks > 0 && clocks >= layout.modeEnd ? 5 : BROKEN;
  const bytes = dataBits(layout, clocks) / 8;
  if (bytes === 0) return 8;
  const usual = usualBytes(command, layout);
  // The chip may be set up for other dummy clocks.
  if (fit === 'partial') return layout.dataStart > layout.addressEnd ? 2 : 4;
  return bytes < usual && Number.isFinite(usual) ? 2 : 0;
}

/** Hosts pause between bytes, and where one phase gives way to the next. */
export function isBetweenBytes({ form, start, layout }: Opening, clock: number): boolean {
  const clocks = clock - start;
  if (form === 'tail') return true;
  if (clocks >= layout.dataStart) return dataBits(layout, clocks) % 8 === 0;
  if (clocks >= layout.addressEnd) return true;
  return (
    clocks >= layout.opcodeEnd && ((clocks - layout.opcodeEnd) * layout.addressLanes * layout.beatsPerClock) % 8 === 0
  );
}

const isLevel = (byte: number | null) => byte === 0x00 || byte === 0xff;

/** Nothing in the bits after this clock could show that they aren't the frame's. Only a read's filler does. */
export function takesAnyBits({ start, command, layout }: Opening, clock: number): boolean {
  return !command || (clock - start > layout.dataStart && (command.direction !== 'read' || layout.dataLanes > 1));
}

/** `next` is where the clock rests again, and `odds` are those of a cut by this rest's length. */
export function pauseCost(opening: Opening, clock: number, next: number, odds: number, held: HeldClocks): number {
  const { start, command, layout } = opening;
  if (!isBetweenBytes(opening, clock)) return 4;
  const byte = held.bits(clock, 8);
  const lively = held.livelyLanes(clock, Math.min(next, clock + 8));
  if (!command) return opening.form === 'ones' && byte !== 0xff ? 6 : odds > -1 ? 4 : 0;
  const bytes = dataBits(layout, clock - start) / 8;
  if (bytes < 0) return 0;
  const spent = bytes === usualBytes(command, layout);
  if (command.direction !== 'read' && bytes >= mostDataBytes(command)) return 4;
  if (layout.dataLanes > 1) {
    // Data that moves on IO0 alone is rare.
    const alone = (lively & dataLaneMask(layout) & ~IO0) === 0 && byte !== null && !isLevel(byte) && next >= clock + 8;
    return (spent ? 3 : 0) + (alone && layout.opcodeLanes !== 4 ? 4 : 0);
  }
  // The chip answers no write, and a host that reads sends the same filler all through.
  if (command.direction === 'write')
    return opening.isQuiet && held.livelyLanes(clock - 1, Math.min(next, clock + 64)) & IO1 ? 3 : 0;
  const filler = held.bits(clock - 8, 8);
  const stirs = bytes > 0 && byte !== null && byte !== filler && !isLevel(byte);
  return (spent ? 2 : 0) + (stirs ? (isLevel(filler) ? 5 : 2) : 0);
}

/** A read's filler gives way to an opcode among these clocks, so /CS may have risen while the clock kept its beat. */
export function hidesCommand(opening: Opening, from: number, to: number, held: HeldClocks): boolean {
  const { start, command, layout } = opening;
  if (command?.direction !== 'read' || layout.dataLanes > 1) return false;
  const first = start + layout.dataStart + 8;
  for (let clock = first + Math.max(Math.ceil((from - first) / 8), 0) * 8; clock < to; clock += 8) {
    if (EVERYDAY.has(held.bits(clock, 8) ?? -1) && isLevel(held.bits(clock - 8, 8))) return true;
  }
  return false;
}
