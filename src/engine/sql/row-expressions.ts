// Spark SQL expressions on the rows of one table, where the caller chooses the rows that each is worked out for.
import type { Column } from '../../api/column.ts';
import type { SqlFault } from '../../api/sql-faults.ts';
import { type Batch, sequence, type Vector } from '../spark/sql/batch.ts';
import { bind } from '../spark/sql/bind.ts';
import type { Expression, SqlSession } from '../spark/sql/expression.ts';
import { Failures } from '../spark/sql/failures.ts';
import { Fault, fail } from '../spark/sql/faults.ts';
import { sqlSession } from '../spark/sql/session.ts';
import { parseExpression } from '../spark/sql/syntax/parse.ts';
import type { Node } from '../spark/sql/syntax/tree.ts';
import { type TableRows, tableRows } from '../spark/sql/table.ts';
import { type Attribute, typeName } from '../spark/sql/types.ts';
import type { TypedView } from '../store/typed-view.ts';
import { countedFaults, explaining, throwIfAny, type Written, withAdvice } from './spark-faults.ts';

export interface RowExpression {
  written: Written;
  node: Node;
  expression: Expression;
  failures: Failures;
}

/** The places in a batch of the rows that pass a test. */
export const rowsOf = ({ size }: Batch, test: (row: number) => boolean): Uint32Array => sequence(size).filter(test);

/** The values for some rows of a batch. Only those rows can fail, as in Spark, and one that does is null. */
export function evaluateOn({ written, expression, failures }: RowExpression, batch: Batch, rows: Uint32Array): Vector {
  const picked = rows.length === batch.size ? batch : batch.pick(rows);
  return explaining(written, () => failures.evaluate(expression, picked));
}

export class RowExpressions {
  readonly session: SqlSession;
  private readonly view: TypedView;
  private readonly table: TableRows;
  private readonly used = new Set<Attribute>();
  private readonly all: RowExpression[] = [];

  constructor(view: TypedView) {
    this.view = view;
    this.session = sqlSession(view.spark);
    this.table = tableRows(view, this.session);
  }

  /** The columns that the expressions so far name, even where the value does not depend on them. */
  get inputs(): Column[] {
    return this.table.columnsRead(this.used);
  }

  value(sql: string, subject?: string, aggregateError = 'MISSING_GROUP_BY'): RowExpression {
    const { session, table } = this;
    const written = { sql, subject, version: session.version };
    return explaining(written, () => {
      const node = parseExpression(sql, session.version);
      try {
        const expression = bind(node, {
          session,
          columns: table.columns,
          aggregateError,
          onUse: (column) => this.used.add(column),
        });
        return this.all[this.all.push({ written, node, expression, failures: new Failures([this.view.rowCount]) }) - 1];
      } catch (error) {
        const isUnknownName = error instanceof Fault && error.error?.startsWith('UNRESOLVED_COLUMN');
        throw isUnknownName ? withAdvice(error, "For text, write it in 'quotes'.") : error;
      }
    });
  }

  condition(sql: string, subject?: string, aggregateError?: string): RowExpression {
    const made = this.value(sql, subject, aggregateError);
    const { type } = made.expression;
    if (type.kind === 'boolean' || (type.kind === 'void' && this.session.version === '4')) return made;
    const cause = `A condition must be true or false, and this is ${typeName(type)}. Compare it with something.`;
    return explaining(made.written, () => fail('DATATYPE_MISMATCH', cause, made.node));
  }

  /** Each segment, with the index of its first row. After the last, it throws if Spark would have failed. */
  *batches(): Generator<[batch: Batch, firstRow: number]> {
    this.view.expectScans(1);
    let firstRow = 0;
    for (const batch of this.table.batches()) {
      yield [batch, firstRow];
      firstRow += batch.size;
    }
    const { view } = this;
    throwIfAny(this.all.flatMap(({ failures, written }): SqlFault[] => countedFaults(failures, written, [{ view }])));
  }
}
