import type { Dataset } from '../../api/dataset.ts';
import { AssayError } from '../../api/errors.ts';
import type { Progress } from '../../api/jobs.ts';
import type { SparkSession } from '../../api/spark.ts';
import { listed } from '../../api/text/names.ts';
import { storedType } from '../spark/sql/cells.ts';
import { Fault } from '../spark/sql/faults.ts';
import { prepareQuery, type SparkQuery } from '../spark/sql/query.ts';
import { holdsKind, type SqlType, typeName } from '../spark/sql/types.ts';
import { writeQueryResult } from '../spark/sql/write-result.ts';
import { failedCellsNote } from '../store/failed-cells.ts';
import type { LoadedStore } from '../store/load.ts';
import type { QueryRequest } from './run-query.ts';
import { countedFaults, explaining, type SparkTable, throwIfAny } from './spark-faults.ts';

/** Only the tables that the text names are opened, so the engine cannot list the others. */
export function prepareOn(
  tables: SparkTable[],
  { text, allNames }: Omit<QueryRequest, 'into'>,
  spark: SparkSession & { now?: number },
): SparkQuery {
  if (text.trim() === '') throw new AssayError('The query is empty. Write a SELECT.');
  try {
    return prepareQuery(tables, text, spark);
  } catch (error) {
    if (!(error instanceof Fault) || error.error !== 'TABLE_OR_VIEW_NOT_FOUND') throw error;
    const cause = error.detail.replace(/ The tables are .*/s, '');
    throw new Fault(error.error, `${cause} The tables are ${listed(allNames)}.`, error.site);
  }
}

export const failedCellNotes = (tables: SparkTable[], { inputs }: SparkQuery): string[] =>
  tables.flatMap(({ name, view }, index) => failedCellsNote(view, inputs[index], ` in ${name}`));

export const heldAsTextNotes = (columns: { name: string; type: SqlType }[]): string[] =>
  columns
    .filter(({ type }) => (['void', 'yearMonth', 'dayTime'] as const).some((kind) => holdsKind(type, kind)))
    .map(
      ({ name, type }) => `In Spark, ${listed([name])} is ${typeName(type)}. Assay holds it as ${storedType(type)}.`,
    );

export async function runSparkQuery(
  tables: SparkTable[],
  request: QueryRequest,
  spark: SparkSession,
  report: (progress: Progress) => void,
): Promise<LoadedStore & Pick<Dataset, 'sparkTypes'>> {
  const written = { sql: request.text, version: spark.version };
  const query = explaining(written, () => prepareOn(tables, request, spark));
  const notes = [...failedCellNotes(tables, query), ...heldAsTextNotes(query.columns)];
  const store = await writeQueryResult(query, request.into, notes, report);
  throwIfAny(countedFaults(query.failures, written, tables));
  return { ...store, sparkTypes: query.columns.map(({ type }) => typeName(type)) };
}
