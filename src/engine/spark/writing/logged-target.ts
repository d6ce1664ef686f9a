import { AssayError } from '../../../api/errors.ts';
import type { LogField } from '../../formats/delta/log-schema.ts';
import { replayLog } from '../../formats/delta/snapshot.ts';
import { listFiles } from '../../formats/folders/listing.ts';
import type { ByteSource } from '../../sources/byte-source.ts';
import type { WriteTarget } from './target.ts';

function fieldsOf(schemaString: string, label: string): LogField[] {
  try {
    const { fields } = JSON.parse(schemaString);
    if (Array.isArray(fields)) return fields;
  } catch {
    // It gets the same message as a schema with no fields.
  }
  throw new AssayError(`Cannot read ${label}: the schema in its log is damaged. Copy the table again.`);
}

/** Reads the log and no data file. A feature that stops Assay from reading the rows does not stop this. */
export async function targetOfLog(source: ByteSource, version?: number): Promise<WriteTarget> {
  const table = await listFiles(source);
  if (!table?.isDelta)
    throw new AssayError(
      `Cannot find a Delta table at ${source.label}. Give the folder that holds _delta_log, or a CREATE TABLE.`,
    );
  const { protocol, metaData, files } = await replayLog(table, version);
  const { partitionColumns } = metaData;
  const schemaString = metaData.schemaString ?? '';
  const configuration = metaData.configuration ?? {};
  const fields = fieldsOf(schemaString, source.label);
  const isMapped = (configuration['delta.columnMapping.mode'] ?? 'none') !== 'none';
  const keys = partitionColumns.map((column) => {
    const field = fields.find(({ name }) => name.toLowerCase() === column.toLowerCase());
    return String((isMapped && field?.metadata?.['delta.columnMapping.physicalName']) || (field?.name ?? column));
  });
  const partitions = new Map<string, (string | null)[]>();
  for (const { partitionValues } of keys.length > 0 ? files : []) {
    const byKey = new Map(Object.entries(partitionValues ?? {}));
    // An empty partition value is null, whatever the type.
    const values = keys.map((key) => byKey.get(key) || null);
    partitions.set(JSON.stringify(values), values);
  }
  return {
    name: source.path,
    isPath: true,
    schemaString,
    partitionColumns,
    configuration,
    minWriterVersion: protocol.minWriterVersion ?? 2,
    writerFeatures: [...new Set([...(protocol.writerFeatures ?? []), ...(protocol.readerFeatures ?? [])])],
    partitions: [...partitions.values()],
  };
}
