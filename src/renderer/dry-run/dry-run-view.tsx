import { DatabaseZap } from 'lucide-react';
import type { ReactNode } from 'react';
import { same } from '../../api/same.ts';
import type { WriteRequest } from '../../api/write-request.ts';
import { host } from '../host/current-host.ts';
import { PinRule } from '../rules/pin-rule.tsx';
import { useAnswer, useDataset } from '../state/dataset.ts';
import { attempt } from '../state/toasts.ts';
import { useWorkspace } from '../state/workspace.ts';
import { InReport, SavedChecks } from '../ui/in-report.tsx';
import { Answer, Placeholder } from '../ui/messages.tsx';
import { DryRunOutcome } from './dry-run-outcome.tsx';
import { dryRunState, PASTED, type ShownWrite } from './state.ts';
import { dryRunOnResult, WriteForm } from './write-form.tsx';
import './dry-run.css';

export function DryRunView(): ReactNode {
  const { id } = useDataset();
  const asked = dryRunState.use(id, (state) => state.write);
  const tableId = asked && 'id' in asked.into ? asked.into.id : undefined;
  const table = useWorkspace((state) => state.datasets.find((each) => each.id === tableId));
  const write = tableId && !table ? undefined : asked;
  const dependsOn = [table?.table?.revision, table?.onDisk];
  const run = useAnswer('dryRun.run', write, { outlivesView: true, dependsOn });
  const other = useAnswer('dataset.nameOther', table && { otherId: table.id }, { dependsOn }).data;
  const into = write && 'ddl' in write.into ? write.into : other;
  const request = write && into && { ...write, into };
  const saved = request && { check: 'dryRun' as const, ...request };

  function show(next: ShownWrite): void {
    // The table's log may have grown since the same write was last tried.
    if (same(next, write)) void run.refetch();
    dryRunState.set(id, { write: next });
  }

  async function showSaved({
    into: named,
    query,
    table: tableName,
    mode,
    on,
    mergeSchema,
  }: WriteRequest): Promise<void> {
    const target = 'ddl' in named ? named : { id: await host.call('dataset.findOther', { id, other: named }) };
    const draft = {
      mode,
      on,
      mergeSchema,
      ...('ddl' in target ? { ...target, targetId: PASTED } : { targetId: target.id }),
    };
    const next = { into: target, mode, on, mergeSchema };
    if (query)
      return dryRunOnResult(await host.call('sql.run', { id, query, table: tableName, dialect: 'spark' }), draft, next);
    dryRunState.set(id, { draft, write: next });
  }

  return (
    <div className="check-layout">
      <WriteForm onRun={show} />
      <div className="check-result">
        <SavedChecks kind="dryRun" current={saved} onShow={(check) => attempt(showSaved(check))} />
        {write ? (
          <Answer query={run} waiting="Trying every row…">
            {(result) => (
              <DryRunOutcome
                result={result}
                actions={
                  <>
                    {request && <PinRule rule={{ rule: 'safeWrite', ...request }} />}
                    <InReport check={saved} />
                  </>
                }
              />
            )}
          </Answer>
        ) : (
          <Placeholder icon={DatabaseZap} title="Will this go into that table?">
            Open a Delta table beside this file, or paste its CREATE TABLE. Assay says whether the write would fail, and
            what it would silently change. It never writes.
          </Placeholder>
        )}
      </div>
    </div>
  );
}
