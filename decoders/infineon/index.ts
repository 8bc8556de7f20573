import s25fl128l from './s25fl128l.js';
import s25fl256l from './s25fl256l.js';

export { unlisted } from './unlisted.js';

export const parts = [s25fl128l, s25fl256l];
