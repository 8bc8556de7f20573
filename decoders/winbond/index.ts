import w25q16jv from './w25q16jv.js';
import w25q32fv from './w25q32fv.js';
import w25q32jv from './w25q32jv.js';
import w25q64esdrTd from './w25q64esdr-td.js';
import w25q64fv from './w25q64fv.js';
import w25q64fw from './w25q64fw.js';
import w25q64jv from './w25q64jv.js';
import w25q64jvDtr from './w25q64jv-dtr.js';
import { w25q80dl, w25q80dv } from './w25q80dv.js';
import w25q128fv from './w25q128fv.js';
import w25q128jv from './w25q128jv.js';
import w25q128jvDtr from './w25q128jv-dtr.js';
import w25q256fv from './w25q256fv.js';
import w25q256jv from './w25q256jv.js';
import w25q512jvDtr from './w25q512jv-dtr.js';
import w25r64jv from './w25r64jv.js';

export { unlisted } from './unlisted.js';

// biome-ignore format: one size to a line
export const parts = [
  w25q80dv, w25q80dl,
  w25q16jv,
  w25q32fv, w25q32jv,
  w25q64fv, w25r64jv, w25q64jv, w25q64jvDtr, w25q64fw, w25q64esdrTd,
  w25q128fv, w25q128jv, w25q128jvDtr,
  w25q256fv, w25q256jv,
  w25q512jvDtr,
];
