// Everything a worker can be asked to do. Only workers load this file's code, and with it SQLite.

import type { WriteOptions } from '../../api/checks/dry-run.ts';
import type { Column } from '../../api/column.ts';
import type { RowQuery } from '../../api/rows.ts';
import type { SparkSession } from '../../api/spark.ts';
import type { Spec } from '../../api/spec.ts';
import type { SqlDialect } from '../../api/sql-dialects.ts';
import { type TryRequest, tryValues } from '../checks/cast/try-values.ts';
import { printRecord } from '../checks/conform/records.ts';
import { type DryRunRequest, dryRun } from '../checks/dry-run.ts';
import { findInFile } from '../checks/find.ts';
import { applyDerived } from '../derive/derive.ts';
import { explainFileError } from '../disk/files.ts';
import { exportRows } from '../exports/export-rows.ts';
import { selectRows } from '../filters/select-rows.ts';
import { surveyLayout } from '../findings/survey-layout.ts';
import { listFiles } from '../formats/folders/listing.ts';
import { openInput } from '../formats/input.ts';
import { readReport } from '../reports/report-file.ts';
import { checkRule, type RuleRequest } from '../rules/check-rule.ts';
import { sourceAt } from '../sources/index.ts';
import { loadDescribed } from '../spark/job/described-table.ts';
import { type PlanRequest, planJob } from '../spark/job/plan.ts';
import { readFromFooters } from '../spark/reading/from-footers.ts';
import { openSession } from '../spark/session.ts';
import { targetOfDdl } from '../spark/writing/create-table.ts';
import { targetOfLog } from '../spark/writing/logged-target.ts';
import { targetColumnsNeeded } from '../spark/writing/predict-write.ts';
import { tableRow } from '../spark/writing/table-fields.ts';
import { type QueryRequest, runQuery } from '../sql/run-query.ts';
import type { SparkTable } from '../sql/spark-faults.ts';
import { sparkFunctions } from '../sql/spark-functions.ts';
import { runSparkQuery } from '../sql/spark-query.ts';
import { compareVersions } from '../sql/versions/compare-versions.ts';
import { removeFolder } from '../store/cache.ts';
import type { StoreMeta } from '../store/layout.ts';
import {
  countRows,
  joinShares,
  type LoadRequest,
  listColumns,
  load,
  loadOutline,
  loadQuickly,
  loadShare,
  loadUnlessDivisible,
} from '../store/load.ts';
import { type PageOptions, readRows } from '../store/page.ts';
import { findSelection, positionOfRow } from '../store/selection.ts';
import { inferredReadings, resolveStoredSchema } from '../store/stored-schema.ts';
import { tableSizes } from '../store/table-size.ts';
import type { TypedView } from '../store/typed-view.ts';
import { jobTasks } from './job-tasks.ts';
import { onView, type ViewRequest } from './on-view.ts';
import { previewRead } from './preview-read.ts';

/** The datasets that a query names. */
export interface TablesRequest {
  tables: (ViewRequest & { id: string; name: string })[];
}

const openTables = ({ tables }: TablesRequest, open: (table: ViewRequest) => TypedView): SparkTable[] =>
  tables.map((table) => ({ id: table.id, name: table.name, view: open(table) }));

