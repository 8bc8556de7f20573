import { type Finding, finding } from '../../findings.js';
import { formatCount, formatDuration, hex, hexAddress, listed, tidy } from '../../units.js';
import { CERTAIN } from '../host/intent.js';
import { listen } from '../host/listen.js';
import { AS_FLASH, addressOf, type Commands, type Sent, spiCommand } from '../host/sent.js';
import type { Fault } from './fault.js';

const MOST_LISTED = 4;

/** `Read Data (03h) at 001000h`; null for what is no command. */
export function commandText(sent: Sent, known: Commands): string | null {
  const command = spiCommand(known, sent.bytes[0]);
  if (!command) return null;
  const address = addressOf(sent, command);
  return `${command.name} (${hex(command.opcode)})${address === null ? '' : ` at ${hexAddress(address)}`}`;
}

function listOf({ meant }: Fault, known: Commands): string {
  const texts = [...new Set(meant.flatMap((sent) => commandText(sent, known) ?? []))];
  return listed(texts.length > MOST_LISTED ? [...texts.slice(0, MOST_LISTED), 'more'] : texts);
}

/** `9Fh arrives as F9h`, and worse, an opcode that arrives as a write. */
function arrivals({ meant, lines }: Fault, known: Commands): string {
  const received = listen(lines, { ...AS_FLASH, takesOldLevel: true }, known);
  const changed = meant.flatMap(({ bytes: [sent], startNs, endNs }) => {
    const got = received.find((frame) => frame.startNs <= endNs && frame.endNs >= startNs)?.bytes[0];
    return spiCommand(known, sent) && got !== undefined && got !== sent ? [{ sent, got }] : [];
  });
  const [first] = changed;
  const erase = changed.find(({ got }) => spiCommand(known, got)?.kind === 'erase');
  const worst = erase && erase !== first ? `, and ${hex(erase.sent)} as ${hex(erase.got)}, an erase` : '';
  return first ? `: ${hex(first.sent)} arrives as ${hex(first.got)}${worst}` : '';
}

function messageOf(fault: Fault, known: Commands): string {
  const { cs, clk, io0, io1 } = fault.lines;
  const list = listOf(fault, known);
  const select = /^\W*n?cs\W*$/i.test(cs.channel.name) ? '/CS' : `/CS (${cs.channel.name})`;
  switch (fault.rule) {
    case 'bus/select-per-byte':
      return listen(fault.lines, AS_FLASH, known).some(({ clocks }) => clocks > 8)
        ? `${select} rises inside commands, so the chip drops each and takes the next byte for a new opcode. Joined, the bytes are ${list}. Hold /CS low from the opcode to the last byte of data, also where the driver makes two calls.`
        : `${select} rises after every byte, so the chip drops each command and takes the next byte for a new opcode. Joined, the bytes are ${list}. Drive /CS from a GPIO, and hold it low for the whole command.`;
    case 'bus/select-inverted':
      return fault.framing.selected === 'any'
        ? `${select} never falls while the host clocks ${formatCount(fault.intent.commands, 'command')}, so the chip ignores them. The host meant ${list}. Drive /CS low for each command, and check that the driver uses this pin.`
        : `${select} is high while the host clocks and low in between, so the chip is selected only while nothing is sent. The host meant ${list}. Set the chip select to active low.`;
    case 'bus/select-stuck':
      return `${select} ${fault.sinceNs === undefined ? 'never rises' : 'stays low'}, so the chip takes all that follows for part of one command, and executes no write. The host meant ${list}. Drive /CS high after each command; it can't be tied low. If the driver does, look for a short to ground.`;
    case 'bus/bit-order':
      return `The host sends the low bit first, and the chip reads the high bit first${arrivals(fault, known)}. The host meant ${list}. Set the SPI controller to send the most significant bit first.`;
    case 'bus/clock-phase':
      return `The host's bits are valid at the falling clock edge, as in SPI mode ${clk.startsHigh ? 2 : 1}, but the chip reads at the rising one${arrivals(fault, known)}. The host meant ${list}. Set the SPI controller to mode 0 or 3.`;
    case 'bus/data-swapped':
      return `The commands are on ${io1?.channel.name}, the chip's output, while its input ${io0.channel.name} gets none, and nothing answers. The host meant ${list}. Swap the two data lines: the host's output goes to DI (IO0). If only the probes are swapped, the chip is ${fault.intent.isSnubbed ? '' : 'blank, or '}silent for another reason.`;
  }
}

/** The finding about the capture as a whole. It is proved where the commands are beyond doubt and the chip is mute. */
export function describeFault(fault: Fault, known: Commands): Finding {
  const { rule, intent, lines, meant } = fault;
  const isMute = lines.io1 !== undefined && intent.isSnubbed && rule !== 'bus/data-swapped';
  const severity = isMute && intent.score >= CERTAIN ? 'error' : 'warning';
  const since =
    fault.sinceNs === undefined
      ? ''
      : `The bus works at first, and then changes at ${formatDuration(meant[0].startNs)}. `;
  return finding(rule, severity, tidy(meant[0].startNs), since + messageOf(fault, known));
}

/** What one frame was meant to be. */
export function meantText({ rule }: Fault, command: string): string {
  if (rule === 'bus/select-per-byte') return `The host meant this as part of ${command}.`;
  if (rule === 'bus/select-inverted') return `The host sent ${command} just before, with /CS high.`;
  if (rule === 'bus/data-swapped') return `The host sent ${command}, on the chip's output.`;
  return `The host meant ${command}, ${rule === 'bus/bit-order' ? 'low bit first' : 'read at the falling edge'}.`;
}
