// UNPIVOT, as `inline` of an array with a struct for each column.
import { isNumber } from '../../../schema/data-type.ts';
import { bind, columnNode, columnOf } from '../bind.ts';
import { unsupported } from '../faults.ts';
import { planGenerator } from '../relations/generate.ts';
import { filter, type Relation } from '../relations/relation.ts';
import { shown } from '../scope.ts';
import { callNode } from '../syntax/operands.ts';
import type { Node, UnpivotNode } from '../syntax/tree.ts';
import { typeName } from '../types.ts';
import { type Planner, scopeOver } from './planner.ts';

export function planUnpivot(node: UnpivotNode, input: Relation, planner: Planner): Relation {
  const span = { start: node.start, end: node.end };
  const scope = scopeOver(input.columns, planner);
  const types = node.columns.map((each) => bind(each.node, scope).type);
  if (!types.every(isNumber) && new Set(types.map((type) => typeName(type))).size > 1)
    unsupported('UNPIVOT of columns of different types; cast them to one');
  const text = (text: string): Node => ({ kind: 'literal', type: 'string', text, ...span });
  const kept = new Set(shown(input.columns));
  const rows = node.columns.map(({ node: name, alias }) => {
    const found = columnOf(name, scope);
    if (!found || found.fields.length > 0) return unsupported('UNPIVOT of a field', name);
    kept.delete(found.column);
    const label = alias ?? name.parts[name.parts.length - 1];
    return callNode('named_struct', [text('label'), text(label), text('value'), name], span);
  });
  const call = callNode('inline', [callNode('array', rows, span)], span);
  const { columns, on } = planGenerator(call, [node.label, node.value], false, scope, planner);
  const all = { ...on(input), columns: [...kept, ...columns] };
  const hasValue = bind(callNode('isnotnull', [columnNode(columns[1], span)], span), scopeOver(all.columns, planner));
  return filter(all, node.keepsNulls ? [] : [hasValue], planner);
}
