// Our answer for an expression on each row of `t`, in the form of Spark's, and how the two differ.
import { sessionOf } from '../../src/api/spark.ts';
import { Batch, flat, valueAt } from '../../src/engine/spark/sql/batch.ts';
import { bind, contextOf } from '../../src/engine/spark/sql/bind.ts';
import { cast } from '../../src/engine/spark/sql/casts.ts';
import { Fault } from '../../src/engine/spark/sql/faults.ts';
import { sqlSession } from '../../src/engine/spark/sql/session.ts';
import { parseExpression } from '../../src/engine/spark/sql/syntax/parse.ts';
import { STRING, typeName } from '../../src/engine/spark/sql/types.ts';
import { bytesOf } from '../../src/engine/spark/sql/values.ts';
import { VALUE_ROWS } from './values-table.ts';

/** Java and JavaScript may round the last digit of these differently. */
const INEXACT = /\b(a?(sin|cos|tan)h?|atan2|cot|cbrt|exp|expm1|ln|log\w*|pow|power|hypot)\(/;

const fields = VALUE_ROWS.map((row) => {
  const scope = { session: sqlSession(sessionOf({ ansi: false })), columns: [] };
  return bind(parseExpression(`struct(${row})`, '4'), scope);
});
const columns = fields[0].type.fields.map(({ name, type }) => ({ name, attribute: { type } }));
const rows = Batch.of(
  fields.length,
  columns.map(({ attribute }) => attribute),
  columns.map((_, index) => flat(fields.map(({ constant }) => constant.value[index]))),
);

export const ofFault = ({ error, detail }) => (error === null ? { refused: detail } : { error });

export function ourExpression({ expression, settings }, version) {
  const scope = { session: sqlSession(sessionOf({ version, ...settings })), columns };
  try {
    const node = parseExpression(expression, version);
    const typed = bind(node, scope);
    const isBinary = typed.type.kind === 'binary';
    const vector = (isBinary ? typed : cast(contextOf(scope, node), typed, STRING)).evaluate(rows);
    const cells = fields.map((_, row) => {
      const value = valueAt(vector, row);
      if (value instanceof Fault) return ofFault(value);
      return value === null
        ? { null: true }
        : { value: isBinary ? bytesOf(value).toString('hex').toUpperCase() : value };
    });
    return { type: typeName(typed.type), cells };
  } catch (error) {
    if (error instanceof Fault) return ofFault(error);
    throw new Error(`${expression} on Spark ${version}`, { cause: error });
  }
}

/** We may leave out a subclass, but never name a wrong one. */
export const isSameError = (ours, theirs) => !!ours && `${theirs}.`.startsWith(`${ours}.`);

export const isNear = (a, b) => a !== null && b !== null && Math.abs(a - b) <= 1e-12 * Math.abs(b);

/** Gives `refused`, `same`, or a sentence on the first difference. */
export function judgeExpression(question, theirs, version) {
  const ours = ourExpression(question, version);
  if (ours.refused || ours.cells?.every((cell) => cell.refused)) return 'refused';
  const says = (a, b) => `we give ${JSON.stringify(a)}, and Spark ${JSON.stringify(b)}`;
  if (ours.error || theirs.error) {
    // A constant fails before any row is read.
    const [own, other] = [ours, theirs].map(
      ({ error, cells }) => error ?? (cells.every((cell) => cell.error) && cells[0].error),
    );
    return isSameError(own, other)
      ? 'same'
      : says(
          ours.error ?? [ours.type, ...ours.cells.slice(0, 3)],
          theirs.error ?? [theirs.type, ...theirs.cells.slice(0, 3)],
        );
  }
  if (ours.type !== theirs.type) return says(ours.type, theirs.type);
  const isInexact = INEXACT.test(question.expression);
  const row = ours.cells.findIndex(({ refused, error, value }, index) => {
    const other = theirs.cells[index];
    if (refused || error || other.error) return !refused && !isSameError(error, other.error);
    return value !== other.value && !(isInexact && isNear(value, other.value));
  });
  return row < 0 ? 'same' : `in row ${row + 1} ${says(ours.cells[row], theirs.cells[row])}`;
}
