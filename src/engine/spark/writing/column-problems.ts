// What the two schemas alone say of a write, before any row is read.
import type { WriteProblem } from '../../../api/checks/dry-run.ts';
import { listed, quoted } from '../../../api/text/names.ts';
import { UTC } from '../../schema/time-zone.ts';
import { sameName } from '../sql/scope.ts';
import { holdsKind, type SqlType, sameType, typeName } from '../sql/types.ts';
import { isComputed, notPredicted, propertyOf } from './features.ts';
import { allFits, type Fit, isCast, nameOf, type SourceField } from './fit.ts';
import { allFields } from './table-fields.ts';
import type { WriteTarget } from './target.ts';
import { areShortIntegers, castRefusal, isImplicitCast, isWiderInteger } from './type-pairs.ts';
import { isPartition, label, mapsColumns, type Write } from './write.ts';

/** A problem, with the column or field that Delta refuses for it. */
type Found = [problem: WriteProblem, refused?: Fit | SourceField];

const ARITY = 'DELTA_INSERT_COLUMN_ARITY_MISMATCH';
const STRUCT_MISMATCH = 'DELTA_UPDATE_SCHEMA_MISMATCH_EXPRESSION';
const TYPE_CONFLICT = 'DELTA_FAILED_TO_MERGE_FIELDS';
const MISMATCH = { '3.5': '_LEGACY_ERROR_TEMP_DELTA_0007', 4: 'DELTA_METADATA_MISMATCH' };
/** The order in which Delta finds these faults. */
const STAGES = [
  'DELTA_DUPLICATE_COLUMNS_FOUND',
  ARITY,
  'DELTA_MERGE_UNRESOLVED_EXPRESSION',
  TYPE_CONFLICT,
  STRUCT_MISMATCH,
  'DATATYPE_MISMATCH',
  ...Object.values(MISMATCH),
  'DELTA_INVALID_CHARACTERS_IN_COLUMN_NAMES',
  'DELTA_FEATURES_REQUIRE_MANUAL_ENABLEMENT',
  'DELTA_NON_PARTITION_COLUMN_ABSENT',
  'DELTA_PARTITION_COLUMN_NOT_FOUND',
  'DELTA_MISSING_NOT_NULL_COLUMN_VALUE',
];
const CHANGE_FEED_NAME = /^_(change_type|commit_version|commit_timestamp)$/i;

export const INVALID_IN_NAME = /[ ,;{}()\n\t=]/g;

function refusal(kind: string, error: string, subject: Fit | SourceField, message: string): Found {
  return [{ kind, severity: 'error', error, message, column: subject.path.join('.') }, subject];
}

function remark(kind: string, severity: 'change' | 'warning', { path }: { path: string[] }, message: string): Found {
  return [{ kind, severity, message, column: path.join('.') }];
}

function typeProblems(fit: Fit, { mode, mergeSchema, session }: Write): Found[] {
  if (!isCast(fit)) return [];
  const [from, to] = [fit.source.type, fit.type];
  const types = `${label(fit)} is ${typeName(to)} in the table and ${typeName(from)} in the source`;
  if (mode === 'append' && !areShortIntegers(from, to))
    return [refusal('type', TYPE_CONFLICT, fit, `${types}, and an append does not cast.`)];
  if (mode === 'append' && isWiderInteger(from, to))
    return [refusal('type', MISMATCH[session.version], fit, `${types}. Only mergeSchema widens it.`)];
  if (mode === 'merge' && mergeSchema && !isImplicitCast(from, to))
    return [refusal('type', TYPE_CONFLICT, fit, `${types}, which schema evolution cannot reconcile.`)];
  const error = castRefusal(from, to, session);
  return error ? [refusal('type', error, fit, `${types}, and Spark has no such cast.`)] : [];
}

