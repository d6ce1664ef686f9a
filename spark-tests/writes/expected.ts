// The table that a dry run says a write leaves, rebuilt from the rows that it counts and the values that it stores.
import { sessionOf } from '../../src/api/spark.ts';
import { valueAt } from '../../src/engine/spark/sql/batch.ts';
import { printerOf } from '../../src/engine/spark/sql/casts.ts';
import { reference } from '../../src/engine/spark/sql/expression.ts';
import { equatedOperands } from '../../src/engine/spark/sql/functions/comparisons.ts';
import { sameName } from '../../src/engine/spark/sql/scope.ts';
import { sqlSession } from '../../src/engine/spark/sql/session.ts';
import { tableRows } from '../../src/engine/spark/sql/table.ts';
import { keyOf } from '../../src/engine/spark/sql/values.ts';
import { allFits, nameOf } from '../../src/engine/spark/writing/fit.ts';
import { comparableValue, sourceValue, storedValue } from '../../src/engine/spark/writing/stored-values.ts';

import { isPartition } from '../../src/engine/spark/writing/write.ts';

const UTC = sqlSession(sessionOf({}));

function evaluate(rows, expressions) {
  return [...rows.batches()].flatMap((batch) => {
    const vectors = expressions.map((expression) => expression.evaluate(batch));
    return Array.from({ length: batch.size }, (_, row) => vectors.map((vector) => valueAt(vector, row)));
  });
}

/** An update keeps the columns, and the fields of structs, that the source lacks. */
function updated(fit, held, given) {
  if (!fit.source) return held;
  if (fit.type.kind !== 'struct' || fit.inner.length === 0) return given;
  if (given === null && (held === null || allFits(fit).every(({ source }) => source))) return null;
  return fit.inner.map((own, at) => updated(own, held?.[at] ?? null, given?.[at] ?? null));
}

/** As Spark reads it back in UTC: a char is padded, and an empty partition value is null. */
function printRow({ row, target }, cells) {
  return row.inner.map((fit, at) => {
    const text = printerOf(fit.type, UTC)(cells[at]);
    if (isPartition(fit, target) && text === '') return null;
    const { kind, most } = fit.field?.length ?? {};
    return text !== null && kind === 'char' ? text + ' '.repeat(most - [...text].length) : text;
  });
}

/** Each row of the source as it would be stored, and each of the table's in the types that it has afterwards. */
export function valuesOf(write, source, existing) {
  const { row, session } = write;
  const [given, held] = [source, existing].map((view) => tableRows(view, session));
  const stored = evaluate(
    given,
    row.inner.map((fit) => storedValue(fit, write, given)),
  );
  const before = evaluate(
    held,
    held.columns.map(({ attribute }) => reference(attribute)),
  );
  const places = write.on.map((name) => row.inner.findIndex((fit) => sameName(nameOf(fit), name)));
  /** The keys of the source's rows and of the table's, as Spark compares them. */
  function comparedKeys() {
    const pairs = places.map((at) =>
      equatedOperands({ session, site: {} }, [
        sourceValue(row.inner[at], given),
        reference(held.columns[at].attribute),
      ]),
    );
    return [given, held].map((rows, side) =>
      evaluate(
        rows,
        pairs.map((pair) => pair[side]),
      ),
    );
  }
  const keysIn = (rows) => rows.map((cells) => places.map((at) => cells[at]));
  return { stored, before: before.map((cells) => comparableValue(row, cells, false)), comparedKeys, keysIn };
}

/** `matchOf` gives the row of the source that updates one of the table's, or -1. */
export function tableAfter(write, { stored, before }, inserted, matchOf) {
  const kept = before.map((cells, at) => (matchOf(at) < 0 ? cells : updated(write.row, cells, stored[matchOf(at)])));
  const print = (rows) => rows.map((cells) => JSON.stringify(printRow(write, cells)));
  const [old, rewritten] = [print(before), print(kept)];
  return {
    rows: [...rewritten, ...print(inserted.map((row) => stored[row]))].sort(),
    isSame: (at) => old[at] === rewritten[at],
  };
}

export const isSameKey = (a, b) => !a.includes(null) && keyOf(a) === keyOf(b);
