// ORDER BY. Each key's distinct values are sorted once, and the rows are then counted into place by their ranks.
import { gather, inRuns, sequence, type Vector } from '../batch.ts';
import type { Expression } from '../expression.ts';
import type { SortKey } from '../syntax/tree.ts';
import { type Comparator, comparatorOf, type Datum } from '../values.ts';
import { inOrderOfIds, newRows, ValueIds } from './keys.ts';
import { collect, type Relation, type Run } from './relation.ts';

export interface Ordering extends Omit<SortKey, 'node'> {
  expression: Expression;
}

/** Up to this many rows of a LIMIT are found without sorting the rest. */
const FEW_ROWS = 10_000;

function orderOf({ expression, isDescending, hasNullsFirst }: Ordering): Comparator {
  const compare = comparatorOf(expression.type);
  return (a, b) => {
    if (a === null || b === null) return (Number(b === null) - Number(a === null)) * (hasNullsFirst ? 1 : -1);
    return isDescending ? compare(b, a) : compare(a, b);
  };
}

function ascending(values: Datum[], { expression }: Ordering): ArrayLike<Datum> {
  if (values.every((value) => typeof value === 'number')) return new Float64Array(values).sort();
  // JavaScript's own order is right for text with no surrogate pair, and is the quickest.
  const isPlainText = values.every((value) => typeof value === 'string' && !/[\ud800-\udfff]/.test(value));
  return values.sort(isPlainText ? undefined : comparatorOf(expression.type));
}

/** Each row's place among the distinct values, so rows that tie have one rank. */
function ranksOf(vector: Vector, key: Ordering): { ranks: Int32Array; count: number } {
  const known = new ValueIds();
  const ranks = known.idsOf(vector, true);
  const { count } = known;
  const distinct = gather(vector, newRows(ranks, 0, count)).values.filter((value) => value !== null);
  const sorted = ascending(distinct as Datum[], key);
  const first = Number(key.hasNullsFirst && sorted.length < count);
  const byId = new Int32Array(count).fill(key.hasNullsFirst ? 0 : count - 1);
  for (let place = 0; place < sorted.length; place++)
    byId[known.idOf(sorted[place], false)] = first + (key.isDescending ? sorted.length - 1 - place : place);
  for (let row = 0; row < ranks.length; row++) ranks[row] = byId[ranks[row]];
  return { ranks, count };
}

/** Rows that tie keep their order. `ranks` has each key's rank for each row. */
export function sortRows(
  size: number,
  vectors: Vector[],
  keys: Ordering[],
): { rows: Uint32Array; ranks: Int32Array[] } {
  const all = vectors.map((vector, index) => ranksOf(vector, keys[index]));
  const rows = all.reduceRight((order, { ranks, count }) => inOrderOfIds(order, ranks, count).rows, sequence(size));
  return { rows, ranks: all.map(({ ranks }) => ranks) };
}

/** The rows that could be among the first `most`, going by one key. */
function contenders({ values, codes }: Vector, key: Ordering, most: number): Uint32Array {
  const compare = orderOf(key);
  const keyAt = (row: number): Datum => values[codes[row]] as Datum;
  let rows: number[] = [];
  let [room, worst]: [number, Datum | undefined] = [2 * most + 1000, undefined];
  for (let row = 0; row < codes.length; row++) {
    if (worst !== undefined && compare(keyAt(row), worst) > 0) continue;
    if (rows.push(row) < room) continue;
    const last = rows.map(keyAt).sort(compare)[most - 1];
    rows = rows.filter((own) => compare(keyAt(own), last) <= 0);
    [room, worst] = [Math.max(room, 2 * rows.length), last];
  }
  return new Uint32Array(rows);
}

/** Only the first `most` rows are sure to be given. */
export function sort(input: Relation, keys: Ordering[], run: Run, most = Number.POSITIVE_INFINITY): Relation {
  return {
    columns: input.columns,
    owns: input.owns,
    *batches() {
      const { all, evaluate, few } = collect(input, run);
      if (all.size === 0) return;
      const vectors = keys.map(({ expression }) => evaluate(expression));
      if (most > FEW_ROWS) {
        for (const rows of inRuns(sortRows(all.size, vectors, keys).rows)) yield all.pick(rows);
        return;
      }
      const kept = contenders(vectors[0], keys[0], most);
      const { rows } = sortRows(
        kept.length,
        vectors.map((vector) => gather(vector, kept)),
        keys,
      );
      yield few(rows.subarray(0, most).map((place) => kept[place]));
    },
  };
}