export const tasks = {
  ...jobTasks,
  load,
  loadUnlessDivisible,
  loadShare,
  joinShares,
  loadQuickly,
  loadOutline: (request: Parameters<typeof loadOutline>[0]) => loadOutline(request),
  countRows,
  previewRead,
  loadDescribed,
  planSparkJob: onView('Planning the job', (view, { request }: { request: PlanRequest }, open) =>
    planJob(view, request, open),
  ),
  readFromFooters: onView('Reading the footers', readFromFooters),
  listColumns,
  tableSizes: async ({ path, label, read }: LoadRequest) =>
    tableSizes(await openInput(sourceAt(path, label), { ...read, partitions: undefined })),
  tableLayout: ({ path, label, read, known }: LoadRequest & { known?: StoreMeta }) =>
    surveyLayout(() => openInput(sourceAt(path, label), read), known),
  folderStamp: async ({ path, label }: LoadRequest) => (await listFiles(sourceAt(path, label)))?.modified,
  readReport: ({ path, label }: LoadRequest) => readReport(sourceAt(path, label)),
  async readText({ path, label }: LoadRequest) {
    const source = sourceAt(path, label);
    return (await source.read(0, (await source.stat()).size)).toString();
  },
  removeFolder: (folder: string) => removeFolder(folder),
  resolveSchema: onView('Inferring types', (view, { spec }: { spec: Spec }) => {
    // Refuses an unknown time zone now, rather than in each check.
    openSession(view.spark);
    return resolveStoredSchema(view, spec);
  }),
  /** Leaves its answers in the cache, for `resolveSchema`. */
  inferTypes: onView(
    'Inferring types',
    (view, { sources, nullMarkers }: { sources: number[]; nullMarkers: string[] }) => {
      view.expectScans(sources.length);
      for (const source of sources) inferredReadings(view, source, nullMarkers);
    },
  ),
  derive: onView('Deriving columns', (view, { derived }: Pick<Spec, 'derived'>) => applyDerived(view, derived)),
  select: onView('Finding rows', (view, { query }: { query: RowQuery }) => selectRows(view, query)),
  /** Null until `select` has run the query, so that paging never waits for one. */
  page: onView(
    'Reading rows',
    (view, input: { query: RowQuery; offset: number; limit: number } & PageOptions & { only?: string[] }) => {
      const numbers = findSelection(view, input.query)?.slice(input.offset, input.limit);
      return numbers
        ? readRows(view.store, input.only?.map((name) => view.column(name)) ?? view.columns, numbers, input)
        : null;
    },
  ),
  locate: onView('Finding the row', (view, { query, row }: { query: RowQuery; row: number }) => {
    selectRows(view, query);
    const selection = findSelection(view, query);
    return selection ? positionOfRow(selection, row) : null;
  }),
  malformed: onView('Reading rows', (view, { fromRow, limit }: { fromRow: number; limit: number }) =>
    view.store.malformedRows(fromRow, limit),
  ),
  printRecord: onView('Reading rows', (view, { row }: { row: number }) => printRecord(view, row)),
  tryValues: ({ request, spark }: { request: TryRequest; spark: SparkSession }) => tryValues(request, spark),
  findInFile,
  runQuery: onView(
    'Preparing the tables',
    (view, input: QueryRequest & TablesRequest & { dialect?: SqlDialect }, open, report) =>
      input.dialect === 'spark'
        ? runSparkQuery(openTables(input, open), input, view.spark, report)
        : runQuery(openTables(input, open), input, report),
  ),
  compareVersions: onView(
    'Comparing the versions',
    (view, input: Omit<QueryRequest, 'into'> & TablesRequest, open, report) =>
      compareVersions(openTables(input, open), input, view.spark.zone, report),
  ),
  sparkFunctions: (_: undefined) => sparkFunctions(),
  /** `needed` are the columns to load for a merge. */
  async readTarget({
    given,
    columns,
    options,
  }: {
    given: LoadRequest | { ddl: string };
    columns: Column[];
    options: WriteOptions;
  }) {
    const target =
      'ddl' in given
        ? targetOfDdl(given.ddl)
        : await targetOfLog(sourceAt(given.path, given.label), given.read.version);
    const needed = targetColumnsNeeded(columns, target, options);
    return { target, needed, needsAll: needed.length === tableRow(target).inner.length };
  },
  dryRun: onView('Trying the write', (view, request: DryRunRequest & { existing?: ViewRequest }, open) =>
    dryRun(view, request, request.existing && open(request.existing)),
  ),
  checkRule: onView('Checking the rules', (view, request: RuleRequest & { other?: ViewRequest }, open) =>
    checkRule(view, request, request.other && open(request.other)),
  ),
  /** `label` is the name that the export will have. */
  exportRows: onView('Exporting', (view, request: Parameters<typeof exportRows>[1] & { label: string }) =>
    exportRows(view, request).catch((error) => Promise.reject(explainFileError(error, 'write', request.label))),
  ),
};

export type TaskName = keyof typeof tasks;
export type TaskInput<Name extends TaskName> = Parameters<(typeof tasks)[Name]>[0];
export type TaskOutput<Name extends TaskName> = Awaited<ReturnType<(typeof tasks)[Name]>>;
