// How a dry run is worded and laid out.
import {
  asValues,
  type Block,
  type Content,
  type Count,
  codeBlock,
  countFacts,
  paragraph,
  rowSetCount,
  tableIfAny,
} from './blocks.ts';
import type { ColumnMatch, DryRun, DryRunResult, WriteProblem } from './checks/dry-run.ts';
import { describeSession } from './spark.ts';
import { plural } from './text/counts.ts';
import { showValue } from './text/values.ts';
import { describeWrite } from './write-request.ts';

const VALUE_LENGTH = 32;
const LISTED_EXAMPLES = 3;
const MANY_COLUMNS = 30;

export const SEVERITY_LABELS = {
  error: 'Fails',
  change: 'Changes',
  notPredicted: 'Not predicted',
  warning: 'Warning',
};

const FATES: Record<ColumnMatch['fate'], string> = {
  same: 'as it is',
  cast: 'cast',
  missing: 'not in the source',
  added: 'added to the table',
  dropped: 'dropped',
  widened: 'widens the table',
  refused: 'refused',
};

export const isFault = ({ severity }: WriteProblem): boolean => severity === 'error' || severity === 'change';

export function outcomeOf({ succeeds, problems }: DryRun): 'fails' | 'changes' | 'unknown' | 'safe' {
  if (succeeds === false) return 'fails';
  if (problems.some(isFault)) return 'changes';
  return succeeds && problems.every(({ severity }) => severity === 'warning') ? 'safe' : 'unknown';
}

export function dryRunVerdict(run: DryRun): string {
  const { mode, succeeds } = run;
  return {
    fails: `The ${mode} would fail.`,
    changes: `The ${mode} would ${succeeds ? 'succeed, and ' : 'fail, or else '}silently change or lose data.`,
    unknown: `Assay cannot say whether the ${mode} is safe.`,
    safe: `The ${mode} would succeed, and change no value.`,
  }[outcomeOf(run)];
}

export const describeDryRun = (result: DryRunResult): string =>
  `A dry run of the ${describeWrite(result, result.target)}, with ${plural(result.rowCount, 'row')}.`;

/** The worst first. Errors keep their order, in which Spark meets them. */
export const sortedProblems = ({ problems }: DryRun): WriteProblem[] =>
  Object.keys(SEVERITY_LABELS).flatMap((wanted) => problems.filter(({ severity }) => severity === wanted));

export const shownExamples = ({ examples = [] }: WriteProblem): { row: number; text: string }[] =>
  examples.slice(0, LISTED_EXAMPLES).map(({ row, from, to }) => ({
    row,
    text: (to === undefined ? [from] : [from, to]).map((value) => showValue(value, VALUE_LENGTH)).join(' → '),
  }));

function problemBlocks(problem: WriteProblem): Block[] {
  const { severity, message, error } = problem;
  const examples = shownExamples(problem).map(({ row, text }) => `row ${row}: ${text}`);
  return [
    {
      kind: 'paragraph',
      label: SEVERITY_LABELS[severity],
      text: error ? `${message} (${error})` : message,
      tone: severity === 'error' ? 'fault' : 'warning',
    },
    ...(examples.length > 0 ? [{ kind: 'code' as const, text: examples.join('\n'), isIndented: true }] : []),
  ];
}

export function rowFacts({
  mode,
  inserted,
  updated,
  unchanged,
  updatedInTarget,
  targetId,
  partitions,
}: DryRunResult): Block {
  const matched = rowSetCount(updated, 'Rows that match the table');
  const inTarget = (): Count =>
    targetId && updatedInTarget
      ? rowSetCount(updatedInTarget, 'Rows that the merge would update', { isInOther: true })
      : { count: (updatedInTarget ?? updated).count };
  return countFacts({
    'Rows inserted': rowSetCount(inserted, 'Rows that would be inserted'),
    ...(mode === 'merge' && {
      'Rows matched': matched,
      'Matched, but the same': rowSetCount(unchanged, 'Rows that the table has already'),
      'Table rows updated': inTarget(),
    }),
    ...(partitions && {
      Partitions: {
        ...rowSetCount(partitions.touchedRows, 'Rows in the partitions written'),
        count: partitions.touched,
      },
      'New partitions': { ...rowSetCount(partitions.createdRows, 'Rows in new partitions'), count: partitions.created },
    }),
  });
}

export function columnsTable(columns: ColumnMatch[]): Block[] {
  const side = (column: ColumnMatch['source']): Content[] => [
    column?.path.join('.') ?? '',
    { text: column?.type ?? '', look: 'muted' },
  ];
  const shown = columns.length > MANY_COLUMNS ? columns.filter(({ fate }) => fate !== 'same') : columns;
  const table = tableIfAny(
    ['Source', 'Its type', 'Target', 'Its type', 'What happens'],
    shown.map(({ source, target, fate }) => [
      ...side(source),
      ...side(target),
      { text: FATES[fate], look: fate === 'same' ? 'muted' : /refused|dropped/.test(fate) ? 'wrong' : undefined },
    ]),
    'Columns',
  );
  const rest = columns.length - shown.length;
  return rest > 0
    ? [...table, paragraph(`Not listed: ${plural(rest, 'column')} with the same type on both sides.`)]
    : table;
}

export function partitionsTable({ partitions }: DryRun): Block[] {
  if (!partitions) return [];
  const { columns, examples, touched } = partitions;
  return tableIfAny(
    [...columns, 'Partition', 'Rows'],
    examples.map(({ values, isNew, rows }) => [
      ...asValues(values),
      isNew ? 'new' : { text: 'exists', look: 'muted' },
      rowSetCount(rows, `Rows of the partition ${values.map((value) => value ?? 'null').join(', ')}`),
    ]),
    examples.length < touched ? 'The largest partitions' : 'Partitions',
  );
}

export const ONCE_MENDED = 'What it would write once that is mended';

export function dryRunBlocks(result: DryRunResult): Block[] {
  const { succeeds, schemaAfter, code, notes } = result;
  const tone = ({ fails: 'fault', changes: 'fault', unknown: 'warning', safe: 'good' } as const)[outcomeOf(result)];
  return [
    paragraph(dryRunVerdict(result), tone),
    paragraph(`${describeDryRun(result)} For ${describeSession(result.session)}.`),
    ...sortedProblems(result).flatMap(problemBlocks),
    ...notes.map((note) => paragraph(note, 'note')),
    ...columnsTable(result.columns),
    ...(succeeds === false ? [paragraph(`${ONCE_MENDED}:`)] : []),
    rowFacts(result),
    ...partitionsTable(result),
    ...(schemaAfter ? [paragraph('The schema afterwards:'), codeBlock(schemaAfter)] : []),
    ...(code ? [codeBlock(code)] : []),
  ];
}
