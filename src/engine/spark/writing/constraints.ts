// A table's constraints, each as the SQL condition that a row breaks it by. The dry run and its code share that text.
import { quoted } from '../../../api/text/names.ts';
import { identifier } from '../../schema/forms/ddl.ts';
import type { TableField } from './table-fields.ts';
import type { Write } from './write.ts';

export interface Constraint {
  kind: 'check' | 'notNull' | 'length';
  error: string;
  /** Such as `NOT NULL on "id"`. */
  title: string;
  /** True for a row that breaks it, in terms of the table's columns. */
  broken: string;
  /** The column or field that it is declared on. */
  path?: string[];
}

const CHECK_ERROR = 'DELTA_VIOLATE_CONSTRAINT_WITH_VALUES';
const CHECK_PROPERTY = /^delta\.constraints\./i;

/** Unlike standard SQL, Delta counts a null result as a breach. */
const breachOf = (condition: string): string => `(${condition}${condition.includes('--') ? '\n' : ''}) is not true`;

/** SQL for the field at `index` of a nested value, given to `use`. In an array or a map, any one will do. */
export function anyInner(
  { type, inner }: Pick<TableField, 'type'> & { inner: { name: string }[] },
  index: number,
  sql: string,
  depth: number,
  use: (sql: string) => string,
): string {
  if (type.kind === 'struct') return use(`${sql && `${sql}.`}${identifier(inner[index].name)}`);
  const items = type.kind === 'map' ? `map_${index === 0 ? 'keys' : 'values'}(${sql})` : sql;
  return `exists(${items}, x${depth} -> ${use(`x${depth}`)})`;
}

function invariantOf({ metadata }: TableField): string | undefined {
  const text = metadata?.['delta.invariants'];
  try {
    return typeof text === 'string' ? String(JSON.parse(text).expression.expression) : undefined;
  } catch {
    // As a condition, it cannot be read either, and so is not predicted.
    return String(text);
  }
}

/** `reach` makes a condition on the row from one on the field. */
function fieldConstraints(
  field: TableField,
  path: string[],
  reach: (test: (sql: string) => string) => string,
): Constraint[] {
  const { isRequired, length } = field;
  const on = `on ${quoted(path.join('.'))}`;
  const invariant = invariantOf(field);
  const own: Constraint[] = [];
  if (isRequired)
    own.push({
      kind: 'notNull',
      error: 'DELTA_NOT_NULL_CONSTRAINT_VIOLATED',
      title: `NOT NULL ${on}`,
      broken: reach((sql) => `${sql} is null`),
      path,
    });
  if (invariant)
    own.push({ kind: 'check', error: CHECK_ERROR, title: `the invariant ${on}`, broken: breachOf(invariant), path });
  // Unlike Spark's own tables, Delta counts spaces at the end.
  if (length)
    own.push({
      kind: 'length',
      error: 'DELTA_EXCEED_CHAR_VARCHAR_LIMIT',
      title: `${length.kind}(${length.most}) ${on}`,
      broken: reach((sql) => `length(${sql}) > ${length.most}`),
      path,
    });
  const inside = field.inner.flatMap((child, index) =>
    fieldConstraints(child, [...path, child.name], (test) =>
      reach((sql) => anyInner(field, index, sql, path.length, test)),
    ),
  );
  return [...own, ...inside];
}

/** In the order in which Delta tests a row. */
export function constraintsOf({ target, row }: Write): Constraint[] {
  const checks = Object.entries(target.configuration)
    .filter(([key]) => CHECK_PROPERTY.test(key))
    .map(
      ([key, text]): Constraint => ({
        kind: 'check',
        error: CHECK_ERROR,
        title: `CHECK ${key.replace(CHECK_PROPERTY, '')} (${text})`,
        broken: breachOf(String(text)),
      }),
    );
  const declared = fieldConstraints(row.field as TableField, [], (test) => test(''));
  return [...checks, ...declared.sort((a, b) => Number(a.kind === 'length') - Number(b.kind === 'length'))];
}
