import m25p16 from './m25p16.js';
import { mt25ql128aba, mt25ql512abb } from './mt25ql512abb.js';
import n25q128a from './n25q128a.js';
import n25q256a from './n25q256a.js';

export { lookalikes, unlisted } from './unlisted.js';

export const parts = [m25p16, n25q128a, n25q256a, mt25ql512abb, mt25ql128aba];
