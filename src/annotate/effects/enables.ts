import type { Shadow } from '../shadow.js';
import { WEL } from '../status.js';
import type { Step } from '../step.js';

export function writeEnable({ status }: Shadow, { decoded }: Step): void {
  status.set(WEL, WEL, decoded.index, 'written');
}

export function enableVolatile(shadow: Shadow, { decoded }: Step): void {
  shadow.volatileEnabled = true;
  shadow.volatileCause = decoded.index;
}

export function writeDisable(shadow: Shadow, { decoded }: Step): void {
  shadow.clearWriteEnable(decoded.index, `since Write Disable at #${decoded.index}`);
  // Only some datasheets say that it cancels 50h.
  if (shadow.volatileEnabled !== false)
    shadow.volatileEnabled = shadow.identity.chip.status.cancellableVolatileEnable ? false : null;
}
