// Gives a written expression its type and its meaning.
import { plural } from '../../../api/text/counts.ts';
import { quoted } from '../../../api/text/names.ts';
import { cast } from './casts.ts';
import { type Context, constant, type Expression, reference, type SqlSession } from './expression.ts';
import { at, Fault, fail, unsupported } from './faults.ts';
import type { Call, Lambda, SparkFunction } from './functions/define.ts';
import { findFunction, functionNamed } from './functions/index.ts';
import { intervalLiteral } from './interval-text.ts';
import { literalOf } from './literals.ts';
import { fieldOf, findColumn, type Named, sameName, shown, unresolved } from './scope.ts';
import { type CallNode, type NameNode, type Node, type StarNode, type SubqueryNode, someNode } from './syntax/tree.ts';
import { type Attribute, type SqlType, STRING, VOID } from './types.ts';

/** What an expression can see and use, which depends on the clause that it is in. */
export interface Scope {
  session: SqlSession;
  columns: Named[];
  /** Of the lambdas that the expression is inside, the innermost first. */
  parameters?: Named[];
  /** Asked about each node first. This is how a group's keys, aggregates and windows stand in for what makes them. */
  substitute?(node: Node, scope: Scope): Expression | undefined;
  /** Asked about a name that is no column: it may be an alias, or belong to an outer query. */
  fallback?(node: NameNode, scope: Scope): Expression | undefined;
  subquery?(node: SubqueryNode, scope: Scope): Expression;
  onUse?(attribute: Attribute): void;
  /** Spark's error for an aggregate here, where `substitute` has not taken it. */
  aggregateError?: string;
}

const CONDITIONAL = /^(case|if|coalesce|nvl2?|ifnull|nullif|nanvl)$/;

export const contextOf = ({ session }: Pick<Scope, 'session'>, node: Node): Context => ({
  session,
  site: { start: node.start, end: node.end, node },
});

/** For a function that the query implies and does not write, as USING does an equality. */
export function applyFunction(name: string, args: Expression[], node: Node, scope: Scope): Expression {
  const written: CallNode = { kind: 'call', name, args: [], start: node.start, end: node.end };
  return (functionNamed(name) as SparkFunction).bind({ ...callOf(written, scope), args }) as Expression;
}

/** Follows fields, or keys of a map. */
export function follow(base: Expression, fields: string[], node: Node, scope: Scope): Expression {
  return fields.reduce(
    (operand, name) =>
      operand.type.kind === 'map'
        ? applyFunction('[]', [operand, constant(STRING, name)], node, scope)
        : fieldOf(contextOf(scope, node), operand, name),
    base,
  );
}

function findParameter({ parameters = [] }: Scope, { parts }: NameNode): Attribute | undefined {
  return parameters.find(({ name }) => sameName(name, parts[0]))?.attribute;
}

/** The column that a name starts with, unless the name is a lambda's own. */
export function columnOf(node: NameNode, scope: Scope): ReturnType<typeof findColumn> {
  if ('column' in node) return { column: (node as ColumnNode).column, fields: [] };
  return findParameter(scope, node) ? undefined : findColumn(scope.columns, node.parts);
}

function bindName(node: NameNode, scope: Scope): Expression {
  const { parts } = node;
  const parameter = findParameter(scope, node);
  if (parameter) return follow(reference(parameter), parts.slice(1), node, scope);
  const found = columnOf(node, scope);
  if (found) {
    scope.onUse?.(found.column.attribute);
    return follow(reference(found.column.attribute), found.fields, node, scope);
  }
  const name = parts.join('.').toLowerCase();
  if (/^(current_(date|timestamp|time|user)|user|session_user|grouping__id)$/.test(name))
    return bind({ kind: 'call', name, args: [], start: node.start, end: node.end }, scope);
  return scope.fallback?.(node, scope) ?? unresolved(scope.columns, parts);
}

/** A name that can only mean one column, even where others are spelt the same. */
export interface ColumnNode extends NameNode {
  column: Named;
}

export const columnNode = (column: Named, { start, end }: Pick<Node, 'start' | 'end'>): ColumnNode => ({
  kind: 'name',
  parts: [column.name],
  column,
  start,
  end,
});

/** What a star stands for: columns, or the fields of a struct. */
export function expandStar(star: StarNode, scope: Scope): Node[] {
  const { parts, except, start, end } = star;
  const ofTable = scope.columns.filter(({ table }) => parts.length === 1 && sameName(table, parts[0]));
  if (parts.length === 0 || ofTable.length > 0) {
    const columns = parts.length === 0 ? shown(scope.columns) : ofTable;
    const dropped = except.map((name) => {
      const found = at(name, () => findColumn(columns, name.parts) ?? unresolved(columns, name.parts));
      return found.fields.length > 0 ? unsupported('a field in EXCEPT', name) : found.column;
    });
    const isFirst = (column: Named): boolean =>
      columns.find((other) => other.attribute === column.attribute && other.name === column.name) === column;
    return columns
      .filter((column) => !dropped.includes(column) && (parts.length === 0 || isFirst(column)))
      .map((column) => columnNode(column, star));
  }
  if (except.length > 0) unsupported("EXCEPT among a struct's fields", star);
  if (!findColumn(scope.columns, parts))
    fail('CANNOT_RESOLVE_STAR_EXPAND', `${quoted(parts.join('.'))} is no table or struct here.`, star);
  const operand: Node = { kind: 'name', parts, start, end };
  const { type } = bind(operand, { ...scope, substitute: undefined });
  if (type.kind !== 'struct') unsupported('a star after what is not a struct', star);
  return type.fields.map(({ name }) => ({ kind: 'name', parts: [...parts, name], start, end }));
}

