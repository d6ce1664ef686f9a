import { ListFilter, PanelRight, Rows3, Table2, TextSearch } from 'lucide-react';
import { type ReactNode, useEffect, useRef, useState } from 'react';
import { formatCount } from '../../api/text/counts.ts';
import { describeKeys } from '../commands/keys.ts';
import { findState } from '../find/state.ts';
import { useDataset } from '../state/dataset.ts';
import { attempt, toast } from '../state/toasts.ts';
import { Button, SearchBox, Segmented } from '../ui/controls.tsx';
import { ColumnsMenu } from './columns-menu.tsx';
import { revealRow } from './reveal-row.ts';
import { changeQuery, rowsState } from './state.ts';
import { useFocusRequest } from './use-focus-request.ts';

const TYPING_PAUSE_MS = 350;

function RowSearch(): ReactNode {
  const { id, table } = useDataset();
  const search = rowsState.use(id, (state) => state.query.search);
  const [draft, setDraft] = useState<string>();
  const input = useRef<HTMLInputElement>(null);
  useFocusRequest('search', () => input.current?.select());
  useEffect(() => {
    if (draft === undefined) return undefined;
    const timer = setTimeout(() => {
      if (rowsState.get(id).query.search !== draft) changeQuery(id, { search: draft });
      setDraft(undefined);
    }, TYPING_PAUSE_MS);
    return () => clearTimeout(timer);
  }, [id, draft]);
  return (
    <SearchBox
      ref={input}
      label="Search all rows"
      value={draft ?? search}
      disabled={table.partial}
      onChange={setDraft}
      onBlur={() => draft !== undefined && changeQuery(id, { search: draft })}
    />
  );
}

function GoToRow(): ReactNode {
  const { id, table } = useDataset();
  const input = useRef<HTMLInputElement>(null);
  useFocusRequest('goToRow', () => input.current?.select());

  async function goTo(text: string): Promise<void> {
    const row = Number(text.replace(/[,_\s]/g, ''));
    if (!Number.isInteger(row) || row < 1 || row > table.rowCount) {
      return toast(
        `Give a row from 1 to ${formatCount(table.rowCount)}.${table.partial ? ' The rest are not loaded yet.' : ''}`,
        'error',
      );
    }
    await revealRow(id, row);
  }

  return (
    <input
      ref={input}
      className="input go-to-row"
      aria-label="Go to row"
      placeholder="Go to row"
      inputMode="numeric"
      onKeyDown={(event) => event.key === 'Enter' && attempt(goTo(event.currentTarget.value))}
    />
  );
}

export function RowsToolbar(): ReactNode {
  const { id, table } = useDataset();
  const editsWhere = rowsState.use(id, (state) => !!state.editsWhere);
  const layout = rowsState.use(id, (state) => state.layout);
  const showsRecord = rowsState.use(id, (state) => state.showsRecord);
  const isFinding = findState.use(id, (state) => state.isFinding);
  const toggleFind = (): void => findState.set(id, { isFinding: !isFinding });
  return (
    <div className="toolbar">
      <Segmented
        label="Layout"
        value={layout}
        options={[
          [
            'wide',
            <>
              <Table2 size={13} /> Wide
            </>,
          ],
          [
            'vertical',
            <>
              <Rows3 size={13} /> Vertical
            </>,
          ],
        ]}
        onChange={(next) => rowsState.set(id, { layout: next })}
      />
      <RowSearch />
      <GoToRow />
      <Button
        look="quiet"
        icon={TextSearch}
        aria-pressed={isFinding}
        title={`Go from hit to hit, even while loading (${describeKeys('find')})`}
        onClick={toggleFind}
      >
        Find
      </Button>
      <Button
        look="quiet"
        icon={ListFilter}
        aria-pressed={editsWhere}
        disabled={table.partial}
        title="Filter by a condition in Spark SQL"
        onClick={() => rowsState.set(id, { editsWhere: !editsWhere })}
      >
        Where
      </Button>
      <span className="spacer" />
      {layout === 'wide' && (
        <>
          <ColumnsMenu />
          <Button
            look="quiet"
            icon={PanelRight}
            aria-pressed={showsRecord}
            onClick={() => rowsState.set(id, { showsRecord: !showsRecord })}
          >
            Record
          </Button>
        </>
      )}
    </div>
  );
}
