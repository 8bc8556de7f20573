import type { Setup } from '../annotate/bus-decoder.js';
import type { Pin } from '../demux/bus.js';
import type { Channel, EdgeBlock } from '../ingest/capture.js';
import type { StartState } from '../model/modes/modes.js';
import { findPinSets, type PinSet } from './pin-sets.js';
import { type Trace, traceChannels } from './traces.js';

/** The channels that the user chose; null leaves a lane out. */
export type Chosen = Partial<Record<Pin, Channel | null>>;

/** The channels that may be on each kind of pin. */
export interface Candidates {
  readonly selects: readonly Trace[];
  readonly clocks: readonly Trace[];
  readonly lanes: readonly Trace[];
}

/** What the probe has to go on: some rows of the capture, and what the user said. */
export interface Scene {
  readonly stretch: EdgeBlock;
  readonly traces: readonly Trace[];
  readonly pinSets: readonly PinSet[];
  /** In a design, the signals that the search may not leave. */
  readonly named?: Candidates;
  readonly chosen: Chosen;
  readonly start: StartState | null;
  readonly setup: Setup;
}

export function sceneOf(channels: readonly Channel[], given: Omit<Scene, 'traces' | 'pinSets'>): Scene {
  const traces = traceChannels(channels, given.stretch);
  return { ...given, traces, pinSets: findPinSets(traces) };
}

/** The channel that the user chose for a pin; null for none, and undefined where it is to be found. */
export const chosenTrace = ({ chosen, traces }: Scene, pin: Pin): Trace | null | undefined =>
  chosen[pin] === null ? null : traces.find(({ channel }) => channel === chosen[pin]);

/** Whether `--map` or its own name puts a channel on this pin. */
export const isKnownAs = ({ chosen }: Scene, { channel, label }: Trace, pin: Pin): boolean =>
  chosen[pin] === undefined ? label.pin === pin && label.weight >= 2 : chosen[pin] === channel;
