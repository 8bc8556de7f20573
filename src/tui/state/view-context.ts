import type { Finding } from '../../findings.js';
import { SEVERITIES } from '../../findings.js';
import type { Decoded } from '../../transaction.js';
import type { LoadedCapture } from '../store/loaded-capture.js';
import type { Interval, State } from './state.js';

/** All that a screen is drawn from, and that a key is answered from. */
export interface ViewContext {
  state: State;
  loaded: LoadedCapture;
}

export const shownIndex = ({ state }: ViewContext): number | null => state.filtered.nearest(state.cursor);

export function shownTransaction(context: ViewContext): Decoded | null {
  const index = shownIndex(context);
  return index === null ? null : context.loaded.transactions.get(index);
}

export const orderedFindings = ({ findings }: Decoded): Finding[] =>
  SEVERITIES.flatMap((severity) => findings.filter((finding) => finding.severity === severity));

/** The worst case that the user went to, else the chosen finding's interval, if it has one. */
export function shownInterval(context: ViewContext): Interval | null {
  if (context.state.worstCase) return context.state.worstCase;
  const transaction = shownTransaction(context);
  const finding = transaction && orderedFindings(transaction)[context.state.finding];
  if (!finding || finding.at_ns === null || finding.measured === null) return null;
  // A voltage is measured at one instant.
  const endNs = finding.unit === 'V' ? finding.at_ns : finding.end_ns;
  return endNs === null ? null : { ...finding, startNs: finding.at_ns, endNs, style: finding.severity };
}
