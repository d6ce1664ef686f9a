// Any rows, in any order, as typed values.
import type { Column } from '../../api/column.ts';
import { encodeCells, keptSegment } from '../formats/batches/segments.ts';
import { batchCapacity } from '../formats/reader.ts';
import { freshKernel } from '../kernels/kernel.ts';
import { Lens, type TypedValues } from '../schema/lens.ts';
import type { Segment } from '../schema/text-values.ts';
import type { TimeZone } from '../schema/time-zone.ts';
import type { Store } from './store.ts';
import type { TypedView } from './typed-view.ts';

const SAMPLED_CELLS = 4000;
const LOOKUP_BYTES = 150e6;
/** With fewer rows than one in this many, gathering them is quicker than typing every segment. */
const SPARSE = 16;

export interface Batch {
  rowCount: number;
  columns: { values: TypedValues; codes: Uint16Array }[];
}

function* fromSegments(view: TypedView, columns: Column[], lenses: Lens[], rows?: Uint32Array): Generator<Batch> {
  const { store } = view;
  let firstRow = 0;
  let next = 0;
  for (const [index, size] of store.meta.segmentRows.entries()) {
    const start = next;
    while (rows && next < rows.length && rows[next] <= firstRow + size) next++;
    const places = rows && new Uint16Array(rows.subarray(start, next).map((number) => number - 1 - firstRow));
    firstRow += size;
    if (places?.length === 0) continue;
    yield {
      rowCount: places?.length ?? size,
      columns: columns.map(({ source }, column) => {
        const { texts, codes } = store.segment(source, index);
        return { values: lenses[column].read(texts), codes: places?.map((place) => codes[place]) ?? codes };
      }),
    };
  }
}

/** Judges by rows from all over. */
function rowsThatFit(store: Store, sources: (number | null)[], rows: Uint32Array): number {
  const length = Math.min(rows.length, Math.ceil(SAMPLED_CELLS / sources.length));
  const sample = Uint32Array.from({ length }, (_, index) => rows[Math.floor((index * rows.length) / length)]);
  let bytes = 1;
  for (const { size, bounds } of store.cells(sample, sources)) bytes += size + bounds.byteLength;
  return Math.ceil((LOOKUP_BYTES * length) / bytes);
}

/** Each round may read every segment, so it gathers as many rows as memory allows. */
function* byLookup(
  { store }: TypedView,
  columns: Column[],
  lenses: Lens[],
  rows: Uint32Array,
  cuts: number[] = [],
): Generator<Batch> {
  const sources = columns.map(({ source }) => source);
  const size = batchCapacity(columns.length);
  const most = rowsThatFit(store, sources, rows);
  const count = most > size ? most - (most % size) : most;
  for (let start = 0; start < rows.length; start += count) {
    const numbers = rows.subarray(start, start + count);
    const edges = [0];
    for (const end of [...cuts.map((cut) => cut - start).filter((cut) => cut < numbers.length), numbers.length])
      while (edges[edges.length - 1] < end) edges.push(Math.min(end, edges[edges.length - 1] + size));
    const pieces = edges.slice(1).map((): Segment[] => []);
    for (const cells of store.cells(numbers, sources)) {
      const kernel = freshKernel();
      const [bytes, bounds] = [kernel.put(cells.bytes.subarray(0, cells.size)), kernel.put(cells.bounds)];
      for (const [piece, segments] of pieces.entries()) {
        const rowCount = edges[piece + 1] - edges[piece];
        segments.push(keptSegment(encodeCells(kernel, bytes, bounds + 8 * edges[piece], rowCount)));
      }
    }
    for (let segments = pieces.shift(); segments; segments = pieces.shift()) {
      yield {
        rowCount: segments[0].codes.length,
        columns: segments.map(({ texts, codes }, column) => ({ values: lenses[column].read(texts), codes })),
      };
    }
  }
}

/** `rows` are row numbers; without it, every row is read. No batch spans any of `cuts`, which are places in `rows`. */
export function readBatches(
  view: TypedView,
  columns: Column[],
  rows?: Uint32Array,
  cuts?: number[],
  zone?: TimeZone,
): Generator<Batch> {
  const lenses = columns.map((column) => new Lens(column, zone));
  const isScattered =
    rows &&
    (cuts ||
      rows.length * SPARSE < view.rowCount ||
      rows.some((number, index) => index > 0 && number < rows[index - 1]));
  return isScattered ? byLookup(view, columns, lenses, rows, cuts) : fromSegments(view, columns, lenses, rows);
}

/** What each row's value becomes, worked out once for each value that some row has. */
export function mapValues<Cell>(
  { values, codes }: Batch['columns'][number],
  convert: (code: number) => Cell,
  forNull: Cell,
): Cell[] {
  const known = new Array<Cell | undefined>(values.texts.count);
  const cells = new Array<Cell>(codes.length);
  for (let row = 0; row < codes.length; row++) {
    const code = codes[row];
    known[code] ??= values.nulls[code] ? forNull : convert(code);
    cells[row] = known[code];
  }
  return cells;
}
