import at25sf081 from './at25sf081.js';
import at25sf161 from './at25sf161.js';

export { unlisted } from './unlisted.js';

export const parts = [at25sf081, at25sf161];
