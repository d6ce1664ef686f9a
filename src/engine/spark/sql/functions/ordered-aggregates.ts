// The aggregates that take WITHIN GROUP (ORDER BY …).
import { isNumber } from '../../../schema/data-type.ts';
import { coerce } from '../casts.ts';
import { implicit, mismatch, requireOrder } from '../coercion.ts';
import { unsupported } from '../faults.ts';
import { DOUBLE, STRING } from '../types.ts';
import { comparatorOf, type Datum } from '../values.ts';
import { gathering } from './aggregates.ts';
import { type Aggregate, aggregate, type Call, fixedValue, type SparkFunction } from './define.ts';
import { between } from './statistics.ts';

const percentileBy =
  (pick: (sorted: Float64Array, share: number) => number) =>
  (call: Call): Aggregate<Datum[]> => {
    const { name, args, node } = call;
    const [wanted, key] = args;
    if (node.within?.length !== 1 || node.isDistinct || !isNumber(key.type) || !isNumber(wanted.type))
      unsupported(`${name} in any form but ${name}(share) WITHIN GROUP (ORDER BY number)`);
    const share = fixedValue(implicit(call, wanted, DOUBLE), 'The percentage') as number | null;
    if (share === null || !(share >= 0 && share <= 1)) return mismatch('A percentage runs from 0 to 1.');
    return gathering(DOUBLE, [coerce(call, key, DOUBLE)], (values: number[]) => {
      const sorted = new Float64Array(values).sort();
      return values.length === 0 ? null : pick(node.within?.[0].isDescending ? sorted.reverse() : sorted, share);
    });
  };

function listagg(call: Call): Aggregate<Datum[][]> {
  const { name, args, node } = call;
  const directions = node.within ?? [];
  const [value, delimiter] = args.slice(0, args.length - directions.length);
  const keys = args.slice(args.length - directions.length);
  if (value.type.kind === 'binary' || (delimiter && delimiter.type.kind !== 'string'))
    unsupported(`${name} of binary, or with a delimiter that is no string`);
  const isOwnOrder =
    keys.length === 1 && value.type.kind === 'string' && value.column && keys[0].column === value.column;
  if (node.isDistinct && !isOwnOrder) unsupported(`${name}(DISTINCT …) unless it is a string column in its own order`);
  for (const { type } of keys) requireOrder(type);
  const separator = (delimiter && fixedValue(delimiter, 'The delimiter')) ?? '';
  const comparators = keys.map(({ type }) => comparatorOf(type));
  function compare(a: Datum[], b: Datum[]): number {
    for (const [at, { isDescending, hasNullsFirst }] of directions.entries()) {
      const [left, right] = [a[at + 1], b[at + 1]];
      const order =
        left === null || right === null
          ? (Number(left === null) - Number(right === null)) * (hasNullsFirst ? -1 : 1)
          : comparators[at](left, right) * (isDescending ? -1 : 1);
      if (order !== 0) return order;
    }
    return 0;
  }
  return {
    type: STRING,
    args: [implicit(call, value, STRING), ...keys],
    takesNulls: true,
    start: () => [],
    add(rows, ...row: Datum[]) {
      if (row[0] !== null) rows.push(row);
      return rows;
    },
    finish(rows) {
      const texts = rows.toSorted(compare).map(([text]) => text);
      return texts.length === 0 ? null : texts.join(separator as string);
    },
  };
}

export const ORDERED_AGGREGATES: SparkFunction[] = [
  aggregate(
    'percentile_cont(percentage)',
    'With `WITHIN GROUP (ORDER BY number)`, the percentile, which may lie between two values.',
    percentileBy(between),
  ),
  aggregate(
    'percentile_disc(percentage)',
    'With `WITHIN GROUP (ORDER BY number)`, the first value that reaches the percentile.',
    percentileBy((sorted, share) => sorted[Math.max(0, Math.ceil(sorted.length * share) - 1)]),
  ),
  aggregate(
    '4:listagg|string_agg(expr[, delimiter])',
    'The values joined, in the order of any `WITHIN GROUP`.',
    listagg,
  ),
];
