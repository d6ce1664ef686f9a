import type { WriteProblem } from '../../../api/checks/dry-run.ts';
import type { TypedView } from '../../store/typed-view.ts';
import type { Expression } from '../sql/expression.ts';
import type { TableRows } from '../sql/table.ts';
import { cellCheck } from './cell-checks.ts';
import { bindConstraint, constraintCheck, unjudged } from './constraint-checks.ts';
import { constraintsOf } from './constraints.ts';
import { isComputed } from './features.ts';
import { allFits, type Fit, type SourceField } from './fit.ts';
import { RowFindings } from './row-findings.ts';
import { storedValue } from './stored-values.ts';
import type { Write } from './write.ts';

/** One pass over the columns that are converted or constrained. `updated` has 1 for each row that a merge matches. */
export function rowProblems(
  write: Write,
  source: TypedView,
  rows: TableRows,
  refused: Set<Fit | SourceField>,
  updated: Uint8Array,
): WriteProblem[] {
  const columns = write.row.inner;
  const isRefused = (column: Fit): boolean => allFits(column).some((fit) => refused.has(fit));
  // The source gives no value, and null is not what would be stored.
  const isUnknown = (fit: Fit): boolean => !fit.source && (refused.has(fit) || (!!fit.field && isComputed(fit.field)));
  const constraints = constraintsOf(write)
    .map((constraint) => bindConstraint(constraint, write))
    .filter(({ reads }) => ![...reads.keys()].flatMap(allFits).some(isUnknown));
  const stored = (column: Fit): Expression => storedValue(column, write, rows);
  const checks = [
    ...columns.flatMap((column) => cellCheck(column, write, rows, isRefused(column), updated) ?? []),
    ...constraints.map((own, index) => constraintCheck(own, write, { stored, updated, rank: columns.length + index })),
  ];
  const findings = new RowFindings(source.store);
  if (checks.length > 0) {
    source.expectScans(1);
    let firstRow = 0;
    for (const batch of rows.batches()) {
      for (const check of checks) check(batch, firstRow, findings);
      firstRow += batch.size;
    }
  }
  return [...constraints.flatMap((own) => unjudged(own, updated.includes(1))), ...findings.problems()];
}
