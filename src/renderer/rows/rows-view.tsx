import { CircleAlert, LoaderCircle } from 'lucide-react';
import type { ReactNode } from 'react';
import { withTryForm } from '../../api/sql-faults.ts';
import { FindBar } from '../find/find-bar.tsx';
import { findState } from '../find/state.ts';
import { RecordPanel } from '../record/record-panel.tsx';
import { VerticalView } from '../record/vertical-view.tsx';
import { useDataset } from '../state/dataset.ts';
import { Button } from '../ui/controls.tsx';
import { Placeholder } from '../ui/messages.tsx';
import { SqlFaults } from '../ui/sql-faults.tsx';
import { FilterChips } from './filter-chips.tsx';
import { Grid } from './grid.tsx';
import { RowsToolbar } from './rows-toolbar.tsx';
import { ALL_ROWS, changeQuery, rowsState, setWhere } from './state.ts';
import { isNarrowed, type ShownRows, useShownRows } from './use-shown-rows.ts';
import { WhereBar } from './where-bar.tsx';
import './rows.css';

function Rows({ shown }: { shown: ShownRows }): ReactNode {
  const { id, table } = useDataset();
  const layout = rowsState.use(id, (state) => state.layout);
  const showsRecord = rowsState.use(id, (state) => state.showsRecord);
  return (
    <>
      {layout === 'wide' ? (
        // Rows already fetched are in the order of the old columns.
        <Grid key={table.columns.map((column) => column.source).join()} shown={shown} />
      ) : (
        shown.count > 0 && <VerticalView shown={shown} />
      )}
      {layout === 'wide' && showsRecord && shown.count > 0 && <RecordPanel shown={shown} />}
      {shown.count === 0 && (
        <p className="no-rows">
          {isNarrowed(shown.query)
            ? 'No row matches.'
            : table.dialect.format === 'result'
              ? 'No rows.'
              : 'The file has a header and no rows.'}
        </p>
      )}
    </>
  );
}

export function RowsView({ hasToolbar = true }: { hasToolbar?: boolean }): ReactNode {
  const { id } = useDataset();
  const isFinding = findState.use(id, (state) => state.isFinding);
  const editsWhere = rowsState.use(id, (state) => state.editsWhere);
  const { shown, isStale, failure } = useShownRows();
  return (
    <>
      {hasToolbar && <RowsToolbar />}
      {isFinding && <FindBar />}
      {editsWhere && <WhereBar />}
      <FilterChips count={isStale ? undefined : shown?.count} hasFailed={!!failure} />
      <div className="rows-body" aria-busy={isStale}>
        {failure?.faults ? (
          <div className="check-result">
            <article>
              <SqlFaults
                what="condition"
                faults={failure.faults}
                actions={<Button onClick={() => setWhere(id, '')}>Remove the condition</Button>}
                onUseTryForm={(fault) => setWhere(id, withTryForm(fault))}
              />
            </article>
          </div>
        ) : failure ? (
          <Placeholder
            icon={CircleAlert}
            title="These rows cannot be shown"
            isError
            actions={<Button onClick={() => changeQuery(id, ALL_ROWS)}>Show all rows</Button>}
          >
            {failure.message}
          </Placeholder>
        ) : shown ? (
          <Rows shown={shown} />
        ) : (
          <Placeholder icon={LoaderCircle} title="Finding the rows…" />
        )}
      </div>
    </>
  );
}
