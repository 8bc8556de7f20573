import sst25vf016b from './sst25vf016b.js';
import sst26vf032b from './sst26vf032b.js';

export { unlisted } from './unlisted.js';

export const parts = [sst25vf016b, sst26vf032b];
