// Making arrays, looking into them, and taking them as sets.

import { isInteger, type Scalar } from '../../../schema/data-type.ts';
import { coerce } from '../casts.ts';
import { exactly, implicit, mismatch, requireOrder, tightestType, typeNames, unify, widerType } from '../coercion.ts';
import { add, divide, multiply, subtract } from '../exact.ts';
import { type Context, type Expression, strict, withNulls } from '../expression.ts';
import { fail, RUNTIME_EXCEPTION, sinceFour, unsupported } from '../faults.ts';
import { type ArrayType, arrayOf, BIGINT, BOOLEAN, INT, type SqlType, STRING, VOID } from '../types.ts';
import { type Comparator, comparatorOf, type Datum, keyOf } from '../values.ts';
import { argumentsAs, type Call, fixedValue, type SparkFunction, scalar } from './define.ts';
import { timeSequence } from './time-sequence.ts';

const MOST_ELEMENTS = 10_000_000;

export const elementOf = ({ type }: Expression): SqlType => (type as ArrayType).element;

export const arrayArgument = (call: Call, index = 0): Expression => exactly(call, call.args[index], 'array');

export function boundedLength(count: Scalar): number {
  return count > MOST_ELEMENTS ? unsupported('an array of over ten million elements') : Math.max(0, Number(count));
}

export function arrayOfAll(context: Context, given: Expression[]): Expression {
  const items = unify(context, given);
  return withNulls(context, arrayOf(items[0]?.type ?? VOID), items, (...row: Datum[]) => row);
}

/** An array and a value, cast so that the value is of the elements' type. */
function withElement(call: Call, isWidened = false): [Expression, Expression] {
  const [array, value] = [arrayArgument(call), call.args[1]];
  const own = elementOf(array);
  const type = isWidened
    ? widerType(own, value.type, call.session, false)
    : tightestType(own, value.type, call.session);
  if (!type) return mismatch(`${call.name} cannot take ${typeNames(call.args)}.`);
  return [coerce(call, array, arrayOf(type)), coerce(call, value, type)];
}

function searching(
  typeOf: (array: SqlType) => SqlType,
  search: (items: Datum[], matches: (item: Datum) => boolean) => Datum,
): (call: Call) => Expression {
  return (call) => {
    const isContains = call.name === 'array_contains';
    if (isContains && call.args[1].type.kind === 'void') mismatch('array_contains cannot look for a bare NULL.');
    const args = withElement(call, isContains);
    requireOrder(args[1].type);
    const compare = comparatorOf(args[1].type);
    return strict(call, typeOf(args[0].type), args, (items: Datum[], value: Datum) =>
      search(items, (item) => item !== null && compare(item, value) === 0),
    );
  };
}

/** Whether the two zeros are one element depends on the function, the type and the release. */
function setKey(value: Datum): Datum {
  return Object.is(value, -0) ? unsupported('-0.0 in an array taken as a set') : keyOf(value);
}

export function distinct(items: Datum[]): Datum[] {
  const seen = new Set<Datum>();
  return items.filter((item) => seen.size < seen.add(setKey(item)).size);
}

function onTwo(compute: (a: Datum[], b: Datum[]) => Datum, result?: SqlType): (call: Call) => Expression {
  return (call) => {
    const [a, b] = [arrayArgument(call), arrayArgument(call, 1)];
    const type =
      tightestType(a.type, b.type, call.session) ?? mismatch(`${call.name} cannot take ${typeNames(call.args)}.`);
    requireOrder(type);
    return strict(call, result ?? type, [coerce(call, a, type), coerce(call, b, type)], compute);
  };
}

function among(items: Datum[]): (item: Datum) => boolean {
  const keys = new Set(items.map(setKey));
  return (item) => keys.has(setKey(item));
}

function ordered(
  compute: (items: Datum[], compare: Comparator) => Datum,
  givesElement = false,
): (call: Call) => Expression {
  return (call) => {
    const array = arrayArgument(call);
    requireOrder(array.type);
    const compare = comparatorOf(elementOf(array));
    return strict(call, givesElement ? elementOf(array) : array.type, [array], (items: Datum[]) =>
      compute(items, compare),
    );
  };
}

const extreme = (sign: number): ((call: Call) => Expression) =>
  ordered(
    (items, compare) =>
      items.reduce(
        (best, item) => (item !== null && (best === null || sign * compare(item, best) > 0) ? item : best),
        null,
      ),
    true,
  );

export function sorted(items: Datum[], compare: Comparator, hasNullsFirst: boolean): Datum[] {
  const values = items.filter((item) => item !== null).sort(compare);
  const nulls = items.filter((item) => item === null);
  return hasNullsFirst ? [...nulls, ...values] : [...values, ...nulls];
}

function sortArray(call: Call): Expression {
  const order = call.args[1] ? fixedValue(exactly(call, call.args[1], BOOLEAN), 'The order') : 1;
  if (order === null) unsupported('a null order');
  return ordered((items, compare) => {
    // Whether Spark tells the two zeros apart depends on whether the array could hold a null.
    if ([0, -0].every((zero) => items.some((item) => Object.is(item, zero))))
      unsupported('sorting an array that has both 0.0 and -0.0');
    return sorted(items, order ? compare : (a, b) => compare(b, a), !!order);
  })(call);
}

function slice(call: Call): Expression {
  const error = sinceFour(call.session.version, 'INVALID_PARAMETER_VALUE', RUNTIME_EXCEPTION);
  const args = argumentsAs(call, ['array', INT]);
  return strict(call, args[0].type, args, (items: Datum[], start: number, length: number) => {
    if (start === 0 || length < 0) fail(error, 'A slice starts from 1, and has no negative length.');
    const first = start < 0 ? start + items.length : start - 1;
    return first < 0 ? [] : items.slice(first, first + length);
  });
}

