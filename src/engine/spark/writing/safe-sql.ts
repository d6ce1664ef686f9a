// The SQL of the suggested code: a value in the table's type, and the conditions on which that loses something.
import { isExactNumber, isFloating, isNumber, isTemporal, scaleOf } from '../../schema/data-type.ts';
import { identifier } from '../../schema/forms/ddl.ts';
import { innerTypes, isNested, type SqlType, typeName } from '../sql/types.ts';
import { anyInner } from './constraints.ts';
import { type Fit, isCast, nameOf } from './fit.ts';
import { castRefusal, holdsAll } from './type-pairs.ts';
import { label, type Write } from './write.ts';

type Rename = (name: string) => string;

const textSql = (text: string): string => `'${text.replace(/[\\']/g, '\\$&')}'`;

function typeSql(type: SqlType, rename: Rename = String): string {
  if (type.kind === 'struct')
    return `struct<${type.fields.map(({ name, type }) => `${identifier(rename(name))}:${typeSql(type, rename)}`)}>`;
  return isNested(type) ? `${type.kind}<${innerTypes(type).map((own) => typeSql(own, rename))}>` : typeName(type);
}

function castSql(sql: string, from: SqlType, to: SqlType, { session }: Write): string {
  return castRefusal(from, to, session) ? `cast(null as ${typeSql(to)})` : `try_cast(${sql} as ${typeSql(to)})`;
}

/** `sql` is the source's value. `rename` mends the name of a field that is added. */
export function storedSql(fit: Fit, sql: string, write: Write, rename: Rename): string {
  const { source, type, field, inner } = fit;
  if (!source) return `cast(null as ${typeSql(type)})`;
  if (!field) return typeSql(type, rename) === typeSql(type) ? sql : `cast(${sql} as ${typeSql(type, rename)})`;
  if (inner.length === 0) return isCast(fit) ? castSql(sql, source.type, type, write) : sql;
  // A merge takes a struct with a NOT NULL field only if it has to build it anew, as it does for another order.
  const isReversed = write.mode === 'merge' && field.inner.some(({ isRequired }) => isRequired);
  const [key, item] = [`k${fit.path.length}`, `x${fit.path.length}`];
  if (type.kind !== 'struct') {
    const [first, second] = inner.map((own, at) => storedSql(own, at < inner.length - 1 ? key : item, write, rename));
    if (type.kind === 'array') return first === item ? sql : `transform(${sql}, ${item} -> ${first})`;
    const keyed = first === key ? sql : `transform_keys(${sql}, (${key}, ${item}) -> ${first})`;
    return second === item ? keyed : `transform_values(${keyed}, (${key}, ${item}) -> ${second})`;
  }
  const parts = inner
    .filter((own) => own.source || write.mode !== 'merge')
    .map((own) => {
      const from = `${sql}.${identifier(own.source?.name ?? '')}`;
      const name = own.field ? nameOf(own) : rename(nameOf(own));
      return { name, from, value: storedSql(own, from, write, rename) };
    });
  const isSame =
    parts.length === source.inner.length &&
    parts.every(({ name, from, value }, at) => value === from && name === source.inner[at].name);
  if (isSame && !isReversed) return sql;
  const listed = (isReversed ? parts.reverse() : parts).map(({ name, value }) => `${textSql(name)}, ${value}`);
  return `if(${sql} is null, null, named_struct(${listed.join(', ')}))`;
}

/** True where a cast works and gives another value. Undefined where none is known to. */
function changedSql(sql: string, from: SqlType, to: SqlType): string | undefined {
  const cast = (value: string, type: string): string => `try_cast(${value} as ${type})`;
  const stored = cast(sql, typeName(to));
  // By way of its text, a float stands for the number that it is shown as.
  const shown = isFloating(to) ? `string(${stored})` : stored;
  if (from.kind === 'string') {
    const exact = to.kind === 'date' ? 'timestamp_ntz' : to.kind === 'float' ? 'double' : 'decimal(38,18)';
    const mayRound = to.kind === 'date' || to.kind === 'decimal' || isFloating(to);
    return mayRound ? `${cast(shown, exact)} != ${cast(sql, exact)}` : undefined;
  }
  if (isExactNumber(from) && isExactNumber(to)) return scaleOf(from) > scaleOf(to) ? `${stored} != ${sql}` : undefined;
  if (isExactNumber(from) && isFloating(to)) return `${cast(shown, `decimal(38,${scaleOf(from)})`)} != ${sql}`;
  const differs = `${cast(shown, typeName(from))} != ${sql}`;
  return isFloating(from) && isFloating(to) ? `${differs} and ${stored} != ${sql}` : differs;
}

/** Each is a condition on the source's value, with the reason for setting its row apart. */
export function lossConditions(fit: Fit, sql: string, write: Write): [condition: string, reason: string][] {
  function find(own: Fit, reach: (test: (sql: string) => string) => string): [string, string][] {
    const { source, type, path } = own;
    if (!isCast(own))
      return own.inner.flatMap((child) =>
        source && child.source
          ? find(child, (test) => reach((sql) => anyInner(source, child.source?.place ?? 0, sql, path.length, test)))
          : [],
      );
    const from = own.source.type;
    const unfit = `${label(own)} cannot be cast to ${typeName(type)}`;
    if (castRefusal(from, type, write.session)) return [[reach((sql) => `${sql} is not null`), unfit]];
    if (holdsAll(from, type)) return [];
    const neverFails = isTemporal(from)
      ? isTemporal(type)
      : isNumber(from) && (isFloating(type) || type.kind === 'boolean');
    const fails = reach((sql) => `${sql} is not null and ${castSql(sql, from, type, write)} is null`);
    const changes = changedSql('', from, type) && reach((sql) => changedSql(sql, from, type) as string);
    const found: [string, string][] = neverFails ? [] : [[fails, unfit]];
    return changes ? [...found, [changes, `${label(own)} would change as ${typeName(type)}`]] : found;
  }
  return find(fit, (test) => test(sql));
}
