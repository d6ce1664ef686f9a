// The options that name a write, for `assay dry-run` and `assay pin`.
import { existsSync, statSync } from 'node:fs';
import { type Command, Option } from 'commander';
import { AssayError } from '../api/errors.ts';
import { tableNameOf } from '../api/sql-names.ts';
import { isUrl } from '../api/urls.ts';
import { type WriteRequest, writeModeSchema } from '../api/write-request.ts';
import { admit, labelFor, nameFor } from '../engine/sources/access.ts';
import { textOrFile } from './file-options.ts';
import type { LoadedDataset } from './with-dataset.ts';

export interface WriteFlags extends Partial<Pick<WriteRequest, 'mode' | 'mergeSchema' | 'query'>> {
  into?: string;
}

export const withWriteOptions = (command: Command, into: Option): Command =>
  command
    .addOption(into)
    .addOption(
      new Option('--mode <how>', 'by name, by position, or by key (default: append)').choices(writeModeSchema.options),
    )
    .option('--merge-schema', "let the write change the table's schema")
    .option('--query <sql>', 'write the result of this Spark SQL, in which the file is a table of its name');

export function checkWriteFlags({ mode }: WriteFlags, on: unknown[] = []): void {
  if (mode === 'merge' && on.length === 0) throw new AssayError('A merge needs a key. Give it with --on.');
  if (mode !== 'merge' && on.length > 0) throw new AssayError('--on is the key of a merge. Give --mode merge.');
}

/** A list of columns has a space or a colon, so a missing path with neither is reported as a missing table. */
const namesTable = (into: string): boolean =>
  isUrl(into) || (existsSync(into) ? statSync(into).isDirectory() : !/[\s:]/.test(into.replace(/^[a-z]:[\\/]/i, '')));

/** A table is opened without being loaded, so that the spec can name it. */
export async function writeRequestOf(
  { id, call, workspace }: LoadedDataset,
  { into: given, mode = 'append', mergeSchema = false, query }: WriteFlags & { into: string },
  on: string[] = [],
): Promise<WriteRequest> {
  const write = {
    mode,
    on,
    mergeSchema,
    ...(query !== undefined && { query, table: tableNameOf(workspace.dataset(id).state) }),
  };
  if (!namesTable(given)) return { into: { ddl: textOrFile(given, 'the CREATE TABLE') }, ...write };
  const request = {
    path: admit(given),
    name: nameFor(given),
    label: labelFor(given),
    showsHead: false,
    isDeferred: true,
  };
  const table = workspace.open(request);
  const into = await call('dataset.nameOther', { id, otherId: table.state.id });
  table.request.standsFor = into;
  return { into, ...write };
}
