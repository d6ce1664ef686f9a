// The actions of a Delta log that Assay needs, as the protocol defines them.

import { StringDecoder } from 'node:string_decoder';
import { z } from 'zod';
import { AssayError } from '../../../api/errors.ts';
import { formatBytes, formatCount } from '../../../api/text/counts.ts';
import { quoted } from '../../../api/text/names.ts';
import { explainFileError } from '../../disk/files.ts';
import type { ByteSource, NamedSource, StoredFile } from '../../sources/byte-source.ts';
import { cellsAt } from '../batches/segments.ts';
import { parquetBatches } from '../parquet/parquet-batches.ts';
import { ParquetFile } from '../parquet/parquet-file.ts';
import { MAX_ROW_BYTES } from '../reader.ts';

const texts = z.record(z.string(), z.string().nullable());
const deletionVectorSchema = z.object({
  storageType: z.string(),
  pathOrInlineDv: z.string(),
  offset: z.number().nullish(),
  sizeInBytes: z.number(),
  cardinality: z.number(),
});
const fileSchema = z.object({
  path: z.string(),
  size: z.number().nullish(),
  partitionValues: texts.nullish(),
  deletionVector: deletionVectorSchema.nullish(),
});

/** Statistics are optional, and only their count of rows is kept. */
function recordsIn(stats: unknown): number | undefined {
  try {
    const { numRecords } = JSON.parse(stats as string);
    return Number.isSafeInteger(numRecords) && numRecords >= 0 ? numRecords : undefined;
  } catch {
    return undefined;
  }
}

const addedSchema = fileSchema
  .extend({ stats: z.unknown().optional() })
  .transform(({ stats, ...file }) => ({ ...file, records: recordsIn(stats) }));
const actionSchema = z.object({
  protocol: z
    .object({
      minReaderVersion: z.number(),
      readerFeatures: z.array(z.string()).nullish(),
      minWriterVersion: z.number().nullish(),
      writerFeatures: z.array(z.string()).nullish(),
    })
    .nullish(),
  metaData: z
    .object({
      schemaString: z.string().nullish(),
      partitionColumns: z.array(z.string()),
      configuration: texts.nullish(),
    })
    .nullish(),
  add: addedSchema.nullish(),
  remove: fileSchema.nullish(),
  sidecar: z.object({ path: z.string() }).nullish(),
  // Writers may put anything here.
  commitInfo: z
    .object({ timestamp: z.unknown().optional(), operation: z.unknown().optional() })
    .nullish()
    .catch(undefined),
});

export type Action = z.infer<typeof actionSchema>;
export type DataFile = z.infer<typeof fileSchema> & { records?: number };
export type DeletionVector = z.infer<typeof deletionVectorSchema>;

/** The log gives paths as URIs. One outside the table is refused, since the user opened only the table. */
export async function locate(table: ByteSource, uri: string, folder = '.'): Promise<NamedSource> {
  let location: string | URL | undefined;
  try {
    if (/^[a-z][\w+.-]*:\//i.test(uri)) location = new URL(uri);
    else location = (uri.startsWith('/') ? '' : `./${folder}/`) + decodeURIComponent(uri);
  } catch {
    // A malformed URI names nothing in the table.
  }
  const file = location && (await table.within(location));
  if (file) return file;
  throw new AssayError(
    `Cannot read ${table.label}: its log names ${quoted(uri)}, which is outside the table's folder.`,
  );
}

export const withStats = async (file: ByteSource): Promise<StoredFile> => ({ ...file, ...(await file.stat()) });

/** Gives a file by its position, and starts on the footers of the next few, to hide the wait for a network. */
export function statsAhead(files: ByteSource[], ahead: number): (position: number) => Promise<StoredFile> {
  const started: Promise<StoredFile>[] = [];
  return (position) => {
    started[position] ??= withStats(files[position]);
    for (let next = position + 1; next <= position + ahead && next < files.length; next++) {
      if (next in started) continue;
      started[next] = withStats(files[next]);
      // A fault is reported when that file's turn comes.
      started[next].then((file) => file.read(Math.max(0, file.size - 1), 1)).catch(() => {});
    }
    return started[position];
  };
}

/** A commit that adds a million files is larger than a string can be. */
async function* commitLines(file: StoredFile): AsyncGenerator<string> {
  const decoder = new StringDecoder();
  let pending = '';
  for await (const chunk of file.stream(0, file.size)) {
    const lines = decoder.write(chunk).split('\n');
    lines[0] = pending + lines[0];
    if (lines[0].length > MAX_ROW_BYTES)
      throw new AssayError(
        `Cannot read ${file.label}: an entry is larger than the limit of ${formatBytes(MAX_ROW_BYTES)}. Copy the table again.`,
      );
    pending = lines.pop() as string;
    yield* lines;
  }
  yield pending + decoder.end();
}

async function* checkpointLines(stored: StoredFile): AsyncGenerator<string> {
  const file = await ParquetFile.open(stored);
  // A checkpoint never adds a file that it also removes, so its removes can be skipped.
  const members = file.members.filter(({ name }) => name in actionSchema.shape && name !== 'remove');
  for await (const batch of parquetBatches(file, { members })) {
    for (let row = 0; row < batch.rowCount; row++)
      yield `{${cellsAt(batch, row).map((cell, index) => `"${members[index].name}":${cell}`)}}`;
  }
}

export async function* readActions(file: StoredFile): AsyncGenerator<Action> {
  let line = 0;
  try {
    for await (const text of file.path.endsWith('.json') ? commitLines(file) : checkpointLines(file))
      if (++line && text.trim()) yield actionSchema.parse(JSON.parse(text));
  } catch (error) {
    const explained = explainFileError(error, 'read', file.label);
    if (explained instanceof AssayError) throw explained;
    throw new AssayError(
      `Cannot read ${file.label}: entry ${formatCount(line)} is cut short or damaged. Copy the table again.`,
    );
  }
}
