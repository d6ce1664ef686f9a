import type { Column } from '../../api/column.ts';
import { AssayError } from '../../api/errors.ts';
import type { ExportCounts, ExportFormat, ExportRequest } from '../../api/exports.ts';
import { plural } from '../../api/text/counts.ts';
import { keyColumns } from '../checks/unique/check-key.ts';
import { selectRows } from '../filters/select-rows.ts';
import { fitsScale, parseDecimal } from '../schema/decimal.ts';
import { parseType } from '../schema/forms/ddl.ts';
import { Kind } from '../schema/no-value.ts';
import { KIND_BITS, Plain, placesOf, readPlain } from '../schema/plain-values.ts';
import { plainNumber } from '../schema/spelling/numbers.ts';
import { textReader } from '../schema/text-values.ts';
import { openSession } from '../spark/session.ts';
import { zoneNote } from '../spark/session-lens.ts';
import { numbersAsTextNote, writeTypedTable } from '../sql/typed-table.ts';
import { type Batch, readBatches } from '../store/batches.ts';
import { findSelection, isEveryRow } from '../store/selection.ts';
import type { TypedView } from '../store/typed-view.ts';
import type { ExportJob } from './export-job.ts';
import { describeNameClash } from './nested-names.ts';
import { writeCsv, writeJsonLines } from './text-files.ts';

async function writeSqlite({ path, tableName, view, rows, read, counts }: ExportJob): Promise<void> {
  counts.notes.push(
    ...numbersAsTextNote(await writeTypedTable(path, tableName, view.columns, read(view.columns, rows))),
  );
}

function countRounded(column: Column, { values, codes }: Batch['columns'][number]): number {
  const type = parseType(column.type);
  if (!column.isTypeChosen || type.kind !== 'decimal') return 0;
  const textAt = textReader(values.texts);
  const { shapes } = readPlain(values.texts);
  const isRounded = values.nulls.map((isNull, code) => {
    const fitsPlainly = (shapes[code] & KIND_BITS) === Plain.number && placesOf(shapes[code]) <= type.scale;
    if (isNull || (fitsPlainly && !column.decimalMark)) return 0;
    const text = textAt(code).trim();
    const decimal = parseDecimal(
      column.decimalMark ? (plainNumber(text, column.decimalMark, column.unit) ?? text) : text,
    );
    return Number(!!decimal && !fitsScale(decimal, type.scale));
  });
  let count = 0;
  for (const code of codes) count += isRounded[code];
  return count;
}

/** The large ones are loaded only when needed, so workers start quickly. */
const WRITERS: Record<ExportFormat, (job: ExportJob) => unknown> = {
  csv: writeCsv,
  jsonl: writeJsonLines,
  sqlite: writeSqlite,
  xlsx: async (job) => (await import('./xlsx.ts')).writeXlsx(job),
  parquet: async (job) => (await import('./parquet.ts')).writeParquet(job),
  delta: async (job) => (await import('./delta.ts')).writeDelta(job),
};

export async function exportRows(
  view: TypedView,
  {
    format,
    query,
    partitionBy,
    exact,
    path,
    tableName,
  }: Omit<ExportRequest, 'id'> & Pick<ExportJob, 'path' | 'tableName'>,
): Promise<ExportCounts> {
  if (partitionBy.length > 0 && format !== 'parquet' && format !== 'delta')
    throw new AssayError('Only Parquet and Delta can be partitioned.');
  const clash = describeNameClash(view.columns);
  if (clash && (format === 'parquet' || format === 'delta'))
    throw new AssayError(`${clash} In the schema, read that column as string, or the struct as a map.`);
  const partitionColumns = keyColumns(view, partitionBy);
  const scans = 3 * view.columns.length;
  view.expectScans(scans);
  const rowCount = selectRows(view, query);
  const rows = isEveryRow(query) ? undefined : findSelection(view, query)?.slice(0, rowCount);
  const counts: ExportCounts = { rowCount, failedCells: 0, formulaCells: 0, notes: [] };

  // A query's result has the session's clock times, and these two formats store the instants.
  const keepsInstants = view.store.meta.dialect.format === 'result' && (format === 'parquet' || format === 'delta');
  const zone = keepsInstants ? openSession(view.spark).zone : undefined;
  let roundedCells = 0;

  function* read(columns: Column[], wanted: Uint32Array | undefined, cuts?: number[]): Generator<Batch> {
    for (const batch of readBatches(view, columns, wanted, cuts, zone)) {
      for (const { values, codes } of batch.columns)
        if (values.kinds.includes(Kind.castFailed))
          for (const code of codes) if (values.kinds[code] === Kind.castFailed) counts.failedCells++;
      for (const [index, column] of columns.entries()) roundedCells += countRounded(column, batch.columns[index]);
      view.advance((scans * batch.rowCount * columns.length) / (rowCount * view.columns.length));
      yield batch;
    }
  }

  await WRITERS[format]({ view, path, tableName, rows, partitionBy: partitionColumns, exact, counts, read });
  const { malformedRows, dialect, notes } = view.store.meta;
  if (clash && format === 'jsonl') counts.notes.push(`${clash} Set spark.sql.caseSensitive to true there.`);
  if (roundedCells > 0) counts.notes.push(`Rounded to fit their decimal type: ${plural(roundedCells, 'cell')}.`);
  counts.notes.push(
    ...zoneNote(view, zone ? partitionColumns : view.columns),
    ...(dialect.format === 'result' ? notes : []),
  );
  if (malformedRows > 0)
    counts.notes.push(
      `The file has ${plural(malformedRows, 'malformed row')}. Such a row is written as it was read, without any surplus field.`,
    );
  return counts;
}
