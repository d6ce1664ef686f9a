// Window functions. The rows are held and sorted once for each distinct window, and each partition is then walked.
import { Batch, flat, inRuns, type Vector } from '../batch.ts';
import type { Expression } from '../expression.ts';
import { Fault, type Site } from '../faults.ts';
import type { Aggregate, Partition, WindowFunction } from '../functions/define.ts';
import type { Attribute } from '../types.ts';
import { comparatorOf, type Datum, type Outcome } from '../values.ts';
import { finished } from './group.ts';
import { type Collected, collect, type Relation, type Run } from './relation.ts';
import { type Ordering, sortRows } from './sort.ts';

/** One end of a frame: so many rows from the current one, the rows that tie with it, or a value of the one sort key. */
export type FrameEnd = number | 'ties' | Expression;

export interface WindowColumn {
  attribute: Attribute;
  function: WindowFunction;
  from: FrameEnd;
  to: FrameEnd;
  site: Site;
}

export interface WindowSort {
  partition: Ordering[];
  order: Ordering[];
  columns: WindowColumn[];
}

/** A frame that starts where the last did only takes in its new rows. Any other is folded afresh, as in Spark. */
export function overFrames(aggregate: Aggregate, site: Site): WindowFunction {
  const add = aggregate.add as (state: unknown, ...values: Outcome[]) => unknown;
  const { type, args, takesNulls } = aggregate;
  return {
    type,
    args,
    takesFrame: true,
    over({ frame, argument }) {
      let [first, next] = [-1, 0];
      let state: unknown;
      let result: Outcome = null;
      const take = (place: number): unknown => {
        if (args.length === 1)
          return takesNulls || argument(0, place) !== null ? add(state, argument(0, place)) : state;
        const given = args.map((_, index) => argument(index, place));
        return takesNulls || !given.includes(null) ? add(state, ...given) : state;
      };
      return (place) => {
        const { from, to } = frame(place);
        if (from === first && to <= next) return result;
        if (from !== first) [first, next, state] = [from, from, aggregate.start()];
        try {
          for (; next < to && !(state instanceof Fault); next++) state = take(next);
        } catch (error) {
          if (!(error instanceof Fault)) throw error;
          state = error;
        }
        result = finished(aggregate, state, site);
        return result;
      };
    },
  };
}

/** 1 for each place in `rows` whose row differs from the one before in any of `ranks`. */
function changes(rows: Uint32Array, ranks: Int32Array[]): Uint8Array {
  const marks = new Uint8Array(rows.length + 1);
  for (const own of ranks)
    for (let place = 0, last = -1; place < rows.length; place++) {
      const rank = own[rows[place]];
      if (rank !== last) marks[place] = 1;
      last = rank;
    }
  marks[0] = 1;
  marks[rows.length] = 1;
  return marks;
}

/** Gives, for a partition, where one end of each row's frame lies. Places are asked for in order. */
function endFinder(
  end: FrameEnd,
  isLast: boolean,
  order: Ordering[],
  evaluate: Collected['evaluate'],
): (rows: Uint32Array, isTied: Partition['isTied']) => (place: number) => number {
  if (typeof end === 'number')
    return ({ length }) =>
      (place) =>
        Math.max(0, Math.min(length, place + end + Number(isLast)));
  if (end === 'ties')
    return ({ length }, isTied) => {
      let [found, scanned] = [0, 0];
      return (place) => {
        if (isLast) while (found <= place || (found < length && isTied(found))) found++;
        else for (; scanned <= place; scanned++) if (!isTied(scanned)) found = scanned;
        return found;
      };
    };
  const [{ expression, isDescending, hasNullsFirst }] = order;
  const [keys, bounds] = [evaluate(expression), evaluate(end)];
  const compare = comparatorOf(expression.type);
  const sign = (row: number, current: number): number => {
    const [key, bound] = [keys.values[keys.codes[row]] as Datum, bounds.values[bounds.codes[current]] as Datum];
    if (key === null || bound === null)
      return (Number(bound === null) - Number(key === null)) * (hasNullsFirst ? 1 : -1);
    return isDescending ? compare(bound, key) : compare(key, bound);
  };
  return (rows) => {
    let found = 0;
    return (place) => {
      while (found < rows.length && sign(rows[found], rows[place]) < Number(isLast)) found++;
      return found;
    };
  };
}

function computeSort(
  { partition, order, columns }: WindowSort,
  { all, evaluate }: Collected,
): { rows: Uint32Array; vectors: Vector[] } {
  const keys = [...partition, ...order];
  const { rows, ranks } = sortRows(
    all.size,
    keys.map(({ expression }) => evaluate(expression)),
    keys,
  );
  const [startsPartition, startsTie] = [
    changes(rows, ranks.slice(0, partition.length)),
    changes(rows, ranks.slice(partition.length)),
  ];
  const vectors = columns.map((column) => {
    const args = column.function.args.map(evaluate);
    const [fromIn, toIn] = [
      endFinder(column.from, false, order, evaluate),
      endFinder(column.to, true, order, evaluate),
    ];
    const results = new Array<Outcome>(all.size).fill(null);
    for (let start = 0, end = 0; start < rows.length; start = end) {
      end = startsPartition.indexOf(1, start + 1);
      const own = rows.subarray(start, end);
      const isTied = (place: number): boolean => place > 0 && startsTie[start + place] === 0;
      const [from, to] = [fromIn(own, isTied), toIn(own, isTied)];
      const resultAt = column.function.over({
        size: own.length,
        isTied,
        frame: (place) => ({ from: from(place), to: to(place) }),
        argument: (index, place) => args[index].values[args[index].codes[own[place]]],
      });
      for (let place = 0; place < own.length; place++) results[own[place]] = resultAt(place);
    }
    return flat(results, column.function.takesFrame);
  });
  return { rows, vectors };
}

/** The rows come out in the order of the last window, as Spark's do, unless `keepsOrder`. */
export function withWindows(input: Relation, sorts: WindowSort[], keepsOrder: boolean, run: Run): Relation {
  if (sorts.length === 0) return input;
  const attributes = sorts.flatMap(({ columns }) => columns.map(({ attribute }) => attribute));
  return {
    columns: input.columns,
    owns: (attribute) => attributes.includes(attribute) || input.owns(attribute),
    *batches() {
      const collected = collect(input, run);
      const done = sorts.map((each) => computeSort(each, collected));
      const results = Batch.of(
        collected.all.size,
        attributes,
        done.flatMap(({ vectors }) => vectors),
      );
      const isResult = (attribute: Attribute): boolean => attributes.includes(attribute);
      if (!keepsOrder) {
        for (const rows of inRuns(done[done.length - 1].rows))
          yield collected.all.pick(rows).beside(results.pick(rows), isResult);
        return;
      }
      let first = 0;
      for (const part of collected.parts) {
        yield part.beside(results.slice(first, first + part.size), isResult);
        first += part.size;
        part.forget();
      }
    },
  };
}
