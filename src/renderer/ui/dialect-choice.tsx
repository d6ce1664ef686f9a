import type { ReactNode } from 'react';
import { SQL_DIALECTS, type SqlDialect, sqlDialectSchema } from '../../api/sql-dialects.ts';
import { Segmented } from './controls.tsx';

const OPTIONS = sqlDialectSchema.options.map((dialect) => [dialect, SQL_DIALECTS[dialect]] as const);

export function DialectChoice(props: { value: SqlDialect; onChange(dialect: SqlDialect): void }): ReactNode {
  return <Segmented label="Dialect" options={OPTIONS} {...props} />;
}
