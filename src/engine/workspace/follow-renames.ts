// A spec names columns, and keeps to them when they are renamed.

import type { Follow } from '../../api/checks/check.ts';
import type { Column } from '../../api/column.ts';
import type { Table } from '../../api/dataset.ts';
import type { Derived } from '../../api/derived.ts';
import { followInRule } from '../../api/rules/pinning.ts';
import { formOf } from '../../api/saved-checks.ts';
import type { Spec } from '../../api/spec.ts';
import { followInSql } from '../../api/sql-renames.ts';

/** The name that each column has after a change, by where its values come from. */
function follower(before: Column[], after: Column[]): Follow {
  return (name) => {
    const source = before.find((column) => column.name === name)?.source;
    const successors = after.filter((column) => column.source !== null && column.source === source);
    return (successors.find((column) => column.name === name) ?? successors.at(0))?.name ?? name;
  };
}

/** `before` and `after` are the columns as they are read. */
export function followInDerived(spec: Spec, before: Column[], after: Column[]): Spec {
  const follow = follower(before, after);
  const inCondition = (text: string): string => followInSql(text, 'spark', follow);
  const derived = spec.derived.map((old): Derived => {
    const each = { ...old, name: follow(old.name) };
    if ('columns' in each) return { ...each, columns: each.columns.map(follow) };
    if (each.op === 'finite') return { ...each, column: follow(each.column) };
    if (each.op === 'sql')
      return { ...each, expression: followInSql(each.expression, each.dialect ?? 'sqlite', follow) };
    if (each.op !== 'when') return each;
    const branches = each.branches.map(({ condition, value }) => ({
      condition: inCondition(condition),
      value: inCondition(value),
    }));
    return { ...each, branches, otherwise: each.otherwise && inCondition(each.otherwise) };
  });
  return { ...spec, derived };
}

/** Checks and rules name columns. When a change renames one, they stay with the same column. */
export function followRenames(spec: Spec, before: Table, after: Table): Spec {
  const [inRead, inAll] = [follower(before.readColumns, after.readColumns), follower(before.columns, after.columns)];
  const follow = (name: string): string => (inAll(name) === name ? inRead(name) : inAll(name));
  return {
    ...spec,
    keys: spec.keys.map((key) => key.map(follow)),
    casts: spec.casts.map((cast) => ({ ...cast, column: follow(cast.column) })),
    checks: spec.checks.map((saved) => formOf(saved).followRename(saved, follow)),
    rules: spec.rules.map((rule) => followInRule(rule, follow)),
  };
}
