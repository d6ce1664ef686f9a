// A query as it is written. An operator is a call, under its own sign or word.
import type { SqlType } from '../types.ts';

/** Positions in the query's text. */
export interface Span {
  start: number;
  end: number;
}

export interface LiteralNode extends Span {
  kind: 'literal';
  type: 'null' | 'boolean' | 'number' | 'string' | 'x' | 'date' | 'timestamp' | 'timestamp_ntz' | 'timestamp_ltz';
  text: string;
}

/**
 * `INTERVAL 1 DAY 2 HOURS` has two parts. `INTERVAL '1 2' DAY TO HOUR` has one, and `to`. `INTERVAL '1 day'` has one
 * whose unit is empty. Units are in lower case as written, and a value has its sign.
 */
export interface IntervalNode extends Span {
  kind: 'interval';
  parts: { value: string; isQuoted: boolean; unit: string }[];
  to?: string;
}

export interface CallNode extends Span {
  kind: 'call';
  /** In lower case. */
  name: string;
  args: Node[];
  /** It was written as an operator or with keywords, not as a name and brackets. */
  isOperator?: boolean;
  isDistinct?: boolean;
  /** The directions of WITHIN GROUP, whose keys are the last of `args`. */
  within?: Omit<SortKey, 'node'>[];
  filter?: Node;
  ignoresNulls?: boolean;
  over?: Window;
}

export interface SubqueryNode extends Span {
  kind: 'subquery';
  test: 'scalar' | 'exists' | 'in';
  query: Query;
  operands: Node[];
}

export type NameNode = Span & { kind: 'name'; parts: string[] };
export type StarNode = Span & { kind: 'star'; parts: string[]; except: NameNode[] };
export type LambdaNode = Span & { kind: 'lambda'; names: string[]; body: Node };

export type Node =
  | LiteralNode
  | IntervalNode
  | CallNode
  | SubqueryNode
  | NameNode
  | StarNode
  | LambdaNode
  | (Span & { kind: 'cast'; operand: Node; type: SqlType; isTry: boolean })
  | (Span & { kind: 'field'; operand: Node; name: string })
  | (Span & { kind: 'alias'; operand: Node; names: string[] });

export interface SortKey {
  node: Node;
  isDescending: boolean;
  hasNullsFirst: boolean;
}

/** `side` is -1 for PRECEDING, 1 for FOLLOWING and 0 for CURRENT ROW. With no `offset`, a side is UNBOUNDED. */
export interface Bound {
  side: number;
  offset?: Node;
}

export interface Window {
  /** Of a window that the WINDOW clause defines. */
  name?: string;
  partition: Node[];
  order: SortKey[];
  frame?: { unit: 'rows' | 'range'; from: Bound; to: Bound };
}

export type JoinType = 'inner' | 'left' | 'right' | 'full' | 'semi' | 'anti';

export interface JoinNode extends Span {
  kind: 'join';
  type: JoinType;
  left: From;
  right: From;
  on?: Node;
  using?: string[] | 'natural';
}

export interface PivotNode extends Span {
  kind: 'pivot';
  from: From;
  aggregates: Node[];
  columns: NameNode[];
  values: Node[];
}

export interface UnpivotNode extends Span {
  kind: 'unpivot';
  from: From;
  keepsNulls: boolean;
  /** The names of the two new columns. */
  label: string;
  value: string;
  columns: { node: NameNode; alias?: string }[];
}

export type From =
  | UnpivotNode
  | JoinNode
  | PivotNode
  | (Span & { kind: 'table'; name: string })
  | (Span & { kind: 'query'; query: Query })
  | (Span & { kind: 'generator'; from?: From; call: CallNode; isOuter: boolean; table?: string; names: string[] })
  | (Span & { kind: 'alias'; from: From; name: string; columns: string[] });

export interface Select extends Span {
  kind: 'select';
  isDistinct: boolean;
  items: Node[];
  from?: From;
  where?: Node;
  /** `sets` are those of ROLLUP, CUBE or GROUPING SETS. */
  group?: { keys: Node[] | 'all'; sets?: Node[][] };
  having?: Node;
  qualify?: Node;
  windows: Map<string, Window>;
}

export type Body =
  | Select
  | (Span & { kind: 'set'; operator: 'union' | 'intersect' | 'except'; isAll: boolean; left: Body; right: Body })
  | (Span & { kind: 'values'; rows: Node[] })
  | (Span & { kind: 'query'; query: Query });

export interface Query {
  tables: (Span & { name: string; columns: string[]; query: Query })[];
  body: Body;
  order: SortKey[];
  limit?: Node;
  offset?: Node;
}

/** The expressions directly inside one, short of those in a subquery. */
export function childrenOf(node: Node): Node[] {
  if (node.kind === 'lambda') return [node.body];
  if (node.kind === 'subquery') return node.operands;
  if (node.kind !== 'call') return 'operand' in node ? [node.operand] : [];
  const { args, filter, over } = node;
  return [
    ...args,
    ...(filter ? [filter] : []),
    ...(over?.partition ?? []),
    ...(over?.order ?? []).map((key) => key.node),
  ];
}

export const someNode = (node: Node, test: (node: Node) => boolean): boolean =>
  test(node) || childrenOf(node).some((child) => someNode(child, test));
