import type { Channel } from '../../ingest/capture.js';

/** The wires into which a design splits one lane, as the host sees them. */
export interface LaneParts {
  readonly output: Channel;
  readonly input: Channel;
  readonly enable?: Channel;
  /** Undefined until the traffic has shown it. */
  readonly activeLow?: boolean;
}

/** A lane that is no single wire. Its slot is its output's. */
export interface SplitLane extends Channel {
  readonly parts: LaneParts;
}

export const isSplit = (channel: Channel | null | undefined): channel is SplitLane =>
  channel != null && 'parts' in channel;

/** It is named as `--map` takes it. */
export function splitLane(parts: LaneParts): SplitLane {
  const { output, input, enable, activeLow } = parts;
  const name = `${output.name}+${input.name}${enable ? `+${activeLow ? '~' : ''}${enable.name}` : ''}`;
  return { ...output, name, aliases: [], parts };
}

/** The channels of the capture that a pin is read from. */
export function wiresOf(channel: Channel): Channel[] {
  if (!isSplit(channel)) return [channel];
  const { output, input, enable } = channel.parts;
  return enable ? [output, input, enable] : [output, input];
}

/** The same pin, with each of its wires replaced. */
export function mapWires(channel: Channel, replace: (wire: Channel) => Channel): Channel {
  if (!isSplit(channel)) return replace(channel);
  const { output, input, enable, activeLow } = channel.parts;
  return splitLane({ output: replace(output), input: replace(input), enable: enable && replace(enable), activeLow });
}
