// Which rows a MERGE updates and inserts, and the keys that spoil it.
import type { DryRun, WriteProblem } from '../../../api/checks/dry-run.ts';
import { plural } from '../../../api/text/counts.ts';
import { countIds, type GroupOptions, numberRows, type RowIds } from '../../store/row-groups.ts';
import { countMarks, markRows, saveRowSet } from '../../store/row-sets.ts';
import type { TypedView } from '../../store/typed-view.ts';
import { type Context, type Expression, reference, strict } from '../sql/expression.ts';
import { Failures } from '../sql/failures.ts';
import { Fault } from '../sql/faults.ts';
import { equatedOperands } from '../sql/functions/comparisons.ts';
import { type Named, sameName } from '../sql/scope.ts';
import { sqlSession } from '../sql/session.ts';
import { type TableRows, tableRows } from '../sql/table.ts';
import { sameType } from '../sql/types.ts';
import type { Datum } from '../sql/values.ts';
import { valueScan } from './value-scan.ts';

export interface MergeRequest {
  source: TypedView;
  rows: TableRows;
  /** The target's rows. A table that is still to be made has none. */
  existing?: TypedView;
  /** The source's keys as they are, each with the name of the target's column. */
  keys: { source: Expression; target: string }[];
  /** What an update stores in each of the target's columns. */
  written: {
    target: string;
    value: Expression;
    /** Gives a nested value of the target's the shape of `value`, where one side has fields that the other lacks. */
    reshape?: (held: Datum) => Datum;
  }[];
  /** The columns that the target gains, which are null in the rows that it has. */
  addsValues?: Expression[];
}

export type MergeOutcome = Pick<DryRun, 'inserted' | 'updated' | 'unchanged' | 'updatedInTarget' | 'problems'>;

/** One expression of the source's, and one of the target's if it has rows. */
type Pair = Expression[];

const DISAGREE = -1;

const contextOf = ({ spark }: TypedView): Context => ({ session: sqlSession(spark), site: { start: 0, end: 0 } });

class Tables {
  readonly failures: Failures;
  private readonly sides: { view: TypedView; rows: TableRows }[];

  constructor({ source, rows, existing }: MergeRequest) {
    const target = existing && { view: existing, rows: tableRows(existing, sqlSession(source.spark), 1) };
    this.sides = [{ view: source, rows }, ...(target ? [target] : [])];
    this.failures = new Failures(this.sides.map(({ view }) => view.rowCount));
  }

  pair(value: Expression, target: string): Pair {
    const column = this.sides[1]?.rows.columns.find(({ name }) => sameName(name, target));
    return this.sides[1] ? [value, reference((column as Named).attribute)] : [value];
  }

  /** Rows with equal values get one id. The source's rows come first. */
  number(pairs: Pair[], options: GroupOptions, failures?: Failures): RowIds {
    this.sides[0].view.expectScans(pairs.length * this.sides.length + 1);
    const sides = this.sides.map(({ view, rows }, side) => ({
      view,
      mostKeys: view.rowCount,
      scans: pairs.map((pair) => valueScan(view, rows, pair[side], failures)),
    }));
    return numberRows(sides, options);
  }
}

function faultProblem({ error, detail }: Fault, where: string): WriteProblem {
  return error === null
    ? {
        kind: 'key',
        severity: 'notPredicted',
        message: `Assay does not predict ${detail}, which matching the keys needs.`,
      }
    : { kind: 'key', severity: 'error', error, message: `The keys cannot be compared${where}. Give them one type.` };
}

/** 1 for each matched row of the source that holds what all of its rows in the target do. */
function unchangedRows(request: MergeRequest, tables: Tables, keys: RowIds, isMatched: Uint8Array): Uint8Array {
  const { source, rows, written, addsValues = [] } = request;
  const count = source.rowCount;
  if (!isMatched.includes(1)) return new Uint8Array(count);
  const { ids } = tables.number(
    written.map(({ value, target, reshape }) => {
      const [own, held] = tables.pair(value, target);
      return [own, reshape ? strict(contextOf(source), value.type, [held], reshape) : held];
    }),
    { only: isMatched },
  );
  // For each key, one more than the id of its rows' values in the target.
  const held = new Int32Array(keys.idCount);
  for (let row = count; row < ids.length; row++) {
    const key = keys.ids[row];
    if (isMatched[row]) held[key] = held[key] === 0 || held[key] === ids[row] + 1 ? ids[row] + 1 : DISAGREE;
  }
  const marks = markRows(count, (row) => isMatched[row] && held[keys.ids[row]] === ids[row] + 1);
  for (const added of addsValues)
    for (const { codes, values, firstRow } of valueScan(source, rows, added).segments)
      for (let row = 0; row < codes.length; row++) marks[firstRow + row] &= values.nulls[codes[row]];
  return marks;
}

