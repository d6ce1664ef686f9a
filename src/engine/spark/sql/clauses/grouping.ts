// The keys and aggregates of a SELECT, which stand in for the expressions that make them.
import { quoted } from '../../../../api/text/names.ts';
import { bind, columnOf, contextOf, follow, resolveCall, type Scope } from '../bind.ts';
import { type Expression, reference, strict } from '../expression.ts';
import { at, fail, unsupported } from '../faults.ts';
import type { Aggregate } from '../functions/define.ts';
import { functionNamed } from '../functions/index.ts';
import { type GroupingSets, type GroupKey, group, type Measure } from '../relations/group.ts';
import type { Relation, Run } from '../relations/relation.ts';
import { findColumn, sameName } from '../scope.ts';
import { type CallNode, type NameNode, type Node, type Select, someNode } from '../syntax/tree.ts';
import { BIGINT, holdsKind, INT } from '../types.ts';
import { identityOf, ordinalOf, withoutAlias } from './planner.ts';

export const isAggregate = (node: Node): boolean =>
  node.kind === 'call' && !node.over && functionNamed(node.name)?.kind === 'aggregate';

export const hasAggregate = (node: Node): boolean => someNode(node, isAggregate);

/** `count(*)` counts rows, whatever is in them. */
export function bindAggregate(written: CallNode, scope: Scope): Aggregate {
  const [first] = written.args;
  const countsRows =
    written.name === 'count' && written.args.length === 1 && first.kind === 'star' && !written.isDistinct;
  if (countsRows && first.parts.length > 0) unsupported('count of the columns of one table', written);
  const one: Node = { kind: 'literal', type: 'number', text: '1', start: written.start, end: written.end };
  const [found, call] = resolveCall(countsRows ? { ...written, args: [one] } : written, scope);
  if (written.ignoresNulls && !found.parameters.includes('ignoreNulls'))
    unsupported(`IGNORE NULLS with ${written.name}`);
  return found.bind(call) as Aggregate;
}

/** The keys of GROUP BY ALL, or a key with any place or alias replaced by the item that it means. */
function keyNodes(written: Node[] | 'all', items: Node[], scope: Scope): Node[] {
  if (written === 'all') return items.filter((item) => !hasAggregate(item)).map(withoutAlias);
  return written.map((node) => {
    const place = ordinalOf(node);
    if (place !== undefined) {
      const item = items[place - 1] ?? fail('GROUP_BY_POS_OUT_OF_RANGE', `SELECT has no item ${place}.`, node);
      return hasAggregate(item)
        ? fail('GROUP_BY_POS_AGGREGATE', `Item ${place} is an aggregate.`, node)
        : withoutAlias(item);
    }
    if (node.kind !== 'name' || node.parts.length > 1 || at(node, () => findColumn(scope.columns, node.parts)))
      return node;
    const meant = withoutAlias(
      items.find((item) => item.kind === 'alias' && sameName(item.names[0], node.parts[0])) ?? node,
    );
    const isGenerated = meant.kind === 'call' && functionNamed(meant.name)?.kind === 'generator';
    return isGenerated
      ? fail('UNRESOLVED_COLUMN', 'GROUP BY cannot see what a generator makes. Use LATERAL VIEW.', node)
      : meant;
  });
}

export class Grouping {
  private readonly input: Scope;
  private readonly keys = new Map<string, GroupKey>();
  private readonly measures = new Map<string, Measure>();
  private readonly sets: GroupingSets | undefined;
  /** Spark's error for a column that is neither a key nor inside an aggregate. */
  private readonly strayError: string;

  constructor(clause: Select['group'], items: Node[], input: Scope) {
    this.input = input;
    const isAlias = ({ parts }: NameNode): boolean =>
      items.some((item) => item.kind === 'alias' && sameName(item.names[0], parts[0]));
    const scope: Scope = {
      ...input,
      subquery: undefined,
      aggregateError: 'GROUP_BY_AGGREGATE',
      fallback: (name) =>
        isAlias(name) ? unsupported('an alias inside an expression of GROUP BY') : input.fallback?.(name, input),
    };
    for (const node of keyNodes(clause?.keys ?? [], items, input)) {
      const expression = bind(node, scope);
      if (holdsKind(expression.type, 'map')) unsupported('grouping by a map', node);
      if (!this.keyFor(node))
        this.keys.set(identityOf(node, input), { attribute: { type: expression.type }, expression });
    }
    const placeOf = (node: Node): number => [...this.keys.keys()].indexOf(identityOf(node, input));
    const sets = clause?.sets?.map((set) => [...new Set(keyNodes(set, items, input).map(placeOf))]);
    this.sets = sets && { sets, attribute: { type: INT } };
    this.strayError =
      this.keys.size > 0
        ? 'MISSING_AGGREGATION'
        : clause?.keys === 'all'
          ? 'UNRESOLVED_ALL_IN_GROUP_BY'
          : 'MISSING_GROUP_BY';
  }

