// How the job reads its input so as to find what Assay found in the sample, and where it cannot.

import { basename } from 'node:path';
import { type Column, isNestedType, isTextType } from '../../../api/column.ts';
import { AssayError } from '../../../api/errors.ts';
import { FORMATS } from '../../../api/formats.ts';
import { conditionOf } from '../../../api/rules/index.ts';
import type { Spec } from '../../../api/spec.ts';
import { plural } from '../../../api/text/counts.ts';
import { listed } from '../../../api/text/names.ts';
import { LEFT_OUT } from '../../formats/folders/folder-reader.ts';
import { partitionsOf } from '../../formats/folders/listing.ts';
import { UTF8 } from '../../formats/text/encoding.ts';
import type { StoreMeta } from '../../store/layout.ts';
import type { TypedView } from '../../store/typed-view.ts';
import { compressionCaveats } from '../reading/compression.ts';
import { rowsSetAside } from '../reading/csv/aside-filter.ts';
import { NEVER_A_CELL } from '../reading/csv/correct-call.ts';
import { layoutCaveats } from '../reading/csv/layout-caveats.ts';
import { quotingNeeds } from '../reading/csv/quoting-needs.ts';
import { dialectOptions } from '../reading/dialect-options.ts';
import { jsonObstacle } from '../reading/json/json-call.ts';
import { loadedFacts } from '../reading/other-call.ts';
import { sparkColumnNames } from '../values/csv-tokens.ts';
import type { ReadingPlan, SourcePlan } from './plan-types.ts';

export function readingFor({ type, nullMarkers: markers, pattern, decimalMark, unit }: Column): ReadingPlan {
  const plain = { type, markers, pattern: null, decimalMark: null, unit: null, isLocal: false };
  if (isTextType(type)) return { ...plain, type: 'string' };
  return /^(date|time)/.test(type)
    ? { ...plain, pattern: pattern ?? null }
    : { ...plain, decimalMark: decimalMark ?? null, unit: unit ?? null };
}

/** The file's columns as Spark calls them. */
export const sparkNames = ({ dialect, header }: StoreMeta): string[] =>
  dialect.format === 'csv' ? sparkColumnNames(header, NEVER_A_CELL) : header.map((name) => name ?? '');

function refuseUnreadable({ dialect }: StoreMeta): void {
  const cause = [
    FORMATS[dialect.format].spark.refusal,
    dialect.records !== undefined &&
      'the records are within a JSON document. Read the whole document, and explode them',
    dialect.lacksColumns &&
      !FORMATS[dialect.format].hasOwnTypes &&
      'only some of the columns are loaded. Use a sample of fewer',
    dialect.reshape?.some(({ op }) => op === 'keys' || op === 'values') &&
      "it does not add a map's keys or values. Undo that step",
  ].find(Boolean);
  if (cause) throw new AssayError(`There can be no Spark job for this: ${cause}.`);
}

function readerOptions(view: TypedView): Record<string, string | boolean> {
  const { store } = view;
  const { dialect } = store.meta;
  if (dialect.format === 'json') return { multiLine: dialect.layout !== 'lines', primitivesAsString: true };
  if (dialect.format !== 'csv') return FORMATS[dialect.format].spark.jobOptions?.(loadedFacts(store.meta)) ?? {};
  // The full table may have quotes where the sample has none. It pays for multiLine, which stops a file being split.
  const options = dialectOptions(dialect, { escape: true, multiLine: quotingNeeds(view).multiLine });
  const hasOwnNames = sparkNames(store.meta).every((name, source) => name === store.meta.header[source]);
  // Otherwise a later file with its columns in another order would be read by position.
  const checksHeaders = dialect.header && hasOwnNames && !dialect.trailingDelimiter && !dialect.skipSpareColumn;
  return { ...options, nullValue: NEVER_A_CELL, enforceSchema: !checksHeaders };
}

/** Every value is read as its text. A number that needs more digits than a double has is the exception. */
function jsonFields({ dialect, header, types = [] }: StoreMeta): SourcePlan['fields'] {
  if (dialect.format !== 'json' || dialect.reshape) return null;
  return types.flatMap((type, source) =>
    type ? { name: header[source] ?? '', type: type.startsWith('decimal') ? type : 'string' } : [],
  );
}

const hasOwnSpelling = ({ footers, delta }: StoreMeta): boolean =>
  !!delta?.oddTypes?.includes('variant') ||
  !!footers?.kinds.some(({ fields }) =>
    fields.some(({ stored }) => stored.kind === 'value' && (stored.duration || stored.annotation === 'VARIANT')),
  );

