import { valueAt } from '../spark/sql/batch.ts';
import { conjunctsOf } from '../spark/sql/relations/relation.ts';
import { evaluateOn, RowExpressions, rowsOf } from '../sql/row-expressions.ts';
import type { TypedView } from '../store/typed-view.ts';

/** Checks a condition, and gives a function that clears each passed row for which it is not true. */
export function whereFilter(view: TypedView, condition: string): (passed: Uint8Array) => void {
  const expressions = new RowExpressions(view);
  const test = expressions.condition(condition, undefined, 'INVALID_WHERE_CONDITION');
  // Spark drops a row at the first part that is not true, so the later parts cannot fail on it.
  const parts = conjunctsOf(test.expression).map((expression) => ({ ...test, expression }));
  return (passed) => {
    for (const [batch, firstRow] of expressions.batches())
      for (const part of parts) {
        const rows = rowsOf(batch, (row) => passed[firstRow + row] === 1);
        if (rows.length === 0) break;
        const truths = evaluateOn(part, batch, rows);
        for (let at = 0; at < rows.length; at++) passed[firstRow + rows[at]] = Number(valueAt(truths, at) === 1);
      }
  };
}
