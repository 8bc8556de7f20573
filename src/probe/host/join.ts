import { type Commands, headerClocks, type Sent, spiCommand } from './sent.js';

/** A pause this many times as long as any inside a command is the driver returning to its caller. */
const LONG_PAUSE = 2;
const PAGE_BYTES = 256;

/**
 * Whether a byte belongs to the command before it, where /CS doesn't say. `pace` is the pause before the byte, as a
 * multiple of the longest inside that command.
 */
export function continues({ bytes, clocks }: Sent, byte: number, pace: number, commands: Commands): boolean {
  const command = spiCommand(commands, bytes[0]);
  if (!command) return false;
  const startsAnother = spiCommand(commands, byte) !== undefined;
  // ABh is whole without the dummy bytes that lead to its ID.
  if (command.effect === 'release-power-down' && clocks === 8) return !startsAnother;
  const dataBytes = (clocks - headerClocks(command)) / 8;
  if (command.direction === 'none' || dataBytes < 0) return dataBytes < 0;
  if (dataBytes < 1) return true;
  // While it reads, a host sends one filler byte over and over.
  if (command.direction === 'read') return !startsAnother || (pace < LONG_PAUSE && byte === bytes.at(-1));
  if (command.kind !== 'program') return !startsAnother && dataBytes < 2;
  return pace < LONG_PAUSE && dataBytes < PAGE_BYTES;
}
