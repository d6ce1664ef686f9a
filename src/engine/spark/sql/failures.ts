// Spark stops at the first bad row. A query here goes on to the end, so that every such row can be counted.
import { type Batch, type Vector, valueAt } from './batch.ts';
import { type Expression, originOf } from './expression.ts';
import { Fault } from './faults.ts';
import type { Attribute } from './types.ts';

/** The rows on which one expression fails in one way. */
export interface Failure {
  /** That of the first such row. */
  fault: Fault;
  count: number;
  /** Which of the query's tables the rows are in, unless they were made on the way, as groups are. */
  table?: number;
  /** 1 for each such row of that table. */
  rows?: Uint8Array;
}

export function firstFailingRow({ values, codes, mayFail }: Vector): number {
  if (!mayFail || !values.some((value) => value instanceof Fault)) return -1;
  return codes.findIndex((code) => values[code] instanceof Fault);
}

export class Failures {
  private readonly rowCounts: number[];
  private readonly found = new Map<string, Failure & { firstRow: number }>();
  private isStopping = false;

  constructor(rowCounts: number[]) {
    this.rowCounts = rowCounts;
  }

  /** The one that would stop Spark comes first: it works through a table row by row. */
  get all(): Failure[] {
    const all = [...this.found.values()];
    const rankOf = ({ table, firstRow }: (typeof all)[number]): number =>
      table === all[0].table ? firstRow : Number.MAX_VALUE;
    return all.toSorted((a, b) => rankOf(a) - rankOf(b));
  }

  get isEmpty(): boolean {
    return this.found.size === 0;
  }

  /** Within `work`, the first fault is thrown and none is counted. */
  stoppingAtFirst<Result>(work: () => Result): Result {
    const before = this.isStopping;
    this.isStopping = true;
    try {
      return work();
    } finally {
      this.isStopping = before;
    }
  }

  add(fault: Fault, table?: number, row?: number): void {
    if (this.isStopping) throw fault;
    const key = `${fault.site?.start} ${fault.site?.end} ${fault.error} ${table}`;
    let failure = this.found.get(key);
    if (!failure) {
      const rows = table === undefined ? undefined : new Uint8Array(this.rowCounts[table]);
      failure = { fault, count: 0, table, rows, firstRow: row ?? 0 };
      this.found.set(key, failure);
    }
    if (row === undefined || !failure.rows) failure.count++;
    else if (failure.rows[row] === 0) {
      failure.rows[row] = 1;
      failure.count++;
    }
  }

  /** Counts a vector's faults, and gives it with nulls in their place. `inputs` are what it was made from. */
  sound(vector: Vector, batch: Batch, inputs?: Attribute[]): Vector {
    if (!vector.mayFail) return vector;
    const { values, codes } = vector;
    for (let row = firstFailingRow(vector); row >= 0 && row < codes.length; row++) {
      const fault = values[codes[row]];
      if (!(fault instanceof Fault)) continue;
      const origin = originOf(fault.site?.inputs) ?? originOf(inputs);
      const index = origin && valueAt(batch.column(origin.rowIndex), row);
      if (typeof index === 'number') this.add(fault, origin?.table, index);
      else this.add(fault);
    }
    return { values: values.map((value) => (value instanceof Fault ? null : value)), codes };
  }

  evaluate(expression: Expression, batch: Batch): Vector {
    return this.sound(expression.evaluate(batch), batch, expression.inputs);
  }
}
