// PIVOT: a group for each value of the columns that it does not name, with an aggregate for each pivot value.
import { isNumber } from '../../../schema/data-type.ts';
import { applyFunction, bind, columnNode, columnOf, contextOf } from '../bind.ts';
import { canCast, cast, printerOf } from '../casts.ts';
import { constant, constantValue, type Expression } from '../expression.ts';
import { fail, unsupported } from '../faults.ts';
import { attributeFor, project, type Relation } from '../relations/relation.ts';
import { shown } from '../scope.ts';
import { columnName } from '../syntax/print.ts';
import { type CallNode, type Node, type PivotNode, someNode } from '../syntax/tree.ts';
import { type Attribute, VOID } from '../types.ts';
import { type Datum, keyOf } from '../values.ts';
import { Grouping, hasAggregate, isAggregate } from './grouping.ts';
import { type Planner, scopeOver } from './planner.ts';

export function planPivot(node: PivotNode, input: Relation, planner: Planner): Relation {
  const scope = scopeOver(input.columns, planner);
  const used = new Set<Attribute | undefined>();
  for (const each of [...node.columns, ...node.aggregates])
    someNode(each, (inner) => inner.kind === 'name' && !used.add(columnOf(inner, scope)?.column.attribute));
  const kept = shown(input.columns)
    .filter(({ attribute }) => !used.has(attribute))
    .map((column) => columnNode(column, node));
  const grouping = new Grouping({ keys: kept }, [], scope);
  const measured = (inner: Node, only?: Expression): Expression =>
    bind(inner, {
      ...scope,
      substitute: (part, own) =>
        isAggregate(part) ? grouping.measure(part as CallNode, only) : grouping.substitute(part, own),
    });
  if (!node.aggregates.every(hasAggregate)) unsupported('a pivot of what is not an aggregate');
  const keys = node.columns.map((name) => bind(name, scope));
  const subject =
    keys.length === 1
      ? keys[0]
      : bind({ kind: 'call', name: 'struct', args: node.columns, start: node.start, end: node.end }, scope);
  const countRows: CallNode = {
    kind: 'call',
    name: 'count',
    args: [{ kind: 'star', parts: [], except: [], start: 0, end: 0 }],
    start: node.start,
    end: node.end,
  };

  const seen = new Set<Datum>();
  const cells = node.values.flatMap((written) => {
    const given = bind(written, scope);
    const value = constantValue(given);
    if (value === undefined) fail('NON_LITERAL_PIVOT_VALUES', "A pivot's values must be constants.", written);
    if (!canCast(given.type, subject.type, scope.session))
      fail('PIVOT_VALUE_DATA_TYPE_MISMATCH', 'This is not a value of the pivot column.', written);
    if (seen.size === seen.add(keyOf(value)).size) unsupported('a pivot value given twice', written);
    const label = written.kind === 'alias' ? written.names[0] : (printerOf(given.type, scope.session)(value) ?? 'null');
    const only = applyFunction('<=>', [subject, cast(contextOf(scope, written), given, subject.type)], written, scope);
    const results = node.aggregates.map((each) => measured(each, only));
    // If every result is a number or a boolean, Spark gives null for a cell with no rows, even for a count.
    const nullsEmpty = results.every(({ type }) => isNumber(type) || type.kind === 'boolean');
    const hasRows = cast(contextOf(scope, written), grouping.measure(countRows, only), { kind: 'boolean' });
    return results.map((result, index) => ({
      name: results.length === 1 ? label : `${label}_${columnName(node.aggregates[index])}`,
      expression: nullsEmpty ? applyFunction('if', [hasRows, result, constant(VOID, null)], written, scope) : result,
    }));
  });
  const outputs = [...kept.map((key) => ({ name: key.column.name, expression: measured(key) })), ...cells];
  const made = new Map(outputs.map(({ expression }) => [attributeFor(expression), expression]));
  const columns = [...made.keys()].map((attribute, index) => ({ name: outputs[index].name, attribute }));
  return project(grouping.on(input, planner), made, columns);
}
