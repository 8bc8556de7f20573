import { is25lp032, is25lp064, is25lp128 } from './is25lp.js';

export { lookalikes, unlisted } from './unlisted.js';

export const parts = [is25lp032, is25lp064, is25lp128];
