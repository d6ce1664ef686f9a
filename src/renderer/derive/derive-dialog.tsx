import { SquareFunction } from 'lucide-react';
import { type ReactNode, useState } from 'react';
import type { Column } from '../../api/column.ts';
import { type Derived, derivedSchema } from '../../api/derived.ts';
import { toFailure } from '../../api/errors.ts';
import { same } from '../../api/same.ts';
import { type SqlFault, withTryForm } from '../../api/sql-faults.ts';
import { writtenName } from '../../api/sql-names.ts';
import { revealColumn, turnToRows } from '../rows/state.ts';
import { shellState } from '../shell/state.ts';
import { updateSpec, useAnswer, useDataset } from '../state/dataset.ts';
import { useDebounced } from '../state/use-debounced.ts';
import { useWork } from '../state/use-work.ts';
import { Button, Field, Select } from '../ui/controls.tsx';
import { Answer, Notice, Placeholder } from '../ui/messages.tsx';
import { Dialog } from '../ui/overlays.tsx';
import { SqlFaults } from '../ui/sql-faults.tsx';
import { DerivedForm } from './derived-form.tsx';
import { Preview } from './derived-preview.tsx';
import { deriveState } from './state.ts';
import './derive.css';

const TYPING_PAUSE_MS = 350;
const KINDS = [
  ['concat', 'Join columns (concat)'],
  ['when', 'Choose by conditions (when)'],
  ['finite', 'NaN and infinities to null'],
  ['constant', 'A constant'],
  ['sql', 'A SQL expression'],
] as const;

function blank(op: (typeof KINDS)[number][0], name: string, columns: Column[], from: string | undefined): Derived {
  const floats = columns.filter(({ type }) => /^(float|double)$/.test(type)).map((column) => column.name);
  const float = floats.find((each) => each === from) ?? floats[0] ?? '';
  const blanks: Record<typeof op, Derived> = {
    concat: { op: 'concat', name, columns: from === undefined ? [] : [from], separator: '' },
    when: { op: 'when', name, branches: [{ condition: '', value: '' }] },
    finite: { op: 'finite', name: float || name, column: float },
    constant: { op: 'constant', name, value: '', type: 'string' },
    sql: { op: 'sql', name, expression: from === undefined ? '' : writtenName(from, 'spark'), dialect: 'spark' },
  };
  return blanks[op];
}

function completed(draft: Derived): Derived | undefined {
  const isBlank =
    draft.op === 'when'
      ? draft.branches.some(({ condition, value }) => !condition.trim() || !value.trim())
      : draft.op === 'finite' && !draft.column;
  return isBlank ? undefined : derivedSchema.safeParse(draft).data;
}

/** Puts the `try_` form in whichever field has the failing text. */
function mended(draft: Derived, fault: SqlFault): Derived {
  const mend = (sql: string): string => (sql === fault.sql ? withTryForm(fault) : sql);
  if (draft.op === 'sql') return { ...draft, expression: mend(draft.expression) };
  if (draft.op !== 'when') return draft;
  const branches = draft.branches.map(({ condition, value }) => ({ condition: mend(condition), value: mend(value) }));
  return { ...draft, branches, otherwise: draft.otherwise && mend(draft.otherwise) };
}

export function DeriveDialog(): ReactNode {
  const { id, spec, table } = useDataset();
  const { index, from, draft: kept } = deriveState.use(id);
  const freeName = (number = 1): string => {
    const name = number === 1 ? 'new_column' : `new_column_${number}`;
    return table.columns.some((column) => column.name.toLowerCase() === name) ? freeName(number + 1) : name;
  };
  const [draft, setOwnDraft] = useState(
    kept ?? spec.derived[index ?? -1] ?? blank('concat', freeName(), table.columns, from),
  );
  // The draft outlives the dialog, so that following a count to its rows, or a stray Escape, loses nothing.
  const setDraft = (next: Derived): void => {
    setOwnDraft(next);
    deriveState.set(id, { draft: next });
  };
  const derived = completed(useDebounced(draft, TYPING_PAUSE_MS));
  const preview = useAnswer('derived.preview', derived && { derived, index }, { keepsPrevious: true });
  const isCurrent = !!derived && same(derived, completed(draft)) && preview.isSuccess && !preview.isPlaceholderData;
  const { faults } = toFailure(preview.error);
  function close(): void {
    shellState.set(id, { dialog: undefined });
    deriveState.reset(id);
  }
  const saving = useWork(async (_, column: Derived) => {
    await updateSpec(id, {
      derived: index === undefined ? [...spec.derived, column] : spec.derived.with(index, column),
    });
    close();
    turnToRows(id);
    revealColumn(id, column.name);
  });
  const footer = (
    <>
      <span className="muted">Saved in the spec. The file is not changed.</span>
      <Button onClick={close}>Cancel</Button>
      <Button
        look="primary"
        disabled={!isCurrent || saving.isPending}
        onClick={() => derived && saving.mutate(derived)}
      >
        {saving.isPending
          ? 'Working…'
          : index !== undefined
            ? 'Save'
            : preview.data?.replaces
              ? 'Update the column'
              : 'Add the column'}
      </Button>
    </>
  );
  return (
    <Dialog
      title="Derive a column"
      width={1040}
      footer={footer}
      onClose={() => shellState.set(id, { dialog: undefined })}
    >
      <div className="derive">
        <div className="derive-form">
          <Field caption="Kind">
            <Select
              label="Kind"
              value={draft.op === 'concat_ws' ? 'concat' : draft.op}
              options={KINDS}
              onChange={(op) =>
                setDraft(blank(op, draft.op === 'finite' ? freeName() : draft.name, table.columns, from))
              }
            />
          </Field>
          <Field caption="Name: a new one, or a column to update">
            <input
              className="input"
              aria-label="Name"
              spellCheck={false}
              value={draft.name}
              onChange={(event) => setDraft({ ...draft, name: event.target.value })}
            />
          </Field>
          <DerivedForm derived={draft} onChange={setDraft} />
        </div>
        <section
          className="derive-preview"
          aria-label="Preview"
          aria-busy={!!derived && !isCurrent && !preview.isError}
        >
          {saving.error && <Notice tone="error">{saving.error.message}</Notice>}
          {faults ? (
            <SqlFaults what="column" faults={faults} onUseTryForm={(fault) => setDraft(mended(draft, fault))} />
          ) : derived ? (
            <Answer query={preview} waiting="Trying it on every row…">
              {(data) => <Preview preview={data} />}
            </Answer>
          ) : (
            <Placeholder icon={SquareFunction} title="The preview shows here">
              Fill in the form to see the values, counts over every row, and the PySpark line.
            </Placeholder>
          )}
        </section>
      </div>
    </Dialog>
  );
}
