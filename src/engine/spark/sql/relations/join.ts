// Joins. The right side is held and indexed by the keys of the equalities, and the left side streams past it.
import { BATCH_ROWS, Batch, NO_ROW, sequence, trueRows, type Vector, zeros } from '../batch.ts';
import type { Expression } from '../expression.ts';
import type { Named } from '../scope.ts';
import type { JoinType } from '../syntax/tree.ts';
import type { Attribute } from '../types.ts';
import { ABSENT, inOrderOfIds, KeyIds } from './keys.ts';
import { collect, filter, type Relation, type Run } from './relation.ts';

type Owns = (attribute: Attribute) => boolean;

/** Conditions sorted into the pairs of keys that they equate, and the rest. */
export interface Matching {
  keys: { probe: Expression; held: Expression; isNullSafe: boolean }[];
  others: Expression[];
}

const readsOnly = ({ inputs }: Expression, owns: Owns): boolean => inputs.length > 0 && inputs.every(owns);

export function matchingOf(conditions: Expression[], isProbe: Owns, isHeld: Owns): Matching {
  const matching: Matching = { keys: [], others: [] };
  for (const condition of conditions) {
    const { sign, sides = [] } = condition.operator ?? {};
    const [probe, held] = [isProbe, isHeld].map((owns) => sides.find((side) => readsOnly(side, owns)));
    if (probe && held && sign?.includes('=')) matching.keys.push({ probe, held, isNullSafe: sign === '<=>' });
    else matching.others.push(condition);
  }
  return matching;
}

export interface Index {
  all: Batch;
  rows: Uint32Array;
  /** The rows with the key `id` are those of `rows` from `starts[id]` to `starts[id + 1]`. */
  starts: Uint32Array;
  idsOf(batch: Batch): Int32Array;
}

export function indexOf(input: Relation, { keys }: Matching, run: Run): Index {
  const { all, evaluate } = collect(input, run);
  const known = new KeyIds();
  const held = known.idsOf(
    keys.map((key) => evaluate(key.held)),
    all.size,
  );
  return {
    all,
    ...inOrderOfIds(sequence(all.size), held, known.count),
    idsOf(batch) {
      const vectors: Vector[] = keys.map(({ probe }) => run.failures.evaluate(probe, batch));
      const ids = known.idsOf(vectors, batch.size, false);
      for (const [index, { values, codes }] of vectors.entries())
        if (!keys[index].isNullSafe && values.includes(null))
          for (let row = 0; row < ids.length; row++) if (values[codes[row]] === null) ids[row] = ABSENT;
      return ids;
    },
  };
}

/** Each row of a batch with each held row of its key, a batch of pairs at a time. Rows in `isDone` are passed over. */
function* candidates({ rows, starts }: Index, ids: Int32Array, isDone?: Uint8Array): Generator<Uint32Array[]> {
  let [row, offset] = [0, 0];
  const fill = (left: Uint32Array, right: Uint32Array): number => {
    let count = 0;
    for (; row < ids.length; row++, offset = 0) {
      if (ids[row] === ABSENT || isDone?.[row]) continue;
      const first = starts[ids[row]];
      for (const end = starts[ids[row] + 1]; first + offset < end; offset++) {
        if (count === left.length) return count;
        left[count] = row;
        right[count++] = rows[first + offset];
      }
    }
    return count;
  };
  while (row < ids.length) {
    const pair = [new Uint32Array(BATCH_ROWS), new Uint32Array(BATCH_ROWS)];
    const count = fill(pair[0], pair[1]);
    if (count > 0) yield pair.map((side) => side.slice(0, count));
  }
}

function marked(marks: Uint8Array, wanted: number): Uint32Array {
  return sequence(marks.length).filter((row) => marks[row] === wanted);
}

const noRows = (count: number): Uint32Array => new Uint32Array(count).fill(NO_ROW);

const nulls = (size: number): Batch => new Batch(size, () => ({ values: [null], codes: zeros(size) }));

function* joinedBatches(
  left: Relation,
  right: Relation,
  type: JoinType,
  conditions: Expression[],
  run: Run,
): Generator<Batch> {
  const matching = matchingOf(conditions, left.owns, right.owns);
  const index = indexOf(right, matching, run);
  const isTest = type === 'semi' || type === 'anti';
  const keepsRight = type === 'right' || type === 'full';
  const isRightMatched = new Uint8Array(keepsRight ? index.all.size : 0);
  for (const batch of left.batches()) {
    const ids = index.idsOf(batch);
    const isMatched = new Uint8Array(batch.size);
    const paired = ([own, others]: Uint32Array[]): Batch => batch.pick(own).beside(index.all.pick(others), right.owns);
    if (isTest && matching.others.length === 0)
      isMatched.set(ids.map((id) => Number(id !== ABSENT && index.all.size > 0)));
    else
      for (let pair of candidates(index, ids, isTest ? isMatched : undefined)) {
        for (const condition of matching.others) {
          const passed = trueRows(run.failures.evaluate(condition, paired(pair)));
          pair = pair.map((side) => passed.map((place) => side[place]));
        }
        if (type !== 'inner') for (const row of pair[0]) isMatched[row] = 1;
        if (keepsRight) for (const row of pair[1]) isRightMatched[row] = 1;
        if (!isTest && pair[0].length > 0) yield paired(pair);
      }
    if (type === 'inner' || type === 'right') continue;
    const rows = marked(isMatched, Number(type === 'semi'));
    if (rows.length > 0) yield isTest ? batch.pick(rows) : paired([rows, noRows(rows.length)]);
  }
  const alone = index.all.pick(marked(isRightMatched, 0));
  for (const piece of alone.inPieces()) yield piece.beside(nulls(piece.size), left.owns);
}

export function join(
  left: Relation,
  right: Relation,
  type: JoinType,
  conditions: Expression[],
  columns: Named[],
  run: Run,
): Relation {
  // A condition on one side alone is tested before the join where that gives the same rows, as Spark does.
  const ofLeft = conditions.filter((each) => /inner|right|semi/.test(type) && readsOnly(each, left.owns));
  const ofRight = conditions.filter((each) => !/right|full/.test(type) && readsOnly(each, right.owns));
  const ofBoth = conditions.filter((each) => !ofLeft.includes(each) && !ofRight.includes(each));
  const joined: Relation = {
    columns,
    owns: (attribute) => left.owns(attribute) || right.owns(attribute),
    batches: () => joinedBatches(filter(left, ofLeft, run), filter(right, ofRight, run), type, ofBoth, run),
  };
  function where(more: Expression[]): Relation {
    if (type === 'inner') return join(left, right, type, [...conditions, ...more], columns, run);
    const early = more.filter((each) => !/right|full/.test(type) && readsOnly(each, left.owns));
    const inner = join(filter(left, early, run), right, type, conditions, columns, run);
    return filter(
      { ...inner, where: undefined },
      more.filter((each) => !early.includes(each)),
      run,
    );
  }
  return { ...joined, where };
}