/** 1 for each inserted row whose key the table would then have twice. A cast can make two keys one. */
function doubledRows(request: MergeRequest, tables: Tables, matched: RowIds, isNew: Uint8Array): Uint8Array {
  const stored = request.keys.map(
    ({ source, target }) => request.written.find((each) => sameName(each.target, target))?.value ?? source,
  );
  const isCast = stored.some(({ type }, index) => !sameType(type, request.keys[index].source.type));
  const hasNull = new Uint8Array(matched.ids.length);
  const pairs = stored.map((value, index) => tables.pair(value, request.keys[index].target));
  const { ids, idCount } = isCast ? tables.number(pairs, { hasNull }) : matched;
  const counts = new Uint32Array(idCount);
  for (let row = 0; row < ids.length; row++) if (row >= isNew.length || isNew[row]) counts[ids[row]]++;
  return markRows(isNew.length, (row) => isNew[row] && !hasNull[row] && counts[ids[row]] > 1);
}

export function predictMerge(request: MergeRequest): MergeOutcome {
  const { source, existing, keys } = request;
  const count = source.rowCount;
  const tables = new Tables(request);
  const problems: WriteProblem[] = [];
  const context = contextOf(source);
  const pairs = keys.flatMap(({ source: value, target }) => {
    const [own, other] = tables.pair(value, target);
    try {
      return [other ? equatedOperands(context, [own, other]) : [own]];
    } catch (error) {
      if (!(error instanceof Fault)) throw error;
      problems.push({ ...faultProblem(error, ''), column: target });
      return [];
    }
  });
  const hasNull = new Uint8Array(count + (existing?.rowCount ?? 0));
  const isComparable = pairs.length === keys.length;
  const matched = isComparable
    ? tables.number(pairs, { hasNull }, tables.failures)
    : { ids: new Uint32Array(hasNull.length).map((_, row) => row), idCount: hasNull.length };
  for (const { fault, table, count: failing, rows } of tables.failures.all)
    problems.push({
      ...faultProblem(fault, ` in ${plural(failing, 'row')} of the ${table === 1 ? 'target' : 'source'}`),
      rows: table === 0 && rows ? saveRowSet(source.store, rows) : undefined,
    });

  const { ids, idCount } = matched;
  const [inSource, inTarget] = [ids.subarray(0, count), ids.subarray(count)].map((side) => countIds(side, idCount));
  const isMatched = markRows(ids.length, (row) => !hasNull[row] && inSource[ids[row]] > 0 && inTarget[ids[row]] > 0);
  function report(marks: Uint8Array, problem: Omit<WriteProblem, 'message'>, describe: (rows: string) => string): void {
    const rows = countMarks(marks);
    if (rows > 0)
      problems.push({ ...problem, message: describe(plural(rows, 'row')), rows: saveRowSet(source.store, marks) });
  }
  report(
    markRows(count, (row) => isMatched[row] && inSource[ids[row]] > 1),
    { kind: 'repeatedMatch', severity: 'error', error: 'DELTA_MULTIPLE_SOURCE_ROW_MATCHING_TARGET_ROW_IN_MERGE' },
    (rows) => `${rows} share a key that is in the target, so Delta cannot tell which to update it from.`,
  );
  report(
    doubledRows(
      request,
      tables,
      matched,
      markRows(count, (row) => !isMatched[row] && !hasNull[row]),
    ),
    { kind: 'repeatedNew', severity: 'change' },
    (rows) => `${rows} would be inserted under a key that the table then has more than once.`,
  );
  report(
    hasNull.subarray(0, count),
    { kind: 'nullKey', severity: 'warning' },
    (rows) => `The key has a null in ${rows}. Such a row never matches, so each run inserts it again.`,
  );
  return {
    inserted: saveRowSet(
      source.store,
      markRows(count, (row) => !isMatched[row]),
    ),
    updated: saveRowSet(source.store, isMatched.subarray(0, count)),
    unchanged: saveRowSet(source.store, unchangedRows(request, tables, matched, isMatched)),
    updatedInTarget: existing ? saveRowSet(existing.store, isMatched.subarray(count)) : null,
    problems,
  };
}
