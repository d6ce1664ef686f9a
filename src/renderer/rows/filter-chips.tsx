import { X } from 'lucide-react';
import type { ReactNode } from 'react';
import { formatCount, plural } from '../../api/text/counts.ts';
import { quoted } from '../../api/text/names.ts';
import { useDataset } from '../state/dataset.ts';
import { IconButton } from '../ui/controls.tsx';
import { CopyAsPySpark } from './copy-as-pyspark.tsx';
import { describeFilter } from './describe-filter.ts';
import { ALL_ROWS, changeQuery, rowsState } from './state.ts';
import { isNarrowed } from './use-shown-rows.ts';

function Chip({ words: [subject, test], onRemove }: { words: [string, string]; onRemove(): void }): ReactNode {
  return (
    <span className="chip">
      <span title={`${subject} ${test}`}>
        <strong>{subject}</strong> {test}
      </span>
      <IconButton icon={X} label={`Remove ${subject} ${test}`} onClick={onRemove} />
    </span>
  );
}

/** `count` is undefined while the rows are being found. */
export function FilterChips({ count, hasFailed }: { count?: number; hasFailed: boolean }): ReactNode {
  const { id, table } = useDataset();
  const query = rowsState.use(id, (state) => state.query);
  const { filters, sort, search } = query;
  if (table.partial || (!isNarrowed(query) && sort.length === 0)) return null;
  const total = plural(table.rowCount, 'row');
  return (
    <div className="filter-chips">
      <output aria-label="Rows shown">
        {hasFailed
          ? 'No rows shown'
          : count === undefined
            ? 'Finding rows…'
            : isNarrowed(query)
              ? `${formatCount(count)} of ${total}`
              : total}
      </output>
      {filters.map((filter) => (
        <Chip
          key={JSON.stringify(filter)}
          words={describeFilter(filter)}
          onRemove={() => changeQuery(id, { filters: filters.filter((other) => other !== filter) })}
        />
      ))}
      {search !== '' && (
        <Chip words={['Any column', `contains ${quoted(search)}`]} onRemove={() => changeQuery(id, { search: '' })} />
      )}
      {sort.length > 0 && (
        <Chip
          words={[
            'Sorted',
            `by ${sort.map(({ column, descending }) => `${column} ${descending ? '↓' : '↑'}`).join(', ')}`,
          ]}
          onRemove={() => changeQuery(id, { sort: [] })}
        />
      )}
      <button type="button" className="link" onClick={() => changeQuery(id, ALL_ROWS)}>
        Clear all
      </button>
      {!hasFailed && <CopyAsPySpark />}
    </div>
  );
}
