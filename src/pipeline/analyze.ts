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
  const opened = await openCapture(input, { sampleRateHz: settings.sampleRateHz, signal: options.signal });
  try {
    return await beginPass(opened, settings, hooks);
  } catch (error) {
    await opened.close();
    throw error;
  }
}

/** Finds the bus of a capture that is open. */
export async function beginPass(opened: OpenCapture, settings: Settings, hooks: AnalysisHooks): Promise<Pass> {
  const { capture } = opened;
  const chosen = chooseChannels(settings.map, capture.channels);
  const feed = new Feed(capture, opened.progress() === null, () => hooks.onProgress?.(opened.progress()));
  const probed = await probe(capture, feed, { ...settings, chosen });
  checkSupply(probed.setup.identity, settings.volts);
  const reset = chosen.reset ?? findHeldReset(capture.channels, probed);
  return new Pass(opened, feed, probed, reset ? { ...chosen, reset } : chosen, settings, hooks);
}
