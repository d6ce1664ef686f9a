import { z } from 'zod';
import type { PastQuery } from '../../api/checks/sql.ts';
import { same } from '../../api/same.ts';
import { sqlDialectSchema } from '../../api/sql-dialects.ts';
import { Setting } from './settings-file.ts';

const KEPT = 50;

/** Bare text is SQLite's. */
const storedSchema = z.union([z.string(), z.object({ query: z.string(), dialect: sqlDialectSchema })]);

/** The queries that ran last, newest first. */
export class QueryHistory extends Setting<z.infer<typeof storedSchema>[]> {
  constructor(settings: string | undefined) {
    super(settings, { file: 'sql-history', field: 'queries' }, z.array(storedSchema), []);
  }

  list(): PastQuery[] {
    return this.value.map((each) => (typeof each === 'string' ? { query: each, dialect: 'sqlite' } : each));
  }

  add({ query, dialect }: PastQuery): void {
    const stored = dialect === 'sqlite' ? query : { query, dialect };
    this.replace([stored, ...this.value.filter((other) => !same(other, stored))].slice(0, KEPT));
  }
}
