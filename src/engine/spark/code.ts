// Pieces of PySpark. Every name and value goes through a literal, so none can become code.

import { isFloating, isInteger, type ScalarType } from '../schema/data-type.ts';
import { identifier, printType } from '../schema/forms/ddl.ts';
import { stringLiteral } from '../schema/forms/source-printer.ts';
import type { SparkVersion } from './values/conversion.ts';

const IMPORT_FUNCTIONS = 'from pyspark.sql import functions as F';

export const EXPORT_ADVICE = 'Export a copy that Spark reads: assay export FILE --out copy.parquet';

export const literal = (value: string | boolean): string =>
  typeof value === 'string' ? stringLiteral(value) : value ? 'True' : 'False';

export const columnCode = (name: string): string => `F.col(${literal(identifier(name))})`;

export const expressionCode = (sql: string): string => `F.expr(${literal(sql)})`;

export const setting = (key: string, value: string | boolean): string =>
  `spark.conf.set(${literal(key)}, ${literal(value)})`;

export const SETTINGS = {
  ansi: 'spark.sql.ansi.enabled',
  zone: 'spark.sql.session.timeZone',
  policy: 'spark.sql.legacy.timeParserPolicy',
  charsets: 'spark.sql.legacy.javaCharsets',
  caseSensitive: 'spark.sql.caseSensitive',
  partitionTypes: 'spark.sql.sources.partitionColumnTypeInference.enabled',
  variables: 'spark.sql.variable.substitute',
  timesAsText: 'spark.sql.legacy.typeCoercion.datetimeToString.enabled',
};

export const withColumn = (name: string, expression: string): string =>
  `df = df.withColumn(${literal(name)}, ${expression})`;

/** PySpark 3.5 has `try_cast` only in SQL. */
export const tryCastCode = (name: string, type: string, version: SparkVersion): string =>
  version === '4'
    ? `${columnCode(name)}.try_cast(${literal(type)})`
    : expressionCode(`try_cast(${identifier(name)} as ${type})`);

/** Options that PySpark's methods have no keyword for. */
const WITHOUT_KEYWORD = ['preferDate'];

export function readCode(
  method: 'csv' | 'json',
  options: Record<string, string | boolean | undefined>,
  { reader, path } = { reader: 'spark.read', path: 'path' },
): string {
  const given = Object.entries(options).flatMap(([name, value]) =>
    value === undefined ? [] : { name, value: literal(value) },
  );
  const apart = given.filter(({ name }) => WITHOUT_KEYWORD.includes(name));
  const start = `df = ${reader}${apart.map(({ name, value }) => `.option("${name}", ${value})`).join('')}.${method}(`;
  const parts = [path, ...given.filter((each) => !apart.includes(each)).map(({ name, value }) => `${name}=${value}`)];
  const oneLine = `${start}${parts.join(', ')})`;
  return oneLine.length <= 100 ? oneLine : `${start}\n${parts.map((part) => `    ${part},\n`).join('')})`;
}

export const schemaCode = (fields: { name: string; type: string }[]): string =>
  fields.map(({ name, type }) => `${identifier(name)} ${type}`).join(', ');

/** Joins the lines that are given, and imports `F` if they use it. */
export function script(...lines: (string | false | undefined)[]): string {
  const joined = lines.flatMap((line) => (line ? line.replace(`${IMPORT_FUNCTIONS}\n`, '') : [])).join('\n');
  // Spark expands a dollar and braces in SQL, even inside a quoted name.
  const body = /F\.expr\(.*\$\{/.test(joined) ? `${setting(SETTINGS.variables, false)}\n${joined}` : joined;
  return /\bF\./.test(body) ? `${IMPORT_FUNCTIONS}\n${body}` : body;
}

/** PySpark for a value of exactly this type. `text` must be its one spelling. */
export function literalCode(text: string | null, type: ScalarType): string {
  const cast = `.cast(${literal(printType(type))})`;
  if (text === null) return `F.lit(None)${cast}`;
  if (type.kind === 'string') return `F.lit(${literal(text)})`;
  if (type.kind === 'boolean') return `F.lit(${literal(text === 'true')})`;
  const isBare = isInteger(type) || (isFloating(type) && /\d$/.test(text));
  return `F.lit(${isBare ? text : literal(text)})${isBare && (type.kind === 'int' || type.kind === 'double') ? '' : cast}`;
}
