// One SELECT, in the order that its clauses take effect.
import { columnOf, expandStar, type Scope } from '../bind.ts';
import type { Expression } from '../expression.ts';
import { at, unsupported } from '../faults.ts';
import { filter, NO_TABLE, project, type Relation } from '../relations/relation.ts';
import { distinct } from '../relations/sets.ts';
import type { Ordering } from '../relations/sort.ts';
import { withWindows } from '../relations/window.ts';
import { unresolved } from '../scope.ts';
import { type Node, type Select, type SortKey, someNode } from '../syntax/tree.ts';
import { planFrom } from './from.ts';
import { Grouping, hasAggregate } from './grouping.ts';
import { Items } from './items.ts';
import { orderingsOf, sortScopeOf } from './order.ts';
import { conditionsOf, type Planner, scopeOver } from './planner.ts';
import { bindSubquery, correlated, plainTests } from './subqueries.ts';
import { isWindow, Windows } from './windows.ts';

/** Rows, with the keys that they are still to be sorted by. */
export interface Selected {
  relation: Relation;
  order: Ordering[];
}

function planWhere(node: Node, input: Relation, planner: Planner): Relation {
  const tests = plainTests(node);
  const conditions = conditionsOf(node, {
    ...scopeOver(input.columns, planner),
    aggregateError: 'INVALID_WHERE_CONDITION',
    fallback: (name) => planner.outer?.(name, true),
    subquery: (inner, scope) => bindSubquery(inner, scope, planner, tests, true),
  });
  const isOuter = ({ inputs }: Expression): boolean => inputs.some((input) => input.isOuter);
  return correlated(
    filter(
      input,
      conditions.filter((each) => !isOuter(each)),
      planner,
    ),
    conditions.filter(isOuter),
    planner,
  );
}

/** `isSealed` says that ORDER BY can no longer reach the groups: in Spark 4, only if HAVING needs more than is selected. */
function planHaving(
  node: Node | undefined,
  items: Items,
  grouping: Grouping | undefined,
  scope: Scope,
): { having: Expression[]; isSealed: boolean } {
  if (!node || !grouping) return { having: [], isSealed: false };
  let isSealed = scope.session.version === '3.5';
  function substitute(inner: Node, own: Scope): Expression | undefined {
    let alias: Expression | undefined;
    const found = grouping?.substitute(inner, own, (name) => {
      alias = items.alias(name, own);
      return alias ?? unresolved(items.columns, name.parts);
    });
    isSealed ||= !alias && !!found?.column && !items.shows(found.column);
    return found;
  }
  return { having: conditionsOf(node, { ...scope, substitute }), isSealed };
}

function planQualify({ qualify }: Select, items: Items, scope: Scope, isGrouped: boolean): Expression[] {
  if (!qualify) return [];
  if (isGrouped || items.generated) unsupported('QUALIFY with GROUP BY or a generator', qualify);
  if (someNode(qualify, (node) => node.kind === 'name' && !!columnOf(node, scope) && !!items.alias(node, scope)))
    unsupported('a name in QUALIFY that is both a column and an alias', qualify);
  return conditionsOf(qualify, scope);
}

export function planSelect(select: Select, sortKeys: SortKey[], planner: Planner): Selected {
  const isGrouped = !!select.group || !!select.having || select.items.some(hasAggregate);
  const showsOrder = planner.showsOrder && sortKeys.length === 0;
  const source = select.from ? planFrom(select.from, { ...planner, showsOrder: showsOrder && !isGrouped }) : NO_TABLE;
  const input = select.where ? planWhere(select.where, source, planner) : source;
  const items = new Items();
  const tests = select.having ? plainTests(select.having) : [];
  const rowScope: Scope = {
    ...scopeOver(input.columns, planner),
    fallback: (name, scope) =>
      items.alias(name, scope) ? unsupported('an alias inside an aggregate or a window') : planner.outer?.(name, false),
    subquery: (node, scope) => bindSubquery(node, scope, planner, tests, !isGrouped),
  };
  const nodes = select.items.flatMap((item) => (item.kind === 'star' ? expandStar(item, rowScope) : item));
  if (nodes.length === 0) unsupported('a result with no columns', select);
  const grouping = isGrouped ? new Grouping(select.group, nodes, rowScope) : undefined;
  const groupScope: Scope = { ...rowScope, substitute: (node, scope) => grouping?.substitute(node, scope) };
  const windows = new Windows(select.windows);
  const windowOr = (node: Node, scope: Scope): Expression | undefined =>
    isWindow(node) ? windows.bind(node, groupScope) : grouping?.substitute(node, scope);
  const fallback: Scope['fallback'] = (name, scope) => items.alias(name, scope) ?? planner.outer?.(name, false);
  for (const item of nodes) items.add(item, { ...rowScope, substitute: windowOr, fallback }, planner);

  const { having, isSealed } = planHaving(select.having, items, grouping, { ...rowScope, fallback });
  if (having.some(({ inputs }) => inputs.some((input) => windows.makes(input))))
    unsupported('a window in HAVING', select.having);
  const qualify = planQualify(select, items, { ...rowScope, substitute: windowOr, fallback }, isGrouped);
  if (select.qualify && windows.sorts.size === 0) unsupported('QUALIFY with no window; use WHERE', select.qualify);
  const sortScope = sortScopeOf(scopeOver(input.columns, planner), items, grouping, isSealed || windows.sorts.size > 0);
  const order = select.isDistinct ? [] : orderingsOf(sortKeys, items.columns, sortScope);

  const groups = filter(grouping?.on(input, planner) ?? input, having, planner);
  const ranked = filter(withWindows(groups, [...windows.sorts.values()], !showsOrder, planner), qualify, planner);
  if (items.generated && windows.sorts.size > 0) unsupported('a generator and a window in one SELECT', select);
  const relation = project(items.generated?.on(ranked) ?? ranked, items.made, items.columns);
  if (!select.isDistinct) return { relation, order };
  const unique = at(select, () => distinct(relation, planner));
  return { relation: unique, order: orderingsOf(sortKeys, unique.columns, scopeOver(unique.columns, planner)) };
}
