import en25q32b from './en25q32b.js';

export { unlisted } from './unlisted.js';

export const parts = [en25q32b];
