// Reads the clauses of a query.
import type { SparkVersion } from '../../values/conversion.ts';
import { fail, unsupported } from '../faults.ts';
import type { SqlType } from '../types.ts';
import { ExpressionReader } from './expressions.ts';
import { CLAUSE_WORDS } from './operands.ts';
import { Cursor } from './tokens.ts';
import type { Body, CallNode, From, JoinType, Node, Query, Select, Window } from './tree.ts';
import { readFields, readType } from './types.ts';

const MOST_GROUPING_SETS = 4096;
const STATEMENT =
  /^(insert|update|delete|merge|create|drop|alter|truncate|set|reset|use|show|describe|desc|explain|cache|uncache|refresh|analyze|load|msck|repair|declare|execute|call|begin|add|list|clear|comment|replace)$/;

const NO_TABLE_ALIAS =
  /^(anti|cross|except|full|inner|intersect|join|lateral|left|minus|natural|on|right|semi|union|using)$/;

const JOINS: Record<string, JoinType> = {
  join: 'inner',
  'inner join': 'inner',
  'cross join': 'inner',
  'left join': 'left',
  'left outer join': 'left',
  'right join': 'right',
  'right outer join': 'right',
  'full join': 'full',
  'full outer join': 'full',
  'semi join': 'semi',
  'left semi join': 'semi',
  'anti join': 'anti',
  'left anti join': 'anti',
};

const rollup = (groups: Node[][]): Node[][] => [
  ...groups.map((_, cut) => groups.slice(0, groups.length - cut).flat()),
  [],
];

function product(choices: Node[][][]): Node[][] {
  if (choices.reduce((count, { length }) => count * length, 1) > MOST_GROUPING_SETS)
    unsupported(`more than ${MOST_GROUPING_SETS} grouping sets`);
  return choices.reduce((sets, choice) => sets.flatMap((set) => choice.map((more) => [...set, ...more])), [[]]);
}

const cube = (groups: Node[][]): Node[][] => product(groups.map((group) => [group, []]));

class QueryReader extends ExpressionReader {
  query(): Query {
    const { cursor } = this;
    cursor.refuse('with recursive');
    const tables = cursor.take('with') ? cursor.list(() => this.namedQuery()) : [];
    const body = this.body();
    const order = cursor.take('order by') ? cursor.list(() => this.sortKey()) : [];
    cursor.refuse('sort by', 'cluster by', 'distribute by', 'window');
    const limit = cursor.take('limit all') || !cursor.take('limit') ? undefined : this.expression();
    const offset = cursor.take('offset') && this.expression();
    if (cursor.isAt('|>') || cursor.isAt('|')) unsupported('the pipe syntax', cursor.peek());
    return { tables, body, order, limit, offset };
  }

  private namedQuery(): Query['tables'][number] {
    const { cursor } = this;
    const { start, end } = cursor.peek();
    const name = cursor.name();
    const columns = cursor.isAt('(') && !cursor.isAtQuery(1) ? this.names() : [];
    cursor.take('as');
    return { name, columns, query: cursor.inBrackets(() => this.query()), start, end };
  }

  /** INTERSECT binds tighter than the others. */
  private body(isTight = false): Body {
    const { cursor } = this;
    const first = cursor.peek();
    const read = (): Body => (isTight ? this.simpleBody() : this.body(true));
    for (let left = read(); ; ) {
      const word = isTight ? cursor.take('intersect') : cursor.take('union', 'except', 'minus');
      if (!word) return left;
      const isAll = cursor.take('all', 'distinct') === 'all';
      left = {
        kind: 'set',
        operator: word === 'minus' ? 'except' : word,
        isAll,
        left,
        right: read(),
        ...cursor.since(first),
      };
    }
  }

  private simpleBody(): Body {
    const { cursor } = this;
    const first = cursor.peek();
    if (cursor.isAt('('))
      return { kind: 'query', query: cursor.inBrackets(() => this.query()), ...cursor.since(first) };
    if (cursor.isAt('from')) unsupported('a query that starts with FROM', first);
    if (!cursor.isAt('values') && !cursor.take('table')) return this.select();
    const from = this.table();
    const items: Node[] = [{ kind: 'star', parts: [], except: [], ...cursor.since(first) }];
    return { kind: 'select', isDistinct: false, items, from, windows: new Map(), ...cursor.since(first) };
  }

