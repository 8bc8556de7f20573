import type { MakeElectrical } from '../electrical/electrical.js';
import { OptionError } from '../errors.js';
import type { Digitizer } from '../ingest/analog-capture.js';
import type { CaptureInput, OpenCapture } from '../ingest/capture.js';
import { openCapture } from '../ingest/open.js';
import type { Options } from '../options.js';
import { Feed } from '../probe/feed.js';
import { probe } from '../probe/probe.js';
import { findHeldReset } from '../probe/reset-pin.js';
import type { Analysis, AnalysisHooks } from './analysis.js';
import { chooseChannels } from './channel-map.js';
import { Pass } from './pass.js';
import { checkSupply, type Settings, settle } from './settings.js';

/** Opens a capture and finds its bus. The rest is read as `batches` is walked. */
export async function analyze(input: CaptureInput, options: Options, hooks: AnalysisHooks = {}): Promise<Analysis> {
  const settings = await settle(options);
  let makeElectrical: MakeElectrical | null | undefined;
  const digitize: Digitizer = async (record) => {
    const volts = await (await import('./volts.js')).openVolts(record, settings, hooks);
    makeElectrical = volts.makeElectrical;
    return volts.capture;
  };
  const opened = await openCapture(input, { sampleRateHz: settings.sampleRateHz, signal: options.signal }, digitize);
  try {
    if (makeElectrical === undefined) refuseAnalogOptions(settings);
    const detailed = hooks.detailed || (hooks.detailedInVolts && makeElectrical !== undefined);
    return await beginPass(opened, settings, { ...hooks, detailed }, makeElectrical);
  } catch (error) {
    await opened.close();
    throw error;
  }
}

function refuseAnalogOptions({ threshold, supplyChannel }: Settings): void {
  const hasSupply = supplyChannel !== undefined && supplyChannel.toLowerCase() !== 'none';
  const option = hasSupply ? `--map vcc=${supplyChannel}` : threshold === undefined ? null : '--threshold';
  if (option) throw new OptionError(`${option} needs a record in volts, and this capture has only logic levels`);
}

/** Finds the bus of a capture that is open. */
export async function beginPass(
  opened: OpenCapture,
  settings: Settings,
  hooks: AnalysisHooks,
  makeElectrical?: MakeElectrical | null,
): Promise<Pass> {
  const { capture } = opened;
  const chosen = chooseChannels(settings.map, capture.channels);
  const feed = new Feed(capture, opened.progress() === null, () => hooks.onProgress?.(opened.progress()));
  const probed = await probe(capture, feed, { ...settings, chosen });
  checkSupply(probed.setup.identity, settings.volts);
  const reset = chosen.reset ?? findHeldReset(capture.channels, probed);
  return new Pass(opened, feed, probed, reset ? { ...chosen, reset } : chosen, settings, hooks, makeElectrical);
}
