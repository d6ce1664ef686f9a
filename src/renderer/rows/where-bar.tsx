import { X } from 'lucide-react';
import { type ReactNode, useState } from 'react';
import { writtenName } from '../../api/sql-names.ts';
import { useDataset } from '../state/dataset.ts';
import { Button, IconButton } from '../ui/controls.tsx';
import { rowsState, setWhere, whereOf } from './state.ts';

/** Edits the grid's one condition. Its chip keeps it in sight once the bar is closed. */
export function WhereBar(): ReactNode {
  const { id, table } = useDataset();
  const condition = rowsState.use(id, (state) => whereOf(state.query));
  // A draft is dropped once the condition changes in some other way, as when its chip is removed.
  const [draft, setDraft] = useState({ of: condition, text: condition });
  if (draft.of !== condition) setDraft({ of: condition, text: condition });
  const close = (): void => rowsState.set(id, { editsWhere: false });
  return (
    <form
      className="where-bar row"
      onSubmit={(event) => {
        event.preventDefault();
        setWhere(id, draft.text);
      }}
    >
      <span className="muted" aria-hidden>
        Where
      </span>
      <input
        // biome-ignore lint/a11y/noAutofocus: the bar opens only to be typed in
        autoFocus
        className="input spacer"
        aria-label="Condition in Spark SQL"
        placeholder={`A condition in Spark SQL, such as ${writtenName(table.columns[0].name, 'spark')} is not null`}
        spellCheck={false}
        value={draft.text}
        onChange={(event) => setDraft({ of: condition, text: event.target.value })}
        onKeyDown={(event) => event.key === 'Escape' && close()}
      />
      <Button type="submit">Apply</Button>
      <IconButton icon={X} label="Close Where" onClick={close} />
    </form>
  );
}
