// The lanes are decoded as they were assigned, until the traffic proves that they are in another order.
import { CaptureError } from '../../errors.js';
import { type Finding, finding } from '../../findings.js';
import { LANE_PINS } from '../../probe/labels.js';
import { isInDoubt, makesSense, type Reading } from './opening.js';
import type { Setup } from './setup.js';

export const SWAPPED = 'capture/remapped';

/** With IO2 and IO3 swapped every command is still whole, so quad traffic is always worth a search. */
export const mayHaveSwappedLanes = (reading: Reading | CaptureError): boolean =>
  reading instanceof CaptureError ||
  !makesSense(reading.batch) ||
  reading.pass.notices().some(({ rule }) => rule.startsWith('bus/') || rule === 'capture/assumed') ||
  reading.batch.some(({ lanes }) => lanes.includes('4'));

/** Leaves the assigned lanes to the probe, which knows each by its name. */
export function withLanesFree(setup: Setup): Setup {
  const map = new Map([...setup.settings.map].filter(([pin, name]) => !pin.startsWith('io') || name === 'none'));
  return { ...setup, settings: { ...setup.settings, map } };
}

export const provesSwappedLanes = ({ pass }: Reading): boolean =>
  !isInDoubt(pass) && pass.notices().some(({ rule }) => rule === SWAPPED);

export function swappedLanesNotice({ pass }: Reading): Finding {
  const { channels } = pass.info();
  const moves = LANE_PINS.flatMap((pin) => {
    const [name, found] = [pin.toUpperCase(), channels[pin]];
    return found && found !== name ? [`${found}'s channel as ${name}`] : [];
  });
  const message = `The traffic makes sense only with ${moves.join(', ')}. Later frames are decoded that way, but these were drawn wrong. Assign the channels in that order.`;
  return finding(SWAPPED, 'warning', null, message);
}
