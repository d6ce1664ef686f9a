// One version's result, which is worked out again for each question about it.
import { gather, type Vector } from '../../spark/sql/batch.ts';
import { cellPrinter } from '../../spark/sql/cells.ts';
import type { SparkQuery } from '../../spark/sql/query.ts';
import type { Datum } from '../../spark/sql/values.ts';
import { addTo, cellHashes, plus } from './row-hashes.ts';
import { commonSpelling, type Spelling } from './spelling.ts';

export interface Digest {
  rows: Float64Array;
  /** Each is the same for the same values in any order. */
  columns: number[];
}

export class ResultStream {
  private readonly query: SparkQuery;
  private readonly spellings: Spelling[];
  private readonly onRows: (count: number) => void;

  constructor(query: SparkQuery, other: SparkQuery | undefined, onRows: (count: number) => void) {
    this.query = query;
    this.onRows = onRows;
    this.spellings = query.columns.map(({ type }, index) =>
      commonSpelling(type, other?.columns[index]?.type ?? type, query.session),
    );
  }

  digest(): Digest {
    const columns = this.spellings.map(() => 0);
    const parts: Float64Array[] = [];
    let count = 0;
    for (const vectors of this.query.batches()) {
      const sums = new Float64Array(vectors[0].codes.length);
      for (const [column, vector] of vectors.entries()) {
        const hashes = cellHashes(vector, this.spellings[column], column);
        addTo(sums, hashes);
        columns[column] = hashes.reduce(plus, columns[column]);
      }
      parts.push(sums);
      count += sums.length;
      this.onRows(count);
    }
    const rows = new Float64Array(count);
    for (const part of parts.reverse()) {
      count -= part.length;
      rows.set(part, count);
    }
    return { rows, columns };
  }

  /** For each group of columns, the hash of its cells in each of `rows`, which ascend. */
  hashes(rows: Uint32Array, groups: number[][]): Float64Array[] {
    const all = groups.map(() => new Float64Array(rows.length));
    for (const [vectors, from, to] of this.picked(rows))
      for (const [index, group] of groups.entries())
        for (const column of group)
          addTo(all[index].subarray(from, to), cellHashes(vectors[column], this.spellings[column], column));
    return all;
  }

  cells(wanted: number[]): Map<number, (string | null)[]> {
    const rows = Uint32Array.from(new Set(wanted)).sort();
    const printers = this.query.columns.map(({ type }) => cellPrinter(type, this.query.session));
    const found = new Map<number, (string | null)[]>();
    for (const [vectors, from, to] of this.picked(rows))
      for (let at = from; at < to; at++)
        found.set(
          rows[at],
          vectors.map(({ values, codes }, column) => printers[column](values[codes[at - from]] as Datum)),
        );
    return found;
  }

  /** Each batch cut down to those of `rows` that it has, with their places in `rows`. */
  private *picked(rows: Uint32Array): Generator<[vectors: Vector[], from: number, to: number]> {
    if (rows.length === 0) return;
    let [first, to] = [0, 0];
    for (const vectors of this.query.batches()) {
      const [from, end] = [to, first + vectors[0].codes.length];
      while (to < rows.length && rows[to] < end) to++;
      const own = rows.subarray(from, to).map((row) => row - first);
      yield [vectors.map((vector) => gather(vector, own)), from, to];
      if (to === rows.length) return;
      first = end;
      this.onRows(end);
    }
  }
}
