import py25q64ha from './py25q64ha.js';

export { unlisted } from './unlisted.js';

export const parts = [py25q64ha];
