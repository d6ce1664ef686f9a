// An expression as text: for the name of a column that has no alias, and to see whether two expressions are the same.
import { typeName } from '../types.ts';
import type { CallNode, NameNode, Node, Window } from './tree.ts';

type Print = (node: Node) => string;

const INFIX = /^([^\w~[]+|and|or|div|like|ilike)$/;
const COMMUTES = /^([+*=&|^]|<=>)$/;

function printWindow({ name, partition, order, frame }: Window, print: Print): string {
  const keys = order.map(
    ({ node, isDescending, hasNullsFirst }) =>
      `${print(node)} ${isDescending ? 'DESC' : 'ASC'} NULLS ${hasNullsFirst ? 'FIRST' : 'LAST'}`,
  );
  const ends = (frame ? [frame.from, frame.to] : []).map(({ side, offset }) =>
    side === 0 ? 'CURRENT ROW' : `${offset ? print(offset) : 'UNBOUNDED'} ${side < 0 ? 'PRECEDING' : 'FOLLOWING'}`,
  );
  const parts = [
    name,
    partition.length > 0 && `PARTITION BY ${partition.map(print).join(', ')}`,
    keys.length > 0 && `ORDER BY ${keys.join(', ')}`,
    frame && `${frame.unit.toUpperCase()} BETWEEN ${ends.join(' AND ')}`,
  ];
  return `(${parts.filter(Boolean).join(' ')})`;
}

function printCall(node: CallNode, print: Print, isKey: boolean): string {
  const { name, isOperator, isDistinct, filter, ignoresNulls, over } = node;
  const args = node.args.map((arg) => (name === 'count' && arg.kind === 'star' && !isDistinct ? '1' : print(arg)));
  if (isKey && COMMUTES.test(name)) args.sort();
  if (name === '[]') return `${args[0]}[${args[1]}]`;
  if (name === 'isnull' || name === 'isnotnull') return `(${args[0]} IS ${name === 'isnull' ? '' : 'NOT '}NULL)`;
  if (name === '!=') return `(NOT (${args.join(' = ')}))`;
  if (name === 'not' || name === 'negative') return `(${name === 'not' ? 'NOT' : '-'} ${args[0]})`;
  if (name === 'in') return `(${args[0]} IN (${args.slice(1).join(', ')}))`;
  if (name.endsWith('like') && name !== 'rlike' && args.length === 2) return args.join(` ${name.toUpperCase()} `);
  if (isOperator && INFIX.test(name)) return `(${args.join(` ${name === 'div' ? name : name.toUpperCase()} `)})`;
  if (name === 'case') {
    const wordAt = (index: number): string => (index % 2 ? 'THEN' : index + 1 < args.length ? 'WHEN' : 'ELSE');
    return `CASE ${args.map((arg, index) => `${wordAt(index)} ${arg}`).join(' ')} END`;
  }
  return [
    `${name}(${isDistinct ? 'DISTINCT ' : ''}${args.join(', ')})`,
    isKey && node.within && JSON.stringify(node.within),
    filter && `FILTER (WHERE ${print(filter)})`,
    ignoresNulls && 'IGNORE NULLS',
    over && `OVER ${printWindow(over, print)}`,
  ]
    .filter(Boolean)
    .join(' ');
}

/** With `identify`, which says what a name stands for, two expressions print alike only if they mean the same. */
export function printNode(root: Node, identify?: (name: NameNode) => string): string {
  const print: Print = (node) => {
    switch (node.kind) {
      case 'literal':
        if (identify) return JSON.stringify([node.type, node.text]);
        if (node.type === 'null') return 'NULL';
        return /^(string|number|boolean)$/.test(node.type) ? node.text : `${node.type.toUpperCase()} '${node.text}'`;
      case 'interval':
        return `INTERVAL ${node.parts.map(({ value, unit }) => `'${value}' ${unit.toUpperCase()}`).join(' ')}${node.to ? ` TO ${node.to.toUpperCase()}` : ''}`;
      case 'name':
        return identify?.(node) ?? node.parts[node.parts.length - 1];
      case 'call':
        return printCall(node, print, !!identify);
      case 'cast':
        return `${node.isTry ? 'TRY_' : ''}CAST(${print(node.operand)} AS ${typeName(node.type).toUpperCase()})`;
      case 'field':
        return `${print(node.operand)}.${node.name}`;
      case 'alias':
        return `${print(node.operand)} AS ${node.names}`;
      case 'lambda':
        return `(${node.names.join(', ')}) -> ${print(node.body)}`;
      case 'star':
        return [...node.parts, '*'].join('.');
      case 'subquery':
        return `${node.test === 'scalar' ? 'scalarsubquery' : node.test}(${identify ? node.start : ''})`;
    }
  };
  return print(root);
}

/** A column keeps its name through a cast. */
export function columnName(node: Node): string {
  if (node.kind === 'alias') return node.names[0];
  return node.kind === 'cast' && node.operand.kind === 'name' ? printNode(node.operand) : printNode(node);
}
