import { z } from 'zod';

/** Wherever a dialect may be left out, it is SQLite's, so that stored queries keep their answers. */
export const sqlDialectSchema = z.enum(['spark', 'sqlite']);

export type SqlDialect = z.infer<typeof sqlDialectSchema>;

export const SQL_DIALECTS: Record<SqlDialect, string> = { spark: 'Spark SQL', sqlite: 'SQLite' };

/** The `dialect` field of a stored query. SQLite's has none, so it equals the same query from an older spec. */
export const dialectField = (dialect: SqlDialect | undefined): { dialect?: 'spark' } =>
  dialect === 'spark' ? { dialect } : {};
