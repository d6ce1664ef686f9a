import { type Call, type CallName, calls, type Handlers } from '../../api/calls.ts';
import { AssayError } from '../../api/errors.ts';
import { emptySpec } from '../../api/spec.ts';
import type { ViewRequest } from '../jobs/on-view.ts';
import { parseCall } from '../pasted-call/parse-call.ts';
import { buildReport } from '../reports/report.ts';
import { writeReport } from '../reports/writers.ts';
import { parseSchema, printSchema } from '../schema/forms/forms.ts';
import { schemaOfSample } from '../schema/sample/sample-schema.ts';
import { schemaWithRoom } from '../spark/room.ts';
import { runDryRun } from './dry-run.ts';
import { withRecords } from './envelope-names.ts';
import { readFooters } from './footer-reading.ts';
import { jobHandlers } from './job-handlers.ts';
import { explodedBy } from './open-request.ts';
import { nameOther } from './other-files.ts';
import { queryHandlers } from './query-handlers.ts';
import { ruleHandlers } from './rule-handlers.ts';
import { sparkJobHandlers } from './spark-jobs.ts';
import { editColumn, patchSpec } from './spec-changes.ts';
import { parseSpec, printSpec } from './specs.ts';
import type { Workspace } from './workspace.ts';

function createHandlers(workspace: Workspace, call: Call): Handlers {
  const { jobs } = workspace;

  const runLong = workspace.runLong.bind(workspace);
  const view = (id: string): ViewRequest => workspace.dataset(id).view('any');
  const done = (_: unknown): null => null;

  return {
    ...jobHandlers(workspace),
    ...queryHandlers(workspace),
    ...ruleHandlers(workspace),
    ...sparkJobHandlers(workspace),
    'workspace.get': () => workspace.state,
    'dataset.openSample': () => workspace.openFile(workspace.samplePath).state.id,
    'dataset.openRecent': ({ path }) => workspace.openRecent(path).state.id,
    'dataset.explode': ({ id, column }) => {
      const { request, state } = workspace.dataset(id);
      return workspace.open(explodedBy(request, withRecords(state.spec, state.table?.dialect), column)).state.id;
    },
    'dataset.openVersion': ({ id, version }) => workspace.openVersion(id, version).state.id,
    'dataset.nameOther': ({ id, otherId }) => nameOther(workspace.dataset(id), workspace.dataset(otherId)),
    'dataset.findOther': ({ id, other }) => workspace.findOther(id, other).state.id,
    'dataset.keep': ({ id }) => done(workspace.keepResult(id)),
    'dataset.reload': ({ id }) => done(workspace.dataset(id).load()),
    'dataset.close': ({ id }) => done(workspace.close(id)),
    'dataset.previewRead': ({ id, read }, signal) =>
      jobs.runShort('previewRead', { ...workspace.dataset(id).loadRequest, read }, signal),
    'dataset.sizes': ({ id }, signal) => jobs.runLong(id, 'tableSizes', workspace.dataset(id).loadRequest, signal),
    'dataset.layout': ({ id }, signal) => {
      const { loadRequest, wholeMeta: known } = workspace.dataset(id);
      return jobs.runLong(id, 'tableLayout', { ...loadRequest, known }, signal);
    },
    'dataset.loadAnyway': ({ id }) => done(workspace.dataset(id).loadAnyway()),
    'dataset.listColumns': ({ id }, signal) =>
      jobs.runLong(id, 'listColumns', workspace.dataset(id).loadRequest, signal),
    'view.show': ({ id }) => done(workspace.show(id)),
    'view.save': ({ id, view: saved }) => done(workspace.saveView(id, saved)),
    'cache.get': () => workspace.cache.facts,
    'cache.setCap': ({ bytes }) => workspace.cache.setCap(bytes),
    'cache.clear': () => workspace.cache.clear(),
    'spec.undo': ({ id }) => workspace.dataset(id).step('undo'),
    'spec.redo': ({ id }) => workspace.dataset(id).step('redo'),
    'spec.update': ({ id, patch }) => workspace.dataset(id).changeSpec((spec) => patchSpec(spec, patch)),
    'spec.editColumn': ({ id, ...changes }) => workspace.dataset(id).changeSpec((spec) => editColumn(spec, changes)),
    'spec.reset': ({ id }) => workspace.dataset(id).changeSpec(emptySpec),
    'spec.load': ({ id, text }) => workspace.dataset(id).changeSpec(() => parseSpec(text, 'the spec')),
    'spec.print': ({ id }) => printSpec(workspace.dataset(id).state.spec),
    'schema.parse': ({ text }) => parseSchema(text),
    'schema.print': ({ id, form, fields, room }) => {
      if (fields) return printSchema(fields, form);
      const table = workspace.dataset(id).table('any');
      return printSchema(room ? schemaWithRoom(table) : table.readColumns, form);
    },
    'spark.parseCall': ({ text }) => parseCall(text),
    'spark.readFooters': ({ id, ...asked }, signal) => readFooters(jobs, workspace.dataset(id), asked, signal),
    'schema.fromSample': schemaOfSample,
    'records.get': ({ id, row }, signal) =>
      jobs.runShort('printRecord', { row, ...workspace.dataset(id).view('any', 'read') }, signal),
    'rows.count': ({ id, query }, signal) => runLong(id, 'select', { query }, signal),
    'rows.page': async ({ id, columns, ...page }, signal) => {
      for (;;) {
        const rows = await jobs.runShort('page', { ...page, only: columns, ...view(id) }, signal);
        if (rows) return rows;
        await runLong(id, 'select', { query: page.query }, signal);
      }
    },
    'rows.locate': ({ id, query, row }, signal) => runLong(id, 'locate', { query, row }, signal, 'any'),
    'rows.malformed': ({ id, fromRow, limit }, signal) =>
      jobs.runShort('malformed', { fromRow, limit, ...view(id) }, signal),
    'casts.try': ({ id, ...request }, signal) => jobs.runShort('tryValues', { request, spark: view(id).spark }, signal),
    'dryRun.run': (request, signal) => runDryRun(workspace, request, signal),
    'report.render': async ({ id, format, values }, signal) => {
      const dataset = workspace.dataset(id);
      const report = await buildReport(
        dataset.state,
        dataset.table('whole'),
        (name, input) => call(name, input, signal),
        values,
      );
      return writeReport(report, format);
    },
    'report.text': ({ id }) => {
      const { state, loadRequest } = workspace.dataset(id);
      if (!state.report) throw new AssayError('That file is not a report.');
      return jobs.runLong(id, 'readText', loadRequest);
    },
    'job.cancel': ({ jobId }) => done(jobs.cancel(jobId)),
  };
}

/** For a name and input from outside the process, which are checked against the api map before anything runs. */
export type Dispatch = (name: string, input: unknown, signal?: AbortSignal) => Promise<unknown>;

export function createDispatch(workspace: Workspace): Dispatch & Call {
  const dispatch = (async (name, input, signal) => {
    if (!Object.hasOwn(calls, name)) throw new AssayError(`There is no call named ${JSON.stringify(name)}.`);
    const parsed = calls[name as CallName].input.safeParse(input);
    if (parsed.success)
      return workspace.repairing<unknown>(() => handlers[name as CallName](parsed.data as never, signal));
    const [{ path, message }] = parsed.error.issues;
    throw new AssayError(`Bad value for ${path.findLast((part) => typeof part === 'string') ?? name}: ${message}.`);
  }) satisfies Dispatch as Dispatch & Call;
  const handlers = createHandlers(workspace, dispatch);
  return dispatch;
}
