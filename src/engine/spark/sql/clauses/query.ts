// A whole query: WITH, set operations, ORDER BY and LIMIT.
import { quoted } from '../../../../api/text/names.ts';
import { bind } from '../bind.ts';
import { type Context, constantValue } from '../expression.ts';
import { at, fail, PARSE_EXCEPTION, sinceFour, unsupported } from '../faults.ts';
import { limit, type Relation } from '../relations/relation.ts';
import { combine, valuesTable } from '../relations/sets.ts';
import { sort } from '../relations/sort.ts';
import { sameName } from '../scope.ts';
import type { Body, Node, Query, SortKey } from '../syntax/tree.ts';
import { aliased } from './from.ts';
import { orderingsOf } from './order.ts';
import { enclosed, type Planner, scopeOver } from './planner.ts';
import { planSelect, type Selected } from './select.ts';

/** Each use of a table of WITH is planned afresh, so that a join can tell two uses apart. */
function withTable(before: Planner, table: Query['tables'][number]): Planner {
  const plan = (): Relation =>
    at(table, () => aliased(planQuery(table.query, enclosed(before)), table.name, table.columns, before));
  // Spark refuses a mistake even in a table that is never used.
  const unused = [plan()];
  return {
    ...before,
    withNames: [...(before.withNames ?? []), table.name],
    table: (name) => (sameName(name, table.name) ? (unused.pop() ?? plan()) : before.table(name)),
  };
}

function withTables({ tables }: Query, given: Planner): Planner {
  const hiding = tables.find((table) => given.withNames?.some((name) => sameName(name, table.name)));
  if (hiding && given.session.version === '3.5')
    unsupported('an inner WITH that reuses the name of an outer one', hiding);
  const again = tables.find((table, index) => tables.slice(0, index).some(({ name }) => sameName(name, table.name)));
  const error = sinceFour(given.session.version, 'DUPLICATED_CTE_NAMES', PARSE_EXCEPTION);
  return again ? fail(error, `WITH defines ${quoted(again.name)} twice.`, again) : tables.reduce(withTable, given);
}

function planBody(body: Body, keys: SortKey[], planner: Planner): Selected {
  if (body.kind === 'select') return planSelect(body, keys, planner);
  const context: Context = { session: planner.session, site: { start: body.start, end: body.end } };
  const cellsOf = (row: Node): Node[] => (row.kind === 'call' && row.name === 'struct' ? row.args : [row]);
  const relation = at(context.site, () => {
    if (body.kind === 'query') return planQuery(body.query, planner);
    if (body.kind === 'values')
      return valuesTable(
        context,
        body.rows.map((row) => cellsOf(row).map((cell) => bind(cell, scopeOver([], planner)))),
      );
    const sides = [body.left, body.right].map((side) => planBody(side, [], planner).relation);
    return combine(context, body.operator, body.isAll, sides, planner);
  });
  return { relation, order: orderingsOf(keys, relation.columns, scopeOver(relation.columns, planner)) };
}

function rowCount(node: Node | undefined, planner: Planner): number | undefined {
  if (!node) return undefined;
  const count = bind(node, scopeOver([], planner));
  const value = count.type.kind === 'int' ? constantValue(count) : undefined;
  return typeof value === 'number' && value >= 0
    ? value
    : fail('INVALID_LIMIT_LIKE_EXPRESSION', 'This must be a constant int, and not negative.', node);
}

export function planQuery(query: Query, given: Planner, isWhole = false): Relation {
  const planner = withTables(query, { ...given, showsOrder: given.showsOrder || !!query.limit || !!query.offset });
  const { relation, order } = planBody(query.body, query.order, planner);
  const [skipped = 0, most = Number.POSITIVE_INFINITY] = [query.offset, query.limit].map((node) =>
    rowCount(node, planner),
  );
  const sorted = order.length > 0 ? sort(relation, order, planner, skipped + most) : relation;
  if (!query.limit && !query.offset) return sorted;
  return limit(sorted, skipped, most, () => isWhole && !planner.failures.isEmpty);
}
