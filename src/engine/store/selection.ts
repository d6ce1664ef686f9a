// A selection is the row numbers of a sorted or filtered view, in a file beside the store, so a page is one read.

import { closeSync, openSync, readSync, statSync } from 'node:fs';
import { join } from 'node:path';
import type { RowQuery } from '../../api/rows.ts';
import { writeAtomically } from '../disk/files.ts';
import { keepNewest, markUsed } from './cache.ts';
import { clockKey, keyOf } from './cached.ts';
import type { TypedView } from './typed-view.ts';

const KEPT_SELECTIONS = 16;
const ROWS_PER_READ = 1 << 20;

export interface Selection {
  count: number;
  slice(offset: number, limit: number): Uint32Array;
}

const selectionPath = (view: TypedView, query: RowQuery): string =>
  join(view.store.folder, `${keyOf(view, query, ...clockKey(query))}.rows`);

const sliceOf = (count: number, offset: number, limit: number): Uint32Array =>
  new Uint32Array(Math.max(0, Math.min(limit, count - offset)));

export const isEveryRow = ({ filters, sort, search }: RowQuery): boolean =>
  filters.length === 0 && sort.length === 0 && search === '';

/** Undefined until the query has been run. */
export function findSelection(view: TypedView, query: RowQuery): Selection | undefined {
  if (isEveryRow(query)) {
    return {
      count: view.rowCount,
      slice: (offset, limit) => sliceOf(view.rowCount, offset, limit).map((_, index) => offset + index + 1),
    };
  }
  const path = selectionPath(view, query);
  const stats = statSync(path, { throwIfNoEntry: false });
  if (!stats) return undefined;
  markUsed(path);
  const count = stats.size / 4;
  const slice = (offset: number, limit: number): Uint32Array => {
    const rows = sliceOf(count, offset, limit);
    const descriptor = openSync(path, 'r');
    try {
      readSync(descriptor, rows, 0, rows.byteLength, offset * 4);
    } finally {
      closeSync(descriptor);
    }
    return rows;
  };
  return { count, slice };
}

export function saveSelection(view: TypedView, query: RowQuery, rows: Uint32Array): void {
  keepNewest(view.store.folder, '.rows', KEPT_SELECTIONS);
  writeAtomically(selectionPath(view, query), new Uint8Array(rows.buffer, rows.byteOffset, rows.byteLength), {
    flush: true,
  });
}

export function positionOfRow(selection: Selection, row: number): number | null {
  for (let offset = 0; offset < selection.count; offset += ROWS_PER_READ) {
    const index = selection.slice(offset, ROWS_PER_READ).indexOf(row);
    if (index >= 0) return offset + index;
  }
  return null;
}
