import { useQuery } from '@tanstack/react-query';
import { useEffect, useRef } from 'react';
import type { Table } from '../../api/dataset.ts';
import { type Failure, toFailure } from '../../api/errors.ts';
import { columnsOfFilter, type RowQuery } from '../../api/rows.ts';
import { host } from '../host/current-host.ts';
import { useDataset } from '../state/dataset.ts';
import { ALL_ROWS, rowsState } from './state.ts';

export interface ShownRows {
  query: RowQuery;
  count: number;
}

export const isNarrowed = ({ filters, search }: RowQuery): boolean => filters.length > 0 || search !== '';

/** Not once a column that it names has gone. */
const isAnswerable = ({ sort, filters }: RowQuery, { columns }: Table): boolean =>
  [...sort.map(({ column }) => column), ...filters.flatMap(columnsOfFilter)].every((name) =>
    columns.some((column) => column.name === name),
  );

/** The rows on screen stay those of the last query until the next one has its answer. */
export function useShownRows(): { shown?: ShownRows; isStale: boolean; failure?: Failure } {
  const { id, table } = useDataset();
  const query = rowsState.use(id, (state) => state.query);
  const isPlain = table.partial || (!isNarrowed(query) && query.sort.length === 0);
  const all = { query: ALL_ROWS, count: table.rowCount };
  const { data, error, isPlaceholderData } = useQuery({
    queryKey: ['rows.count', id, table.revision, query],
    queryFn: async ({ signal }) => ({ query, count: await host.call('rows.count', { id, query }, signal) }),
    initialData: isPlain ? all : undefined,
    placeholderData: (last) => (last && isAnswerable(last.query, table) ? last : undefined),
    gcTime: 0,
  });
  const failure = error ? toFailure(error) : undefined;
  const wasCancelled = failure?.code === 'cancelled';
  const lastAnswered = useRef(ALL_ROWS);
  if (data) lastAnswered.current = data.query;
  useEffect(() => {
    // Cancelling that very query, after a change of schema, leaves only all the rows to go back to.
    if (wasCancelled)
      rowsState.set(id, { query: rowsState.get(id).query === lastAnswered.current ? ALL_ROWS : lastAnswered.current });
  }, [id, wasCancelled]);
  return { shown: data, isStale: isPlaceholderData, failure: wasCancelled ? undefined : failure };
}
