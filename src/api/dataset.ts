import type { PartitionChoice } from './choices.ts';
import type { Column } from './column.ts';
import type { Dialect } from './dialect.ts';
import type { ShownReport } from './report.ts';
import type { SavedView } from './saved-view.ts';
import type { Spec, SpecPatch } from './spec.ts';

/** Facts about how a dataset is stored, such as its row groups. */
export interface Detail {
  title: string;
  head: string[];
  rows: string[][];
  /** Makes it a chart: the numbers behind one column's text, to be drawn as bars. */
  bars?: { column: number; counts: number[] };
}

/** Something that can be read in two ways. `change`, or `flag` on the command line, gives the second. */
export interface Guess {
  message: string;
  action: string;
  change: SpecPatch;
  flag: string;
}

/** How a given schema differs from the file's header. */
export interface SchemaMismatch {
  match: 'name' | 'position';
  problems: string[];
}

export interface Table {
  /** Changes whenever the rows or their reading do. */
  revision: string;
  /** Only the head of the file, shown while the rest loads. */
  partial: boolean;
  fromCache: boolean;
  rowCount: number;
  /** While the table is partial: the rows of the whole, if footers or a log have that. */
  totalRows?: number;
  malformedRows: number;
  blankLines: number;
  dialect: Dialect;
  /** Guesses that could be wrong, each a sentence. */
  notes: string[];
  guesses: Guess[];
  details: Detail[];
  columns: Column[];
  /** The schema that the file is read under, before any column is derived. */
  readColumns: Column[];
  /** For each of the spec's derived columns, why it was left out, or null. */
  derivedProblems: (string | null)[];
  mismatch?: SchemaMismatch;
}

/** What was loaded of a table, when that is not all of it. */
export interface TablePart {
  name: string;
  /** A report with no cell values leaves these out. */
  partitions?: PartitionChoice[];
  /** The files in those partitions and in the whole table, where they were counted. */
  files?: number;
  allFiles?: number;
  columns?: string[];
  isCutShort?: boolean;
}

export interface Dataset {
  id: string;
  name: string;
  path: string;
  bytes: number;
  status: 'loading' | 'ready' | 'cancelled' | 'failed';
  error?: string;
  /** The file has too many columns to open, and would open with some left out. */
  isTooWide?: boolean;
  /** The load has not started, since it would be large. The user may choose a part, or load it anyway. */
  isTooLarge?: boolean;
  /** What has become of the file since it was read. */
  onDisk?: 'changed' | 'gone';
  canUndo?: boolean;
  canRedo?: boolean;
  /** The tab, filters and layout that the window last had for it. */
  savedView?: SavedView;
  /** Something went wrong that does not stop the work, such as a spec that could not be saved. */
  warning?: string;
  /** Set while only part of a file sent by the page has arrived. */
  uploadId?: string;
  /** Set on a query's result while it is shown only inside that other dataset. */
  ownerId?: string;
  /** For a result, the parts of tables that went into it. */
  madeFrom?: TablePart[];
  /** For a result of Spark SQL, the type that Spark gives each column. The table holds an interval or a void as text. */
  sparkTypes?: string[];
  spec: Spec;
  table?: Table;
  /** In place of a table, when the file is a report. */
  report?: ShownReport;
}

export interface RecentFile {
  path: string;
  name: string;
  bytes: number;
}

export interface WorkspaceState {
  datasets: Dataset[];
  recent: RecentFile[];
  /** The dataset that was on show. */
  shownId?: string;
}

export interface CacheFacts {
  folder: string;
  bytes: number;
  capBytes: number;
}

/** The first rows as other read options would give them. */
export interface ReadPreview {
  dialect: Dialect;
  names: string[];
  rows: (string | null)[][];
  malformedRows: number;
}
