// Subqueries inside an expression. One that uses the outer row runs once for each distinct value that it is given.
import { plural } from '../../../../api/text/counts.ts';
import { type Batch, flat, ONE_ROW, type Vector } from '../batch.ts';
import { bind, columnOf, contextOf, type Scope } from '../bind.ts';
import { coerce } from '../casts.ts';
import { mismatch, requireOrder, typeNames, widerType } from '../coercion.ts';
import { deferred, type Expression, inputsOf, reference, withNulls } from '../expression.ts';
import { Fault, fail, unsupported } from '../faults.ts';
import { indexOf, matchingOf } from '../relations/join.ts';
import { ABSENT } from '../relations/keys.ts';
import { passing, type Relation, type Run } from '../relations/relation.ts';
import { childrenOf, type NameNode, type Node, type SubqueryNode, someNode } from '../syntax/tree.ts';
import { BOOLEAN, VOID } from '../types.ts';
import { type Datum, keyOf } from '../values.ts';
import { hasAggregate } from './grouping.ts';
import { identityOf, type Planner } from './planner.ts';
import { isWindow } from './windows.ts';

const keyFor = (row: Datum[]): Datum => keyOf(row.length === 1 ? row[0] : row);

/** A fault is remembered too, so that a failing subquery is not run again for each row. */
function remembering<Result>(work: (values: Datum[]) => Result): (values: Datum[]) => Result {
  const known = new Map<Datum, { result: Result } | Fault>();
  return (values) => {
    const key = keyFor(values);
    let outcome = known.get(key);
    try {
      outcome ??= { result: work(values) };
    } catch (error) {
      if (!(error instanceof Fault)) throw error;
      // The fault is charged to the outer row, whose batch has none of the subquery's columns.
      outcome = new Fault(error.error, error.detail, error.site && { ...error.site, inputs: undefined });
    }
    known.set(key, outcome);
    if (outcome instanceof Fault) throw outcome;
    return outcome.result;
  };
}

/** The rows that meet conditions on the outer row. They are indexed once, as the right side of a join is. */
export function correlated(input: Relation, conditions: Expression[], run: Run): Relation {
  if (conditions.length === 0) return input;
  const matching = matchingOf(conditions, ({ isOuter }) => !!isOuter, input.owns);
  const indexed = remembering(() => indexOf(input, matching, run));
  const hasRowsFor = (outer: Batch): Vector =>
    flat(Array.from(indexed([]).idsOf(outer), (id) => Number(id !== ABSENT)));
  return {
    columns: input.columns,
    owns: input.owns,
    hasRowsFor: matching.others.length > 0 ? undefined : hasRowsFor,
    *batches() {
      const { all, rows, starts, idsOf } = indexed([]);
      const [id] = idsOf(ONE_ROW);
      if (id !== ABSENT)
        for (const piece of all.pick(rows.subarray(starts[id], starts[id + 1])).inPieces())
          yield* passing(piece, matching.others, run);
    },
  };
}

/** Spark turns such a subquery into a join, and refuses those that it cannot. These are the shapes that it always can. */
function checkCorrelation({ test, query }: SubqueryNode, { session }: Planner): void {
  const { body, limit, offset } = query;
  if (body.kind !== 'select' || offset || body.qualify || body.items.some((item) => someNode(item, isWindow)))
    unsupported('a subquery that uses the outer row and has a set operation, a window or OFFSET');
  const isAggregate = body.items.some(hasAggregate);
  const hasPlainGroups =
    session.version === '4' && test !== 'scalar' && !!body.group && body.group.keys !== 'all' && !body.group.sets;
  if ((body.group || body.having) && !hasPlainGroups)
    unsupported('a subquery that uses the outer row and has GROUP BY or HAVING');
  // Spark 4 takes LIMIT here, but does not always answer as if the subquery ran for each row.
  if (limit) unsupported('a subquery that uses the outer row and has LIMIT');
  if (test !== 'scalar' && isAggregate && !hasPlainGroups)
    unsupported('an aggregate under IN or EXISTS that uses the outer row');
  if (test === 'scalar' && !isAggregate && session.version === '3.5')
    fail(
      'UNSUPPORTED_SUBQUERY_EXPRESSION_CATEGORY',
      'A subquery that gives a value and uses the outer row must be an aggregate.',
    );
}

function rowsOf(
  relation: Relation,
  columns: Expression[],
  { failures }: Run,
  most = Number.POSITIVE_INFINITY,
): Datum[][] {
  const rows: Datum[][] = [];
  for (const batch of relation.batches()) {
    const taken = batch.slice(0, Math.min(batch.size, most));
    const vectors = columns.map((column) => failures.evaluate(column, taken));
    for (let row = 0; row < taken.size; row++)
      rows.push(vectors.map(({ values, codes }) => values[codes[row]] as Datum));
    if (rows.length >= most) break;
  }
  return rows;
}