  private select(): Select {
    const { cursor } = this;
    const first = cursor.peek();
    if (STATEMENT.test(first.syntax))
      unsupported(
        `${first.syntax.toUpperCase()}: only a query that reads can run, which starts with SELECT, WITH or VALUES`,
        first,
      );
    cursor.expect('select');
    const isName =
      cursor.isAt(',', 1) || (cursor.isAt('from', 1) && !cursor.isAtKeywordAsName(1) && !cursor.isAt('from', 2));
    const isDistinct = !isName && cursor.take('distinct', 'all') === 'distinct';
    const items = cursor.list(() => this.named());
    const from = cursor.take('from') && this.from();
    if (!from && (!cursor.isAtName() || CLAUSE_WORDS.has(cursor.peek().syntax))) this.checkTrailingComma(items);
    const where = cursor.take('where') && this.expression();
    const group = cursor.take('group by') && this.group();
    const having = cursor.take('having') && this.expression();
    const definition = (): [string, Window] => [cursor.name().toLowerCase(), cursor.expect('as') && this.window()];
    const windows = new Map(cursor.take('window') ? cursor.list(definition) : []);
    const qualify = cursor.version === '4' && cursor.take('qualify') ? this.expression() : undefined;
    return { kind: 'select', isDistinct, items, from, where, group, having, windows, qualify, ...cursor.since(first) };
  }

  /** Spark reads `select a, from t` as a column called `from` with the alias `t`, and then cannot find it. */
  private checkTrailingComma(items: Node[]): void {
    const last = items[items.length - 1];
    if (last.kind !== 'alias' || last.operand.kind !== 'name' || !/^from$/i.test(last.operand.parts.join())) return;
    const error = this.cursor.version === '4' && items.length > 1 ? 'TRAILING_COMMA_IN_SELECT' : 'UNRESOLVED_COLUMN';
    fail(error, 'Expected a value before FROM.', last.operand);
  }

