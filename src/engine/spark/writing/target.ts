/** The Delta table that a write goes into. It is plain JSON, so that it can cross processes. */
export interface WriteTarget {
  /** For the generated code: a path or URL, or the name in a CREATE TABLE. */
  name: string;
  isPath: boolean;
  /** As the Delta log has it, with its metadata: char and varchar lengths, generated columns, defaults, invariants. */
  schemaString: string;
  partitionColumns: string[];
  /** Table properties, with `delta.constraints.*`. */
  configuration: Record<string, string | null>;
  minWriterVersion: number;
  writerFeatures: string[];
  /** The partitions that have files now, as the log spells their values. Empty for a CREATE TABLE. */
  partitions: (string | null)[][];
}
