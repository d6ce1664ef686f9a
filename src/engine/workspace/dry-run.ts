// Gathers what a dry run needs: the source's rows, the target's log, and for a merge some of the target's columns.
import type { Handlers } from '../../api/calls.ts';
import type { DryRunResult } from '../../api/checks/dry-run.ts';
import { AssayError, cancelled } from '../../api/errors.ts';
import { same } from '../../api/same.ts';
import { emptySpec } from '../../api/spec.ts';
import { nameOfTarget } from '../../api/write-request.ts';
import type { OpenDataset } from './open-dataset.ts';
import { runQuery } from './query-handlers.ts';
import type { Workspace } from './workspace.ts';

type Request = Parameters<Handlers['dryRun.run']>[0];

/**
 * The user's choices for the target are a way to look at it, and a write meets the table as it is stored. So it is
 * opened again without them. If it was loaded whole, that finds the same store in the cache.
 */
async function openAsStored(
  workspace: Workspace,
  source: OpenDataset,
  table: OpenDataset,
  keep: string[] | undefined,
): Promise<OpenDataset> {
  const { path, name, label, cache } = table.request;
  const { version, ...choices } = table.state.spec.read;
  const mayBeWhole = !table.isDeferred && same(choices, {});
  if (mayBeWhole) await table.loading;
  const columns = mayBeWhole && table.state.status === 'ready' ? undefined : keep;
  const spec = { ...emptySpec(), read: { version, keep: columns }, columns, spark: source.state.spec.spark };
  return workspace.open({ path, name, label, cache, spec, showsHead: false, ownerId: source.state.id }, 'background');
}

export async function runDryRun(
  workspace: Workspace,
  { id, into, query, table: tableName, mode, on, mergeSchema }: Request,
  signal?: AbortSignal,
): Promise<DryRunResult> {
  if (mode === 'merge' && on.length === 0) throw new AssayError('A merge needs a key. Choose the columns to match on.');
  const options = { mode, on: mode === 'merge' ? on : [], mergeSchema };
  const table = 'ddl' in into ? undefined : 'id' in into ? workspace.dataset(into.id) : workspace.findOther(id, into);
  if (table?.isResult)
    throw new AssayError(`${table.state.name} is not a Delta table. Choose one, or paste a CREATE TABLE.`);
  const borrowed: string[] = [];
  const giveBack = (): void => {
    for (const each of borrowed.splice(0)) workspace.close(each);
  };
  signal?.addEventListener('abort', giveBack);
  try {
    if (query)
      borrowed.push(await runQuery(workspace, { id, query, table: tableName, dialect: 'spark' }, signal, 'none'));
    const source = workspace.dataset(borrowed[0] ?? id);
    const { rowCount, columns } = source.tableWithAllDerived();
    const given = 'ddl' in into ? into : (table as OpenDataset).loadRequest;
    const { target, needed, needsAll } = await workspace.jobs.runLong(
      id,
      'readTarget',
      { given, columns, options },
      signal,
    );
    const stored =
      table && mode === 'merge' && needed.length > 0
        ? await openAsStored(workspace, source, table, needsAll ? undefined : needed)
        : undefined;
    if (stored) borrowed.push(stored.state.id);
    if (signal?.aborted) throw cancelled();
    const existing = stored && (await workspace.loadedView(stored.state.id));
    const view = source.view('whole');
    const made = { query: source.request.query, sparkTypes: source.state.sparkTypes };
    const run = await workspace.jobs.runLong(id, 'dryRun', { ...view, ...made, target, options, existing }, signal);
    return {
      ...run,
      target: 'ddl' in into ? nameOfTarget(into) : (table as OpenDataset).state.name,
      targetId: stored && stored.folder === table?.folder ? table?.state.id : undefined,
      query,
      rowCount,
      session: view.spark,
    };
  } finally {
    signal?.removeEventListener('abort', giveBack);
    giveBack();
  }
}
