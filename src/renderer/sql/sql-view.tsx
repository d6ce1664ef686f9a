import { useQuery } from '@tanstack/react-query';
import { GitCompareArrows, Play, Square } from 'lucide-react';
import { type ReactNode, useMemo } from 'react';
import { SQLITE_NOTE } from '../../api/checks/sql.ts';
import { describeSession, sessionOf } from '../../api/spark.ts';
import { sqlTables, writtenName } from '../../api/sql-names.ts';
import { MODIFIER } from '../commands/keys.ts';
import { host } from '../host/current-host.ts';
import { useDataset } from '../state/dataset.ts';
import { useWorkspace } from '../state/workspace.ts';
import { Button } from '../ui/controls.tsx';
import { DialectChoice } from '../ui/dialect-choice.tsx';
import { SavedChecks } from '../ui/in-report.tsx';
import { QueryHistory } from './query-history.tsx';
import { QueryResult } from './query-result.tsx';
import { runQuery } from './run-query.ts';
import { SqlEditor } from './sql-editor.tsx';
import { languageFor } from './sql-language.ts';
import { dialectOf, showQuery, sqlState } from './state.ts';
import './sql.css';

export function SqlView(): ReactNode {
  const { id, spec } = useDataset();
  const datasets = useWorkspace((state) => state.datasets);
  const tables = useMemo(
    () =>
      sqlTables(datasets)
        .filter(({ dataset }) => dataset.table || dataset.status === 'loading')
        .sort((a, b) => Number(b.dataset.id === id) - Number(a.dataset.id === id))
        .map(({ name, dataset }) => ({ name, columns: dataset.table?.columns ?? [] })),
    [datasets, id],
  );
  const dialect = sqlState.use(id, dialectOf);
  const session = sessionOf(spec.spark);
  const { data: functions } = useQuery({ queryKey: ['sql.functions'], queryFn: () => host.call('sql.functions', {}) });
  const language = useMemo(
    () => languageFor(dialect, tables, functions?.filter(({ isNew }) => !isNew || session.version === '4') ?? []),
    [dialect, tables, functions, session.version],
  );
  const firstText = `SELECT *\nFROM ${writtenName(tables[0].name, dialect)}\nLIMIT 100`;
  const text = sqlState.use(id, (state) => state.sqlText) ?? firstText;
  const lastRun = sqlState.use(id, (state) => state.sqlRun);
  const faults = useMemo(
    () => lastRun?.failure?.faults ?? Object.values(lastRun?.comparison?.faults ?? {}).flat(),
    [lastRun],
  );
  const run = (comparesVersions = false): void =>
    void runQuery(id, { query: sqlState.get(id).sqlText ?? firstText, dialect, comparesVersions });
  return (
    <>
      <div className="toolbar">
        {lastRun?.running ? (
          <Button icon={Square} onClick={() => lastRun.running?.abort()}>
            Stop
          </Button>
        ) : (
          <Button look="primary" icon={Play} title={`${MODIFIER}Enter`} onClick={() => run()}>
            Run
          </Button>
        )}
        <DialectChoice value={dialect} onChange={(sqlDialect) => sqlState.set(id, { sqlDialect })} />
        <span className="muted spacer name">
          {dialect === 'spark' ? `As on ${describeSession(session)}` : SQLITE_NOTE}
        </span>
        {dialect === 'spark' && (
          <Button
            look="quiet"
            icon={GitCompareArrows}
            title="Run it under the defaults of Spark 3.5 and of Spark 4, and compare"
            onClick={() => run(true)}
          >
            Will it survive Spark 4?
          </Button>
        )}
        <QueryHistory onPick={(past) => showQuery(id, past)} />
      </div>
      <SavedChecks
        kind="sql"
        onShow={(saved) =>
          void runQuery(id, { query: saved.query, table: saved.table, dialect: saved.dialect ?? 'sqlite' })
        }
      />
      <SqlEditor
        text={text}
        language={language}
        faults={faults}
        onChange={(query) => showQuery(id, { query, dialect })}
        onRun={run}
      />
      <QueryResult names={tables.map(({ name }) => name)} dialect={dialect} />
    </>
  );
}
