import type { RowSet } from '../rows.ts';
import type { SparkSession } from '../spark.ts';

export interface WriteOptions {
  mode: 'append' | 'insert' | 'merge';
  on: string[];
  mergeSchema: boolean;
}

/** A column or a nested field. `path` is the names from the top. */
export interface ColumnMatch {
  source?: { path: string[]; type: string };
  target?: { path: string[]; type: string };
  fate: 'same' | 'cast' | 'missing' | 'added' | 'dropped' | 'widened' | 'refused';
}

export interface WriteProblem {
  /**
   * Such as columns, names, swap, type, changed, nulled, castFails, notNull, check, length, repeatedMatch, repeatedNew,
   * nullKey, partitions or feature.
   */
  kind: string;
  /**
   * `error` fails the write, `change` silently changes or loses data, `warning` is worth knowing, and `notPredicted` is
   * what Assay does not model.
   */
  severity: 'error' | 'change' | 'warning' | 'notPredicted';
  /** It quotes no cell. */
  message: string;
  /** Spark's or Delta's class. */
  error?: string;
  column?: string;
  /** Rows of the source. */
  rows?: RowSet;
  examples?: { row: number; from: string | null; to?: string | null }[];
}

export interface DryRun extends WriteOptions {
  /** Null if it is not predicted. */
  succeeds: boolean | null;
  /** The class that Spark would stop with, which is that of the first problem. */
  error: string | null;
  /** Rows of the source. If the write fails, they are what it would do once mended. */
  inserted: RowSet;
  updated: RowSet;
  unchanged: RowSet;
  /** Rows of the target that a merge would update, which can be more than `updated` has. */
  updatedInTarget: RowSet | null;
  changedCells: number;
  problems: WriteProblem[];
  columns: ColumnMatch[];
  /** As DDL, if the write changes it. */
  schemaAfter: string | null;
  partitions: {
    columns: string[];
    created: number;
    touched: number;
    createdRows: RowSet;
    touchedRows: RowSet;
    /** The largest few. */
    examples: { values: (string | null)[]; isNew: boolean; rows: RowSet }[];
  } | null;
  /** PySpark that does the write safely, given `df`. */
  code: string;
  notes: string[];
}

export interface DryRunResult extends DryRun {
  /** The table's name. */
  target: string;
  /** The open dataset whose rows `updatedInTarget` counts, if one has them. */
  targetId?: string;
  query?: string;
  /** Of the source. */
  rowCount: number;
  session: SparkSession;
}