  private group(): Select['group'] {
    const { cursor } = this;
    if (!/^[,(.]$/.test(cursor.peek(1).syntax) && cursor.take('all')) return { keys: 'all' };
    const keys: Node[] = [];
    let hasSets = false;
    const set = (): Node[] => {
      if (cursor.take('( )')) return [];
      const node = this.expression();
      const own = node.kind === 'call' && node.name === 'struct' && node.isOperator ? node.args : [node];
      keys.push(...own);
      return own;
    };
    const sets = (isInner: boolean): Node[][] => {
      const word = cursor.isAt('(', cursor.isAt('grouping') ? 2 : 1)
        ? cursor.take('rollup', 'cube', 'grouping sets')
        : undefined;
      if (!word) return [isInner ? set() : [keys[keys.push(this.expression()) - 1]]];
      hasSets = true;
      if (word === 'grouping sets') return cursor.inBrackets(() => cursor.list(() => sets(true))).flat();
      return (word === 'rollup' ? rollup : cube)(cursor.inBrackets(() => cursor.list(set)));
    };
    const choices = cursor.list(() => sets(false));
    if (cursor.isAt('grouping sets')) return { keys, sets: sets(false) };
    const suffix = cursor.take('with rollup', 'with cube');
    if (suffix) return { keys, sets: (suffix === 'with cube' ? cube : rollup)(keys.map((key) => [key])) };
    return { keys, sets: hasSets ? product(choices) : undefined };
  }

  private from(): From {
    const { cursor } = this;
    const first = cursor.peek();
    let from = this.joins(this.table());
    while (cursor.take(',')) from = this.joins(this.joined(from, 'inner'));
    while (cursor.take('lateral view')) {
      const isOuter = !!cursor.take('outer');
      const call = this.call() as CallNode;
      const table = cursor.isAt('as') ? undefined : cursor.name();
      const name = this.alias();
      const names = name === undefined ? [] : [name, ...(cursor.take(',') ? cursor.list(() => cursor.name()) : [])];
      from = { kind: 'generator', from, call, isOuter, table, names, ...cursor.since(first) };
    }
    return from;
  }

  private joined(left: From, type: JoinType): From {
    const { cursor } = this;
    if (!cursor.take('lateral')) return { kind: 'join', type, left, right: this.table(), ...cursor.since(left) };
    const right = this.table();
    const inner = right.kind === 'alias' ? right.from : right;
    if (inner.kind !== 'generator' || type !== 'inner' || cursor.isAt('on'))
      unsupported('a LATERAL join; use LATERAL VIEW', right);
    const names = right.kind === 'alias' ? { table: right.name, names: right.columns } : {};
    return { ...inner, from: left, ...names };
  }

  private joins(first: From): From {
    const { cursor } = this;
    for (let left = first; ; ) {
      if (cursor.take('unpivot')) {
        left = this.withAlias(this.unpivot(left));
        continue;
      }
      if (cursor.take('pivot')) {
        left = cursor.inBrackets(() => this.pivot(left));
        continue;
      }
      const isNatural = !!cursor.take('natural');
      const phrase = cursor.take(...Object.keys(JOINS));
      if (!phrase) return isNatural ? cursor.unexpected('JOIN') : left;
      left = this.joined(left, JOINS[phrase]);
      if (left.kind !== 'join') continue;
      if (isNatural && /cross|semi|anti/.test(phrase)) unsupported(`NATURAL ${phrase.toUpperCase()}`, left);
      if (isNatural) left.using = 'natural';
      else if (cursor.take('on')) left.on = this.expression();
      else if (cursor.take('using')) left.using = this.names();
    }
  }

  private pivot(from: From): From {
    const { cursor } = this;
    const first = cursor.peek();
    const aggregates = cursor.list(() => this.named());
    cursor.expect('for');
    const columns = cursor.isAt('(') ? cursor.inBrackets(() => cursor.list(() => this.column())) : [this.column()];
    cursor.expect('in');
    const values = cursor.inBrackets(() => cursor.list(() => this.named()));
    return { kind: 'pivot', from, aggregates, columns, values, ...cursor.since(first) };
  }

  private unpivot(from: From): From {
    const { cursor } = this;
    const first = cursor.peek();
    const keepsNulls = cursor.take('include nulls', 'exclude nulls') === 'include nulls';
    const parts = cursor.inBrackets(() => {
      if (cursor.isAt('(')) unsupported('UNPIVOT into several columns of values', cursor.peek());
      const [value, label] = [cursor.name(), cursor.expect('for') && cursor.name()];
      cursor.expect('in');
      const columns = cursor.inBrackets(() => cursor.list(() => ({ node: this.column(), alias: this.alias() })));
      return { value, label, columns };
    });
    return { kind: 'unpivot', from, keepsNulls, ...parts, ...cursor.since(first) };
  }

  private bareTable(): From {
    const { cursor } = this;
    const first = cursor.peek();
    if (cursor.take('values')) {
      const body: Body = { kind: 'values', rows: cursor.list(() => this.expression()), ...cursor.since(first) };
      return { kind: 'query', query: { tables: [], body, order: [] }, ...cursor.since(first) };
    }
    if (cursor.isAt('(') && cursor.isAtQuery(1))
      return { kind: 'query', query: cursor.inBrackets(() => this.query()), ...cursor.since(first) };
    if (cursor.isAt('(')) return cursor.inBrackets(() => this.joins(this.table()));
    cursor.refuse('lateral');
    if (cursor.isAt('(', 1))
      return { kind: 'generator', call: this.call() as CallNode, isOuter: false, names: [], ...cursor.since(first) };
    const { parts } = this.column();
    if (cursor.isAt('-')) fail('INVALID_IDENTIFIER', 'Put a name with a hyphen in `backquotes`.', cursor.since(first));
    if (parts.length > 1)
      unsupported('a table in a database or at a path; name one of the open files', cursor.since(first));
    return { kind: 'table', name: parts[0], ...cursor.since(first) };
  }

  private table(): From {
    const { cursor } = this;
    const from = this.bareTable();
    cursor.refuse('tablesample', 'version as of', 'timestamp as of', 'for version', 'for timestamp', 'with (');
    return this.withAlias(from);
  }

  private withAlias(from: From): From {
    const { cursor } = this;
    const isBarred = NO_TABLE_ALIAS.test(cursor.peek(Number(cursor.isAt('as'))).syntax);
    const name = isBarred ? undefined : this.alias();
    if (name === undefined) return from;
    return { kind: 'alias', from, name, columns: cursor.isAt('(') ? this.names() : [], ...cursor.since(from) };
  }
}

function whole<Tree>(text: string, version: SparkVersion, read: (cursor: Cursor) => Tree): Tree {
  const cursor = new Cursor(text, version);
  const tree = read(cursor);
  return cursor.peek().kind === 'end' ? tree : cursor.unexpected('the end');
}

export const parseQuery = (text: string, version: SparkVersion): Query =>
  whole(text, version, (cursor) => {
    const query = new QueryReader(cursor).query();
    while (cursor.take(';'));
    return query;
  });

export const parseExpression = (text: string, version: SparkVersion): Node =>
  whole(text, version, (cursor) => new QueryReader(cursor).expression());

/** A type, or a list of fields, as `from_json` is given. */
export const parseSchema = (text: string, version: SparkVersion): SqlType =>
  whole(text, version, (cursor) => (cursor.isAtName(1) || cursor.isAt(':', 1) ? readFields(cursor) : readType(cursor)));
