import type { Shadow } from '../shadow.js';
import type { Step } from '../step.js';

/** One reason for which a chip ignores a command. Where it holds, the gate adds its finding and gives true. */
export type Gate = (shadow: Shadow, step: Step) => boolean;