function join(call: Call): Expression {
  const [array, ...texts] = call.args;
  const args = [implicit(call, array, arrayOf(STRING)), ...texts.map((text) => exactly(call, text, STRING))];
  return strict(call, STRING, args, (items: Datum[], separator: string, nullText?: string) =>
    items.flatMap((item) => item ?? nullText ?? []).join(separator),
  );
}

function sequenceOf(call: Call): Expression {
  const ofTimes = timeSequence(call, boundedLength);
  if (ofTimes) return ofTimes;
  const args = unify(call, call.args);
  const isOfSpark = call.session.version === '4' && !args.every((arg) => arg.constant);
  const error = `${isOfSpark ? 'org.apache.spark.Spark' : 'java.lang.'}IllegalArgumentException`;
  if (!isInteger(args[0].type)) mismatch(`sequence cannot take ${typeNames(call.args)}.`);
  return strict(
    call,
    arrayOf(args[0].type),
    args,
    (start: Scalar, stop: Scalar, step: Scalar = start <= stop ? 1 : -1) => {
      if (start === stop) return [start];
      if (step === 0 || step > 0 !== start < stop) fail(error, 'The step does not lead to the end.');
      const length = boundedLength(add(divide(subtract(stop, start), step, 'down'), 1));
      return Array.from({ length }, (_, index) => add(start, multiply(step, index)));
    },
  );
}

function size(call: Call): Expression {
  const operand = exactly(call, call.args[0], call.name === 'array_size' ? 'array' : ['array', 'map']);
  const ofNull = call.session.ansi || call.name === 'array_size' ? null : -1;
  return withNulls(call, INT, [operand], (items: Datum[] | null) => items?.length ?? ofNull);
}

function adding(join: (items: Datum[], value: Datum) => Datum[]): (call: Call) => Expression {
  return (call) => {
    const args = withElement(call);
    return withNulls(call, args[0].type, args, (items: Datum[] | null, value: Datum) => items && join(items, value));
  };
}

export const ARRAYS: SparkFunction[] = [
  scalar('array([expr, ...])', 'An array of the values.', (call) => arrayOfAll(call, call.args)),
  scalar(
    'size|cardinality|array_size(collection)',
    'The number of elements. With ANSI off, `size` of null is -1.',
    size,
  ),
  scalar(
    'array_contains(array, value)',
    'Whether it has the value; null if not and it has a null.',
    searching(
      () => BOOLEAN,
      (items, matches) => (items.some(matches) ? 1 : items.includes(null) ? null : 0),
    ),
  ),
  scalar(
    'array_position(array, value)',
    'Where the value first is, from 1, or 0.',
    searching(
      () => BIGINT,
      (items, matches) => items.findIndex(matches) + 1,
    ),
  ),
  scalar(
    'array_remove(array, value)',
    'Without the value.',
    searching(
      (type) => type,
      (items, matches) => items.filter((item) => !matches(item)),
    ),
  ),
  scalar(
    'array_append(array, value)',
    'With the value last.',
    adding((items, value) => [...items, value]),
  ),
  scalar(
    'array_prepend(array, value)',
    'With the value first.',
    adding((items, value) => [value, ...items]),
  ),
  scalar('array_compact(array)', 'Without its nulls.', (call) =>
    strict(call, arrayArgument(call).type, call.args, (items: Datum[]) => items.filter((item) => item !== null)),
  ),
  scalar('array_distinct(array)', 'Without repeats.', ordered(distinct)),
  scalar(
    'array_union(a, b)',
    'The elements of either, without repeats.',
    onTwo((a, b) => distinct([...a, ...b])),
  ),
  scalar(
    'array_intersect(a, b)',
    'The elements of both, without repeats.',
    onTwo((a, b) => distinct(a.filter(among(b)))),
  ),
  scalar(
    'array_except(a, b)',
    'The elements of `a` that `b` lacks, without repeats.',
    onTwo((a, b) => {
      const isInB = among(b);
      return distinct(a.filter((item) => !isInB(item)));
    }),
  ),
  scalar(
    'arrays_overlap(a, b)',
    'Whether they share an element.',
    onTwo((a, b) => {
      if (a.filter((item) => item !== null).some(among(b))) return 1;
      return a.length > 0 && b.length > 0 && (a.includes(null) || b.includes(null)) ? null : 0;
    }, BOOLEAN),
  ),
  scalar('array_min(array)', 'The least element.', extreme(-1)),
  scalar('array_max(array)', 'The greatest element.', extreme(1)),
  scalar('sort_array(array[, ascending])', 'Sorted, with nulls least.', sortArray),
  scalar(
    'array_join(array, separator[, nullText])',
    'The elements as one string. Nulls are left out unless given a text.',
    join,
  ),
  scalar('slice(array, start, length)', 'A part. A negative start counts from the end.', slice),
  scalar('flatten(arrays)', 'The elements of an array of arrays, in one.', (call) => {
    const array = arrayArgument(call);
    if (elementOf(array).kind !== 'array') mismatch('flatten takes an array of arrays.');
    return strict(call, elementOf(array), [array], (arrays: Datum[]) =>
      arrays.includes(null) ? null : ([] as Datum[]).concat(...arrays),
    );
  }),
  scalar('array_repeat(value, count)', 'The value so many times.', (call) =>
    withNulls(
      call,
      arrayOf(call.args[0].type),
      [call.args[0], implicit(call, call.args[1], INT)],
      (value: Datum, count: number | null) => (count === null ? null : new Array(boundedLength(count)).fill(value)),
    ),
  ),
  scalar('sequence(start, stop[, step])', 'The whole numbers, dates or times from one to the other.', sequenceOf),
];
