import { digitize } from '../analog/digitize.js';
import { Electrical, type MakeElectrical } from '../electrical/electrical.js';
import { OptionError } from '../errors.js';
import type { AnalogCapture } from '../ingest/analog-capture.js';
import type { Capture, Channel } from '../ingest/capture.js';
import type { AnalysisHooks } from './analysis.js';
import { chooseChannels, findChannel } from './channel-map.js';
import type { Settings } from './settings.js';

/** Turns a record in volts into a capture, and gives the way to judge its volts once the bus is known. */
export async function openVolts(
  record: AnalogCapture,
  settings: Settings,
  { onSamples, detailed = false }: AnalysisHooks,
): Promise<{ capture: Capture; makeElectrical: MakeElectrical | null }> {
  const analog = record.analogChannels.map(({ name, index }): Channel => ({ name, aliases: [], index, slot: -1 }));
  const channels = [...record.logicChannels, ...analog];
  const onPins = Object.values(chooseChannels(settings.map, channels));
  const { supplyChannel, threshold, volts } = settings;
  const vcc = supplyChannel === undefined ? undefined : findChannel(channels, 'vcc', supplyChannel);
  if (vcc && !analog.includes(vcc))
    throw new OptionError(`--map vcc=${supplyChannel}: ${vcc.name} is no analog channel`);
  if (vcc && onPins.includes(vcc)) throw new OptionError(`--map puts ${vcc.name} on both vcc and a pin of the bus`);
  const mapped = new Set(analog.flatMap((channel, column) => (onPins.includes(channel) ? [column] : [])));
  const { capture, measured } = await digitize(record, {
    threshold,
    supply: vcc && analog.indexOf(vcc),
    mapped,
    onSamples,
  });
  return {
    capture,
    makeElectrical: measured && ((model, wiring) => new Electrical(measured, model, wiring, volts, detailed)),
  };
}
