// What becomes of a query when a job moves from Spark 3.5 to Spark 4.
import { asValues, type Block, paragraph, tableIfAny } from './blocks.ts';
import type { SqlFault } from './sql-faults.ts';
import { formatCount, plural } from './text/counts.ts';

/** `before` is Spark 3.5, and `after` is Spark 4. */
export type Versions<Each> = { before: Each; after: Each };

export const VERSION_NAMES: Versions<string> = { before: 'Spark 3.5', after: 'Spark 4' };
export const SIDES = ['before', 'after'] as const;

type Cells = (string | null)[];

export interface ResultChanges {
  rowCounts: Versions<number>;
  /** Rows that both results have, with some value changed. */
  changedRows: number;
  changedValues: { column: string; count: number; examples: ({ row: number } & Versions<string | null>)[] }[];
  /** Rows that only that version gives. */
  onlyIn: Versions<{ count: number; examples: Cells[] }>;
}

export interface VersionComparison {
  verdict: 'same' | 'changes' | 'failsOn4' | 'failsOn3.5' | 'failsOnBoth';
  zone: string;
  faults: Versions<SqlFault[]>;
  columns: string[];
  changedTypes: ({ column: string } & Versions<string | null>)[];
  /** Null unless the query runs on both. */
  changes: ResultChanges | null;
  notes: string[];
}

export const VERSION_VERDICTS: Record<VersionComparison['verdict'], string> = {
  same: 'It survives: Spark 4 gives the same types and values as 3.5.',
  changes: 'It runs on Spark 4, but the result changes.',
  failsOn4: 'It runs on Spark 3.5, and fails on Spark 4.',
  'failsOn3.5': 'It runs on Spark 4, and fails on Spark 3.5.',
  failsOnBoth: 'It fails on both Spark 3.5 and Spark 4.',
};

export function summarizeVersions({ changedTypes, changes, zone }: VersionComparison): string {
  const settings = `Each version ran with its defaults, in ${zone}.`;
  if (!changes) return `${settings} Values are compared once it runs on both.`;
  const { rowCounts, changedRows, changedValues, onlyIn } = changes;
  const values = changedValues.reduce((sum, { count }) => sum + count, 0);
  const parts = [
    changedTypes.length > 0 && `The type changes in ${plural(changedTypes.length, 'column')}.`,
    values > 0 && `${plural(values, 'changed value')} in ${plural(changedRows, 'row')}.`,
    ...SIDES.map(
      (side) => onlyIn[side].count > 0 && `${plural(onlyIn[side].count, 'row')} only on ${VERSION_NAMES[side]}.`,
    ),
    rowCounts.before === rowCounts.after
      ? `Both give ${plural(rowCounts.after, 'row')}.`
      : `Spark 3.5 gives ${plural(rowCounts.before, 'row')}, and Spark 4 gives ${formatCount(rowCounts.after)}.`,
  ];
  return [...parts.filter(Boolean), settings].join(' ');
}

/** The evidence, short of the faults. `title` draws the line above a table, where the table has no caption. */
export function changeBlocks(
  { columns, changedTypes, changes, notes }: VersionComparison,
  title: (text: string) => Block[] = () => [],
): Block[] {
  const versions = [VERSION_NAMES.before, VERSION_NAMES.after];
  const tables = [
    ...tableIfAny(
      ['Column', ...versions],
      changedTypes.map(({ column, before, after }) => [column, before ?? 'not there', after ?? 'not there']),
      'Types that change',
    ),
    ...(changes?.changedValues ?? []).flatMap(({ column, count, examples }) =>
      tableIfAny(
        ['In the result', ...versions],
        examples.map(({ row, before, after }) => [`Row ${formatCount(row)}`, ...asValues([before, after])]),
        `${column}: ${plural(count, 'changed value')}${count > examples.length ? ', such as' : ''}`,
      ),
    ),
    ...SIDES.flatMap((side) => {
      const { count = 0, examples = [] } = changes?.onlyIn[side] ?? {};
      const caption = `${plural(count, 'row')} only on ${VERSION_NAMES[side]}${count > examples.length ? ', such as' : ''}`;
      return tableIfAny(columns, examples.map(asValues), caption);
    }),
  ];
  return [
    ...tables.flatMap((table) => [...title(table.caption ?? ''), table]),
    ...notes.map((note) => paragraph(note, 'warning')),
  ];
}
