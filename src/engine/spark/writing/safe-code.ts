// PySpark that makes the source fit the table, sets apart the rows that would fail or lose something, and writes the rest.
import { quoted } from '../../../api/text/names.ts';
import { identifier } from '../../schema/forms/ddl.ts';
import { expressionCode, literal, script } from '../code.ts';
import { sameName } from '../sql/scope.ts';
import { holdsKind } from '../sql/types.ts';
import { INVALID_IN_NAME, lacksFeatureFor, mayShift } from './column-problems.ts';
import { bindConstraint } from './constraint-checks.ts';
import { constraintsOf } from './constraints.ts';
import { isComputed } from './features.ts';
import { allFits, type Fit, fitRow, isCast, matchingOf, nameOf } from './fit.ts';
import { lossConditions, storedSql } from './safe-sql.ts';
import type { TableField } from './table-fields.ts';
import { castRefusal } from './type-pairs.ts';
import { isPartition, label, mapsColumns, type Write } from './write.ts';

/** A comment ends at a line break, so it may hold none. */
const comment = (text: string): string => `# ${text.replace(/[\p{Cc}\u2028\u2029]/gu, ' ')}`;

const call = (opening: string, parts: string[]): string =>
  `${opening}(\n${parts.map((part) => `    ${part},\n`).join('')})`;

function writeCode({ mode, on, mergeSchema, target }: Write): string {
  const name = literal(target.name);
  if (mode === 'insert')
    return `rows.write.insertInto(${target.isPath ? literal(`delta.\`${target.name.replaceAll('`', '``')}\``) : name})`;
  if (mode === 'append')
    return `rows.write.format("delta").mode("append")${mergeSchema ? '.option("mergeSchema", True)' : ''}.${target.isPath ? 'save' : 'saveAsTable'}(${name})`;
  const condition = on.map((key) => `t.${identifier(key)} = s.${identifier(key)}`).join(' and ');
  const steps = [
    `DeltaTable.${target.isPath ? 'forPath' : 'forName'}(spark, ${name}).alias("t")`,
    `.merge(rows.alias("s"), ${expressionCode(condition)})`,
    '.whenMatchedUpdateAll()',
    '.whenNotMatchedInsertAll()',
    ...(mergeSchema ? ['.withSchemaEvolution()'] : []),
    '.execute()',
  ];
  return `(\n${steps.map((step) => `    ${step}\n`).join('')})`;
}

/** The write that the code makes. Before an `insertInto`, it puts the columns in the order that their names show. */
export function safeWrite(write: Write): Write {
  const { field, source } = write.row;
  if (write.mode !== 'insert') return write;
  return { ...write, row: fitRow(field as TableField, source?.inner ?? [], { ...matchingOf(write), by: 'both' }) };
}

/** A name that no column of either side has. */
function freeName(wanted: string, row: Fit): string {
  const taken = [...row.inner.map(nameOf), ...(row.source?.inner ?? []).map(({ name }) => name)];
  return taken.some((name) => sameName(name, wanted)) ? freeName(`_${wanted}`, row) : wanted;
}

function remarks(write: Write): string[] {
  const { row, session, target } = write;
  return allFits(row).flatMap((fit) => [
    ...fit.extra.map((source) => `${label(source)} is left out, since the table has no place for it.`),
    ...(isCast(fit) && castRefusal(fit.source.type, fit.type, session)
      ? [`Spark has no cast for ${label(fit)}, so rows with a value there are set apart. Write a conversion.`]
      : []),
    ...(mayShift(fit, write) ? [`Delta 3 can shift ${label(fit)} unless the session's zone is Java's zone.`] : []),
    ...(!fit.field && lacksFeatureFor(fit.type, target)
      ? [`For ${label(fit)}, first set the table property delta.feature.timestampNtz to supported.`]
      : []),
  ]);
}

