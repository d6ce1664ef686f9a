import type { Derived } from '../../api/derived.ts';
import { expressionCode } from '../spark/code.ts';
import type { Vector } from '../spark/sql/batch.ts';
import { cellPrinter, storedType } from '../spark/sql/cells.ts';
import type { SqlSession } from '../spark/sql/expression.ts';
import { prepareExpression } from '../spark/sql/query.ts';
import type { SqlType } from '../spark/sql/types.ts';
import type { Datum } from '../spark/sql/values.ts';
import { countedFaults, explaining, throwIfAny } from '../sql/spark-faults.ts';
import { heldAsTextNotes } from '../sql/spark-query.ts';
import type { TypedView } from '../store/typed-view.ts';
import type { Derivation, Texts } from './derivation.ts';

/** Prints each distinct value once, and only those that some row has. */
export function vectorPrinter(type: SqlType, session: SqlSession): (vector: Vector) => Texts {
  const print = cellPrinter(type, session);
  return ({ values, codes }) => {
    const printed: Texts = new Array(values.length);
    return Array.from(codes, (code) => {
      printed[code] ??= print(values[code] as Datum);
      return printed[code];
    });
  };
}

export function planSparkExpression(
  view: TypedView,
  { name, expression }: Extract<Derived, { op: 'sql' }>,
): Derivation {
  const written = { sql: expression, version: view.spark.version };
  const query = explaining(written, () => prepareExpression(view, expression));
  const [{ type }] = query.columns;

  /** A window may give its rows in batches of any size, and the column must be cut as the store is. */
  function* segments(): Generator<Texts[]> {
    const print = vectorPrinter(type, query.session);
    const sizes = [...view.store.meta.segmentRows];
    let pending: Texts = [];
    for (const [vector] of query.batches()) {
      pending = pending.concat(print(vector));
      while (pending.length >= sizes[0]) yield [pending.splice(0, sizes.shift())];
    }
    throwIfAny(countedFaults(query.failures, written, [{ view }]));
  }

  return {
    inputs: query.inputs[0],
    outputs: [name],
    tallies: [],
    segments,
    finish: () => ({
      type: storedType(type),
      expression: expressionCode(expression),
      warnings: heldAsTextNotes([{ name, type }]),
    }),
  };
}
