import type { Catalog } from '../src/chip/catalog.js';
import { generic } from './generic.js';
import * as gigadevice from './gigadevice/index.js';
import * as infineon from './infineon/index.js';
import * as issi from './issi/index.js';
import * as macronix from './macronix/index.js';
import * as micron from './micron/index.js';
import * as winbond from './winbond/index.js';

export const catalog: Catalog = {
  // biome-ignore format: one maker to a line
  parts: [
    ...winbond.parts,
    ...gigadevice.parts,
    ...micron.parts,
    ...infineon.parts,
    ...macronix.parts,
    ...issi.parts,
  ],
  generic,
  // biome-ignore format: one maker to a line
  unlisted: [
    ...winbond.unlisted,
    ...gigadevice.unlisted,
    ...micron.unlisted,
    ...infineon.unlisted,
    ...macronix.unlisted,
    ...issi.unlisted,
  ],
};
