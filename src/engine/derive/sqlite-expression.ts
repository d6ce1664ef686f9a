import type { Derived } from '../../api/derived.ts';
import { AssayError } from '../../api/errors.ts';
import { mentions } from '../../api/sql-names.ts';
import { expressionCode } from '../spark/code.ts';
import { dialectNotes, type Trap } from '../sql/dialect-notes.ts';
import {
  explainSqlError,
  openSession,
  prepareQuery,
  type QueryDatabase,
  TYPED_TABLE,
  tryOnEmptyTables,
} from '../sql/query-database.ts';
import { ResultColumn } from '../sql/result-column.ts';
import { numbersAsTextNote } from '../sql/typed-table.ts';
import type { TypedView } from '../store/typed-view.ts';
import type { Derivation, Texts } from './derivation.ts';

const DIALECT_DIFFERENCES: Trap[] = [
  [
    ({ syntax }) => syntax === '/',
    'SQLite divides integers to an integer, 7 / 2 to 3, and Spark to 3.5. Write 7 * 1.0 / 2 for both to agree.',
  ],
  [({ syntax }) => syntax === 'like', "SQLite's LIKE ignores case, and Spark's does not."],
  [
    ({ text }) => text.startsWith('"'),
    'In Spark, "double quotes" make text and not a name. `Backquotes` make a name in both.',
  ],
];

const MAY_DIFFER =
  "These values are SQLite's, and F.expr may give others for the same text. For Spark's, choose the Spark dialect.";

const notOneEach = (): AssayError =>
  new AssayError(
    'The expression must give one value for each row. For a total on every row, write it as sum(x) OVER ().',
  );

export function planSqliteExpression(
  view: TypedView,
  { name, expression }: Extract<Derived, { op: 'sql' }>,
): Derivation {
  const inputs = view.columns.filter((column) => mentions(expression, column.name));
  // A table needs a column, even for an expression that uses none.
  const tables = [{ name: TYPED_TABLE, view: view.alongside(inputs.length > 0 ? inputs : view.columns.slice(0, 1)) }];
  const rowid = ['rowid', '_rowid_', 'oid'].find(
    (word) => !tables[0].view.columns.some((column) => column.name.toLowerCase() === word),
  );
  const queryOn = (table: string): string => `SELECT (\n${expression}\n) FROM ${table} ORDER BY ${rowid}`;
  const result = new ResultColumn();
  let asText: string[] = [];
  view.expectScans(inputs.length + 2);

  async function* segments(): AsyncGenerator<Texts[]> {
    let session: QueryDatabase | undefined;
    let rows: IterableIterator<unknown[]> | undefined;
    try {
      tryOnEmptyTables(tables, queryOn(TYPED_TABLE));
      session = await openSession(tables);
      ({ asText } = session);
      rows = prepareQuery(session.database, queryOn(`${[...session.views.keys()][0]}.${TYPED_TABLE}`)).iterate();
      for (const size of view.store.meta.segmentRows) {
        view.advance((2 * size) / view.rowCount);
        const texts: Texts = [];
        while (texts.length < size) {
          const { done, value } = rows.next();
          if (done || value.length !== 1) throw notOneEach();
          texts.push(result.print(value[0]));
        }
        yield [texts];
      }
      if (view.rowCount > 0 && !rows.next().done) throw notOneEach();
    } catch (error) {
      throw explainSqlError(error);
    } finally {
      rows?.return?.();
      session?.database.close();
    }
  }

  return {
    inputs,
    outputs: [name],
    tallies: [],
    segments,
    finish: () => ({
      type: result.type,
      expression: expressionCode(expression),
      warnings: [...dialectNotes(expression, DIALECT_DIFFERENCES), ...numbersAsTextNote(asText), MAY_DIFFER],
    }),
  };
}
