// Functions that take a lambda. Its body is worked out for the elements of many rows at once, as one batch.
import { type Batch, flat, ONE_ROW, valueAt } from '../batch.ts';
import { exactly, mismatch, requireOrder } from '../coercion.ts';
import { constant, type Expression, inputsOf, strict } from '../expression.ts';
import { Fault, unsupported } from '../faults.ts';
import { arrayOf, BOOLEAN, INT, type MapType, mapOf, type SqlType, sameType } from '../types.ts';
import { comparatorOf, type Datum, type Entry, type Outcome } from '../values.ts';
import { arrayArgument, elementOf, sorted } from './arrays.ts';
import { type Call, type Lambda, type SparkFunction, scalar } from './define.ts';
import { mapMaker } from './maps.ts';

const isSound = (value: Outcome): value is Exclude<Datum, null> => value !== null && !(value instanceof Fault);

/** The body's value for each of `calls`, which are its arguments. `rows` says which row of the batch each is in. */
function applyTo({ parameters, body }: Lambda, batch: Batch, rows: number[], calls: Outcome[][]): Outcome[] {
  const vectors = parameters.map((_, index) =>
    flat(
      calls.map((values) => values[index]),
      true,
    ),
  );
  const results = body.evaluate(batch.pick(new Uint32Array(rows)).with(parameters, vectors));
  return rows.map((_, index) => valueAt(results, index));
}

/** An expression whose values `compute` gives for a whole batch. It is a constant if it reads no column. */
function ofBatches(
  type: SqlType,
  args: Expression[],
  lambdas: Lambda[],
  compute: (batch: Batch, values: Outcome[][]) => Outcome[],
): Expression {
  const own = lambdas.flatMap(({ parameters }) => parameters);
  const inputs = inputsOf([...args, ...lambdas.map(({ body }) => body)]).filter((input) => !own.includes(input));
  const valuesOf = (batch: Batch): Outcome[] =>
    compute(
      batch,
      args.map((arg) => arg.evaluate(batch)).map(({ values, codes }) => Array.from(codes, (code) => values[code])),
    );
  if (inputs.length === 0 && args.every((arg) => arg.constant)) return constant(type, valuesOf(ONE_ROW)[0]);
  return { type, inputs, evaluate: (batch) => flat(valuesOf(batch), true) };
}

/** `callsOf` gives the lambda's arguments for each element. `finish` is given its results, of which some may be faults. */
function overElements(
  call: Call,
  type: SqlType,
  args: Expression[],
  lambda: Lambda,
  callsOf: (...collections: Datum[][]) => Datum[][],
  finish: (results: Outcome[], items: Datum[]) => Outcome,
): Expression {
  return ofBatches(type, args, [lambda], (batch, columns) => {
    const given = columns[0].map((_, row) => columns.map((column) => column[row]));
    const calls = given.map((values) => (values.every(isSound) ? callsOf(...(values as Datum[][])) : []));
    const results = applyTo(
      lambda,
      batch,
      calls.flatMap((own, row) => own.map(() => row)),
      calls.flat(),
    );
    let next = 0;
    return given.map((values, row) => {
      next += calls[row].length;
      if (!values.every(isSound)) return values.find((value) => !isSound(value)) as Outcome;
      try {
        return finish(results.slice(next - calls[row].length, next), values[0] as Datum[]);
      } catch (error) {
        if (!(error instanceof Fault)) throw error;
        error.site ??= { ...call.site, inputs: inputsOf(args) };
        return error;
      }
    });
  });
}

function sound(results: Outcome[]): Datum[] {
  const fault = results.find((result) => result instanceof Fault);
  if (fault) throw fault;
  return results as Datum[];
}

const withPlaces = (items: Datum[]): Datum[][] => items.map((item, place) => [item, place]);
const entriesOf = (entries: Datum[]): Datum[][] => entries as Datum[][];

function passing(results: Outcome[], items: Datum[]): Datum[] {
  const truths = sound(results);
  return items.filter((_, index) => truths[index] === 1);
}

function test(call: Call, types: SqlType[], least?: number): Lambda {
  const lambda = call.lambda(1, types, least);
  return { ...lambda, body: exactly(call, lambda.body, BOOLEAN) };
}

function transform(call: Call): Expression {
  const array = arrayArgument(call);
  const lambda = call.lambda(1, [elementOf(array), INT], 1);
  return overElements(call, arrayOf(lambda.body.type), [array], lambda, withPlaces, sound);
}

function filter(call: Call): Expression {
  const array = arrayArgument(call);
  return overElements(call, array.type, [array], test(call, [elementOf(array), INT], 1), withPlaces, passing);
}

