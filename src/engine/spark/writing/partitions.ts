// The partitions that a write puts rows in.
import type { DryRun, WriteProblem } from '../../../api/checks/dry-run.ts';
import type { RowSet } from '../../../api/rows.ts';
import { formatCount, plural } from '../../../api/text/counts.ts';
import { listed } from '../../../api/text/names.ts';
import { countMarks, markRows, saveRowSet } from '../../store/row-sets.ts';
import type { TypedView } from '../../store/typed-view.ts';
import { flat, type Vector } from '../sql/batch.ts';
import { cellPrinter, cellReader } from '../sql/cells.ts';
import type { Expression } from '../sql/expression.ts';
import { Fault } from '../sql/faults.ts';
import { ABSENT, KeyIds, newRows } from '../sql/relations/keys.ts';
import { sqlSession } from '../sql/session.ts';
import type { TableRows } from '../sql/table.ts';
import type { Datum } from '../sql/values.ts';
import type { WriteTarget } from './target.ts';

export interface PartitionRequest {
  source: TypedView;
  rows: TableRows;
  target: WriteTarget;
  /** What is stored in each partition column. */
  values: Expression[];
}

const EXAMPLES = 8;
const MANY_PARTITIONS = 1000;
/** A file with fewer rows than this is seldom as large as a megabyte. */
const FEW_ROWS = 10_000;

/** An empty string names the same partition as a null. A value that fails is reported with its column. */
const asPartitionValues = ({ values, codes }: Vector): Vector => ({
  values: values.map((value) => (value === '' || value instanceof Fault ? null : value)),
  codes,
});

export function predictPartitions({
  source,
  rows,
  target,
  values,
}: PartitionRequest): Pick<DryRun, 'partitions' | 'problems'> {
  const { partitionColumns: columns } = target;
  if (columns.length === 0) return { partitions: null, problems: [] };
  const session = sqlSession(source.spark);
  const known = new KeyIds();
  const ids = new Int32Array(source.rowCount);
  const keys: Datum[][] = [];
  let firstRow = 0;
  source.expectScans(1);
  for (const batch of rows.batches()) {
    const vectors = values.map((value) => asPartitionValues(value.evaluate(batch)));
    const own = known.idsOf(vectors, batch.size);
    for (const row of newRows(own, keys.length, known.count))
      keys.push(vectors.map((vector) => vector.values[vector.codes[row]] as Datum));
    ids.set(own, firstRow);
    firstRow += batch.size;
  }

  const inLog = values.map(({ type }, column) => {
    const read = cellReader(type, session.zone);
    return flat(target.partitions.map((texts) => (texts[column] ? read(texts[column]) : null)));
  });
  const isNew = new Uint8Array(keys.length).fill(1);
  for (const id of known.idsOf(inLog, target.partitions.length, false)) if (id !== ABSENT) isNew[id] = 0;
  const counts = new Uint32Array(keys.length);
  for (const id of ids) counts[id]++;
  const rowsOf = (test: (id: number) => boolean | number): RowSet =>
    saveRowSet(
      source.store,
      markRows(ids.length, (row) => test(ids[row])),
    );
  const printers = values.map(({ type }) => cellPrinter(type, session));
  const examples = [...keys.keys()]
    .sort((a, b) => counts[b] - counts[a])
    .slice(0, EXAMPLES)
    .map((id) => ({
      values: keys[id].map((value, column) => printers[column](value)),
      isNew: isNew[id] === 1,
      rows: rowsOf((own) => own === id),
    }));

  const tiny = counts.filter((count) => count < FEW_ROWS).length;
  const problems: WriteProblem[] = [];
  if (tiny >= MANY_PARTITIONS)
    problems.push({
      kind: 'partitions',
      severity: 'warning',
      message: `It writes ${plural(tiny, 'partition')} of under ${formatCount(FEW_ROWS)} rows, each a file of its own. Partition by something coarser than ${listed(columns)}.`,
      rows: rowsOf((id) => counts[id] < FEW_ROWS),
    });
  const created = countMarks(isNew);
  return {
    partitions: {
      columns,
      created,
      touched: keys.length,
      createdRows: rowsOf((id) => isNew[id]),
      touchedRows: rowsOf(() => true),
      examples,
    },
    problems,
  };
}
