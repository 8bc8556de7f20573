import gd25q16c from './gd25q16c.js';
import gd25q32e from './gd25q32e.js';
import gd25q64e from './gd25q64e.js';
import gd25q128e from './gd25q128e.js';

export { unlisted } from './unlisted.js';

export const parts = [gd25q16c, gd25q32e, gd25q64e, gd25q128e];
