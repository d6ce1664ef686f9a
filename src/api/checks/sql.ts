import { z } from 'zod';
import { asValues, type Block, codeBlock, paragraph, tableIfAny } from '../blocks.ts';
import { call, count, id } from '../call.ts';
import { describeSession, type SparkSession } from '../spark.ts';
import { type SqlDialect, sqlDialectSchema } from '../sql-dialects.ts';
import type { VersionComparison } from '../sql-versions.ts';
import { formatCount, plural } from '../text/counts.ts';
import { type Check, savedForm } from './check.ts';

export interface QueryHead {
  columns: { name: string; type: string }[];
  rowCount: number;
  rows: (string | null)[][];
  notes: string[];
  /** Set for Spark SQL. */
  session?: SparkSession;
}

export interface PastQuery {
  query: string;
  dialect: SqlDialect;
}

export interface SqlFunction {
  name: string;
  /** As in `str, pos[, len]`. */
  parameters: string;
  summary: string;
  /** Spark 3.5 does not have it. */
  isNew: boolean;
}

export const SQLITE_NOTE = "The dialect is SQLite's, not Spark's.";

function queryBlocks({ query, columns, rows, rowCount, notes, session }: QueryHead & { query: string }): Block[] {
  const part =
    rows.length > 0 && rows.length < rowCount ? `, of which the first ${formatCount(rows.length)} are listed` : '';
  return [
    ...(query ? [codeBlock(query)] : []),
    paragraph(
      `${plural(rowCount, 'row')}${part}. ${session ? `In Spark SQL, for ${describeSession(session)}.` : SQLITE_NOTE}`,
    ),
    ...notes.map((note) => paragraph(note, 'note')),
    ...tableIfAny(
      columns.map(({ name }) => name),
      rows.map(asValues),
    ),
  ];
}

/** `table` is a further name for the dataset in the query, since tomorrow's file may have another. */
const request = { id, query: z.string(), table: z.string().optional() };

const dialect = sqlDialectSchema.optional();

const calls = {
  /** Gives the id of the result, a dataset that `id` owns. */
  'sql.run': call<string>()({ ...request, dialect, remembers: z.boolean().optional() }),
  /** Runs a query for its first rows, and leaves no dataset. */
  'sql.head': call<QueryHead>()({ ...request, dialect, limit: count }),
  /** Runs Spark SQL under each version's defaults, in the dataset's zone. */
  'sql.compareVersions': call<VersionComparison>()(request),
  'sql.functions': call<SqlFunction[]>()({}),
  /** The queries that ran last, newest first. */
  'sql.recent': call<PastQuery[]>()({}),
  /** Those of them that are SQLite's. */
  'sql.history': call<string[]>()({}),
  'sql.forget': call<null>()({}),
};

export const sql = {
  calls,
  view: { sqlText: z.string(), sqlDialect: sqlDialectSchema },
  saved: savedForm(
    calls,
    z.strictObject({ check: z.literal('sql'), query: z.string().min(1), table: z.string().min(1).optional(), dialect }),
    {
      describe: ({ query }) => query.trim().replace(/\s+/g, ' '),
      followRename: (saved) => saved,
      run: async ({ query, table, dialect }, ask) => ({
        title: 'Query',
        query,
        ...(await ask('sql.head', { query, table, dialect, limit: 100 })),
      }),
      blocks: queryBlocks,
      // The query and its headings may themselves quote values.
      withoutValues: (result) => ({ ...result, query: '', rows: [], columns: [] }),
    },
  ),
} satisfies Check;