  private keyFor(node: Node, scope = this.input): GroupKey | undefined {
    return this.keys.size > 0 ? this.keys.get(identityOf(node, scope)) : undefined;
  }

  /** `only` limits it to some rows, as for one column of a pivot. */
  measure(node: CallNode, only?: Expression): Expression {
    const identity = only ? String(this.measures.size) : identityOf(node, this.input);
    let measure = this.measures.get(identity);
    if (!measure) {
      const scope = { ...this.input, aggregateError: 'NESTED_AGGREGATE_FUNCTION' };
      const aggregate = bindAggregate(node, scope);
      if (node.filter && only) unsupported('FILTER in a pivot');
      if (node.isDistinct && aggregate.args.some(({ type }) => holdsKind(type, 'map')))
        unsupported('DISTINCT of a map');
      const filter = only ?? (node.filter && bind(node.filter, { ...scope, aggregateError: undefined }));
      if (filter && filter.type.kind !== 'boolean') unsupported('a FILTER that is not a condition');
      measure = {
        attribute: { type: aggregate.type },
        aggregate,
        site: contextOf(scope, node).site,
        isDistinct: node.isDistinct,
        filter,
      };
      this.measures.set(identity, measure);
    }
    return reference(measure.attribute);
  }

  /** `grouping(key)` and `grouping_id()`: a bit for each key, which is 1 where the row's set leaves it out. */
  private leftOut(node: CallNode): Expression {
    const { sets, attribute } =
      this.sets ?? fail('UNSUPPORTED_GROUPING_EXPRESSION', `${node.name} needs ROLLUP, CUBE or GROUPING SETS.`);
    const all = [...this.keys.values()];
    const named = node.args.map((arg) => all.indexOf(this.keyFor(arg) as GroupKey));
    const isOne = node.name === 'grouping';
    if (isOne && named[0] < 0) fail('GROUPING_COLUMN_MISMATCH', 'This is not a key of the groups.');
    if (!isOne && named.length > 0 && String(named) !== String([...all.keys()]))
      fail('GROUPING_ID_COLUMN_MISMATCH', 'These are not the keys of the groups.');
    const bits = sets.map((set) =>
      (isOne ? named : [...all.keys()]).reduce((sum, place) => 2 * sum + Number(!set.includes(place)), 0),
    );
    return strict(
      contextOf(this.input, node),
      isOne ? { kind: 'tinyint' } : BIGINT,
      [reference(attribute)],
      (index: number) => bits[index],
    );
  }

  /** Undefined for a node that is to be typed as usual. `stray` answers for a column that the groups do not have. */
  substitute(node: Node, scope: Scope, stray?: (name: NameNode) => Expression): Expression | undefined {
    if (node.kind === 'call' && /^grouping(_?_id)?$/.test(node.name)) return this.leftOut(node);
    if (isAggregate(node)) return this.measure(node as CallNode);
    if (node.kind === 'star' || node.kind === 'lambda') return undefined;
    const key = this.keyFor(node, scope);
    if (key) return node.kind === 'literal' && !this.sets ? undefined : reference(key.attribute);
    const found = node.kind === 'name' ? columnOf(node, scope) : undefined;
    if (node.kind !== 'name' || !found) return undefined;
    for (let kept = found.fields.length - 1; kept >= 0; kept--) {
      const base = this.keyFor({ ...node, parts: node.parts.slice(0, kept - found.fields.length) }, scope);
      if (base) return follow(reference(base.attribute), found.fields.slice(kept), node, scope);
    }
    return (
      stray?.(node) ??
      fail(this.strayError, `${quoted(found.column.name)} is neither in GROUP BY nor inside an aggregate.`)
    );
  }

  on(input: Relation, run: Run): Relation {
    return group(input, [...this.keys.values()], [...this.measures.values()], [], run, this.sets);
  }
}
