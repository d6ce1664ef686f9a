import type { Column } from '../../api/column.ts';
import type { Filter, RowQuery } from '../../api/rows.ts';
import { castMarker } from '../checks/cast/matrix.ts';
import { keyColumns } from '../checks/unique/check-key.ts';
import type { TypedValues } from '../schema/lens.ts';
import { fillSequence } from '../store/partitions.ts';
import { countIds, numberRows, sideOf } from '../store/row-groups.ts';
import { loadRowSet } from '../store/row-sets.ts';
import { findSelection, saveSelection } from '../store/selection.ts';
import { SCANS_PER_SORT, sortRows } from '../store/sort.ts';
import { spreadMarks, type TypedView } from '../store/typed-view.ts';
import { valueTest } from './column-filter.ts';
import { searchMarks } from './search.ts';
import { whereFilter } from './where.ts';

/** Sets 1 in `rows` for each row that passes. Making one checks the request and counts its work, and reads nothing. */
type Marker = (rows: Uint8Array) => void;

function anyValue(view: TypedView, columns: Column[], mark: (values: TypedValues) => Uint8Array): Marker {
  view.expectScans(columns.length);
  return (rows) => {
    for (const column of columns)
      for (const segment of view.scan(column)) spreadMarks(segment, mark(segment.values), rows);
  };
}

function keyMarker(view: TypedView, { key, part }: Extract<Filter, { op: 'key' }>): Marker {
  const columns = keyColumns(view, key);
  if (part === 'hasNull') return anyValue(view, columns, (values) => values.nulls);
  view.expectScans(columns.length + 1);
  return (rows) => {
    const { ids, idCount } = numberRows([sideOf(view, columns)]);
    const counts = countIds(ids, idCount);
    for (let row = 0; row < ids.length; row++) {
      if (counts[ids[row]] > (part === 'first' ? 0 : 1)) rows[row] = 1;
      if (part !== 'repeated') counts[ids[row]] = 0;
    }
  };
}

function filterMarker(view: TypedView, filter: Exclude<Filter, { op: 'where' }>): Marker {
  switch (filter.op) {
    case 'malformed':
      return (rows) => {
        for (const number of view.store.malformedRowNumbers()) rows[number - 1] = 1;
      };
    case 'key':
      return keyMarker(view, filter);
    case 'rowSet':
      return (rows) => rows.set(loadRowSet(view.store, filter.id));
    case 'cast':
      return castMarker(view, filter);
    default: {
      const column = view.column(filter.column);
      const test = valueTest(column, filter);
      return anyValue(view, [column], (values) => {
        const passes = test(values);
        return values.nulls.map((_, code) => (passes(code) ? 1 : 0));
      });
    }
  }
}

export function markFiltered(view: TypedView, filter: Exclude<Filter, { op: 'where' }>): Uint8Array {
  const rows = new Uint8Array(view.rowCount);
  filterMarker(view, filter)(rows);
  return rows;
}

function searchMarker(view: TypedView, search: string): Marker {
  view.expectScans(view.columns.length);
  return (rows) => {
    for (const column of view.columns) {
      const mark = searchMarks(column, search);
      for (const segment of view.segments(column.source)) spreadMarks(segment, mark(segment.texts), rows);
    }
  };
}

export function markSearched(view: TypedView, search: string): Uint8Array {
  const rows = new Uint8Array(view.rowCount);
  searchMarker(view, search)(rows);
  return rows;
}

/** Conditions come last, and see only the rows that are left, so another filter can keep one from failing. */
function rowsPassingAll(
  rowCount: number,
  markers: Marker[],
  conditions: ((passed: Uint8Array) => void)[],
): Uint32Array {
  if (markers.length + conditions.length === 0) return fillSequence(new Uint32Array(rowCount), 1);
  const passed = new Uint8Array(rowCount).fill(1);
  for (const marker of markers) {
    const marked = new Uint8Array(rowCount);
    marker(marked);
    for (let row = 0; row < rowCount; row++) passed[row] &= marked[row];
  }
  for (const narrow of conditions) narrow(passed);
  const numbers = new Uint32Array(rowCount);
  let count = 0;
  for (let row = 0; row < rowCount; row++) if (passed[row]) numbers[count++] = row + 1;
  return numbers.subarray(0, count);
}

/** Runs a query once, keeps its rows for paging, and gives their number. */
export function selectRows(view: TypedView, query: RowQuery): number {
  const known = findSelection(view, query);
  if (known) return known.count;
  const markers = query.filters.flatMap((filter) => (filter.op === 'where' ? [] : filterMarker(view, filter)));
  const conditions = query.filters.flatMap((filter) =>
    filter.op === 'where' ? whereFilter(view, filter.condition) : [],
  );
  if (query.search !== '') markers.push(searchMarker(view, query.search));
  const order = query.sort.map(({ column, descending }) => ({ column: view.column(column), descending }));
  view.expectScans(order.length * SCANS_PER_SORT);
  let rows = rowsPassingAll(view.rowCount, markers, conditions);
  // Each sort keeps the order of ties, so the last one made decides first.
  for (const { column, descending } of order.reverse())
    if (rows.length > 1) rows = sortRows(view, rows, column, descending);
  saveSelection(view, query, rows);
  return rows.length;
}
