import xm25qh16c from './xm25qh16c.js';

export { unlisted } from './unlisted.js';

export const parts = [xm25qh16c];
