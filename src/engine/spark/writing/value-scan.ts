// The values of an expression in the form that the store groups rows by.
import { isScalarType, isText, type ScalarType } from '../../schema/data-type.ts';
import type { TypedValues } from '../../schema/lens.ts';
import { textValuesOf } from '../../schema/text-values.ts';
import type { TypedSegment, TypedView, ValueScan } from '../../store/typed-view.ts';
import { BATCH_ROWS } from '../sql/batch.ts';
import type { Expression } from '../sql/expression.ts';
import type { Failures } from '../sql/failures.ts';
import { Fault } from '../sql/faults.ts';
import type { TableRows } from '../sql/table.ts';
import { type Datum, keyOf, type Outcome } from '../sql/values.ts';

const NO_TEXTS = textValuesOf([]);

/** A value that failed counts as null. */
function typedValues(values: Outcome[], asText: boolean): TypedValues {
  const count = values.length;
  const nulls = new Uint8Array(count);
  const numbers = new Float64Array(asText ? 0 : count);
  const wide: TypedValues['wide'] = [];
  for (let code = 0; code < count; code++) {
    const value = values[code];
    if (typeof value === 'number') numbers[code] = value + 0;
    else if (value === null || value instanceof Fault) nulls[code] = 1;
    else if (typeof value === 'bigint') [numbers[code], wide[code]] = [Number(value), value];
  }
  const textAt = (value: Outcome, index: number): string => (nulls[index + 1] ? '' : String(keyOf(value as Datum)));
  const texts = asText ? textValuesOf(values.slice(1).map(textAt)) : { ...NO_TEXTS, count };
  return { texts, kinds: nulls, nulls, numbers, wide };
}

/** With `failures`, the rows on which it fails are counted there. */
export function valueScan(view: TypedView, rows: TableRows, expression: Expression, failures?: Failures): ValueScan {
  const [column] = rows.columnsRead(expression.column ? [expression.column] : []);
  if (column?.type === 'string' && expression.type.kind === 'string') return view.valuesOf(column);
  const type = expression.type as ScalarType;
  const asText = isText(type) || !isScalarType(type);
  function* segments(): Generator<TypedSegment> {
    let firstRow = 0;
    for (const batch of rows.batches()) {
      const vector = failures ? failures.evaluate(expression, batch) : expression.evaluate(batch);
      // Where there are more values than a batch has rows, the first is the store's null, and no row has it.
      const isShifted = vector.values[0] !== null && vector.values.length <= BATCH_ROWS;
      const values = typedValues(isShifted ? [null, ...vector.values] : vector.values, asText);
      const codes = new Uint16Array(vector.codes);
      if (isShifted) for (let row = 0; row < codes.length; row++) codes[row]++;
      yield { codes, values, texts: values.texts, firstRow };
      firstRow += batch.size;
    }
  }
  return { isText: asText, segments: segments() };
}
