import { ruleRows } from '../layout/findings.js';
import { goToTransaction } from './filtering.js';
import { type StateChange, showMessage, type View } from './state.js';
import { orderedFindings, type ViewContext } from './view-context.js';

/** Goes to the first cause, and with each further press to the next. One without a place is among the findings. */
export function nextCause(context: ViewContext, view: View): StateChange {
  const { state, loaded } = context;
  const causes = loaded.reports?.check.causes ?? [];
  if (causes.length === 0) return showMessage(`No cause of a fault was found${loaded.loading ? ' so far' : ''}.`);
  const place = state.cause === null ? 0 : (state.cause + 1) % causes.length;
  const { rule, severity, at_ns: atNs } = causes[place];
  const { size, startsNs } = loaded.transactions;
  const near = atNs === null || size === 0 ? null : Math.max(startsNs.countBelow(atNs + 1) - 1, 0);
  const index = causes[place].index ?? near;
  const told = { cause: place, ...showMessage(`Cause ${place + 1} of ${causes.length}: ${rule}`) };
  if (index === null) {
    const ruleRow = ruleRows(loaded).findIndex((row) => row.rule === rule && row.severity === severity);
    return { view: 'findings', ruleRow: Math.max(ruleRow, 0), ...told };
  }
  if (index >= size) return showMessage('That transaction is still loading.');
  const finding = orderedFindings(loaded.transactions.get(index)).findIndex((each) => each.rule === rule);
  return { ...told, ...goToTransaction(context, index), view, finding: Math.max(finding, 0) };
}
