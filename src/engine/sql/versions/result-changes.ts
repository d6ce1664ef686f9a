// How two results differ, whatever the order of their rows.
import type { ResultChanges, Versions } from '../../../api/sql-versions.ts';
import type { Digest, ResultStream } from './result-stream.ts';
import { NO_PARTNER, pairUp } from './row-hashes.ts';

const EXAMPLES = 5;

type Rows = Versions<Uint32Array>;

export const onBoth = <Each>(make: (side: keyof Versions<unknown>) => Each): Versions<Each> => ({
  before: make('before'),
  after: make('after'),
});

/** `partners` has, for each of `rows.after`, a place in `rows.before`. */
function unpaired(rows: Rows, partners: Int32Array): Rows {
  const isTaken = new Uint8Array(rows.before.length);
  for (const partner of partners) if (partner !== NO_PARTNER) isTaken[partner] = 1;
  return {
    before: rows.before.filter((_, place) => !isTaken[place]),
    after: rows.after.filter((_, place) => partners[place] === NO_PARTNER),
  };
}

/** Rows that stay in place cancel first, so that of several equal rows the one that changed is left. */
function unmatchedRows({ before, after }: Versions<Digest>): Rows {
  const hashes = { before: before.rows, after: after.rows };
  const moved = onBoth((side) =>
    new Uint32Array(hashes[side].length).map((_, row) => row).filter((row) => hashes.before[row] !== hashes.after[row]),
  );
  const left = onBoth((side) => new Float64Array(moved[side].length).map((_, at) => hashes[side][moved[side][at]]));
  return unpaired(moved, pairUp(left.before, left.after));
}

interface ChangedColumn {
  column: number;
  count: number;
  examples: Versions<number>[];
}

/** Rows pair off by the columns that hold the same values in both results, and then in order. */
function pairChanged(
  streams: Versions<ResultStream>,
  digests: Versions<Digest>,
  rows: Rows,
): { columns: ChangedColumn[]; rest: Rows } {
  const { before, after } = digests;
  const all = [...after.columns.keys()];
  const changed = all.filter((column) => before.columns[column] !== after.columns[column]);
  // Once rows come or go, every column differs, and nothing says which rows belong together.
  const isOneShape = before.rows.length === after.rows.length && before.columns.length === after.columns.length;
  if (!isOneShape || changed.length === 0) return { columns: [], rest: rows };
  const groups = [all.filter((column) => !changed.includes(column)), ...changed.map((column) => [column])];
  const hashes = onBoth((side) => streams[side].hashes(rows[side], groups));
  const partners = pairUp(hashes.before[0], hashes.after[0]);
  const columns = changed.map((column, index) => {
    const found: ChangedColumn = { column, count: 0, examples: [] };
    const [was, is] = [hashes.before[index + 1], hashes.after[index + 1]];
    for (const [place, partner] of partners.entries())
      if (partner !== NO_PARTNER && was[partner] !== is[place] && found.count++ < EXAMPLES)
        found.examples.push({ before: rows.before[partner], after: rows.after[place] });
    return found;
  });
  return { columns: columns.filter(({ count }) => count > 0), rest: unpaired(rows, partners) };
}

export function resultChanges(
  streams: Versions<ResultStream>,
  digests: Versions<Digest>,
  names: string[],
): ResultChanges {
  const unmatched = unmatchedRows(digests);
  const { columns, rest } = pairChanged(streams, digests, unmatched);
  const alone = onBoth((side) => [...rest[side].subarray(0, EXAMPLES)]);
  const cells = onBoth((side) =>
    streams[side].cells([...alone[side], ...columns.flatMap(({ examples }) => examples.map((rows) => rows[side]))]),
  );
  return {
    rowCounts: onBoth((side) => digests[side].rows.length),
    changedRows: unmatched.after.length - rest.after.length,
    changedValues: columns.map(({ column, count, examples }) => ({
      column: names[column],
      count,
      examples: examples.map((rows) => ({
        row: rows.after + 1,
        ...onBoth((side) => cells[side].get(rows[side])?.[column] ?? null),
      })),
    })),
    onlyIn: onBoth((side) => ({
      count: rest[side].length,
      examples: alone[side].map((row) => cells[side].get(row) ?? []),
    })),
  };
}
