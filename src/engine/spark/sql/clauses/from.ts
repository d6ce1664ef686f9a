// FROM: tables, aliases, joins and LATERAL VIEW.
import { plural } from '../../../../api/text/counts.ts';
import { quoted } from '../../../../api/text/names.ts';
import { applyFunction, bind, columnNode, type Scope } from '../bind.ts';
import type { Expression } from '../expression.ts';
import { ANALYSIS_EXCEPTION, at, fail, sinceFour, unsupported } from '../faults.ts';
import { planGenerator, range } from '../relations/generate.ts';
import { join } from '../relations/join.ts';
import { attributeFor, NO_TABLE, project, type Relation } from '../relations/relation.ts';
import { findColumn, type Named, sameName, shown } from '../scope.ts';
import type { From, JoinNode } from '../syntax/tree.ts';
import type { Attribute } from '../types.ts';
import { planPivot } from './pivot.ts';
import { conditionsOf, enclosed, type Planner, scopeOver } from './planner.ts';
import { bindSubquery, plainTests } from './subqueries.ts';
import { planUnpivot } from './unpivot.ts';

/** A table under another name, perhaps with other names for its columns. */
export function aliased(input: Relation, table: string, names: string[], { session }: Planner): Relation {
  const own = shown(input.columns);
  if (names.length > 0 && names.length !== own.length)
    fail(
      sinceFour(session.version, 'ASSIGNMENT_ARITY_MISMATCH', ANALYSIS_EXCEPTION),
      `${quoted(table)} has ${plural(own.length, 'column')}, and is given ${plural(names.length, 'name')}.`,
    );
  const columns = own.map(({ name, attribute }, index) => ({ name: names[index] ?? name, attribute, table }));
  return { columns, owns: input.owns, batches: input.batches };
}

/** USING and NATURAL show each key once, and first. Each side's own is still there under its table's name. */
function joinOnNames(node: JoinNode, left: Relation, right: Relation, planner: Planner): Relation {
  const scope = scopeOver([], planner);
  const rightNames = shown(right.columns).map(({ name }) => name);
  const shared = shown(left.columns)
    .map(({ name }) => name)
    .filter((name) => rightNames.some((other) => sameName(other, name)));
  const pairs = (node.using === 'natural' ? shared : (node.using as string[])).map((name) =>
    [left, right].map(({ columns }) => {
      const missing = (): never => fail('UNRESOLVED_USING_COLUMN_FOR_JOIN', `One side has no column ${quoted(name)}.`);
      return findColumn(columns, [name])?.column ?? missing();
    }),
  );
  const apply = (name: string, pair: Named[]): Expression =>
    applyFunction(
      name,
      pair.map((column) => bind(columnNode(column, node), scope)),
      columnNode(pair[0], node),
      scope,
    );
  const made = new Map<Attribute, Expression>();
  const keys = pairs.map((pair): Named => {
    if (node.type !== 'full') return pair[node.type === 'right' ? 1 : 0];
    const either = apply('coalesce', pair);
    const attribute = attributeFor(either);
    made.set(attribute, either);
    return { name: pair[0].name, attribute };
  });
  const sides = /semi|anti/.test(node.type) ? left.columns : [...left.columns, ...right.columns];
  const others = sides
    .filter((column) => !keys.includes(column))
    .map((column) => (pairs.flat().includes(column) ? { ...column, isHidden: true } : column));
  const columns = [...keys, ...others];
  const joined = join(
    left,
    right,
    node.type,
    pairs.map((pair) => apply('=', pair)),
    columns,
    planner,
  );
  return made.size > 0 ? project(joined, made, columns) : joined;
}

function planJoin(node: JoinNode, planner: Planner): Relation {
  const [left, right] = [planFrom(node.left, planner), planFrom(node.right, planner)];
  if (node.using) return joinOnNames(node, left, right, planner);
  const both = [...left.columns, ...right.columns];
  const tests = node.on ? plainTests(node.on) : [];
  const scope: Scope = {
    ...scopeOver(both, planner),
    subquery: (inner, own) => bindSubquery(inner, own, planner, tests, false),
  };
  const conditions = node.on ? conditionsOf(node.on, scope, 'JOIN_CONDITION_IS_NOT_BOOLEAN_TYPE') : [];
  return join(left, right, node.type, conditions, /semi|anti/.test(node.type) ? left.columns : both, planner);
}

export function planFrom(from: From, given: Planner): Relation {
  const planner = enclosed(given);
  return at(from, () => {
    switch (from.kind) {
      case 'table':
        return aliased(planner.table(from.name), from.name, [], planner);
      case 'query':
        return aliased(planner.query(from.query, planner), '', [], planner);
      case 'alias':
        return aliased(planFrom(from.from, planner), from.name, from.columns, planner);
      case 'join':
        return planJoin(from, planner);
      case 'pivot':
        return planPivot(from, planFrom(from.from, planner), planner);
      case 'unpivot':
        return planUnpivot(from, planFrom(from.from, planner), planner);
      case 'generator': {
        if (!from.from && from.call.name === 'range') return range(from.call, scopeOver([], planner));
        if (!from.from && from.call.name === 'unnest') unsupported('UNNEST; use LATERAL VIEW explode');
        const input = from.from ? planFrom(from.from, planner) : NO_TABLE;
        const { columns, on } = planGenerator(
          from.call,
          from.names,
          from.isOuter,
          scopeOver(input.columns, planner),
          planner,
        );
        return {
          ...on(input),
          columns: [...input.columns, ...columns.map((column) => ({ ...column, table: from.table }))],
        };
      }
    }
  });
}
