import { z } from 'zod';
import { type Ask, type CallShape, call, count, id, type JobOptions, job } from './call.ts';
import { mergedParts } from './checks/index.ts';
import { fieldSchema, readOptionsSchema, type SpecField } from './choices.ts';
import type { CommandId } from './commands.ts';
import type { CacheFacts, Dataset, ReadPreview, WorkspaceState } from './dataset.ts';
import type { Job } from './jobs.ts';
import { type MalformedRow, type Row, type RowsCode, rowQuerySchema } from './rows.ts';
import { ruleSchema } from './rules/index.ts';
import type { RulesCheck } from './rules/results.ts';
import { type SampleSchema, sampleSchema } from './sample-schema.ts';
import { savedViewSchema } from './saved-view.ts';
import { specPatchSchema } from './spec.ts';
import { type OtherFile, otherFileSchema } from './table-choices.ts';
import type { TableLayout } from './table-layout.ts';
import type { TableSizes } from './table-part.ts';

export const schemaFormSchema = z.enum(['ddl', 'json', 'pyspark', 'tree', 'scala']);
export const reportFormatSchema = z.enum(['html', 'md', 'json']);
export type SchemaForm = z.infer<typeof schemaFormSchema>;
export type ReportFormat = z.infer<typeof reportFormatSchema>;

const query = rowQuerySchema.prefault({});
/**
 * Every call that a window or a command can make. None opens a path that it is handed: only a host grants a file,
 * and `dataset.openRecent` accepts only what is on the recent list.
 */
export const calls = {
  ...mergedParts('calls'),
  'workspace.get': call<WorkspaceState>()({}),
  'dataset.openSample': call<string>()({}),
  'dataset.openRecent': call<string>()({ path: z.string() }),
  /** Opens the same file again with a row for each item of a column, and gives the new dataset's id. */
  'dataset.explode': call<string>()({ id, column: z.string() }),
  /** Opens an earlier version of a Delta table beside it, in the background. */
  'dataset.openVersion': call<string>()({ id, version: count }),
  /** Lists a query's result among the open datasets. */
  'dataset.keep': call<null>()({ id }),
  /** How the spec of one dataset names another. */
  'dataset.nameOther': call<OtherFile>()({ id, otherId: id }),
  /** Finds the open dataset that a spec names as a second file, and gives its id. */
  'dataset.findOther': call<string>()({ id, other: otherFileSchema }),
  'dataset.reload': call<null>()({ id }),
  'dataset.close': call<null>()({ id }),
  'dataset.previewRead': call<ReadPreview>()({ id, read: readOptionsSchema }),
  'dataset.sizes': call<TableSizes>()({ id }),
  /** It needs no load, and so works during one and for a table that is too large. */
  'dataset.layout': call<TableLayout>()({ id }),
  'dataset.loadAnyway': call<null>()({ id }),
  /** Every column of the file, for one that has too many to load. */
  'dataset.listColumns': call<string[]>()({ id }),
  /** Says which dataset is on show. */
  'view.show': call<null>()({ id }),
  'view.save': call<null>()({ id, view: savedViewSchema }),
  'cache.get': call<CacheFacts>()({}),
  'cache.setCap': call<CacheFacts>()({ bytes: count }),
  /** Removes every cached copy, except those of the files that are open. */
  'cache.clear': call<CacheFacts>()({}),
  'spec.undo': call<Dataset>()({ id }),
  'spec.redo': call<Dataset>()({ id }),
  'spec.update': call<Dataset>()({ id, patch: specPatchSchema }),
  /** Changes some of one column's choices. Null takes a choice back. */
  'spec.editColumn': call<Dataset>()({
    id,
    column: z.string(),
    name: z.string().min(1).nullish(),
    type: z.string().nullish(),
    pattern: z.string().min(1).nullish(),
    nullMarkers: z.array(z.string()).nullish(),
  }),
  'spec.reset': call<Dataset>()({ id }),
  'spec.load': call<Dataset>()({ id, text: z.string() }),
  'spec.print': call<string>()({ id }),
  'schema.parse': call<SpecField[]>()({ text: z.string() }),
  'schema.print': call<string>()({
    id,
    form: schemaFormSchema,
    fields: z.array(fieldSchema).optional(),
    room: z.boolean().optional(),
  }),
  'schema.fromSample': call<SampleSchema>()(sampleSchema.shape),
  /** One row as a JSON object. */
  'records.get': call<string>()({ id, row: z.int().min(1) }),
  'rows.count': call<number>()({ id, query }),
  'rows.page': call<Row[]>()({
    id,
    query,
    offset: count,
    limit: count,
    columns: z.array(z.string()).optional(),
    maxLength: count.optional(),
    sourceText: z.boolean().optional(),
  }),
  /** Where a row of the file stands in a query's result; null when the query leaves it out. */
  'rows.locate': call<number | null>()({ id, query, row: z.int().min(1) }),
  'rows.asPySpark': job<RowsCode>()({ label: 'Writing the PySpark' }, { query }),
  'rows.malformed': call<MalformedRow[]>()({ id, fromRow: count.default(1), limit: count }),
  /** Adds a rule to the spec, in place of any on the same subject. */
  'rules.pin': call<Dataset>()({ id, rule: ruleSchema }),
  'rules.check': call<RulesCheck>()({ id }),
  'report.render': call<string>()({ id, format: reportFormatSchema, values: z.boolean() }),
  /** The JSON text of a report file that is open as a dataset. */
  'report.text': call<string>()({ id }),
  /** `url` is the last that was used, without any token. `usualPython` applies while `python` is empty. */
  'sparkJob.settings': call<{ python: string; usualPython: string; url: string }>()({}),
  'sparkJob.setPython': call<null>()({ python: z.string() }),
  /** The job's source, and where its numbers may not be Assay's. */
  'sparkJob.get': call<{ job: string; caveats: string[] }>()({ id }),
  /** Opens the report, and gives its id. `input` is a path for the cluster to read in place of the file. */
  'sparkJob.run': call<string>()({
    id,
    url: z.string(),
    input: z.string().min(1).optional(),
    multiLine: z.boolean().optional(),
    allPartitions: z.boolean().optional(),
  }),
  'job.cancel': call<null>()({ jobId: z.string() }),
};

export type CallName = keyof typeof calls;
export type CallInput<Name extends CallName> = z.input<(typeof calls)[Name]['input']>;
export type CallOutput<Name extends CallName> = (typeof calls)[Name]['output'];

export type JobName = { [Name in CallName]: (typeof calls)[Name] extends { job: JobOptions } ? Name : never }[CallName];

export type Handlers = {
  [Name in CallName]: (
    input: z.output<(typeof calls)[Name]['input']>,
    signal?: AbortSignal,
  ) => CallOutput<Name> | Promise<CallOutput<Name>>;
};

/** Aborting the signal cancels the work behind the call. */
export type Call = <Name extends CallName>(
  name: Name,
  input: CallInput<Name>,
  signal?: AbortSignal,
) => Promise<CallOutput<Name>>;

export const askAbout =
  (send: Call, datasetId: string, otherId?: string): Ask<typeof calls> & Ask<Record<string, CallShape>> =>
  (name: string, input: object) =>
    send(name as CallName, { ...input, id: datasetId, otherId }) as never;

export type AppEvent =
  | { type: 'workspace'; workspace: WorkspaceState }
  | { type: 'opened'; id: string }
  | { type: 'shown' }
  | { type: 'jobs'; jobs: Job[] }
  | { type: 'menu'; command: CommandId };
