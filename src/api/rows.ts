import { z } from 'zod';
import { castRequestSchema, keySchema } from './choices.ts';
import { type MissingKind, missingKindSchema } from './missing.ts';
import { formatCount } from './text/counts.ts';

export const castOutcomeSchema = z.enum(['kept', 'changed', 'nulled', 'failed', 'nullInput', 'notPredicted']);
export const castMethodSchema = z.enum([
  'legacy',
  'ansi',
  'try',
  'toNumber',
  'tryToNumber',
  'toDateLegacy',
  'toDateAnsi',
  'toTimestampLegacy',
  'toTimestampAnsi',
  'tryToTimestamp',
  'dataFrameTo',
  'csv',
]);

const column = z.string();

const columnFilterSchema = z.discriminatedUnion('op', [
  z.object({ op: z.enum(['isNull', 'notNull']), column }),
  z.object({ op: z.literal('missing'), column, kind: missingKindSchema }),
  z.object({ op: z.enum(['=', '!=', '<', '<=', '>', '>=']), column, value: z.string() }),
  z.object({ op: z.literal('between'), column, from: z.string(), to: z.string(), toExclusive: z.boolean().optional() }),
  z.object({ op: z.enum(['contains', 'startsWith', 'endsWith', 'hasWord']), column, value: z.string() }),
  z.object({ op: z.literal('length'), column, from: z.int(), to: z.int() }),
]);

export const filterSchema = z.discriminatedUnion('op', [
  columnFilterSchema,
  z.object({ op: z.literal('cast'), cast: castRequestSchema, method: castMethodSchema, outcome: castOutcomeSchema }),
  /** `repeated`: all rows of repeated keys. `firstOfRepeated` and `first`: one row for each repeated, or each, key. */
  z.object({ op: z.literal('key'), key: keySchema, part: z.enum(['repeated', 'firstOfRepeated', 'first', 'hasNull']) }),
  z.object({ op: z.literal('malformed') }),
  /** A condition in Spark SQL. */
  z.object({ op: z.literal('where'), condition: z.string() }),
  /** The rows of a `RowSet` that some check gave. */
  z.object({
    op: z.literal('rowSet'),
    id: z.string().regex(/^[\da-f]{32}$/),
    label: z.string(),
    column: column.optional(),
  }),
]);

export const rowQuerySchema = z.object({
  filters: z.array(filterSchema).default([]),
  sort: z.array(z.object({ column, descending: z.boolean() })).default([]),
  search: z.string().default(''),
});

export type CastOutcome = z.infer<typeof castOutcomeSchema>;
export type CastMethod = z.infer<typeof castMethodSchema>;
export type ColumnFilter = z.infer<typeof columnFilterSchema>;
export type Filter = z.infer<typeof filterSchema>;
export type RowQuery = z.infer<typeof rowQuerySchema>;

export function columnsOfFilter(filter: Filter): string[] {
  if (filter.op === 'malformed' || filter.op === 'where') return [];
  if (filter.op === 'rowSet') return filter.column === undefined ? [] : [filter.column];
  return filter.op === 'key' ? filter.key : [filter.op === 'cast' ? filter.cast.column : filter.column];
}

/** Selects the rows that have one key. */
export const keyFilters = (names: string[], key: (string | null)[]): Filter[] =>
  names.map((column, index) => {
    const value = key[index];
    return value === null ? { op: 'isNull', column } : { op: '=', column, value };
  });

/** PySpark for a query's rows. `gaps` say where it would give others, and are in the code as comments too. */
export interface RowsCode {
  code: string;
  gaps: string[];
}

/** Rows that a check counted, kept so that the count can lead to them. */
export interface RowSet {
  id: string;
  count: number;
}

/** A replacer for `JSON.stringify`. Outside the engine that counted them, the id of some rows means nothing. */
export function rowSetsAsCounts(_key: string, value: unknown): unknown {
  if (typeof value !== 'object' || value === null) return value;
  const { id, count } = value as Partial<RowSet>;
  return typeof id === 'string' && typeof count === 'number' && Object.keys(value).length === 2 ? count : value;
}

/** A cell that says more than its value: text that was read as null, or a value that was cut short. */
export interface MarkedCell {
  text: string;
  nullKind?: MissingKind;
  fullLength?: number;
}

/** A value as Spark prints it, or null where the file has nothing. */
export type Cell = string | null | MarkedCell;

export interface Row {
  /** Position in the file, from 1, not counting the header. */
  number: number;
  /** Where the row is in its file: a line of text, or a row of a sheet or of Parquet. */
  line: number;
  /** The file that the row is from, in a table of several. */
  file?: string;
  cells: Cell[];
  /** Why the row is malformed. */
  problem?: string;
}

export interface MalformedRow {
  file?: string;
  number: number;
  line: number;
  problem: string;
  /** The whole row as the file has it, surplus fields included. */
  text: string;
}

export const describePlace = ({ line, file }: Pick<Row, 'line' | 'file'>): string =>
  `line ${formatCount(line)}${file === undefined ? '' : ` of ${file}`}`;
