// What Spark with Delta would do with a write: the verdict, every cause, and the code that does it safely.
import type { DryRun, WriteOptions, WriteProblem } from '../../../api/checks/dry-run.ts';
import { AssayError } from '../../../api/errors.ts';
import type { RowSet } from '../../../api/rows.ts';
import { plural } from '../../../api/text/counts.ts';
import { listed, quoted } from '../../../api/text/names.ts';
import { loadRowSet, saveRowSet } from '../../store/row-sets.ts';
import type { TypedView } from '../../store/typed-view.ts';
import { sameName } from '../sql/scope.ts';
import { type TableRows, tableRows } from '../sql/table.ts';
import { typeName } from '../sql/types.ts';
import type { Datum } from '../sql/values.ts';
import { columnProblems } from './column-problems.ts';
import { harmlessFeatures, notPredicted, propertyOf, unmodelledFeatures } from './features.ts';
import { allFits, columnMatches, type Fit, nameOf } from './fit.ts';
import { type MergeOutcome, predictMerge } from './merge.ts';
import { predictPartitions } from './partitions.ts';
import { rowProblems } from './row-problems.ts';
import { safeCode } from './safe-code.ts';
import { schemaAfter } from './schema-after.ts';
import { comparableValue, sourceValue, storedValue } from './stored-values.ts';
import { allFields, tableRow } from './table-fields.ts';
import type { WriteTarget } from './target.ts';
import { planWrite, type Write } from './write.ts';

const SEVERITIES = ['error', 'notPredicted', 'change', 'warning'];

/** The columns of the table that a merge compares with the source. */
export function targetColumnsNeeded(
  columns: { name: string }[],
  target: WriteTarget,
  { mode, on }: WriteOptions,
): string[] {
  const wanted = mode === 'merge' ? [...on, ...columns.map(({ name }) => name)] : [];
  return tableRow(target).inner.flatMap(({ name }) => (wanted.some((own) => sameName(own, name)) ? name : []));
}

const columnNamed = ({ row }: Write, name: string): Fit | undefined =>
  row.inner.find((fit) => sameName(nameOf(fit), name));

function keyColumn(write: Write, name: string): Fit {
  const fit = columnNamed(write, name);
  if (!fit?.field || !fit.source)
    throw new AssayError(
      `The ${fit?.field ? 'source' : 'table'} has no column ${quoted(name)}. Merge on columns that both have.`,
    );
  return fit;
}

function mergeRows(write: Write, source: TypedView, rows: TableRows, existing?: TypedView): MergeOutcome {
  if (write.on.length === 0) throw new AssayError('A merge needs a key. Name the columns to merge on.');
  const keys = write.on.map((name) => keyColumn(write, name));
  const given = write.row.inner.filter((fit) => fit.source);
  const outcome = predictMerge({
    source,
    rows,
    existing,
    keys: keys.map((fit) => ({ source: sourceValue(fit, rows), target: nameOf(fit) })),
    written: given
      .filter(({ field }) => field)
      .map((fit) => ({
        target: nameOf(fit),
        value: storedValue(fit, write, rows),
        reshape: allFits(fit).every((own) => own.field && own.source)
          ? undefined
          : (held: Datum) => comparableValue(fit, held),
      })),
    addsValues: given.filter(({ field }) => !field).map((fit) => storedValue(fit, write, rows)),
  });
  const padded = keys
    .filter(({ field }) => field?.length?.kind === 'char')
    .map((fit) =>
      notPredicted('key', `a merge on the char column ${quoted(nameOf(fit))}, which Spark pads`, nameOf(fit)),
    );
  return { ...outcome, problems: [...padded, ...outcome.problems] };
}

function appendRows({ store, rowCount }: TypedView): MergeOutcome {
  const [none, all] = [0, 1].map((mark) => saveRowSet(store, new Uint8Array(rowCount).fill(mark)));
  return { inserted: all, updated: none, unchanged: none, updatedInTarget: null, problems: [] };
}

function appendOnlyProblems({ target }: Write, rows: RowSet): WriteProblem[] {
  if (rows.count === 0 || propertyOf(target, 'appendOnly') !== 'true') return [];
  const message = `The table is append-only, and ${plural(rows.count, 'row')} would update it.`;
  return [{ kind: 'appendOnly', severity: 'error', error: 'DELTA_CANNOT_MODIFY_APPEND_ONLY', message, rows }];
}

function notesOn({ target, row, mode, mergeSchema }: Write, byRow: WriteProblem[]): string[] {
  const harmless = harmlessFeatures(target);
  const padded = row.inner.filter(
    ({ field }) => field && allFields(field).some(({ length }) => length?.kind === 'char'),
  );
  const classes = new Set(byRow.flatMap(({ error }) => error ?? []));
  return [
    mode === 'append' &&
      !target.isPath &&
      'The verdict is for save(path). Assay does not predict how saveAsTable differs.',
    mode === 'insert' && mergeSchema && 'insertInto takes no notice of mergeSchema.',
    classes.size > 1 && 'Rows fail in several ways. Which error stops Spark depends on the row that it reaches first.',
    padded.length > 0 && `Spark pads a short char with spaces when it reads ${listed(padded.map(nameOf))}.`,
    harmless.length > 0 && `These table features do not change the outcome: ${listed(harmless)}.`,
  ].filter((note) => note !== false);
}

/** `existing` has the table's rows, which only a merge needs. Without it the table is taken to be empty. */
export function predictWrite(
  source: TypedView,
  target: WriteTarget,
  options: WriteOptions,
  existing?: TypedView,
): DryRun {
  const write = planWrite(source, target, options);
  const { mode, on, mergeSchema, row } = write;
  const rows = tableRows(source, write.session);
  const features = unmodelledFeatures(target, tableRow(target));
  const { problems: bySchema, refused } = columnProblems(write);
  const { problems: byKey, ...counts } =
    mode === 'merge' ? mergeRows(write, source, rows, existing) : appendRows(source);
  const byRow = rowProblems(write, source, rows, refused, loadRowSet(source.store, counts.updated.id));
  const values = target.partitionColumns.map((name) => storedValue(columnNamed(write, name) as Fit, write, rows));
  const { partitions, problems: byPartition } = predictPartitions({ source, rows, target, values });

  const stages = [features, bySchema, byKey, byRow, appendOnlyProblems(write, counts.updated), byPartition];
  const settling = stages.find((stage) =>
    stage.some(({ severity }) => severity === 'error' || severity === 'notPredicted'),
  );
  const isUnknown = settling?.some(({ severity }) => severity === 'notPredicted');
  const rankOf = ({ severity }: WriteProblem): number =>
    isUnknown && severity === 'notPredicted' ? -1 : SEVERITIES.indexOf(severity);
  const problems = stages.flat().sort((a, b) => rankOf(a) - rankOf(b));
  const changes = byRow.filter(({ severity }) => severity === 'change');
  return {
    mode,
    on,
    mergeSchema,
    succeeds: isUnknown ? null : !settling,
    error: isUnknown ? null : (problems[0]?.error ?? null),
    ...counts,
    changedCells: changes.reduce((sum, { rows }) => sum + (rows?.count ?? 0), 0),
    problems,
    columns: columnMatches(row, refused),
    schemaAfter: row.field && typeName(row.type) !== typeName(row.field.type) ? schemaAfter(row) : null,
    partitions,
    code: safeCode(write),
    notes: [
      ...(features.length > 0 ? ['All else that is said here leaves aside what is not predicted.'] : []),
      ...notesOn(write, byRow),
    ],
  };
}
