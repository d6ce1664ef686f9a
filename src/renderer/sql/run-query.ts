import type { PastQuery } from '../../api/checks/sql.ts';
import type { Dataset } from '../../api/dataset.ts';
import { toFailure } from '../../api/errors.ts';
import { mentions, sqlTables } from '../../api/sql-names.ts';
import { host } from '../host/current-host.ts';
import { useWorkspace } from '../state/workspace.ts';
import { type QueryRequest, type QueryRun, showQuery, sqlState } from './state.ts';

/** The dataset `id` counts for Spark SQL even if it is not named, since the session is its own. */
export const revisionsFor = (id: string, { query, dialect }: PastQuery, datasets: Dataset[]): string =>
  sqlTables(datasets)
    .filter(({ name, dataset }) => mentions(query, name, dialect) || (dialect === 'spark' && dataset.id === id))
    .map(({ dataset }) => dataset.table?.revision)
    .join();

async function ask(id: string, request: QueryRequest, signal: AbortSignal): Promise<Partial<QueryRun>> {
  const { query, table, dialect } = request;
  if (request.comparesVersions)
    return { comparison: await host.call('sql.compareVersions', { id, query, table }, signal) };
  return { resultId: await host.call('sql.run', { id, query, table, dialect, remembers: true }, signal) };
}

/** The run is kept in the dataset's state and not in a component, so it goes on while another tab is shown. */
export async function runQuery(id: string, request: QueryRequest): Promise<void> {
  sqlState.get(id).sqlRun?.running?.abort();
  const running = new AbortController();
  const started = performance.now();
  showQuery(id, request);
  sqlState.set(id, { sqlRun: { ...request, running } });
  const ending = await ask(id, request, running.signal).then(
    (answer) => ({ ...answer, seconds: (performance.now() - started) / 1000 }),
    (error) => ({ failure: toFailure(error) }),
  );
  if (sqlState.get(id).sqlRun?.running === running)
    sqlState.set(id, {
      sqlRun: { ...request, revisions: revisionsFor(id, request, useWorkspace.getState().datasets), ...ending },
    });
}
