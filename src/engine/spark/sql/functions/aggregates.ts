// Functions of a group of rows. They take the rows in the order of the file, as Spark does with one partition.
import { type DecimalType, isFloating, isInteger, isNumber, type Scalar } from '../../../schema/data-type.ts';
import { coerce } from '../casts.ts';
import { exactly, implicit, mismatch, requireOrder } from '../coercion.ts';
import { add, decimalFitter, divide, integerFitter, tenTo } from '../exact.ts';
import { type Expression, withAnsi } from '../expression.ts';
import { Fault, fail, unsupported } from '../faults.ts';
import {
  arrayOf,
  BIGINT,
  BOOLEAN,
  DAY_TO_SECOND,
  DOUBLE,
  decimal,
  holdsKind,
  type SqlType,
  YEAR_TO_MONTH,
} from '../types.ts';
import { comparatorOf, type Datum, keyOf } from '../values.ts';
import { decimalDivider } from './arithmetic.ts';
import { type Aggregate, aggregate, argumentsAs, type Call, fixedValue, type SparkFunction } from './define.ts';

/** An aggregate whose state is its result. */
const folding = (
  type: SqlType,
  args: Expression[],
  first: Datum,
  step: (state: never, value: never) => Datum,
): Aggregate<Datum> => ({
  type,
  args,
  start: () => first,
  add: step as Aggregate<Datum>['add'],
  finish: (state) => state,
});

function summand(call: Call): Expression {
  const [arg] = call.args;
  return arg.type.kind === 'timestamp'
    ? coerce(call, arg, DOUBLE)
    : implicit(call, arg, ['number', 'yearMonth', 'dayTime']);
}

function summing(type: SqlType, arg: Expression, step: (total: Scalar, value: Scalar) => Scalar): Aggregate<Datum> {
  const take = (total: Datum, value: Scalar): Scalar => step((total ?? 0) as Scalar, value);
  const bulk: Aggregate<Datum>['bulk'] = {
    total: type.kind === 'double' ? 'rounded' : 'exact',
    add: (state, _, total) => take(state, total),
  };
  return { ...folding(type, [arg], null, take), bulk: isNumber(type) ? bulk : undefined };
}

function decimalSum({ session }: Call, arg: Expression, type: DecimalType): Aggregate<Datum> {
  const fitted = decimalFitter(type, session);
  const limit = tenTo(type.precision);
  const isOver = (total: Scalar): boolean => typeof total !== 'number' && (total >= limit || -total >= limit);
  return {
    // A sum that has once overflowed stays so in Spark, even if later values would bring it back.
    ...summing(type, arg, (total, value) => (isOver(total) ? total : add(total, value))),
    finish(total) {
      if (session.ansi && total !== null && isOver(total as Scalar))
        fail('ARITHMETIC_OVERFLOW', 'The sum has too many digits.');
      return total === null ? null : fitted(total as Scalar);
    },
  };
}

function sum(call: Call, arg = summand(call)): Aggregate<Datum> {
  const { type } = arg;
  if (type.kind === 'decimal') return decimalSum(call, arg, decimal(type.precision + 10, type.scale));
  if (isFloating(type))
    return summing(DOUBLE, coerce(call, arg, DOUBLE), (total, value) => Number(total) + Number(value));
  const fitted = isInteger(type)
    ? integerFitter('bigint', call.session.ansi)
    : integerFitter(type.kind === 'yearMonth' ? 'int' : 'bigint', true, 'INTERVAL_ARITHMETIC_OVERFLOW');
  return summing(isInteger(type) ? BIGINT : type, arg, (total, value) => fitted(add(total, value)));
}

type Running = { total: Datum; count: number };

function average(call: Call, given = summand(call)): Aggregate<Running> {
  const arg = isNumber(given.type) && given.type.kind !== 'decimal' ? coerce(call, given, DOUBLE) : given;
  const total = sum(call, arg);
  function take(state: Running, count: number, more: Datum): Running {
    state.total = total.add(state.total, more as never);
    state.count += count;
    return state;
  }
  let type: SqlType =
    arg.type.kind === 'double' ? DOUBLE : arg.type.kind === 'yearMonth' ? YEAR_TO_MONTH : DAY_TO_SECOND;
  let mean = (all: Scalar, count: number): Datum =>
    type === DOUBLE ? Number(all) / count : divide(all, count, 'halfUp');
  if (arg.type.kind === 'decimal' && total.type.kind === 'decimal') {
    const result = decimal(arg.type.precision + 4, arg.type.scale + 4);
    const [quotient, fitted] = [
      decimalDivider(total.type, decimal(20, 0), result.scale),
      decimalFitter(result, call.session),
    ];
    type = result;
    mean = (all, count) => fitted(quotient(all, count));
  }
  return {
    type,
    args: [arg],
    start: () => ({ total: null, count: 0 }),
    add: (state, value: Datum) => take(state, 1, value),
    bulk: total.bulk && { ...total.bulk, add: take },
    finish(state) {
      const all = total.finish(state.total);
      return all === null ? null : mean(all as Scalar, state.count);
    },
  };
}