/** Each is a condition that sets a row apart, and the reason. `source` names the struct of the source's own values. */
function faultsOf(write: Write, columns: Fit[], source: string): string[][] {
  const { mode, on, target } = write;
  return [
    ...columns.flatMap((fit) =>
      fit.source ? lossConditions(fit, `${source}.${identifier(fit.source.name)}`, write) : [],
    ),
    ...columns
      .filter((fit) => fit.source && fit.type.kind === 'string' && isPartition(fit, target))
      .map((fit) => [`${identifier(nameOf(fit))} = ''`, `${label(fit)} is empty, and would become null`]),
    ...constraintsOf(write)
      .map((constraint) => bindConstraint(constraint, write))
      .filter(({ reads, readsKept }) => !readsKept && [...reads.keys()].every((fit) => columns.includes(fit)))
      .map(({ broken, title }) => [broken, `breaks ${title}`]),
    ...(mode === 'merge' ? on.map((key) => [`${identifier(key)} is null`, `the key ${quoted(key)} is null`]) : []),
  ];
}

function selectedCode(fit: Fit, write: Write): string {
  const rename = (name: string): string => (mapsColumns(write.target) ? name : name.replace(INVALID_IN_NAME, '_'));
  const name = identifier(fit.field ? nameOf(fit) : rename(nameOf(fit)));
  const sql = storedSql(fit, fit.source ? identifier(fit.source.name) : '', write, rename);
  return sql === name ? literal(sql) : expressionCode(`${sql} as ${name}`);
}

function repeatedKeysCode({ on, row }: Write, fault: string): string {
  const place = freeName('place', row);
  const keys = [...on.map(identifier), `${fault} is null`].join(', ');
  const repeated = `row_number() over (partition by ${keys} order by ${place} desc) > 1`;
  return [
    '# Of the sound rows that share a key, the last is written. Order by a time of change, if there is one.',
    `checked = checked.withColumn("${place}", F.monotonically_increasing_id())`,
    `repeated = F.when(${expressionCode(repeated)}, "a later row has the same key")`,
    `checked = checked.withColumn("${fault}", F.coalesce("${fault}", repeated)).drop("${place}")`,
  ].join('\n');
}

export function safeCode(given: Write): string {
  const write = safeWrite(given);
  const { row, mode, session } = write;
  const isMerge = mode === 'merge';
  const [source, fault] = ['source', 'fault'].map((name) => freeName(name, row));
  // A null would take the place of what Delta computes, or of what a merge with schema evolution leaves alone.
  const columns = row.inner.filter(({ source, field }) => source || !(isMerge || (field && isComputed(field))));
  const mergeSchema = write.mergeSchema || (isMerge && allFits(row).some((fit) => !fit.source));
  const mayFill =
    isMerge && mergeSchema && session.version === '3.5' && columns.some(({ type }) => holdsKind(type, 'struct'));
  const notes = [
    ...remarks(write),
    ...(mayFill ? ['Under schema evolution, Delta 3 can make a null struct a struct of nulls.'] : []),
  ].map(comment);
  const items = columns.map((fit) => selectedCode(fit, write));
  const reasons = faultsOf(write, columns, source).map(
    ([condition, reason]) => `F.when(${expressionCode(condition)}, ${literal(reason.replaceAll('"', "'"))})`,
  );
  const finish = writeCode({ ...write, mergeSchema });
  if (reasons.length === 0) return script(...notes, call('rows = df.select', items), finish);
  return script(
    isMerge && 'from delta.tables import DeltaTable',
    ...notes,
    call('checked = df.select', [`F.struct("*").alias("${source}")`, ...items]),
    `fault = ${call('F.coalesce', reasons)}`,
    `checked = checked.withColumn("${fault}", fault)`,
    isMerge && repeatedKeysCode(write, fault),
    '# These rows are not written. Keep them somewhere, or stop if there are any.',
    `set_apart = checked.where("${fault} is not null").select("${source}.*", "${fault}")`,
    'print(set_apart.count(), "rows are set apart")',
    `rows = checked.where("${fault} is null").drop("${source}", "${fault}")`,
    finish,
  );
}
