import { type PastQuery, sql } from '../../api/checks/sql.ts';
import type { Failure } from '../../api/errors.ts';
import type { SqlDialect } from '../../api/sql-dialects.ts';
import type { VersionComparison } from '../../api/sql-versions.ts';
import { viewState } from '../state/view-state.ts';

export interface QueryRequest extends PastQuery {
  table?: string;
  /** It runs under both versions of Spark, for a comparison in place of rows. */
  comparesVersions?: boolean;
}

export interface QueryRun extends QueryRequest {
  running?: AbortController;
  resultId?: string;
  comparison?: VersionComparison;
  seconds?: number;
  /** The revisions of the tables that the query named, as they were when it ended. */
  revisions?: string;
  failure?: Failure;
}

interface SqlState {
  sqlText?: string;
  sqlDialect?: SqlDialect;
  sqlRun?: QueryRun;
}

export const sqlState = viewState<SqlState>({}, { saved: sql.view });

/** Text that was saved with no dialect is SQLite's. */
export const dialectOf = ({ sqlText, sqlDialect }: SqlState): SqlDialect =>
  sqlDialect ?? (sqlText === undefined ? 'spark' : 'sqlite');

export const showQuery = (id: string, { query, dialect }: PastQuery): void =>
  sqlState.set(id, { sqlText: query, sqlDialect: dialect });