/** Stops at the first element that settles it, so a later one cannot fail. */
const quantified =
  (decisive: number) =>
  (call: Call): Expression => {
    const array = arrayArgument(call);
    return overElements(
      call,
      BOOLEAN,
      [array],
      test(call, [elementOf(array)]),
      withPlaces,
      (results) =>
        results.find((result) => result === decisive || result instanceof Fault) ??
        (results.includes(null) ? null : 1 - decisive),
    );
  };

function zipWith(call: Call): Expression {
  const arrays = [arrayArgument(call), arrayArgument(call, 1)];
  const lambda = call.lambda(2, arrays.map(elementOf));
  const pairs = (a: Datum[], b: Datum[]): Datum[][] =>
    (a.length > b.length ? a : b).map((_, place) => [a[place] ?? null, b[place] ?? null]);
  return overElements(call, arrayOf(lambda.body.type), arrays, lambda, pairs, sound);
}

function onMap(call: Call): Expression {
  const map = exactly(call, call.args[0], 'map');
  const { key, value } = map.type as MapType;
  if (call.name === 'map_filter')
    return overElements(call, map.type, [map], test(call, [key, value]), entriesOf, passing);
  const lambda = call.lambda(1, [key, value]);
  const isOfKeys = call.name === 'transform_keys';
  const make = isOfKeys ? mapMaker(call, lambda.body.type) : (entries: Entry[]) => entries;
  return overElements(
    call,
    isOfKeys ? mapOf(lambda.body.type, value) : mapOf(key, lambda.body.type),
    [map],
    lambda,
    entriesOf,
    (results, items) =>
      make(sound(results).map((result, place) => (items[place] as Entry).with(isOfKeys ? 0 : 1, result) as Entry)),
  );
}

/** Takes the first element of every row's array, then the second, and so on. */
function fold(call: Call): Expression {
  const [array, zero] = [arrayArgument(call), call.args[1]];
  const merge = call.lambda(2, [zero.type, elementOf(array)]);
  const finish = call.args[3] && call.lambda(3, [zero.type]);
  if (!sameType(merge.body.type, zero.type)) mismatch('The lambda must give the type of the starting value.');
  return ofBatches(
    finish?.body.type ?? zero.type,
    [array, zero],
    finish ? [merge, finish] : [merge],
    (batch, [arrays, totals]) => {
      const itemsOf = (row: number): Datum[] => arrays[row] as Datum[];
      const step = (lambda: Lambda, rows: number[], place: number): void => {
        const results = applyTo(
          lambda,
          batch,
          rows,
          rows.map((row) => [totals[row], itemsOf(row)[place]]),
        );
        for (const [index, row] of rows.entries()) totals[row] = results[index];
      };
      const all = [...arrays.keys()].filter((row) => isSound(arrays[row]));
      const isGoing = (row: number): boolean => !(totals[row] instanceof Fault);
      for (let [rows, place] = [all, 0]; rows.length > 0; place++) {
        rows = rows.filter((row) => isGoing(row) && place < itemsOf(row).length);
        step(merge, rows, place);
      }
      if (finish) step(finish, all.filter(isGoing), 0);
      return arrays.map((items, row) => (isSound(items) ? totals[row] : items));
    },
  );
}

function arraySort(call: Call): Expression {
  if (call.args.length > 1) unsupported('array_sort with a comparator');
  const array = arrayArgument(call);
  requireOrder(array.type);
  const compare = comparatorOf(elementOf(array));
  return strict(call, array.type, [array], (items: Datum[]) => sorted(items, compare, false));
}

export const LAMBDAS: SparkFunction[] = [
  scalar('transform(array, func)', 'Each element changed, as by `x -> x + 1` or `(x, i) -> x + i`.', transform),
  scalar('filter(array, func)', 'The elements for which it is true.', filter),
  scalar('exists(array, func)', 'Whether it is true of any element.', quantified(1)),
  scalar('forall(array, func)', 'Whether it is true of every element.', quantified(0)),
  scalar('aggregate|reduce(array, start, func[, finish])', 'The elements folded into one value.', fold),
  scalar('zip_with(a, b, func)', 'Two arrays merged, element by element.', zipWith),
  scalar('array_sort(array[, func])', 'Sorted, with nulls last. A comparator is refused.', arraySort),
  scalar('map_filter(map, func)', 'The entries for which it is true.', onMap),
  scalar('transform_keys(map, func)', 'Each key changed.', onMap),
  scalar('transform_values(map, func)', 'Each value changed.', onMap),
];
