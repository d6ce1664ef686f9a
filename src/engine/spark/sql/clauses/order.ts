// What the keys of ORDER BY mean.
import { columnOf, follow, type Scope } from '../bind.ts';
import { type Expression, reference } from '../expression.ts';
import { fail, unsupported } from '../faults.ts';
import type { Ordering } from '../relations/sort.ts';
import { findColumn, type Named, sameName, shown, unresolved } from '../scope.ts';
import { type NameNode, type Node, type SortKey, someNode } from '../syntax/tree.ts';
import type { Attribute } from '../types.ts';
import { type Grouping, isAggregate } from './grouping.ts';
import type { Items } from './items.ts';
import { ordinalOf } from './planner.ts';
import { orderingOf } from './windows.ts';

/** A bare number is a place among `outputs`, and ALL is each of them. */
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

/** In ORDER BY, Spark takes a name that fits several columns for one that fits none. */
const isAmbiguous = (columns: Named[], { parts }: NameNode): boolean =>
  parts.length === 1 &&
  new Set(shown(columns).flatMap(({ name, attribute }) => (sameName(name, parts[0]) ? attribute : []))).size > 1;

/** A name is first one of the result's, and only then one of the table's. If `isSealed`, Spark takes no aggregate. */
export function sortScopeOf(input: Scope, items: Items, grouping: Grouping | undefined, isSealed: boolean): Scope {
  function substitute(node: Node, scope: Scope): Expression | undefined {
    const outputOf = (inner: Node): ReturnType<typeof columnOf> =>
      inner.kind === 'name' && !isAmbiguous(items.columns, inner)
        ? columnOf(inner, { ...scope, columns: items.columns })
        : undefined;
    const found = outputOf(node);
    if (found) return follow(reference(found.column.attribute), found.fields, node, scope);
    if (node.kind === 'name' && isAmbiguous(input.columns, node))
      fail('UNRESOLVED_COLUMN.WITH_SUGGESTION', "More than one column has this name. Say which table's.");
    const usesAlias = someNode(node, (inner) => items.made.has(outputOf(inner)?.column.attribute as Attribute));
    if (usesAlias && isAggregate(node)) unsupported('an alias inside an aggregate of ORDER BY');
    if (isSealed && isAggregate(node) && !(node.kind === 'call' && node.name.startsWith('grouping'))) {
      const isKnown = !someNode(node, (inner) => inner.kind === 'name' && !outputOf(inner));
      fail(
        isKnown ? 'UNSUPPORTED_EXPR_FOR_OPERATOR' : 'UNRESOLVED_COLUMN',
        'After this HAVING or a window, Spark cannot order by an aggregate. Select it, and order by its alias.',
      );
    }
    return usesAlias ? undefined : grouping?.substitute(node, scope, (name) => unresolved(items.columns, name.parts));
  }
  return { ...input, substitute };
}
