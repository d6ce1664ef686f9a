// The options that choose and order rows.
import type { Command } from 'commander';
import type { Filter, RowQuery } from '../api/rows.ts';
import { nameList } from './arguments.ts';
import { withSparkOptions } from './spark-options.ts';

export interface QueryOptions {
  sort?: string[];
  descending?: boolean;
  where?: string;
  search?: string;
  null?: string;
  failed?: string;
  duplicates?: string[];
  malformed?: boolean;
}

export const withQueryOptions = (command: Command): Command =>
  withSparkOptions(command)
    .option('--sort <a,b>', 'sort by these columns', nameList)
    .option('--descending', 'sort from the greatest down')
    .option('--where <condition>', 'only rows for which this Spark SQL is true')
    .option('--search <text>', 'only rows that hold this text')
    .option('--null <column>', 'only rows where the column is null')
    .option('--failed <column>', "only rows where the column's text fails its type")
    .option('--duplicates <a,b>', 'only rows whose key repeats', nameList)
    .option('--malformed', 'only ragged or damaged rows');

export function queryOf(options: QueryOptions): RowQuery {
  const filters: Filter[] = [];
  if (options.null !== undefined) filters.push({ op: 'isNull', column: options.null });
  if (options.failed !== undefined) filters.push({ op: 'missing', column: options.failed, kind: 'castFailed' });
  if (options.duplicates) filters.push({ op: 'key', key: options.duplicates, part: 'repeated' });
  if (options.malformed) filters.push({ op: 'malformed' });
  if (options.where !== undefined) filters.push({ op: 'where', condition: options.where });
  const sort = (options.sort ?? []).map((column) => ({ column, descending: !!options.descending }));
  return { filters, sort, search: options.search ?? '' };
}
