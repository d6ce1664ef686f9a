// Rows with named columns, and the simplest steps from one such relation to another.
import { getHeapStatistics } from 'node:v8';
import { Batch, ONE_ROW, trueRows, type Vector } from '../batch.ts';
import { release } from '../compute.ts';
import { type Expression, originOf, type SqlSession } from '../expression.ts';
import { type Failures, firstFailingRow } from '../failures.ts';
import { unsupported } from '../faults.ts';
import type { Named } from '../scope.ts';
import type { Attribute } from '../types.ts';
import type { Outcome } from '../values.ts';

export interface Relation {
  columns: Named[];
  /** Whether its batches have a column, which need not be among those that have a name. */
  owns(attribute: Attribute): boolean;
  /** No batch is empty. */
  batches(): Generator<Batch>;
  /** A join takes in the conditions of WHERE, since its keys may be among them. */
  where?(conditions: Expression[]): Relation;
  /** Of a subquery that is tied to the outer row by equalities alone: whether it has rows, for many outer rows at once. */
  hasRowsFor?(outer: Batch): Vector;
}

/** What every step of one query shares. */
export interface Run {
  session: SqlSession;
  failures: Failures;
}

const MOST_OF_HEAP = 0.8;

/** Called wherever rows pile up, so that a query which needs too much says so, where it would have crashed. */
export function checkMemory(): void {
  const { used_heap_size: used, heap_size_limit: limit } = getHeapStatistics();
  if (used > MOST_OF_HEAP * limit) unsupported('a query that holds this much in memory; select fewer rows or columns');
}

export const NO_TABLE: Relation = {
  columns: [],
  owns: () => false,
  *batches() {
    yield ONE_ROW;
  },
};

export const attributeFor = ({ type, inputs }: Expression): Attribute => ({ type, origin: originOf(inputs) });

/** Adds columns. Each is worked out only if it is used, and only for the rows that get that far, as in Spark. */
export function project(input: Relation, made: Map<Attribute, Expression>, columns: Named[]): Relation {
  return {
    columns,
    owns: (attribute) => made.has(attribute) || input.owns(attribute),
    hasRowsFor: input.hasRowsFor,
    *batches() {
      for (const batch of input.batches()) {
        const load = (attribute: Attribute, rows?: Uint32Array): Vector =>
          made.get(attribute)?.evaluate(rows ? batch.pick(rows) : batch) ?? batch.column(attribute, rows);
        yield new Batch(batch.size, load, [batch]);
      }
    },
  };
}

export const conjunctsOf = (condition: Expression): Expression[] =>
  condition.operator?.sign === 'and' ? condition.operator.sides.flatMap(conjunctsOf) : [condition];

/** The rows before one that fails go on first, since a LIMIT may be content with those. */
export function* passing(batch: Batch, conditions: Expression[], run: Run): Generator<Batch> {
  if (batch.size === 0) return;
  const [condition, ...others] = conditions;
  if (!condition) {
    yield batch;
    return;
  }
  const truths = condition.evaluate(batch);
  const rows = trueRows(truths);
  const failing = firstFailingRow(truths);
  if (failing < 0) {
    release(truths);
    yield* passing(rows.length === batch.size ? batch : batch.pick(rows), others, run);
    return;
  }
  yield* passing(batch.pick(rows.filter((row) => row < failing)), others, run);
  run.failures.sound(truths, batch, condition.inputs);
  yield* passing(batch.pick(rows.filter((row) => row > failing)), others, run);
}

export function filter(input: Relation, conditions: Expression[], run: Run): Relation {
  if (conditions.length === 0) return input;
  return (
    input.where?.(conditions) ?? {
      columns: input.columns,
      owns: input.owns,
      *batches() {
        for (const batch of input.batches()) yield* passing(batch, conditions, run);
      },
    }
  );
}

/** While `goesOn` is true the limit is not kept to, so that every failing row is counted. */
export function limit(input: Relation, skipped: number, most: number, goesOn: () => boolean): Relation {
  return {
    columns: input.columns,
    owns: input.owns,
    *batches() {
      if (most === 0) return;
      let seen = 0;
      for (const batch of input.batches()) {
        const [start, end] = [skipped, skipped + most].map((row) => Math.min(batch.size, Math.max(0, row - seen)));
        if (start < end) yield batch.slice(start, end);
        seen += batch.size;
        if (seen >= skipped + most && !goesOn()) return;
        if (end < batch.size) yield batch.slice(end, batch.size);
      }
    },
  };
}

function concatenate(parts: Batch[], size: number, read: (part: Batch) => Vector): Vector {
  const codes = new Uint32Array(size);
  const lists: Outcome[][] = [];
  let [row, count] = [0, 0];
  for (const part of parts) {
    const { values, codes: own } = read(part);
    for (let index = 0; index < own.length; index++) codes[row++] = own[index] + count;
    count += values.length;
    lists.push(values);
    part.forget();
    checkMemory();
  }
  const values = new Array<Outcome>(count);
  let next = 0;
  for (const list of lists) for (let index = 0; index < list.length; index++) values[next++] = list[index];
  return { values, codes };
}

/** All the rows of a relation at once. */
export interface Collected {
  all: Batch;
  parts: Batch[];
  evaluate(expression: Expression): Vector;
  /** A few rows, for which a stored column is read without reading it for the rest. */
  few(rows: Uint32Array): Batch;
}

/** A column that is used is worked out for every row, and fails the query if any row fails, as in Spark's sort. */
export function collect(input: Relation, { failures }: Run): Collected {
  const parts: Batch[] = [];
  const starts = [0];
  for (const batch of input.batches()) {
    parts.push(batch);
    starts.push(starts[parts.length - 1] + batch.size);
    batch.forget();
    checkMemory();
  }
  const size = starts[parts.length];
  const whole = (own: Batch[], count: number): Batch =>
    new Batch(count, (attribute) =>
      concatenate(own, count, (part) => failures.sound(part.column(attribute), part, [attribute])),
    );
  const all = whole(parts, size);
  return {
    all,
    parts,
    evaluate: (expression) =>
      expression.column
        ? all.column(expression.column)
        : concatenate(parts, size, (part) => failures.evaluate(expression, part)),
    few(rows) {
      const ascending = rows.toSorted();
      const places = new Map([...ascending].map((row, place) => [row, place]));
      const picks = parts.flatMap((part, index) => {
        const own = ascending.filter((row) => row >= starts[index] && row < starts[index + 1]);
        return own.length > 0 ? part.pick(own.map((row) => row - starts[index])) : [];
      });
      const stored = whole(picks, rows.length).pick(rows.map((row) => places.get(row) as number));
      return all.pick(rows).beside(stored, ({ isStored }) => !!isStored);
    },
  };
}
