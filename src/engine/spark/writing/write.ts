// A write once its columns are matched, which every rule starts from.
import type { WriteOptions } from '../../../api/checks/dry-run.ts';
import { quoted } from '../../../api/text/names.ts';
import { parseType } from '../../schema/forms/ddl.ts';
import type { TypedView } from '../../store/typed-view.ts';
import type { SqlSession } from '../sql/expression.ts';
import { sameName } from '../sql/scope.ts';
import { sqlSession } from '../sql/session.ts';
import { propertyOf } from './features.ts';
import { type Fit, fitRow, matchingOf } from './fit.ts';
import { tableRow } from './table-fields.ts';
import type { WriteTarget } from './target.ts';

export interface Write extends WriteOptions {
  target: WriteTarget;
  session: SqlSession;
  row: Fit;
}

export function planWrite({ columns, spark }: TypedView, target: WriteTarget, options: WriteOptions): Write {
  const fields = columns.map(({ name, type }) => ({ name, type: parseType(type) }));
  const { mode, on, mergeSchema } = options;
  const row = fitRow(tableRow(target), fields, matchingOf(options));
  return { mode, on, mergeSchema, target, row, session: sqlSession(spark) };
}

export const label = ({ path }: { path: string[] }): string => quoted(path.join('.'));

export const mapsColumns = (target: WriteTarget): boolean =>
  /^(name|id)$/.test(propertyOf(target, 'columnMapping.mode') ?? '');

export const isPartition = ({ path }: { path: string[] }, { partitionColumns }: WriteTarget): boolean =>
  path.length === 1 && partitionColumns.some((name) => sameName(name, path[0]));
