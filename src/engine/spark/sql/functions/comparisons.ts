// Comparisons, and logic in SQL's three values.
import { isNumber } from '../../../schema/data-type.ts';
import { coerce } from '../casts.ts';
import { commonType, exactly, implicit, mismatch, requireOrder, typeNames } from '../coercion.ts';
import { type Context, constant, type Expression, strict, withFaults, withNulls } from '../expression.ts';
import { Fault } from '../faults.ts';
import { BOOLEAN } from '../types.ts';
import { comparatorOf, type Datum, keyOf, type Outcome } from '../values.ts';
import { type Call, type SparkFunction, scalar } from './define.ts';
import { alikeButForNames, comparedOperands, type Pair, unlike } from './operands.ts';

/** With ANSI off, a boolean may be tested against a number, as 1 or 0. */
export function equatedOperands(context: Context, pair: Pair): Pair {
  const number = pair.find(({ type }) => isNumber(type));
  const isMixed = !context.session.ansi && number && pair.some(({ type }) => type.kind === 'boolean');
  const sides = isMixed
    ? (pair.map((side) => coerce(context, side, number.type)) as Pair)
    : comparedOperands(context, pair);
  requireOrder(sides[0].type);
  return sides;
}

const comparison =
  (holds: (sign: number) => boolean) =>
  (call: Call): Expression => {
    const isEquality = holds(1) === holds(-1);
    const pair = (isEquality ? equatedOperands : comparedOperands)(call, call.args as Pair);
    requireOrder(pair[0].type);
    const compare = comparatorOf(pair[0].type);
    const [below, equal, above] = [-1, 0, 1].map((sign) => Number(holds(sign)));
    const test = strict(call, BOOLEAN, pair, (a: Datum, b: Datum) => {
      const sign = compare(a, b);
      return sign < 0 ? below : sign > 0 ? above : equal;
    });
    return isEquality && equal ? { ...test, operator: { sign: '=', sides: pair } } : test;
  };

export const equals = comparison((sign) => sign === 0);

function nullSafeEquals(call: Call): Expression {
  const pair = equatedOperands(call, call.args as Pair);
  const compare = comparatorOf(pair[0].type);
  const test = withNulls(call, BOOLEAN, pair, (a: Datum, b: Datum) =>
    Number(a === null || b === null ? a === b : compare(a, b) === 0),
  );
  return { ...test, operator: { sign: '<=>', sides: pair } };
}

function isIn(call: Call): Expression {
  const types = call.args.map(({ type }) => type);
  const type = commonType(types, call.session);
  if (!type && !types.every((own) => alikeButForNames(own, types[0])))
    mismatch(`IN cannot compare ${typeNames(call.args)}.`);
  const [subject, ...list] = call.args.map((arg) => (type ? coerce(call, arg, type) : arg));
  requireOrder(subject.type);
  if (list.every((item) => item.constant && !(item.constant.value instanceof Fault))) {
    const keys = new Set(list.map((item) => keyOf(item.constant?.value as Datum)));
    return strict(call, BOOLEAN, [subject], (value: Datum) => (keys.has(keyOf(value)) ? 1 : keys.has(null) ? null : 0));
  }
  const compare = comparatorOf(subject.type);
  return withFaults(call, BOOLEAN, [subject, ...list], (value: Outcome, ...items: Outcome[]) => {
    if (value === null || value instanceof Fault) return value;
    const found = items.find((item) => item instanceof Fault || (item !== null && compare(value, item) === 0));
    return found instanceof Fault ? found : found !== undefined ? 1 : items.includes(null) ? null : 0;
  });
}

/** `decisive` is the value of either side that settles the whole: false for AND, and true for OR. */
const junction =
  (decisive: number) =>
  (call: Call): Expression => {
    const isRead = call.session.ansi && call.args.some(({ type }) => type.kind === 'boolean');
    const fits = call.args.every(
      ({ type }) => /^(boolean|void)$/.test(type.kind) || (isRead && type.kind === 'string'),
    );
    const pair = fits ? call.args.map((side) => coerce(call, side, BOOLEAN)) : unlike(call.args as Pair);
    if (pair.some((side) => side.constant?.value === decisive)) return constant(BOOLEAN, decisive);
    const test = withFaults(call, BOOLEAN, pair, (a: Outcome, b: Outcome) => {
      if (a !== null) return a === 1 - decisive ? b : a;
      return b === 1 - decisive ? null : b;
    });
    return decisive ? test : { ...test, operator: { sign: 'and', sides: pair } };
  };

export const conditionOf = (context: Context, arg: Expression): Expression => exactly(context, arg, BOOLEAN);

export const COMPARISONS: SparkFunction[] = [
  scalar('=(a, b)', 'Equal. Also `==`.', equals),
  scalar(
    '!=(a, b)',
    'Not equal. Also `<>`.',
    comparison((sign) => sign !== 0),
  ),
  scalar(
    '<(a, b)',
    'Less.',
    comparison((sign) => sign < 0),
  ),
  scalar(
    '<=(a, b)',
    'Less or equal. With `>=` it makes BETWEEN.',
    comparison((sign) => sign <= 0),
  ),
  scalar(
    '>(a, b)',
    'Greater. NaN is greater than any other number.',
    comparison((sign) => sign > 0),
  ),
  scalar(
    '>=(a, b)',
    'Greater or equal.',
    comparison((sign) => sign >= 0),
  ),
  scalar('<=>|equal_null(a, b)', 'Equal, or both null. Also IS NOT DISTINCT FROM.', nullSafeEquals),
  scalar('in(expr, item, ...)', 'Equal to one of a list.', isIn),
  scalar('and(a, b)', 'Both are true.', junction(0)),
  scalar('or(a, b)', 'Either is true.', junction(1)),
  scalar('not(expr)', 'The opposite.', (call) =>
    strict(call, BOOLEAN, [implicit(call, call.args[0], BOOLEAN)], (value: number) => 1 - value),
  ),
];
