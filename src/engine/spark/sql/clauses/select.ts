// One SELECT, in the order that its clauses take effect.
import { quoted } from '../../../../api/text/names.ts';
import { bind, columnOf, expandStar, follow, type Scope } from '../bind.ts';
import { type Expression, reference } from '../expression.ts';
import { at, fail, unsupported } from '../faults.ts';
import { functionNamed } from '../functions/index.ts';
import { type Generated, planGenerator } from '../relations/generate.ts';
import { attributeFor, filter, NO_TABLE, project, type Relation } from '../relations/relation.ts';
import { distinct } from '../relations/sets.ts';
import type { Ordering } from '../relations/sort.ts';
import { withWindows } from '../relations/window.ts';
import { findColumn, type Named, sameName, unresolved } from '../scope.ts';
import { columnName } from '../syntax/print.ts';
import { type NameNode, type Node, type Select, type SortKey, someNode } from '../syntax/tree.ts';
import type { Attribute } from '../types.ts';
import { planFrom } from './from.ts';
import { Grouping, hasAggregate, isAggregate } from './grouping.ts';
import { conditionsOf, ordinalOf, type Planner, scopeOver, withoutAlias } from './planner.ts';
import { bindSubquery, correlated, plainTests } from './subqueries.ts';
import { isWindow, orderingOf, Windows } from './windows.ts';

/** Rows, with the keys that they are still to be sorted by. */
export interface Selected {
  relation: Relation;
  order: Ordering[];
}

/** ORDER BY, in which a bare number is a place among `outputs`, and ALL is each of them. */
export function orderingsOf(keys: SortKey[], outputs: Named[], scope: Scope): Ordering[] {
  const only = keys.length === 1 ? keys[0].node : undefined;
  const isAll = only?.kind === 'name' && sameName(only.parts.join('.'), 'all') && !findColumn(outputs, only.parts);
  return (isAll ? outputs.map(() => keys[0]) : keys).map((key, index) => {
    const place = isAll ? index + 1 : ordinalOf(key.node);
    if (place === undefined) return orderingOf(key, scope);
    const output =
      outputs[place - 1] ?? fail('ORDER_BY_POS_OUT_OF_RANGE', `The result has no column ${place}.`, key.node);
    return orderingOf(key, { ...scope, substitute: () => reference(output.attribute) });
  });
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

/** The items of a SELECT, each typed in turn so that it can use the aliases before it. */
class Items {
  readonly columns: Named[] = [];
  readonly made = new Map<Attribute, Expression>();
  generated: Generated | undefined;
  private readonly aliases: { name: string; expression: Expression }[] = [];

  alias(node: NameNode, scope: Scope): Expression | undefined {
    const found = this.aliases.filter(({ name }) => sameName(name, node.parts[0]));
    if (found.length > 1)
      fail('AMBIGUOUS_LATERAL_COLUMN_ALIAS', `More than one item is called ${quoted(node.parts[0])}.`);
    return found[0] && follow(found[0].expression, node.parts.slice(1), node, scope);
  }

  add(item: Node, scope: Scope, planner: Planner): void {
    const node = withoutAlias(item);
    const names = item.kind === 'alias' ? item.names : [];
    if (node.kind === 'call' && functionNamed(node.name)?.kind === 'generator') {
      if (this.generated) unsupported('two generators in one SELECT; use LATERAL VIEW', node);
      if (someNode(node, isWindow)) unsupported('a window inside a generator', node);
      this.generated = planGenerator(node, names, false, scope, planner);
      this.columns.push(...this.generated.columns);
      return;
    }
    if (names.length > 1)
      fail('MULTI_ALIAS_WITHOUT_GENERATOR', 'Only a generator, such as explode, takes several names.', item);
    const expression = bind(node, scope);
    const name = columnName(item);
    const source = item.kind === 'name' ? columnOf(item, scope) : undefined;
    if (source?.fields.length === 0 && expression.column) {
      this.columns.push({ name, attribute: expression.column, table: source.column.table });
      return;
    }
    const attribute = { ...attributeFor(expression), isStored: expression.column?.isStored };
    this.made.set(attribute, expression);
    this.columns.push({ name, attribute });
    if (item.kind === 'alias') this.aliases.push({ name, expression });
  }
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

  const unknown = (name: NameNode): never => unresolved(items.columns, name.parts);
  const having =
    select.having &&
    conditionsOf(select.having, {
      ...rowScope,
      substitute: (node, scope) =>
        grouping?.substitute(node, scope, (name) => items.alias(name, scope) ?? unknown(name)),
      fallback,
    });
  if (
    having?.some(({ inputs }) =>
      [...windows.sorts.values()].some(({ columns }) => columns.some(({ attribute }) => inputs.includes(attribute))),
    )
  )
    unsupported('a window in HAVING', select.having);

  const selected = items.columns.map(({ attribute }) => items.made.get(attribute)?.column ?? attribute);
  const isSelected = (attribute?: Attribute): boolean => selected.includes(attribute as Attribute);
  const isSealed = windows.sorts.size > 0 || having?.some(({ inputs }) => !inputs.every(isSelected));

  /** A name in ORDER BY is first one of the result's, and only then one of the table's. */
  function sortSubstitute(node: Node, scope: Scope): Expression | undefined {
    const outputOf = (inner: Node): ReturnType<typeof columnOf> =>
      inner.kind === 'name' ? columnOf(inner, { ...scope, columns: items.columns }) : undefined;
    const found = outputOf(node);
    if (found) return follow(reference(found.column.attribute), found.fields, node, scope);
    const usesAlias = someNode(node, (inner) => items.made.has(outputOf(inner)?.column.attribute as Attribute));
    if (usesAlias && isAggregate(node)) unsupported('an alias inside an aggregate of ORDER BY');
    const key = usesAlias ? undefined : grouping?.substitute(node, scope, unknown);
    const isNew = !isSelected(key?.column) && having && scope.session.version === '3.5';
    if (isAggregate(node) && (isSealed || isNew))
      unsupported(
        'an aggregate in ORDER BY after this HAVING or a window, as Spark does not; select it, and order by its alias',
      );
    return key;
  }
  const order = select.isDistinct
    ? []
    : orderingsOf(sortKeys, items.columns, { ...scopeOver(input.columns, planner), substitute: sortSubstitute });

  const groups = filter(grouping?.on(input, planner) ?? input, having ?? [], planner);
  const ranked = withWindows(groups, [...windows.sorts.values()], !showsOrder, planner);
  if (items.generated && windows.sorts.size > 0) unsupported('a generator and a window in one SELECT', select);
  const relation = project(items.generated?.on(ranked) ?? ranked, items.made, items.columns);
  if (!select.isDistinct) return { relation, order };
  const unique = at(select, () => distinct(relation, planner));
  return { relation: unique, order: orderingsOf(sortKeys, unique.columns, scopeOver(unique.columns, planner)) };
}