/** Null where the plain form would overflow. */
function attempted(call: Call, make: (call: Call, arg: Expression) => Aggregate): Aggregate {
  const inner = make(withAnsi(call), summand(call));
  const orNull = <Result>(work: () => Result): Result | undefined => {
    try {
      return work();
    } catch (error) {
      if (error instanceof Fault) return undefined;
      throw error;
    }
  };
  return {
    ...inner,
    bulk: undefined,
    add: (state, value) => (state === undefined ? state : orNull(() => inner.add(state, value))),
    finish: (state) => (state === undefined ? null : (orNull(() => inner.finish(state)) ?? null)),
  };
}

const extreme =
  (sign: number) =>
  ({ args }: Call): Aggregate => {
    requireOrder(args[0].type);
    const compare = comparatorOf(args[0].type);
    return folding(args[0].type, args, null, (best: Datum, value: Datum) =>
      best === null || sign * compare(value, best) > 0 ? value : best,
    );
  };

/** Of rows that tie, the last wins. */
const extremeBy =
  (sign: number) =>
  ({ args }: Call): Aggregate<Datum[]> => {
    requireOrder(args[1].type);
    const compare = comparatorOf(args[1].type);
    return {
      type: args[0].type,
      args,
      takesNulls: true,
      start: () => [null, null],
      add: (best, value: Datum, key: Datum) =>
        key !== null && (best[1] === null || sign * compare(key, best[1]) >= 0) ? [value, key] : best,
      finish: ([value]) => value,
    };
  };

const firstOrLast =
  (isLast: boolean) =>
  (call: Call): Aggregate<Datum | undefined> => {
    const [arg, flag] = call.args;
    const ignoresNulls =
      call.node.ignoresNulls || (flag && fixedValue(exactly(call, flag, BOOLEAN), 'ignoreNulls') === 1);
    return {
      type: arg.type,
      args: [arg],
      takesNulls: !ignoresNulls,
      start: () => undefined,
      add: (state, value: Datum) => (isLast || state === undefined ? value : state),
      finish: (state) => state ?? null,
    };
  };

const truths = (call: Call): Expression[] => argumentsAs(call, [BOOLEAN]);

function collectSet({ args }: Call): Aggregate<Map<Datum, Datum>> {
  if (holdsKind(args[0].type, 'map')) mismatch('collect_set cannot take a map.');
  return {
    type: arrayOf(args[0].type),
    args,
    start: () => new Map(),
    add: (state, value: Datum) =>
      Number.isNaN(value) || Object.is(value, -0)
        ? unsupported('NaN or -0.0 in collect_set')
        : state.set(keyOf(value), value),
    finish: (state) => [...state.values()],
  };
}

export const gathering = (
  type: SqlType,
  args: Expression[],
  finish: (values: never[]) => Datum,
): Aggregate<Datum[]> => ({
  type,
  args,
  start: () => [],
  add(values, value: Datum) {
    values.push(value);
    return values;
  },
  finish: finish as Aggregate<Datum[]>['finish'],
});

/** Known only to the grouping, which answers for them. */
const ofGroupingSets = (call: Call): never =>
  fail('UNSUPPORTED_GROUPING_EXPRESSION', `${call.name} needs ROLLUP, CUBE or GROUPING SETS.`);

export const AGGREGATES: SparkFunction[] = [
  aggregate('count(expr, ...)', 'The rows where none is null, or with `*` every row.', ({ args }) => ({
    ...folding(BIGINT, args, 0, (count: number) => count + 1),
    bulk: { total: 'none', add: (count, more) => (count as number) + more },
  })),
  aggregate('count_if(condition)', 'The rows where it is true.', (call) => ({
    ...summing(BIGINT, truths(call)[0], add),
    start: () => 0,
  })),
  aggregate('sum(expr)', 'The sum.', (call) => sum(call)),
  aggregate('try_sum(expr)', 'The sum, or null on overflow.', (call) => attempted(call, sum)),
  aggregate('avg|mean(expr)', 'The mean.', (call) => average(call)),
  aggregate('try_avg(expr)', 'The mean, or null on overflow.', (call) => attempted(call, average)),
  aggregate('min(expr)', 'The least.', extreme(-1)),
  aggregate('max(expr)', 'The greatest.', extreme(1)),
  aggregate('min_by(expr, key)', 'The value in the row with the least key.', extremeBy(-1)),
  aggregate('max_by(expr, key)', 'The value in the row with the greatest key.', extremeBy(1)),
  aggregate('first|first_value|any_value(expr[, ignoreNulls])', 'The first value.', firstOrLast(false)),
  aggregate('last|last_value(expr[, ignoreNulls])', 'The last value.', firstOrLast(true)),
  aggregate('bool_or|any|some(condition)', 'Whether any is true.', (call) =>
    folding(BOOLEAN, truths(call), null, (all: number | null, truth: number) => (all ?? 0) | truth),
  ),
  aggregate('bool_and|every(condition)', 'Whether all are true.', (call) =>
    folding(BOOLEAN, truths(call), null, (all: number | null, truth: number) => (all ?? 1) & truth),
  ),
  aggregate('collect_list|array_agg(expr)', 'The values that are not null, as an array.', ({ args }) =>
    gathering(arrayOf(args[0].type), args, (values) => [...values]),
  ),
  aggregate('collect_set(expr)', "The distinct ones. Their order is not Spark's, which promises none.", collectSet),
  aggregate('grouping(key)', '1 where ROLLUP, CUBE or GROUPING SETS has left the key out.', ofGroupingSets),
  aggregate('grouping_id([key, ...])', 'The same for every key, as bits.', ofGroupingSets),
];
