import { CaptureError } from '../../errors.js';
import type { AnalogCapture } from '../analog-capture.js';
import type { Capture, EdgeBlock } from '../capture.js';

/** A record's logic channels, without its analog ones. */
export async function logicOnly(record: AnalogCapture): Promise<Capture> {
  const { format, logicChannels: channels, logicPeriodNs: periodNs, tickNs, notices } = record;
  if (channels.length === 0) throw new CaptureError('the capture holds only analog channels');
  async function* blocks(): AsyncGenerator<EdgeBlock> {
    for await (const { count, timesNs, logic } of record.samples) {
      if (count > 0) capture.endNs = timesNs[count - 1] + (record.periodNs ?? 0);
      if (logic && logic.count > 0) yield logic;
    }
  }
  const timeBase = { origin: 'analyzer', periodNs, tickNs } as const;
  const capture: Capture = { format, channels, timeBase, blocks: blocks(), endNs: null, notices };
  return capture;
}
