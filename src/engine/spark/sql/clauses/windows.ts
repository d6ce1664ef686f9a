// The windows of a SELECT: their keys, their frames, and the functions over them.
import { quoted } from '../../../../api/text/names.ts';
import { isNumber, isTemporal } from '../../../schema/data-type.ts';
import { applyFunction, bind, contextOf, resolveCall, type Scope } from '../bind.ts';
import { coerce } from '../casts.ts';
import { mismatch, requireOrder } from '../coercion.ts';
import { constantValue, type Expression, reference } from '../expression.ts';
import { ANALYSIS_EXCEPTION, at, fail, sinceFour, unsupported } from '../faults.ts';
import type { WindowFunction } from '../functions/define.ts';
import { functionNamed } from '../functions/index.ts';
import type { Ordering } from '../relations/sort.ts';
import { type FrameEnd, overFrames, type WindowSort } from '../relations/window.ts';
import type { Bound, CallNode, Node, SortKey, Window } from '../syntax/tree.ts';
import { type Attribute, isInterval, sameType } from '../types.ts';
import { bindAggregate } from './grouping.ts';
import { identityOf } from './planner.ts';

export const isWindow = (node: Node): node is CallNode & { over: Window } =>
  node.kind === 'call' && !!node.over && /aggregate|window/.test(functionNamed(node.name)?.kind ?? '');

export function orderingOf({ node, ...direction }: SortKey, scope: Scope): Ordering {
  const expression = bind(node, scope);
  at(node, () => requireOrder(expression.type));
  return { expression, ...direction };
}

/** The key's value so far before or after each row's own. */
function rangeEnd(offset: Node, side: number, order: Ordering[], scope: Scope): Expression {
  if (order.length !== 1) mismatch('A RANGE with an offset needs exactly one sort key.');
  const [{ expression: key, isDescending }] = order;
  const context = contextOf(scope, offset);
  const given = bind(offset, scope);
  const amount = isNumber(key.type) && isNumber(given.type) ? coerce(context, given, key.type) : given;
  const isOnDays = key.type.kind === 'date' && amount.type.kind === 'int';
  if (key.type.kind === 'date' && amount.type.kind === 'dayTime' && scope.session.version === '3.5')
    mismatch('A RANGE of dates takes a number of days.');
  const isOnTime = isTemporal(key.type) && isInterval(amount.type);
  if (!(isNumber(key.type) && isNumber(given.type)) && !isOnDays && !isOnTime)
    unsupported('this type of offset in a RANGE');
  const value = constantValue(amount) ?? -1;
  if ((value as number) < 0) unsupported('an offset that is negative or not a constant');
  const end = applyFunction(side < 0 === isDescending ? '+' : '-', [key, amount], offset, scope);
  if (key.type.kind === 'decimal') return coerce(context, end, { ...key.type, precision: 38 });
  return sameType(end.type, key.type) ? end : unsupported('this type of offset in a RANGE');
}

function frameEnd({ side, offset }: Bound, unit: string, order: Ordering[], scope: Scope): FrameEnd {
  if (side === 0) return unit === 'rows' ? 0 : 'ties';
  if (!offset) return side * Number.POSITIVE_INFINITY;
  if (unit === 'range') return rangeEnd(offset, side, order, scope);
  const count = bind(offset, scope);
  const value = count.type.kind === 'int' ? constantValue(count) : undefined;
  return typeof value === 'number' ? side * value : unsupported('an offset of ROWS that is not a constant int', offset);
}

function frameOf({ frame }: Window, order: Ordering[], scope: Scope): { from: FrameEnd; to: FrameEnd } {
  if (!frame) return { from: Number.NEGATIVE_INFINITY, to: order.length > 0 ? 'ties' : Number.POSITIVE_INFINITY };
  const [from, to] = [frame.from, frame.to].map((bound) => frameEnd(bound, frame.unit, order, scope));
  const isWhole = from === Number.NEGATIVE_INFINITY && to === Number.POSITIVE_INFINITY;
  if (frame.unit === 'range' && order.length === 0 && !isWhole) mismatch('A RANGE needs ORDER BY.');
  const reachOf = ({ side, offset }: Bound): number =>
    side === 0 ? 0 : side * (offset ? Number(constantValue(bind(offset, scope))) : Number.POSITIVE_INFINITY);
  const [first, last] = [reachOf(frame.from), reachOf(frame.to)];
  if (first > last || first === Number.POSITIVE_INFINITY || last === Number.NEGATIVE_INFINITY)
    unsupported('a frame that ends before it starts');
  return { from, to };
}

function functionOf(node: CallNode, window: Window, scope: Scope): WindowFunction {
  if (node.isDistinct) fail('DISTINCT_WINDOW_FUNCTION_UNSUPPORTED', 'Spark has no DISTINCT over a window.');
  if (node.filter) unsupported('FILTER over a window');
  if (functionNamed(node.name)?.kind === 'aggregate') {
    if (/^(median|percentile_.*|listagg|string_agg)$/.test(node.name) && (window.frame || window.order.length > 0))
      unsupported(`${node.name} over a frame`);
    return overFrames(bindAggregate(node, scope), contextOf(scope, node).site);
  }
  const [found, call] = resolveCall(node, scope);
  const made = found.bind(call) as WindowFunction;
  const unordered = sinceFour(scope.session.version, 'WINDOW_FUNCTION_FRAME_NOT_ORDERED', ANALYSIS_EXCEPTION);
  if (window.order.length === 0) fail(unordered, `${node.name} needs ORDER BY in its window.`);
  if (window.frame && !made.takesFrame) unsupported(`a frame for ${node.name}`);
  if (node.ignoresNulls && made.args.length === 0) unsupported(`IGNORE NULLS with ${node.name}`);
  return made;
}

export class Windows {
  /** Windows with the same keys share one sort. */
  readonly sorts = new Map<string, WindowSort>();
  private readonly defined: Map<string, Window>;

  constructor(defined: Map<string, Window>) {
    this.defined = defined;
  }

  makes(attribute: Attribute): boolean {
    return [...this.sorts.values()].some(({ columns }) => columns.some((column) => column.attribute === attribute));
  }

  /** `scope` has no windows of its own, since one cannot be inside another. */
  bind(node: CallNode & { over: Window }, scope: Scope): Expression {
    const { name } = node.over;
    const missing = (): never =>
      fail(
        sinceFour(
          scope.session.version,
          'MISSING_WINDOW_SPECIFICATION',
          'org.apache.spark.sql.catalyst.ExtendedAnalysisException',
        ),
        `No window is called ${quoted(name as string)}.`,
      );
    const window = name === undefined ? node.over : (this.defined.get(name) ?? missing());
    if (window.name) unsupported('a window that is defined as another');
    const identity = identityOf(
      { ...node, name: '', args: [], ignoresNulls: false, over: { ...window, frame: undefined } },
      scope,
    );
    const sort = this.sorts.get(identity) ?? {
      partition: window.partition.map((key) =>
        orderingOf({ node: key, isDescending: false, hasNullsFirst: true }, scope),
      ),
      order: window.order.map((key) => orderingOf(key, scope)),
      columns: [],
    };
    const made = functionOf(node, window, scope);
    const attribute = { type: made.type };
    sort.columns.push({
      attribute,
      function: made,
      ...frameOf(window, sort.order, scope),
      site: contextOf(scope, node).site,
    });
    this.sorts.set(identity, sort);
    return reference(attribute);
  }
}
