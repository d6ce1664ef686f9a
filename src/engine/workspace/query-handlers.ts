import type { CallInput, Handlers } from '../../api/calls.ts';
import { cellValue } from '../../api/cells.ts';
import { rowQuerySchema } from '../../api/rows.ts';
import { sessionOf } from '../../api/spark.ts';
import { emptySpec } from '../../api/spec.ts';
import type { SqlDialect } from '../../api/sql-dialects.ts';
import { mentions, sqlTables } from '../../api/sql-names.ts';
import { describePart, partNotes } from '../../api/table-part.ts';
import type { TablesRequest } from '../jobs/tasks.ts';
import type { Workspace } from './workspace.ts';

type Request = Pick<CallInput<'sql.run'>, 'id' | 'query' | 'table' | 'dialect'>;

/** Waits only for the tables that the query may name. */
async function tablesFor(
  workspace: Workspace,
  { id, query, table }: Request,
  dialect: SqlDialect,
): Promise<TablesRequest & { allNames: string[] }> {
  const open = sqlTables(workspace.state.datasets).map(({ name, dataset }) => ({ name, id: dataset.id }));
  const all =
    table === undefined
      ? open
      : [{ name: table, id }, ...open.filter(({ name }) => name.toLowerCase() !== table.toLowerCase())];
  // A file that failed to open may share its name with a column.
  const usable = all.filter(
    (each) => mentions(query, each.name, dialect) && /loading|ready/.test(workspace.dataset(each.id).state.status),
  );
  const tables = await Promise.all(usable.map(async (each) => ({ ...each, ...(await workspace.loadedView(each.id)) })));
  return { tables, allNames: all.map(({ name }) => name) };
}

/** Gives the id of the result. */
export async function runQuery(
  workspace: Workspace,
  request: Request,
  signal: AbortSignal | undefined,
  ownerId = request.id,
): Promise<string> {
  const { id, query, dialect = 'sqlite' } = request;
  const input = { text: query, dialect, ...(await tablesFor(workspace, request, dialect)) };
  const madeFrom = workspace.partsOf(input.tables.map((each) => each.id));
  // Spark's result has its times in the session's zone, so it keeps that session.
  const { reader: _, ...spark } = workspace.dataset(id).state.spec.spark;
  const spec = dialect === 'spark' ? { ...emptySpec(), spark } : undefined;
  const made = spec && { text: query, tables: input.tables.map(({ name }) => name) };
  return workspace.openResult({ name: 'query', ownerId, madeFrom, spec, query: made }, (into) =>
    workspace.runLong(id, 'runQuery', { ...input, into }, signal, 'any'),
  );
}

export function queryHandlers(workspace: Workspace): Pick<Handlers, Extract<keyof Handlers, `sql.${string}`>> {
  const { queries } = workspace;
  const runLong = workspace.runLong.bind(workspace);

  return {
    async 'sql.run'({ remembers, ...request }, signal) {
      const { id, query, dialect = 'sqlite' } = request;
      const replaced = workspace.resultsOf(id);
      const resultId = await runQuery(workspace, request, signal);
      for (const old of replaced) workspace.close(old);
      if (remembers) queries.add({ query: query.trim(), dialect });
      return resultId;
    },
    async 'sql.head'({ limit, ...request }, signal) {
      // Owned by nothing that the window shows, so it never appears there.
      const id = await runQuery(workspace, request, signal, 'none');
      try {
        const { state } = workspace.dataset(id);
        const { columns, rowCount, notes } = workspace.dataset(id).table('whole');
        const rows = await runLong(id, 'page', { query: rowQuerySchema.parse({}), offset: 0, limit }, signal);
        return {
          columns: columns.map(({ name, type }, index) => ({ name, type: state.sparkTypes?.[index] ?? type })),
          rowCount,
          notes: [...partNotes(state), ...notes],
          rows: (rows ?? []).map(({ cells }) => cells.map(cellValue)),
          ...(request.dialect === 'spark' && { session: sessionOf(state.spec.spark) }),
        };
      } finally {
        workspace.close(id);
      }
    },
    async 'sql.compareVersions'(request, signal) {
      const input = { text: request.query, ...(await tablesFor(workspace, request, 'spark')) };
      const comparison = await runLong(request.id, 'compareVersions', input, signal, 'any');
      const parts = workspace.partsOf(input.tables.map((each) => each.id));
      return { ...comparison, notes: [...parts.map(describePart), ...comparison.notes] };
    },
    'sql.functions': (_, signal) => workspace.jobs.runShort('sparkFunctions', undefined, signal),
    'sql.recent': () => queries.list(),
    'sql.history': () => queries.list().flatMap(({ query, dialect }) => (dialect === 'sqlite' ? query : [])),
    'sql.forget'() {
      queries.replace([]);
      return null;
    },
  };
}