function missingProblems(fit: Fit, { mode, mergeSchema, target }: Write): Found[] {
  if (fit.source || !fit.field || isComputed(fit.field)) return [];
  const lacks = `The source has no ${label(fit)}`;
  if (mode === 'insert')
    return [refusal('columns', ARITY, fit, `The source has too few columns or fields to reach ${label(fit)}.`)];
  if (mode === 'merge' && !mergeSchema) {
    const error = fit.path.length > 1 ? STRUCT_MISMATCH : 'DELTA_MERGE_UNRESOLVED_EXPRESSION';
    return [refusal('columns', error, fit, `${lacks}, which a merge needs unless its schema may evolve.`)];
  }
  if (mode === 'append' && isPartition(fit, target))
    return [
      refusal('columns', 'DELTA_PARTITION_COLUMN_NOT_FOUND', fit, `${lacks}, which the table is partitioned by.`),
    ];
  if (mode === 'append' && allFields(fit.field).some(({ isRequired }) => isRequired))
    return [refusal('notNull', 'DELTA_MISSING_NOT_NULL_COLUMN_VALUE', fit, `${lacks}, which may not be null.`)];
  return [remark('columns', 'warning', fit, `${lacks}, so new rows have null there.`)];
}

function extraProblem(source: SourceField, { mode, session }: Write): Found {
  const lacks = `The table has no ${mode === 'insert' ? 'place for ' : ''}${label(source)}`;
  if (mode !== 'merge')
    return refusal(
      'columns',
      MISMATCH[session.version],
      source,
      `${lacks}.${mode === 'append' ? ' Only mergeSchema adds it.' : ''}`,
    );
  return refusal('columns', STRUCT_MISMATCH, source, `${lacks}. Only schema evolution adds it.`);
}

/** The columns that a merge drops are one problem, since a wide source may have dozens. */
function extraProblems(fit: Fit, write: Write): Found[] {
  if (write.mode !== 'merge' || fit !== write.row) return fit.extra.map((source) => extraProblem(source, write));
  const names = fit.extra.map(({ name }) => name);
  if (names.length === 0) return [];
  const message = `The table has no ${listed(names)}, so the merge drops ${names.length === 1 ? 'it' : 'them'} without a word.`;
  return [[{ kind: 'columns', severity: 'change', message, column: names.length === 1 ? names[0] : undefined }]];
}

/** A table takes its first timestamp_ntz only once it has been given that feature. */
export const lacksFeatureFor = (type: SqlType, { writerFeatures }: WriteTarget): boolean =>
  holdsKind(type, 'timestamp_ntz') && !writerFeatures.includes('timestampNtz');

function addedProblems(fit: Fit, { target }: Write): Found[] {
  const found: Found[] = [];
  if (fit.field || !fit.source) return found;
  const invalid = allFields(fit.source).filter(({ name }) => !mapsColumns(target) && name.search(INVALID_IN_NAME) >= 0);
  if (invalid.length > 0) {
    const message = `Without column mapping, Delta refuses a space, tab, line break or any of ,;{}()= in a name: ${listed(invalid.map(({ name }) => name))}.`;
    found.push(refusal('names', 'DELTA_INVALID_CHARACTERS_IN_COLUMN_NAMES', fit, message));
  }
  if (lacksFeatureFor(fit.type, target)) {
    const message = `${label(fit)} needs the table feature timestampNtz, which a write does not turn on.`;
    found.push(refusal('type', 'DELTA_FEATURES_REQUIRE_MANUAL_ENABLEMENT', fit, message));
  }
  return found;
}

/** The pairs of a struct that is filled by position, where the source's name is that of another of its fields. */
const swapped = ({ inner }: Fit): Fit[] =>
  inner.filter((fit) => inner.some((other) => other !== fit && sameName(fit.source?.name, nameOf(other))));