async function caveatsOf(
  view: TypedView,
  options: Record<string, string | boolean>,
  castNames: string[],
): Promise<string[]> {
  const { meta } = view.store;
  const { dialect, parts, malformedRows } = meta;
  const namesWhere = (test: (column: Column) => unknown): string[] => view.columns.filter(test).map(({ name }) => name);
  const nested = namesWhere(({ type }) => isNestedType(type) || type === 'binary');
  const hasFraction = ({ source }: Column): unknown => meta.jsonFacts?.fields?.[source ?? -1]?.[1].hasFraction;
  const numbersAsText = namesWhere(
    (column) => hasFraction(column) && (column.type === 'string' || castNames.includes(column.name)),
  );
  const obstacle = dialect.format === 'json' && !dialect.reshape && jsonObstacle(meta);
  const partitionKeys = [...partitionsOf(parts?.[0]?.name ?? '').keys()];
  const isOneCsv = dialect.format === 'csv' && dialect.files === undefined;
  const isCsvFolder = dialect.format === 'csv' && !isOneCsv;
  return [
    ...(isOneCsv ? await layoutCaveats(view, options) : compressionCaveats(meta)),
    rowsSetAside(meta).length > 0 &&
      'Spark reads the lines that are set aside here, such as units or a total, as rows.',
    isCsvFolder && dialect.skipRows > 0 && 'No option skips the lines above the table in each file. Remove them first.',
    isCsvFolder &&
      malformedRows > 0 &&
      `The files have ${plural(malformedRows, 'malformed row')}, which Spark may read otherwise.`,
    isCsvFolder &&
      parts?.some(({ drift }) => drift) &&
      'The files have different columns or orders of them. Spark needs one header for all, so the job may fail.',
    dialect.format === 'csv' &&
      meta.names.length - partitionKeys.length === 1 &&
      'In a file of one column, a blank line is a null here. Spark skips it.',
    dialect.format === 'json' &&
      dialect.layout !== 'lines' &&
      !!parts &&
      parts.length > 1 &&
      'Spark reads each file as one JSON value, and so only the first record of any that is JSON Lines.',
    partitionKeys.some((key) => meta.names.includes(`${key}_partition`)) &&
      'A partition has the name of a column in the files. Spark keeps only one of them, or fails.',
    /^[_.]/.test(basename(meta.source.path)) &&
      dialect.files === undefined &&
      'Spark skips a file whose name starts with _ or a dot. Rename it.',
    ...meta.notes
      .filter((note) => note.startsWith(LEFT_OUT))
      .map((note) => `${note} Spark would read them; give it a pattern instead.`),
    dialect.format === 'text' && dialect.encoding !== UTF8 && 'Spark reads text only as UTF-8.',
    FORMATS[dialect.format].spark.caveat,
    FORMATS[dialect.format].hasOwnTypes &&
      loadedFacts(meta).hasDrift &&
      !options.mergeSchema &&
      `The files have different columns. ${FORMATS[dialect.format].spark.onDrift}`,
    obstacle && `Spark may fail on ${obstacle}, or not read them as Assay does.`,
    nested.length > 0 &&
      `Spark writes nested and binary values in its own way, so only the nulls of ${listed(nested)} are sure to be Assay's.`,
    hasOwnSpelling(meta) &&
      'Spark spells durations, intervals and variants in its own way, so only their nulls are sure to be those of Assay.',
    numbersAsText.length > 0 &&
      `Spark 3.5 spells JSON numbers anew (1.50 as 1.5), which may change whatever starts from the text of ${listed(numbersAsText)}.`,
  ].filter((caveat) => typeof caveat === 'string');
}

export async function planSource(
  view: TypedView,
  {
    casts,
    rules,
    partitions = [],
    version,
  }: Pick<Spec, 'casts' | 'rules'> & Pick<Spec['read'], 'partitions' | 'version'>,
): Promise<{ source: SourcePlan; caveats: string[] }> {
  const { meta } = view.store;
  const { dialect } = meta;
  refuseUnreadable(meta);
  const isPinned = dialect.format === 'delta' && version !== undefined;
  const options = { ...readerOptions(view), ...(isPinned && { versionAsOf: String(version) }) };
  const names = sparkNames(meta);
  const conditions = rules.map(conditionOf);
  const castNames = [...casts, ...conditions.flatMap((each) => (each.kind === 'cast' ? each.cast : []))].map(
    ({ column }) => column,
  );
  const source = {
    format: dialect.format,
    options: Object.fromEntries(Object.entries(options).map(([name, value]) => [name, String(value)])),
    partitions,
    lacksColumns: !!dialect.lacksColumns,
    spareColumns: Number(dialect.trailingDelimiter && dialect.header && !dialect.skipSpareColumn),
    fields: jsonFields(meta),
    listsColumns: conditions.some(({ kind }) => kind === 'schema'),
    sampleRows: meta.rowCount,
    steps: (dialect.reshape ?? []).flatMap(({ op, column }) =>
      op === 'keys' || op === 'values' ? [] : { op, column },
    ),
    names,
    columns: view.columns.map((column) => ({
      name: column.name,
      type: column.type,
      source: column.source === null ? null : names[column.source],
      reading: readingFor(column),
      isInferred: !column.isTypeChosen,
    })),
  };
  return { source, caveats: await caveatsOf(view, options, castNames) };
}
