// The way in: a query's text becomes typed columns, and rows on demand.
import type { Column } from '../../../api/column.ts';
import type { SparkSession } from '../../../api/spark.ts';
import { listed, quoted } from '../../../api/text/names.ts';
import { identifier } from '../../schema/forms/ddl.ts';
import type { TypedView } from '../../store/typed-view.ts';
import type { Vector } from './batch.ts';
import { hasAggregate } from './clauses/grouping.ts';
import type { Planner } from './clauses/planner.ts';
import { planQuery } from './clauses/query.ts';
import { reference, type SqlSession } from './expression.ts';
import { Failures } from './failures.ts';
import { Fault, fail, unsupported } from './faults.ts';
import { functionNamed } from './functions/index.ts';
import { sameName } from './scope.ts';
import { sqlSession } from './session.ts';
import { parseExpression, parseQuery } from './syntax/parse.ts';
import type { Query } from './syntax/tree.ts';
import { type TableRows, tableRows } from './table.ts';
import type { Attribute, SqlType } from './types.ts';

export interface SparkQuery {
  session: SqlSession;
  columns: { name: string; type: SqlType }[];
  /** For each table, the columns that the query names. */
  inputs: Column[][];
  /** Filled as the batches go by. If it has anything, the rows are no answer. */
  failures: Failures;
  batches(): Generator<Vector[]>;
}

export interface QueryTable {
  name: string;
  view: TypedView;
}

/** The runtime's own limits, on the depth of calls and on the size of a string or a table, are refusals like any other. */
function asFault(error: unknown): unknown {
  const isLimit =
    error instanceof RangeError && /stack size|maximum size|invalid \w+ length|allocation/i.test(error.message);
  return isLimit ? new Fault(null, `a query of this size (${error.message.toLowerCase()})`) : error;
}

function prepare(tables: QueryTable[], spark: SparkSession, parse: () => Query, showsOrder: boolean): SparkQuery {
  const session = sqlSession(spark);
  const failures = new Failures(tables.map(({ view }) => view.rowCount));
  const readings: { table: number; rows: TableRows }[] = [];
  const used = new Set<Attribute>();
  const planner: Planner = {
    session,
    failures,
    showsOrder,
    query: planQuery,
    onUse: (attribute) => used.add(attribute),
    table(name) {
      const table = tables.findIndex((each) => sameName(each.name, name));
      const known = tables.length > 0 ? ` The tables are ${listed(tables.map((each) => identifier(each.name)))}.` : '';
      if (table < 0) fail('TABLE_OR_VIEW_NOT_FOUND', `There is no table ${quoted(name)}.${known}`);
      const rows = tableRows(tables[table].view, session, table);
      readings.push({ table, rows });
      return rows;
    },
  };
  try {
    const relation = planQuery(parse(), planner, true);
    const outputs = relation.columns.map(({ attribute }) => reference(attribute));
    return {
      session,
      failures,
      columns: relation.columns.map(({ name, attribute }) => ({ name, type: attribute.type })),
      inputs: tables.map((_, index) => [
        ...new Set(readings.flatMap(({ table, rows }) => (table === index ? rows.columnsRead(used) : []))),
      ]),
      *batches() {
        for (const { table } of readings) tables[table].view.expectScans(1);
        try {
          for (const batch of relation.batches()) yield outputs.map((output) => failures.evaluate(output, batch));
        } catch (error) {
          const fault = asFault(error);
          if (!(fault instanceof Fault)) throw fault;
          failures.add(fault);
        }
      },
    };
  } catch (error) {
    throw asFault(error);
  }
}

/** Throws a `Fault` if the text is no query that Spark and Assay both take. It reads no row. */
export const prepareQuery = (tables: QueryTable[], text: string, spark: SparkSession): SparkQuery =>
  prepare(tables, spark, () => parseQuery(text, spark.version), true);

/** One value for each row of a dataset, in the order of the file. */
export function prepareExpression(view: TypedView, text: string): SparkQuery {
  function parse(): Query {
    const node = parseExpression(text, view.spark.version);
    if (hasAggregate(node))
      fail(
        'MISSING_GROUP_BY',
        'This must give a value for each row. For a total on every row, write sum(x) OVER ().',
        node,
      );
    if (node.kind === 'star' || (node.kind === 'call' && functionNamed(node.name)?.kind === 'generator'))
      unsupported('an expression that gives several rows or columns here', node);
    const span = { start: 0, end: text.length };
    const from = { kind: 'table', name: '', ...span } as const;
    return {
      tables: [],
      order: [],
      body: { kind: 'select', isDistinct: false, items: [node], from, windows: new Map(), ...span },
    };
  }
  return prepare([{ name: '', view }], view.spark, parse, false);
}
