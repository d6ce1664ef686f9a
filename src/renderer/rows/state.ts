import type { Dataset } from '../../api/dataset.ts';
import { columnsOfFilter, type Filter, type RowQuery } from '../../api/rows.ts';
import { same } from '../../api/same.ts';
import { ROWS_VIEW } from '../../api/saved-view.ts';
import { followInSql } from '../../api/sql-renames.ts';
import { shellState } from '../shell/state.ts';
import type { ColumnChanges } from '../state/column-changes.ts';
import { viewState } from '../state/view-state.ts';

export interface RowsState {
  layout: 'wide' | 'vertical';
  query: RowQuery;
  /** The current row's place in the query's result. */
  position: number;
  /** Asks the grid to scroll. Each new object is a new request. */
  reveal?: { position?: number; column?: string; keepsFocus?: boolean };
  /** Asks a control to take the focus. */
  focus?: 'search' | 'goToRow' | 'findColumn';
  editsWhere?: boolean;
  showsRecord: boolean;
  recordCount: number;
  truncate: number;
  pinned: string[];
  hidden: string[];
  widths: Map<string, number>;
}

export const ALL_ROWS: RowQuery = { filters: [], sort: [], search: '' };

/** A filter is dropped if its column is gone, or if it would now compare two kinds of value. */
function followFilter(filter: Filter, { remains, renamed, isSameRows, isOtherKind }: ColumnChanges): Filter[] {
  if (!columnsOfFilter(filter).every(remains) || (filter.op === 'rowSet' && !isSameRows)) return [];
  if (filter.op === 'malformed') return [filter];
  if (filter.op === 'where') return [{ ...filter, condition: followInSql(filter.condition, 'spark', renamed) }];
  if (filter.op === 'key') return [{ ...filter, key: filter.key.map(renamed) }];
  if (filter.op === 'cast') return [{ ...filter, cast: { ...filter.cast, column: renamed(filter.cast.column) } }];
  if (filter.column === undefined) return [filter];
  const compares = filter.op === 'between' || /^[=!<>]/.test(filter.op);
  return compares && isOtherKind(filter.column) ? [] : [{ ...filter, column: renamed(filter.column) }];
}

export const rowsState = viewState<RowsState>(
  {
    layout: 'wide',
    query: ALL_ROWS,
    position: 0,
    showsRecord: false,
    recordCount: 3,
    truncate: 120,
    pinned: [],
    hidden: [],
    widths: new Map(),
  },
  {
    saved: ROWS_VIEW,
    follow({ query, pinned, hidden }, columns) {
      const filters = query.filters.flatMap((filter) => followFilter(filter, columns));
      const next = { ...query, filters, sort: query.sort.flatMap((entry) => columns.follow(entry) ?? []) };
      return {
        query: same(next, query) ? query : next,
        pinned: pinned.map(columns.renamed),
        hidden: hidden.map(columns.renamed),
      };
    },
  },
);

const EARLIER = ', as counted before a change';

/** After any table changes, the rows that a check counted stay on show, but their label says that they are old. */
export function markEarlierCounts(before: Dataset[], after: Dataset[]): void {
  const isChanged = before.some(
    ({ id, table }) =>
      table && !table.partial && after.some((now) => now.id === id && now.table?.revision !== table.revision),
  );
  for (const { id } of isChanged ? after : []) {
    const { query } = rowsState.get(id);
    const filters = query.filters.map((filter) =>
      filter.op === 'rowSet' && !filter.label.endsWith(EARLIER) ? { ...filter, label: filter.label + EARLIER } : filter,
    );
    if (!same(filters, query.filters)) rowsState.set(id, { query: { ...query, filters } });
  }
}

export const changeQuery = (id: string, changes: Partial<RowQuery>): void =>
  rowsState.set(id, { query: { ...rowsState.get(id).query, ...changes }, position: 0, reveal: undefined });

export function addFilter(id: string, filter: Filter): void {
  const others = rowsState.get(id).query.filters.filter((other) => JSON.stringify(other) !== JSON.stringify(filter));
  changeQuery(id, { filters: [...others, filter] });
}

export const whereOf = ({ filters }: RowQuery): string =>
  filters.find((filter) => filter.op === 'where')?.condition ?? '';

/** An empty condition takes the filter away. */
export function setWhere(id: string, condition: string): void {
  const others = rowsState.get(id).query.filters.filter(({ op }) => op !== 'where');
  changeQuery(id, {
    filters: condition.trim() === '' ? others : [...others, { op: 'where', condition: condition.trim() }],
  });
}

export function revealColumn(id: string, column: string): void {
  rowsState.set(id, { hidden: rowsState.get(id).hidden.filter((name) => name !== column), reveal: { column } });
}

export function turnToRows(id: string, changes: Partial<RowsState> = {}): void {
  rowsState.set(id, changes);
  shellState.set(id, { tab: 'rows', dialog: undefined });
}

/** Where every count leads: exactly its rows, whatever was being shown before. */
export function showRows(id: string, filters: Filter[], options: { sortBy?: string[]; column?: string } = {}): void {
  const sort = (options.sortBy ?? []).map((column) => ({ column, descending: false }));
  turnToRows(id, { query: { ...ALL_ROWS, filters, sort }, position: 0, reveal: undefined });
  if (options.column) revealColumn(id, options.column);
}

/** Shows one row of the file among its neighbours. */
export function showRow(id: string, row: number, column?: string): void {
  const position = row - 1;
  turnToRows(id, { query: ALL_ROWS, position, reveal: { position, column }, showsRecord: true });
}