/** IN, in three values: null where some row might be equal but for a null. */
function membership(rows: Datum[][]): (given: Datum[]) => Datum {
  const keys = new Set(rows.map(keyFor));
  const withNull = [...new Map(rows.filter((row) => row.includes(null)).map((row) => [keyFor(row), row])).values()];
  return (given) => {
    if (!given.includes(null) && keys.has(keyFor(given))) return 1;
    const mayEqual = (row: Datum[]): boolean =>
      row.every((value, at) => value === null || given[at] === null || keyOf(value) === keyOf(given[at]));
    return (given.includes(null) ? rows : withNull).some(mayEqual) ? null : 0;
  };
}

/** The subqueries of a condition that only AND, OR and NOT stand above. */
export const plainTests = (node: Node): Node[] =>
  node.kind === 'call' && /^(and|or|not)$/.test(node.name) ? childrenOf(node).flatMap(plainTests) : [node];

/** `tests` are the nodes whose null is as good as false. `mayCorrelate` is false where Spark's rules for that are not known. */
export function bindSubquery(
  node: SubqueryNode,
  scope: Scope,
  planner: Planner,
  tests: Node[],
  mayCorrelate: boolean,
): Expression {
  if (scope.parameters) unsupported('a subquery inside a lambda');
  const context = contextOf(scope, node);
  const outers = new Map<string, { given: Expression; inside: Expression }>();
  /** The outer row's values, while the subquery runs for one row. */
  let current: Datum[] | undefined;
  function outer(name: NameNode, mayUse: boolean): Expression | undefined {
    if (!columnOf(name, scope)) return planner.outer?.(name, false);
    if (!mayUse || !mayCorrelate) unsupported("the outer row anywhere but in a subquery's own WHERE");
    const identity = identityOf(name, scope);
    const [given, place] = [bind(name, scope), outers.size];
    const ofOneRow = deferred(given.type, [{ type: given.type, isOuter: true }], () => (current as Datum[])[place]);
    const inside: Expression = { ...ofOneRow, evaluate: (batch) => (current ? ofOneRow : given).evaluate(batch) };
    if (!outers.has(identity)) outers.set(identity, { given, inside });
    return outers.get(identity)?.inside;
  }
  const relation = planner.query(node.query, { ...planner, outer, showsOrder: false });
  if (outers.size > 0) checkCorrelation(node, planner);
  if (node.test === 'exists' && relation.hasRowsFor)
    return {
      type: BOOLEAN,
      inputs: inputsOf([...outers.values()].map(({ given }) => given)),
      evaluate: relation.hasRowsFor,
    };
  let columns = relation.columns.map(({ attribute }) => reference(attribute));
  let operands = node.operands.map((operand) => bind(operand, scope));
  if (node.test === 'scalar' && columns.length !== 1)
    fail(
      'INVALID_SUBQUERY_EXPRESSION',
      `A subquery that gives a value has one column, and this has ${columns.length}.`,
    );
  if (node.test === 'in') {
    if (operands.length !== columns.length)
      mismatch(`IN has ${plural(operands.length, 'value')} on its left, and ${columns.length} on its right.`);
    const types = operands.map(
      (operand, at) =>
        widerType(operand.type, columns[at].type, scope.session) ??
        mismatch(`IN cannot compare ${typeNames([operand, columns[at]])}.`),
    );
    types.forEach(requireOrder);
    [operands, columns] = [operands, columns].map((side) => side.map((each, at) => coerce(context, each, types[at])));
  }

  function answer(): (given: Datum[]) => Datum {
    if (node.test === 'in') return membership(rowsOf(relation, columns, planner));
    const rows = node.test === 'exists' ? rowsOf(relation, [], planner, 1) : rowsOf(relation, columns, planner, 2);
    if (node.test === 'scalar' && rows.length > 1)
      fail('SCALAR_SUBQUERY_TOO_MANY_ROWS', 'A subquery that gives a value gave more than one row.');
    const value = node.test === 'exists' ? rows.length : (rows[0]?.[0] ?? null);
    return () => value;
  }
  const answerFor = remembering((values) => {
    current = values;
    return outers.size > 0 ? planner.failures.stoppingAtFirst(answer) : answer();
  });
  // The first argument is no constant, which keeps the subquery from running while the query is typed.
  const args = [deferred(VOID, [], () => null), ...[...outers.values()].map(({ given }) => given), ...operands];
  return withNulls(context, node.test === 'scalar' ? columns[0].type : BOOLEAN, args, (_: null, ...values: Datum[]) => {
    const value = answerFor(values.slice(0, outers.size))(values.slice(outers.size));
    const isUnsure = value === null && node.test === 'in' && !tests.includes(node);
    return isUnsure ? unsupported('IN with a subquery and a null, outside a condition') : value;
  });
}
