import { ArrowUp, Plus, X } from 'lucide-react';
import type { ComponentProps, ReactNode } from 'react';
import { SQLITE_NOTE } from '../../api/checks/sql.ts';
import { isNestedType } from '../../api/column.ts';
import type { Derived } from '../../api/derived.ts';
import { dialectField } from '../../api/sql-dialects.ts';
import { useDataset } from '../state/dataset.ts';
import { ColumnPicks } from '../ui/column-picks.tsx';
import { Button, Field, IconButton, Segmented, Select, Switch } from '../ui/controls.tsx';
import { DialectChoice } from '../ui/dialect-choice.tsx';
import { TypePicker } from '../ui/type-picker.tsx';

type FormOf<Op> = { derived: Extract<Derived, { op: Op }>; onChange(derived: Derived): void };

function TextInput({
  label,
  onChange,
  ...props
}: Omit<ComponentProps<'input'>, 'onChange'> & { label: string; onChange(text: string): void }): ReactNode {
  return (
    <input
      className="input"
      aria-label={label}
      spellCheck={false}
      onChange={(event) => onChange(event.target.value)}
      {...props}
    />
  );
}

function ConcatForm({ derived, onChange }: FormOf<'concat' | 'concat_ws'>): ReactNode {
  return (
    <>
      <ColumnPicks
        label="Columns to join"
        none="Pick columns, in order"
        names={derived.columns}
        only={({ type }) => !isNestedType(type)}
        onChange={(columns) => onChange({ ...derived, columns })}
      />
      <Field caption="Separator">
        <TextInput
          label="Separator"
          placeholder="None"
          value={derived.separator}
          onChange={(separator) => onChange({ ...derived, separator })}
        />
      </Field>
      <Field caption="With a null">
        <Segmented
          label="With a null"
          value={derived.op}
          options={[
            ['concat', 'concat: null'],
            ['concat_ws', 'concat_ws: skip it'],
          ]}
          onChange={(op) => onChange({ ...derived, op })}
        />
      </Field>
    </>
  );
}

function WhenForm({ derived, onChange }: FormOf<'when'>): ReactNode {
  const { branches } = derived;
  const setBranches = (next: typeof branches): void => onChange({ ...derived, branches: next });
  const isUpdate = useDataset().table.columns.some(
    ({ name }) => name.toLowerCase() === derived.name.trim().toLowerCase(),
  );
  return (
    <>
      {branches.map((branch, index) => (
        // biome-ignore lint/suspicious/noArrayIndexKey: a branch is known by its place
        <div key={index} className="branch">
          <span className="muted">{index + 1}. When</span>
          <TextInput
            label={`Condition ${index + 1}`}
            placeholder="g1 = 'A' and g2 > 5"
            value={branch.condition}
            onChange={(condition) => setBranches(branches.with(index, { ...branch, condition }))}
          />
          {branches.length > 1 ? (
            <IconButton
              icon={X}
              label={`Remove branch ${index + 1}`}
              onClick={() => setBranches(branches.toSpliced(index, 1))}
            />
          ) : (
            <span />
          )}
          <span className="muted">then</span>
          <TextInput
            label={`Value ${index + 1}`}
            placeholder="'text', a column or an expression"
            value={branch.value}
            onChange={(value) => setBranches(branches.with(index, { ...branch, value }))}
          />
          {index > 0 && (
            <IconButton
              icon={ArrowUp}
              label={`Move branch ${index + 1} up`}
              onClick={() => setBranches(branches.toSpliced(index - 1, 2, branch, branches[index - 1]))}
            />
          )}
        </div>
      ))}
      <p>
        <Button look="quiet" icon={Plus} onClick={() => setBranches([...branches, { condition: '', value: '' }])}>
          Another branch
        </Button>
      </p>
      <div className="branch">
        <span className="muted">Otherwise</span>
        <TextInput
          label="Otherwise"
          placeholder={isUpdate ? 'Its value now' : 'null'}
          value={derived.otherwise ?? ''}
          onChange={(text) => onChange({ ...derived, otherwise: text || undefined })}
        />
      </div>
    </>
  );
}

function FiniteForm({ derived, onChange }: FormOf<'finite'>): ReactNode {
  const columns = useDataset().table.columns.filter(({ type }) => /^(float|double)$/.test(type));
  if (columns.length === 0)
    return <p className="muted">No column is a float or a double, so none holds NaN or an infinity.</p>;
  return (
    <Field caption="Column">
      <Select
        label="Column"
        value={derived.column}
        options={columns.map(({ name }) => [name, name])}
        onChange={(column) =>
          onChange({ ...derived, column, name: derived.name === derived.column ? column : derived.name })
        }
      />
    </Field>
  );
}

function ConstantForm({ derived, onChange }: FormOf<'constant'>): ReactNode {
  return (
    <>
      <Field caption="Value">
        <TextInput
          label="Value"
          disabled={derived.value === null}
          value={derived.value ?? ''}
          onChange={(value) => onChange({ ...derived, value })}
        />
      </Field>
      <Switch
        label="Null"
        checked={derived.value === null}
        onChange={(isNull) => onChange({ ...derived, value: isNull ? null : '' })}
      />
      <Field caption="Type">
        <TypePicker label="Type" type={derived.type} onChange={(type) => onChange({ ...derived, type })} />
      </Field>
    </>
  );
}

function SqlForm({ derived, onChange }: FormOf<'sql'>): ReactNode {
  const { dialect = 'sqlite', ...rest } = derived;
  return (
    <>
      <Field caption="Dialect">
        <DialectChoice value={dialect} onChange={(next) => onChange({ ...rest, ...dialectField(next) })} />
      </Field>
      <Field caption="Expression">
        <textarea
          className="input"
          aria-label="Expression"
          spellCheck={false}
          rows={6}
          placeholder="round(fare / miles, 2)"
          value={derived.expression}
          onChange={(event) => onChange({ ...derived, expression: event.target.value })}
        />
        <p className="muted">
          {dialect === 'sqlite' && `${SQLITE_NOTE} `}The PySpark line passes the same text to F.expr.
        </p>
      </Field>
    </>
  );
}

export function DerivedForm({ derived, onChange }: { derived: Derived; onChange(derived: Derived): void }): ReactNode {
  switch (derived.op) {
    case 'concat':
    case 'concat_ws':
      return <ConcatForm derived={derived} onChange={onChange} />;
    case 'when':
      return <WhenForm derived={derived} onChange={onChange} />;
    case 'finite':
      return <FiniteForm derived={derived} onChange={onChange} />;
    case 'constant':
      return <ConstantForm derived={derived} onChange={onChange} />;
    case 'sql':
      return <SqlForm derived={derived} onChange={onChange} />;
  }
}
