import type { ReactNode } from 'react';
import type { Dataset } from '../../api/dataset.ts';
import { host } from '../host/current-host.ts';
import { showPage } from '../shell/state.ts';
import { sqlState } from '../sql/state.ts';
import { useDataset } from '../state/dataset.ts';
import { attempt } from '../state/toasts.ts';
import { useWorkspace } from '../state/workspace.ts';
import { ColumnPicks } from '../ui/column-picks.tsx';
import { Button, Field, Segmented, Select, Switch } from '../ui/controls.tsx';
import { type Draft, dryRunState, PASTED, type ShownWrite } from './state.ts';

const MODES = [
  ['append', 'Append'],
  ['insert', 'Insert'],
  ['merge', 'Merge'],
] as const;

const MODE_HINTS = {
  append: 'Columns are matched by name.',
  insert: 'As insertInto: columns are matched by position.',
  merge: 'Rows that match are updated, and the rest are inserted.',
};

/** A table that is too large to load has no format yet, and its log is all that an append needs. */
const mayBeDelta = ({ table, isTooLarge, isTooWide, ownerId }: Dataset): boolean =>
  !ownerId && (table?.dialect.format === 'delta' || !!isTooLarge || !!isTooWide);

/** A query's result joins the open datasets, so that the counts have rows to lead to. */
export async function dryRunOnResult(resultId: string, draft: Draft, write?: ShownWrite): Promise<void> {
  dryRunState.set(resultId, { draft, write });
  showPage(resultId, 'compare', 'dryRun');
  await host.call('dataset.keep', { id: resultId });
}

export function WriteForm({ onRun }: { onRun(write: ShownWrite): void }): ReactNode {
  const { id, name, spec } = useDataset();
  const datasets = useWorkspace((state) => state.datasets);
  const draft = dryRunState.use(id, (state) => state.draft);
  const resultId = sqlState.use(id, (state) => state.sqlRun?.resultId);
  const result = datasets.find((each) => each.id === resultId && each.ownerId);
  const tables = datasets.filter((each) => each.id !== id && mayBeDelta(each));
  const table =
    draft.targetId === PASTED ? undefined : (tables.find((each) => each.id === draft.targetId) ?? tables.at(-1));
  const { ddl = '', mode = 'append', on = spec.keys[0] ?? [], mergeSchema = false } = draft;
  const change = (changes: Draft): void => dryRunState.set(id, { draft: { ...draft, ...changes } });
  const isReady = (table || ddl.trim() !== '') && (mode !== 'merge' || on.length > 0);
  return (
    <form
      aria-label="Write"
      className="spaced write-form"
      onSubmit={(event) => {
        event.preventDefault();
        if (isReady)
          onRun({ into: table ? { id: table.id } : { ddl }, mode, on: mode === 'merge' ? on : [], mergeSchema });
      }}
    >
      <Field caption="Source">
        <Select
          label="Source"
          value={id}
          options={[[id, name], ...(result ? [[result.id, 'The result of your query'] as const] : [])]}
          onChange={(chosen) => attempt(dryRunOnResult(chosen, draft))}
        />
      </Field>
      <Field caption="Target">
        <Select
          label="Target"
          value={table?.id ?? PASTED}
          options={[...tables.map((each) => [each.id, each.name] as const), [PASTED, 'A pasted CREATE TABLE']]}
          onChange={(targetId) => change({ targetId })}
        />
        {!table && (
          <textarea
            className="input"
            aria-label="CREATE TABLE"
            placeholder={'CREATE TABLE orders (\n  id BIGINT NOT NULL,\n  total DECIMAL(9, 2)\n) USING DELTA'}
            rows={10}
            spellCheck={false}
            value={ddl}
            onChange={(event) => change({ ddl: event.target.value, targetId: PASTED })}
          />
        )}
      </Field>
      <Field caption="Mode">
        <Segmented label="Mode" value={mode} options={MODES} onChange={(next) => change({ mode: next })} />
        <p className="muted">{MODE_HINTS[mode]}</p>
      </Field>
      {mode === 'merge' && (
        <ColumnPicks label="Match on" none="Choose the key" names={on} onChange={(key) => change({ on: key })} />
      )}
      <Switch label="Merge the schema" checked={mergeSchema} onChange={(checked) => change({ mergeSchema: checked })} />
      <Button type="submit" look="primary" disabled={!isReady}>
        Dry-run the write
      </Button>
    </form>
  );
}
