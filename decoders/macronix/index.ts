import mx25l1606e from './mx25l1606e.js';
import mx25l12833f from './mx25l12833f.js';
import mx25l12835f from './mx25l12835f.js';
import mx25l25635f from './mx25l25635f.js';
import { mx25l1605d, mx25l3205d, mx25l6405d } from './mx25lxx05d.js';
import { mx25l3233f, mx25l6433f } from './mx25lxx33f.js';
import mx25r1635f from './mx25r1635f.js';

export { lookalikes, unlisted } from './unlisted.js';

/** Of the parts with one ID, the one whose registers say the most comes first. */
export const parts = [
  mx25l1606e,
  mx25l1605d,
  mx25l3233f,
  mx25l3205d,
  mx25l6433f,
  mx25l6405d,
  mx25l12835f,
  mx25l12833f,
  mx25l25635f,
  mx25r1635f,
];
