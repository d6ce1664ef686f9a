import { CircleAlert, CircleSlash, Download, LoaderCircle, SquareTerminal, Table2 } from 'lucide-react';
import type { ReactNode } from 'react';
import { dialectField, type SqlDialect } from '../../api/sql-dialects.ts';
import { type SqlFault, withTryForm } from '../../api/sql-faults.ts';
import { writtenName } from '../../api/sql-names.ts';
import { plural } from '../../api/text/counts.ts';
import { ExportDialog } from '../export/export-dialog.tsx';
import { startExport } from '../export/state.ts';
import { host } from '../host/current-host.ts';
import { RowsView } from '../rows/rows-view.tsx';
import { shellState } from '../shell/state.ts';
import { DatasetContext, type ShownDataset, useDataset } from '../state/dataset.ts';
import { attempt } from '../state/toasts.ts';
import { useWorkspace } from '../state/workspace.ts';
import { Button } from '../ui/controls.tsx';
import { InReport } from '../ui/in-report.tsx';
import { Notice, Placeholder } from '../ui/messages.tsx';
import { PartNotices } from '../ui/part-notices.tsx';
import { SqlFaults } from '../ui/sql-faults.tsx';
import { revisionsFor, runQuery } from './run-query.ts';
import { type QueryRun, sqlState } from './state.ts';
import { VersionChanges } from './version-comparison.tsx';

function StaleNotice({ run }: { run: QueryRun }): ReactNode {
  const { id } = useDataset();
  const revisions = useWorkspace((state) => revisionsFor(id, run, state.datasets));
  if (revisions === run.revisions) return null;
  const what = run.dialect === 'spark' ? 'A table or the Spark session' : 'A table';
  return <Notice tone="info">{what} has changed since this ran. Run it again to see what it gives now.</Notice>;
}

function ResultRows({ run, result, table }: { run: QueryRun; result: ShownDataset; table: string }): ReactNode {
  const isExporting = shellState.use(result.id, (state) => state.dialog === 'export');
  const { rowCount, notes } = result.table;
  return (
    <>
      <div className="toolbar query-result">
        <output aria-label="Result">
          <strong>{plural(rowCount, 'row')}</strong>
        </output>
        <span className="muted spacer">in {run.seconds?.toFixed(1)} s</span>
        <InReport check={{ check: 'sql', query: run.query, table, ...dialectField(run.dialect) }} />
        <Button look="quiet" icon={Table2} onClick={() => attempt(host.call('dataset.keep', { id: result.id }))}>
          Open as dataset
        </Button>
        <Button look="quiet" icon={Download} onClick={() => startExport(result.id, 'rows')}>
          Export rows…
        </Button>
      </div>
      <StaleNotice run={run} />
      <PartNotices second={result} />
      {notes.map((note) => (
        <Notice key={note} tone="warning">
          {note}
        </Notice>
      ))}
      <DatasetContext key={result.id} value={result}>
        <RowsView hasToolbar={false} />
        {isExporting && <ExportDialog />}
      </DatasetContext>
    </>
  );
}

/** The first of `names` is the table of the dataset on show. */
export function QueryResult({ names, dialect }: { names: string[]; dialect: SqlDialect }): ReactNode {
  const { id } = useDataset();
  const run = sqlState.use(id, (state) => state.sqlRun);
  const result = useWorkspace((state) =>
    state.datasets.find((each) => each.id === run?.resultId && each.ownerId && each.table),
  ) as ShownDataset | undefined;
  if (run?.running)
    return (
      <Placeholder icon={LoaderCircle} title={run.comparesVersions ? 'Running it on both…' : 'Running the query…'} />
    );
  if (run?.failure?.code === 'cancelled') return <Placeholder icon={CircleSlash} title="Cancelled" />;
  if (run?.comparison || run?.failure?.faults) {
    const { table, comparesVersions } = run;
    const runTryForm = (fault: SqlFault): void =>
      void runQuery(id, { query: withTryForm(fault), dialect: 'spark', table, comparesVersions });
    return (
      <div className="check-result">
        <StaleNotice run={run} />
        {run.comparison && <VersionChanges comparison={run.comparison} onUseTryForm={runTryForm} />}
        {run.failure?.faults && (
          <article>
            <SqlFaults what="query" faults={run.failure.faults} onUseTryForm={runTryForm} />
          </article>
        )}
      </div>
    );
  }
  if (run?.failure)
    return (
      <Placeholder icon={CircleAlert} title="The query did not run" isError>
        {run.failure.message}
      </Placeholder>
    );
  if (run && result) return <ResultRows run={run} result={result} table={run.table ?? names[0]} />;
  return (
    <Placeholder icon={SquareTerminal} title="Ask anything of the open files">
      Each is a table under its schema: {names.map((name) => writtenName(name, dialect)).join(', ')}.{' '}
      {dialect === 'spark'
        ? 'You get Spark’s values and types, or the rows that would fail your job.'
        : 'Joins, CASE and window functions all work, and nothing can be changed.'}
    </Placeholder>
  );
}
