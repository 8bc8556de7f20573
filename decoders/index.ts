import type { Catalog } from '../src/chip/catalog.js';
import * as adesto from './adesto/index.js';
import * as eon from './eon/index.js';
import { generic } from './generic.js';
import * as gigadevice from './gigadevice/index.js';
import * as infineon from './infineon/index.js';
import * as issi from './issi/index.js';
import * as macronix from './macronix/index.js';
import * as microchip from './microchip/index.js';
import * as micron from './micron/index.js';
import * as puya from './puya/index.js';
import * as winbond from './winbond/index.js';
import * as xmc from './xmc/index.js';

export const catalog: Catalog = {
  // biome-ignore format: one maker to a line
  parts: [
    ...winbond.parts,
    ...gigadevice.parts,
    ...micron.parts,
    ...infineon.parts,
    ...macronix.parts,
    ...issi.parts,
    ...microchip.parts,
    ...adesto.parts,
    ...puya.parts,
    ...xmc.parts,
    ...eon.parts,
  ],
  generic,
  // biome-ignore format: one maker to a line
  unlisted: [
    ...winbond.unlisted,
    ...gigadevice.unlisted,
    // Before Micron, whose first ID byte it shares.
    ...xmc.unlisted,
    ...micron.unlisted,
    ...infineon.unlisted,
    ...macronix.unlisted,
    ...issi.unlisted,
    ...microchip.unlisted,
    ...adesto.unlisted,
    ...puya.unlisted,
    ...eon.unlisted,
  ],
  lookalikes: [...macronix.lookalikes, ...issi.lookalikes, ...micron.lookalikes],
};
