// What each clause needs to know of the query around it.
import { bind, columnOf, type Scope } from '../bind.ts';
import type { Expression } from '../expression.ts';
import { fail } from '../faults.ts';
import { conjunctsOf, type Relation, type Run } from '../relations/relation.ts';
import type { Named } from '../scope.ts';
import { printNode } from '../syntax/print.ts';
import type { NameNode, Node, Query } from '../syntax/tree.ts';
import { type Attribute, typeName } from '../types.ts';

export interface Planner extends Run {
  /** The tables that an enclosing WITH has defined. */
  withNames?: string[];
  /** A new reading of a dataset, or of a table that WITH defines. */
  table(name: string): Relation;
  query(query: Query, planner: Planner): Relation;
  /** Told of each column that an expression uses. */
  onUse(attribute: Attribute): void;
  /** Of a subquery: gives a column of the query around it. `mayUse` is false where that is not supported. */
  outer?(name: NameNode, mayUse: boolean): Expression | undefined;
  /** Whether the order of the rows can show in the result. Where it cannot, a window leaves them as they were. */
  showsOrder: boolean;
}

export const scopeOver = (columns: Named[], { session, outer, onUse }: Planner): Scope => ({
  session,
  columns,
  onUse,
  fallback: (name) => outer?.(name, false),
});

/** For a table inside a subquery, from which the outer row is out of reach. */
export const enclosed = (planner: Planner): Planner => ({ ...planner, outer: (name) => planner.outer?.(name, false) });

/** The parts of a condition that AND joins. */
export function conditionsOf(node: Node, scope: Scope, error = 'DATATYPE_MISMATCH'): Expression[] {
  const condition = bind(node, scope);
  if (condition.type.kind !== 'boolean')
    fail(error, `A condition must be true or false, and this is ${typeName(condition.type)}.`, node);
  return conjunctsOf(condition);
}

/** Two expressions have the same identity if they mean the same, however their names are qualified or cased. */
export const identityOf = (node: Node, scope: Scope): string =>
  printNode(node, (name) => {
    const found = columnOf(name, scope);
    const place = scope.columns.findIndex(({ attribute }) => attribute === found?.column.attribute);
    return JSON.stringify([place, found?.fields ?? name.parts]).toLowerCase();
  });

export const withoutAlias = (node: Node): Node => (node.kind === 'alias' ? node.operand : node);

/** The place from 1 that a bare whole number means in GROUP BY and ORDER BY. */
export const ordinalOf = (node: Node): number | undefined =>
  node.kind === 'literal' && node.type === 'number' && /^-?\d{1,9}$/.test(node.text) ? Number(node.text) : undefined;