function bindLambda(node: Node | undefined, types: SqlType[], least: number, scope: Scope): Lambda {
  if (node?.kind !== 'lambda') return unsupported('a value in place of a lambda', node);
  if (node.names.length < least || node.names.length > types.length)
    fail('INVALID_LAMBDA_FUNCTION_CALL', `This lambda must take ${plural(least, 'argument')}.`, node);
  if (new Set(node.names.map((name) => name.toLowerCase())).size < node.names.length)
    fail('INVALID_LAMBDA_FUNCTION_CALL', 'Two arguments have one name.', node);
  const own = node.names.map((name, index) => ({ name, attribute: { type: types[index] } }));
  const body = bind(node.body, { ...scope, parameters: [...own, ...(scope.parameters ?? [])] });
  return { parameters: own.map(({ attribute }) => attribute), body };
}

/** A call with its arguments typed. */
export function callOf(written: CallNode, scope: Scope): Call {
  const expanded = written.args.flatMap((arg) => (arg.kind === 'star' ? expandStar(arg, scope) : arg));
  const node = written.args.some(({ kind }) => kind === 'star') ? { ...written, args: expanded } : written;
  const inner = CONDITIONAL.test(node.name) ? { ...scope, session: { ...scope.session, isInBranch: true } } : scope;
  const takesLambda = functionNamed(node.name)?.parameters.includes('func');
  return {
    ...contextOf(node.name === 'nullif' ? inner : scope, node),
    name: node.name,
    node,
    args: node.args.map((arg) => (arg.kind === 'lambda' && takesLambda ? constant(VOID, null) : bind(arg, inner))),
    lambda: (index, types, least = types.length) => bindLambda(node.args[index], types, least, scope),
  };
}

/** The function of a call, with the call itself, once it is known to have as many arguments as it takes. */
export function resolveCall(node: CallNode, scope: Scope): [SparkFunction, Call] {
  const found = findFunction(node.name, scope.session.version);
  const call = callOf(node, scope);
  const length = call.args.length - (node.within?.length ?? 0);
  if (length < found.least || length > found.most)
    fail('WRONG_NUM_ARGS', `${node.name}(${found.parameters}) cannot take ${plural(length, 'argument')}.`);
  return [found, call];
}

function bindCall(node: CallNode, scope: Scope): Expression {
  const [found, call] = resolveCall(node, scope);
  const { name } = node;
  if (node.over && found.kind !== 'aggregate' && found.kind !== 'window')
    fail('UNSUPPORTED_EXPR_FOR_WINDOW', `${name} is no aggregate or window function.`);
  if (node.over) unsupported('a window here; put it in a subquery');
  if (found.kind === 'window') fail('WINDOW_FUNCTION_WITHOUT_OVER_CLAUSE', `${name} needs OVER.`);
  if (found.kind === 'generator')
    fail('UNSUPPORTED_GENERATOR', `${name} can only be a whole item of SELECT, or a LATERAL VIEW.`);
  if (found.kind === 'aggregate')
    return scope.aggregateError
      ? fail(scope.aggregateError, `${name} is an aggregate, which cannot be used here.`)
      : unsupported(`the aggregate ${name} here`);
  if (node.isDistinct || node.filter || node.ignoresNulls) unsupported(`DISTINCT, FILTER or IGNORE NULLS with ${name}`);
  return found.bind(call);
}

function bindNode(node: Node, scope: Scope): Expression {
  const context = contextOf(scope, node);
  switch (node.kind) {
    case 'literal':
      return literalOf(context, node);
    case 'interval': {
      const { type, value } = intervalLiteral(node);
      return constant(type, value);
    }
    case 'name':
      return bindName(node, scope);
    case 'call':
      return bindCall(node, scope);
    case 'cast':
      return cast(context, bind(node.operand, scope), node.type, node.isTry ? 'attempt' : undefined);
    case 'field':
      return follow(bind(node.operand, scope), [node.name], node, scope);
    case 'alias':
      return bind(node.operand, scope);
    case 'subquery':
      return scope.subquery?.(node, scope) ?? unsupported('a subquery here');
    case 'star':
      return fail('INVALID_USAGE_OF_STAR_OR_REGEX', 'A star cannot be used here.');
    case 'lambda':
      return fail('INVALID_LAMBDA_FUNCTION_CALL', 'Only a function such as transform or filter takes a lambda.');
  }
}

export function bind(node: Node, scope: Scope): Expression {
  try {
    return at(node, () => ({ ...(scope.substitute?.(node, scope) ?? bindNode(node, scope)), node }));
  } catch (error) {
    // Spark looks up every function before it checks anything else.
    if (error instanceof Fault && error.error !== null && error.error !== 'UNRESOLVED_ROUTINE')
      someNode(
        node,
        (inner) => inner.kind === 'call' && !at(inner, () => findFunction(inner.name, scope.session.version)),
      );
    throw error;
  }
}
