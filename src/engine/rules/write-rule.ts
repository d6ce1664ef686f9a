import type { DryRunResult } from '../../api/checks/dry-run.ts';
import { dryRunVerdict, isFault, outcomeOf } from '../../api/dry-run-blocks.ts';
import { AssayError } from '../../api/errors.ts';
import type { RuleOutcome } from '../../api/rules/results.ts';
import { markRows, openRowSet } from '../store/row-sets.ts';
import type { TypedView } from '../store/typed-view.ts';
import { outcomeOfRows } from './outcome.ts';

/** A write that is not predicted is a rule that cannot be checked. */
export function judgeWrite(view: TypedView, run: DryRunResult): RuleOutcome {
  const outcome = outcomeOf(run);
  const causes = run.problems.filter(({ severity }) => severity !== 'warning');
  const message = [
    dryRunVerdict(run),
    ...causes.map(({ message, error }) => (error ? `${message} (${error})` : message)),
  ].join(' ');
  if (outcome === 'unknown') throw new AssayError(message);
  // The rows of a query's result are not those of the file.
  const sets = run.query
    ? []
    : causes.filter(isFault).flatMap(({ rows }) => (rows ? openRowSet(view.store, rows.id) : []));
  const marks = markRows(view.rowCount, (row) => sets.some((has) => has(row)));
  return { ...outcomeOfRows(view, marks, ''), passed: outcome === 'safe', message };
}
