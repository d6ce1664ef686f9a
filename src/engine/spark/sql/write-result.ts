// A query's rows as a store, which every view and export can then read.
import { join } from 'node:path';
import type { Progress } from '../../../api/jobs.ts';
import { segmentOfCells } from '../../formats/batches/segments.ts';
import { batchCapacity, type CodedBatch, NO_CELL } from '../../formats/reader.ts';
import { type BinaryForm, printInBulk } from '../../schema/bulk-print.ts';
import { uniqueNames } from '../../schema/column-names.ts';
import { isExactNumber, scaleOf } from '../../schema/data-type.ts';
import type { Segment } from '../../schema/text-values.ts';
import { UTC } from '../../schema/time-zone.ts';
import { STORE_FILE } from '../../store/layout.ts';
import type { LoadedStore } from '../../store/load.ts';
import { writeMadeStore } from '../../store/made-store.ts';
import type { Vector } from './batch.ts';
import { cellPrinter, storedType } from './cells.ts';
import type { SqlSession } from './expression.ts';
import type { SparkQuery } from './query.ts';
import type { SqlType } from './types.ts';
import type { Datum } from './values.ts';

/** Value `i` runs from `offsets[i]` to `offsets[i + 1]`. What a null has there means nothing. */
type Texts = { bytes: Uint8Array; offsets: Uint32Array };

function longs(values: (number | null)[]): Int32Array {
  const words = new Int32Array(2 * values.length);
  for (let index = 0; index < values.length; index++) {
    const value = values[index] ?? 0;
    words[2 * index] = value | 0;
    words[2 * index + 1] = Math.floor(value / 2 ** 32);
  }
  return words;
}

/** Most numbers and times are printed by a kernel. */
function bulkTexts(values: Datum[], type: SqlType, { zone }: SqlSession): Texts | undefined {
  if (values.some((value) => typeof value !== 'number' && value !== null)) return undefined;
  const numbers = values as number[];
  if (type.kind === 'double') return printInBulk({ kind: 'floating' }, new Float64Array(numbers), 8);
  if (type.kind === 'date') return printInBulk({ kind: 'date' }, new Int32Array(numbers), 4);
  const isClock = type.kind === 'timestamp_ntz' || (type.kind === 'timestamp' && zone === UTC);
  const form: BinaryForm = isClock ? { kind: 'timestamp', detail: 1e6 } : { kind: 'signed', detail: scaleOf(type) };
  return isClock || isExactNumber(type) ? printInBulk(form, longs(numbers), 8) : undefined;
}

function joinedTexts(texts: (string | null)[]): Texts {
  const all = texts.join('');
  const bytes = Buffer.from(all);
  const offsets = new Uint32Array(texts.length + 1);
  for (let index = 0; index < texts.length; index++) {
    const text = texts[index] ?? '';
    offsets[index + 1] = offsets[index] + (bytes.length === all.length ? text.length : Buffer.byteLength(text));
  }
  return { bytes, offsets };
}

/** Gives the segment of any run of a vector's rows. */
function segmentsOf(vector: Vector, type: SqlType, session: SqlSession): (start: number, end: number) => Segment {
  const values = vector.values as Datum[];
  const bulk = type.kind === 'string' ? undefined : bulkTexts(values, type, session);
  // What the kernel printed is copied, since making a segment uses the same memory.
  const { bytes, offsets } = bulk
    ? { bytes: bulk.bytes.slice(), offsets: bulk.offsets.slice() }
    : joinedTexts(type.kind === 'string' ? (values as string[]) : values.map(cellPrinter(type, session)));
  return (start, end) => {
    const bounds = new Int32Array(2 * (end - start));
    for (let row = start, at = 0; row < end; row++) {
      const code = vector.codes[row];
      bounds[at++] = values[code] === null ? NO_CELL : offsets[code];
      bounds[at++] = offsets[code + 1];
    }
    return segmentOfCells(bytes, bounds);
  };
}

/** Once a row has failed, no more are written: the run goes on only to count the failures. */
export async function writeQueryResult(
  query: SparkQuery,
  into: string,
  notes: string[],
  report: (progress: Progress) => void,
): Promise<LoadedStore> {
  const { columns, session, failures } = query;
  const capacity = batchCapacity(columns.length);
  async function* batches(): AsyncGenerator<CodedBatch> {
    let rows = 0;
    for (const vectors of query.batches()) {
      if (!failures.isEmpty) continue;
      const size = vectors[0].codes.length;
      const cutters = vectors.map((vector, index) => segmentsOf(vector, columns[index].type, session));
      for (let start = 0; start < size; start += capacity) {
        const end = Math.min(size, start + capacity);
        const lines = new Float64Array(end - start);
        for (let row = 0; row < lines.length; row++) lines[row] = ++rows;
        yield { rowCount: lines.length, segments: cutters.map((cut) => cut(start, end)), lines, malformed: [] };
      }
      if (rows > capacity) report({ label: 'Running the query', fraction: 0, isOpenEnded: true, rows });
    }
  }
  const table = {
    names: uniqueNames(columns.map(({ name }) => name)),
    finish: () => ({ types: columns.map(({ type }) => storedType(type)), notes }),
  };
  const meta = await writeMadeStore(join(into, STORE_FILE), table, batches());
  return { folder: into, meta, bytes: 0, partial: false, fromCache: false };
}