function structProblems(fit: Fit, { mode, session }: Write): Found[] {
  const { source, field } = fit;
  if (!source || !field || fit.type.kind !== 'struct') return [];
  if (mode === 'insert')
    return swapped(fit).map((own) =>
      remark(
        'swap',
        'warning',
        own,
        `insertInto goes by position, so ${label(own.source ?? own)} is written into ${label(own)}.`,
      ),
    );
  if (
    mode === 'merge' &&
    fit.path.length > 0 &&
    sameType(source.type, field.type) &&
    field.inner.some(({ isRequired }) => isRequired)
  ) {
    const message = `${label(fit)} has a NOT NULL field, and a merge refuses a struct of the same shape that was read from a file.`;
    return [refusal('type', 'DATATYPE_MISMATCH.CAST_WITHOUT_SUGGESTION', fit, message)];
  }
  const names = source.inner.map(({ name }) => name);
  const repeated = names.filter((name) => names.some((other) => other !== name && sameName(other, name)));
  if (repeated.length === 0) return [];
  const what = `names that differ only by case: ${listed(repeated)}`;
  const error = `DELTA_DUPLICATE_COLUMNS_FOUND${session.version === '4' ? '.DATA' : ''}`;
  return [
    mode === 'append'
      ? refusal('names', error, fit, `Delta refuses ${what}.`)
      : [notPredicted('names', `a merge of ${what}`)],
  ];
}

/** Delta leaves some nested values to Spark's own cast, which goes by position and has other errors. */
function castWholeProblems(fit: Fit, { mode, session }: Write): Found[] {
  const isDeep = fit.path.length > 1 && fit.type.kind === 'array';
  const isWhole =
    mode === 'insert'
      ? isDeep || fit.type.kind === 'map'
      : mode === 'merge' && session.version === '3.5' && fit.type.kind === 'map';
  const isReshaped = ({ inner, extra }: Fit): boolean =>
    extra.length > 0 || inner.some((own, at) => !own.field || own.source?.place !== at);
  return isWhole && allFits(fit).some(isReshaped)
    ? [[notPredicted('columns', `a struct with other fields inside ${label(fit)}`, fit.path.join('.'))]]
    : [];
}

/** Delta 3 logs the session's clock as if it were Java's, so the instant moves unless the two have one zone. */
export const mayShift = (fit: Fit, { target, session }: Write): boolean =>
  fit.type.kind === 'timestamp' && isPartition(fit, target) && session.version === '3.5' && session.zone !== UTC;

function shiftProblems(fit: Fit, write: Write): Found[] {
  const what = `the partitions of ${label(fit)}: Delta 3 can shift a timestamp there if the session's zone is not Java's`;
  return mayShift(fit, write) ? [[notPredicted('partitions', what, nameOf(fit))]] : [];
}

function sourceProblems({ row, target, mode }: Write): Found[] {
  const names = row.source?.inner.map(({ name }) => name) ?? [];
  if (mode === 'append' && names.every((name) => isPartition({ path: [name] }, target))) {
    const message = 'The source has only partition columns, which leaves nothing to put in a file.';
    return [[{ kind: 'columns', severity: 'error', error: 'DELTA_NON_PARTITION_COLUMN_ABSENT', message }]];
  }
  return names
    .filter(
      (name) =>
        mode !== 'insert' && CHANGE_FEED_NAME.test(name) && propertyOf(target, 'enableChangeDataFeed') === 'true',
    )
    .map((name) => [notPredicted('names', `a column called ${quoted(name)} beside a change data feed`, name)]);
}

/** The errors come in the order in which Delta finds them. */
export function columnProblems(write: Write): { problems: WriteProblem[]; refused: Set<Fit | SourceField> } {
  const found = [
    ...sourceProblems(write),
    ...allFits(write.row).flatMap((fit) => [
      ...[structProblems, shiftProblems, castWholeProblems, typeProblems, missingProblems, addedProblems].flatMap(
        (find) => find(fit, write),
      ),
      ...extraProblems(fit, write),
    ]),
  ];
  const stageOf = ({ error = '' }: WriteProblem): number => STAGES.findIndex((stage) => error.startsWith(stage));
  return {
    problems: found.map(([problem]) => problem).sort((a, b) => stageOf(a) - stageOf(b)),
    refused: new Set(found.flatMap(([, refused]) => refused ?? [])),
  };
}
