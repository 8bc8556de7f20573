import type { Pin } from '../../demux/bus.js';
import { FlashtraceError, OptionError } from '../../errors.js';
import type { Channel } from '../../ingest/capture.js';
import { type Settings, settle } from '../../pipeline/settings.js';
import { parseVolts } from '../../units.js';

/** The decoder is a copy, which an upgrade of flashtrace leaves behind. This changes with what the two exchange. */
const VERSION = 1;

/** The decoder's channels, in its order. */
export const PINS: readonly Pin[] = ['cs', 'clk', 'io0', 'io1', 'io2', 'io3'];

interface Sent {
  version: number;
  rateHz: number;
  /** Those that have a channel, as places in `PINS`. */
  pins: number[];
  options: Record<'chip' | 'vcc' | 'start' | 'dummy', string>;
}

export interface Setup {
  readonly rateHz: number;
  readonly channels: Channel[];
  readonly settings: Settings;
}

export async function parseSetup(json: string): Promise<Setup> {
  const { version, rateHz, pins, options }: Sent = JSON.parse(json);
  if (version !== VERSION)
    throw new FlashtraceError(
      'this decoder is of another version. Run "flashtrace plugin sigrok" again, then restart this program.',
    );
  if (!(rateHz > 0)) throw new FlashtraceError('the capture has no sample rate. Give one when importing the file.');
  const [chip, supply, start, dummy] = [options.chip, options.vcc, options.start, options.dummy].map(
    (text) => text.trim() || undefined,
  );
  const vcc = supply === undefined ? undefined : parseVolts(supply);
  if (vcc === null) throw new OptionError(`--vcc: "${supply}" should be a supply in volts, such as 3.3`);
  const missing = PINS.slice(0, 3).filter((_, pin) => !pins.includes(pin));
  if (missing.length > 0) throw new OptionError(`assign a channel to ${missing.join(' and ')}`);
  const channels = pins.map((pin) => ({ name: PINS[pin].toUpperCase(), aliases: [], index: pin, slot: pin }));
  const map = Object.fromEntries(PINS.map((name, pin) => [name, pins.includes(pin) ? name.toUpperCase() : 'none']));
  return { rateHz, channels, settings: await settle({ chip, vcc, start, dummy, map }) };
}
