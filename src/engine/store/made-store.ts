// Stores of rows that Assay worked out itself: the result of a query, or a derived column.
import { join } from 'node:path';
import { explainFileError } from '../disk/files.ts';
import { dialectOf, inBatches, type TextRow } from '../formats/batches/records.ts';
import type { Batch, TableReader } from '../formats/reader.ts';
import { parseType } from '../schema/forms/ddl.ts';
import { ingest } from './ingest.ts';
import { STORE_FILE, type StoreMeta } from './layout.ts';
import type { LoadedStore } from './load.ts';

export interface MadeTable {
  names: string[];
  rows: Iterable<(string | null)[]>;
  /** Asked for after the last row. */
  finish(): { types: string[]; notes?: string[] };
}

export async function writeMadeStore(
  path: string,
  { names, finish }: Omit<MadeTable, 'rows'>,
  batches: AsyncIterable<Batch>,
): Promise<StoreMeta> {
  const reader: TableReader = {
    source: { path: '', label: '', size: 0, modified: '' },
    header: names,
    dialect: dialectOf('result'),
    notes: [],
    blankLines: 0,
    bytesRead: 0,
    async *batches() {
      yield* batches;
      const { types, notes = [] } = finish();
      reader.types = types.map(parseType);
      reader.notes = notes;
    },
  };
  return ingest(reader, path, { isDurable: true }).catch((error) =>
    Promise.reject(explainFileError(error, 'write to the cache at', path)),
  );
}

export async function writeResult(folder: string, table: MadeTable): Promise<LoadedStore> {
  function* numbered(): Generator<TextRow> {
    let line = 0;
    for (const cells of table.rows) yield { cells, line: ++line };
  }
  const meta = await writeMadeStore(join(folder, STORE_FILE), table, inBatches([numbered()], table.names.length));
  return { folder, meta, bytes: 0, partial: false, fromCache: false };
}
