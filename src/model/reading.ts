import type { Command } from '../chip/command.js';
import type { Fit, Format } from '../demux/format.js';
import { dataBits, type Layout } from '../demux/layout.js';

/** What a frame is taken to be, from its first clocks and the chip's mode. */
export interface Reading extends Format {
  readonly name: string;
  /** Null unless the form is `command`. */
  readonly command: Command | null;
  readonly continuous: boolean;
  /** Only some of the candidate chips have it. */
  readonly disputed: boolean;
  /** The plain SPI command that the host was sending to a chip in another mode. */
  readonly meant: Command | null;
}

export function mostDataBytes(command: Command): number {
  if (command.direction === 'none') return 0;
  if (command.dataBytes !== null) return command.dataBytes;
  if (command.direction === 'write' && command.registers.length > 0) return command.registers.length;
  return command.effect === 'set-burst-wrap' || command.effect === 'write-lock' ? 1 : Number.POSITIVE_INFINITY;
}

export function fitOf(command: Command | null, layout: Layout, clocks: number): Fit {
  const bits = dataBits(layout, clocks);
  if (command?.effect === 'release-power-down' && clocks === layout.opcodeEnd) return 'whole';
  if (bits < 0) return layout.direction !== 'read' && clocks % layout.opcodeEnd !== 0 ? 'partial' : 'short';
  if (bits % 8 !== 0) return 'partial';
  if (!command) return 'whole';
  if (bits / 8 < (command.dataBytes ?? 1) && command.direction === 'write') return 'short';
  return bits / 8 > mostDataBytes(command) ? 'long' : 'whole';
}
