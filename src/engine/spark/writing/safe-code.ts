// PySpark that makes the source fit the table, sets apart the rows that would fail or lose something, and writes the rest.
import { quoted } from '../../../api/text/names.ts';
import { identifier } from '../../schema/forms/ddl.ts';
import { expressionCode, literal, script } from '../code.ts';
import { sameName } from '../sql/scope.ts';
import {
  castRefusal,
  INVALID_IN_NAME,
  label,
  lacksFeatureFor,
  mapsColumns,
  swapped,
  type Write,
} from './column-problems.ts';
import { bindConstraint } from './constraint-checks.ts';
import { constraintsOf } from './constraints.ts';
import { allFits, type Fit, fitRow, isCast, matchingOf, nameOf } from './fit.ts';
import { lossConditions, storedSql } from './safe-sql.ts';
import type { TableField } from './table-fields.ts';

/** A comment ends at a line break, so it may hold none. */
const comment = (text: string): string => `# ${text.replace(/[\p{Cc}\u2028\u2029]/gu, ' ')}`;

const call = (opening: string, parts: string[]): string =>
  `${opening}(\n${parts.map((part) => `    ${part},\n`).join('')})`;

/** The write as Assay predicts it, of the DataFrame called `frame`. */
export function writeCode(write: Omit<Write, 'row' | 'session'>, frame: string): string {
  const { mode, on, mergeSchema, target } = write;
  const name = literal(target.name);
  if (mode === 'insert')
    return `${frame}.write.insertInto(${target.isPath ? literal(`delta.\`${target.name.replaceAll('`', '``')}\``) : name})`;
  if (mode === 'append')
    return `${frame}.write.format("delta").mode("append")${mergeSchema ? '.option("mergeSchema", True)' : ''}.${target.isPath ? 'save' : 'saveAsTable'}(${name})`;
  const condition = on.map((key) => `t.${identifier(key)} = s.${identifier(key)}`).join(' and ');
  const steps = [
    `DeltaTable.${target.isPath ? 'forPath' : 'forName'}(spark, ${name}).alias("t")`,
    `.merge(${frame}.alias("s"), ${expressionCode(condition)})`,
    '.whenMatchedUpdateAll()',
    '.whenNotMatchedInsertAll()',
    ...(mergeSchema ? ['.withSchemaEvolution()'] : []),
    '.execute()',
  ];
  return `from delta.tables import DeltaTable\n(\n${steps.map((step) => `    ${step}\n`).join('')})`;
}

/** The write that the code makes: by name where the names show a swap. */
export function safeWrite(write: Write): Write {
  const { row } = write;
  const fields = row.source?.inner ?? [];
  const isByName = allFits(row).some((fit) => swapped(fit).length > 0);
  const matching = matchingOf(write);
  return {
    ...write,
    row: fitRow(row.field as TableField, fields, { ...matching, byPosition: matching.byPosition && !isByName }),
  };
}

/** A name that no column of either side has. */
function freeName(wanted: string, { inner, source }: Fit): string {
  const taken = [...inner.map(nameOf), ...(source?.inner ?? []).map(({ name }) => name)];
  return taken.some((name) => sameName(name, wanted)) ? freeName(`_${wanted}`, { inner, source } as Fit) : wanted;
}

function remarks({ row, session, target }: Write): string[] {
  return allFits(row).flatMap((fit) => [
    ...fit.extra.map((source) => `${label(source)} is left out, since the table has no place for it.`),
    ...(isCast(fit) && castRefusal(fit.source.type, fit.type, session)
      ? [`Spark has no cast for ${label(fit)}, so rows with a value there are set apart. Write a conversion.`]
      : []),
    ...(!fit.field && lacksFeatureFor(fit.type, target)
      ? [`For ${label(fit)}, first set the table property delta.feature.timestampNtz to supported.`]
      : []),
  ]);
}

export function safeCode(given: Write): string {
  const write = safeWrite(given);
  const { row, mode, on, target } = write;
  const [source, fault, place] = ['source', 'fault', 'place'].map((name) => freeName(name, row));
  const rename = (name: string): string => (mapsColumns(target) ? name : name.replace(INVALID_IN_NAME, '_'));
  // Under schema evolution a merge leaves alone what the source lacks, where a null would overwrite it.
  const columns = row.inner.filter((fit) => fit.source || mode === 'insert');
  const mergeSchema = write.mergeSchema || (mode === 'merge' && allFits(row).some((fit) => !fit.source));
  const constraints = constraintsOf(write).map((constraint) => bindConstraint(constraint, write));
  const judged = constraints.filter(({ readsKept }) => !readsKept);
  const absent = row.inner.filter((fit) => !columns.includes(fit) && judged.some(({ reads }) => reads.has(fit)));
  const isPartition = (fit: Fit): boolean => target.partitionColumns.some((name) => sameName(name, nameOf(fit)));
  const padding =
    mode === 'append' ? row.inner.filter((fit) => !fit.source && (absent.includes(fit) || isPartition(fit))) : [];
  const selected = [...columns, ...padding];
  const items = selected.map((fit) => {
    const name = fit.field ? nameOf(fit) : rename(nameOf(fit));
    const sql = storedSql(fit, fit.source ? identifier(fit.source.name) : '', write, rename);
    return sql === identifier(name) ? sql : `${sql} as ${identifier(name)}`;
  });
  const faults = [
    ...columns.flatMap((fit) =>
      fit.source ? lossConditions(fit, `${source}.${identifier(fit.source.name)}`, write) : [],
    ),
    ...columns
      .filter((fit) => fit.type.kind === 'string' && isPartition(fit))
      .map((fit) => [`${identifier(nameOf(fit))} = ''`, `${label(fit)} is empty, and would become null`]),
    ...judged.map(({ broken, title }) => [broken, `breaks ${title}`]),
    ...(mode === 'merge' ? on.map((key) => [`${identifier(key)} is null`, `the key ${quoted(key)} is null`]) : []),
  ];
  const notes = remarks(write).map(comment);
  const finish = writeCode({ ...write, mergeSchema }, 'rows');
  if (faults.length === 0) return script(...notes, call('rows = df.select', items.map(expressionCode)), finish);
  const keys = [...on.map(identifier), `${fault} is null`].join(', ');
  const repeated = `row_number() over (partition by ${keys} order by ${place} desc) > 1`;
  const reasons = faults.map(([condition, reason]) => `F.when(${expressionCode(condition)}, ${literal(reason)})`);
  return script(
    ...notes,
    call('checked = df.select', [`F.struct("*").alias("${source}")`, ...items.map(expressionCode)]),
    `fault = ${call('F.coalesce', reasons)}`,
    `checked = checked.withColumn("${fault}", fault)`,
    mode === 'merge' &&
      [
        '# Of the sound rows that share a key, the last is written. Order by a time of change, if there is one.',
        `checked = checked.withColumn("${place}", F.monotonically_increasing_id())`,
        `repeated = F.when(${expressionCode(repeated)}, "a later row has the same key")`,
        `checked = checked.withColumn("${fault}", F.coalesce("${fault}", repeated)).drop("${place}")`,
      ].join('\n'),
    '# These rows are not written. Keep them somewhere, or stop if there are any.',
    `set_apart = checked.where("${fault} is not null").select("${source}.*", "${fault}")`,
    'print(set_apart.count(), "rows are set apart")',
    `rows = checked.where("${fault} is null").drop("${source}", "${fault}")`,
    finish,
  );
}
