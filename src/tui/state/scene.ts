import type { Finding } from '../../findings.js';
import { SEVERITIES } from '../../findings.js';
import type { Decoded } from '../../transaction.js';
import type { Model } from '../store/model.js';
import type { Interval, State } from './state.js';

/** All that a screen is drawn from, and that a key is answered from. */
export interface Scene {
  state: State;
  model: Model;
}

export const shownIndex = ({ state }: Scene): number | null => state.selection.nearest(state.cursor);

export function shownTransaction(scene: Scene): Decoded | null {
  const index = shownIndex(scene);
  return index === null ? null : scene.model.transactions.get(index);
}

export const orderedFindings = ({ findings }: Decoded): Finding[] =>
  SEVERITIES.flatMap((severity) => findings.filter((finding) => finding.severity === severity));

/** The worst case that the user went to, else the chosen finding's interval, if it has one. */
export function shownInterval(scene: Scene): Interval | null {
  if (scene.state.worstCase) return scene.state.worstCase;
  const transaction = shownTransaction(scene);
  const finding = transaction && orderedFindings(transaction)[scene.state.finding];
  if (!finding || finding.at_ns === null || finding.end_ns === null || finding.measured === null) return null;
  return { ...finding, startNs: finding.at_ns, endNs: finding.end_ns, look: finding.severity };
}
