import w25q64esdrTd from './w25q64esdr-td.js';
import w25q64fv from './w25q64fv.js';
import { w25q80dl, w25q80dv } from './w25q80dv.js';
import w25q128fv from './w25q128fv.js';
import w25r64jv from './w25r64jv.js';

export const parts = [w25q64fv, w25q128fv, w25r64jv, w25q64esdrTd, w25q80dv, w25q80dl];
