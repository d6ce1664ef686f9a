// Reads what operators join: literals, names, calls, CASE, CAST and whatever is in brackets.
import { fail, unsupported } from '../faults.ts';
import type { Cursor } from './tokens.ts';
import type { Bound, CallNode, IntervalNode, NameNode, Node, Query, SortKey, Span, Window } from './tree.ts';
import { readType } from './types.ts';

/** Spark lets nearly any keyword be a name, and looks ahead to decide. These are an alias with no AS only if nothing follows. */
export const CLAUSE_WORDS = new Set(
  `from where group having order limit offset union intersect except minus window qualify lateral pivot unpivot sort
  cluster distribute join inner left right full cross natural semi anti on using for tablesample in and or`.split(
    /\s+/,
  ),
);
const UNIT = /^(year|month|week|day|hour|minute|second|millisecond|microsecond|nanosecond)s?$/;
/** These take a bare unit first, as in `timestampadd(DAY, 1, x)`. It is read as a string. */
const WITH_UNIT = /^(timestampadd|dateadd|date_add|timestampdiff|datediff|date_diff)$/;
const BARE_UNIT = /^(year|quarter|month|week|day|dayofyear|hour|minute|second|millisecond|microsecond)$/;

export const callNode = (name: string, args: Node[], span: Span): CallNode => ({
  kind: 'call',
  name,
  args,
  isOperator: true,
  ...span,
});

export abstract class OperandReader {
  protected readonly cursor: Cursor;

  constructor(cursor: Cursor) {
    this.cursor = cursor;
  }

  abstract query(): Query;
  abstract expression(): Node;
  /** An expression with no AND, OR, NOT, IN or LIKE outside brackets. */
  protected abstract value(): Node;

  protected expressions(): Node[] {
    return this.cursor.inBrackets(() => this.cursor.list(() => this.expression()));
  }

  protected names(): string[] {
    return this.cursor.inBrackets(() => this.cursor.list(() => this.cursor.name()));
  }

  protected alias(): string | undefined {
    const { cursor } = this;
    const isLast = cursor.peek(1).kind === 'end' || /^([,);]|from)$/.test(cursor.peek(1).syntax);
    const isBare = cursor.isAtName() && (isLast || !CLAUSE_WORDS.has(cursor.peek().syntax)) && !cursor.isAt('as');
    return cursor.take('as') || isBare ? cursor.name() : undefined;
  }

  /** An expression that may have an alias, or several for a generator. */
  named(): Node {
    const { cursor } = this;
    const first = cursor.peek();
    const operand = this.expression();
    if (cursor.isAt('as (')) cursor.next();
    const names = cursor.isAt('(') ? this.names() : [this.alias() ?? []].flat();
    return names.length > 0 ? { kind: 'alias', operand, names, ...cursor.since(first) } : operand;
  }

  protected sortKey(): SortKey {
    const node = this.expression();
    const isDescending = this.cursor.take('asc', 'desc') === 'desc';
    const nulls = this.cursor.take('nulls first', 'nulls last');
    return { node, isDescending, hasNullsFirst: nulls ? nulls === 'nulls first' : !isDescending };
  }

  /** Strings side by side are one. */
  protected string(): Node & { text: string } {
    const { cursor } = this;
    const first = cursor.peek();
    let text = first.kind === 'string' ? '' : cursor.unexpected('a string in quotes');
    while (cursor.peek().kind === 'string') text += cursor.next().value;
    return { kind: 'literal', type: 'string', text, ...cursor.since(first) };
  }

  protected column(): NameNode {
    const { cursor } = this;
    const first = cursor.peek();
    const parts = [cursor.name()];
    while (cursor.isAtName(1) && cursor.take('.')) parts.push(cursor.name());
    return { kind: 'name', parts, ...cursor.since(first) };
  }

  protected operand(): Node {
    const { cursor } = this;
    const first = cursor.peek();
    if (first.kind === 'string') return this.string();
    if (first.kind === 'number')
      return { kind: 'literal', type: 'number', text: cursor.next().value, ...cursor.since(first) };
    if (cursor.isAt('*')) return this.star([], first);
    if (cursor.isAt('(')) return this.bracketed();
    const word = cursor.take('null', 'true', 'false');
    if (word) return { kind: 'literal', type: word === 'null' ? word : 'boolean', text: word, ...cursor.since(first) };
    if (cursor.isAt('case') && !cursor.isAtKeywordAsName() && cursor.isAhead('when')) return this.case(cursor.next());
    const isInterval = /^(number|string)$/.test(cursor.peek(cursor.isAt('-', 1) || cursor.isAt('+', 1) ? 2 : 1).kind);
    if (isInterval && cursor.take('interval')) return this.interval(first);
    if (cursor.peek(1).kind === 'string') {
      cursor.refuse('time');
      const type = cursor.take('date', 'timestamp', 'timestamp_ntz', 'timestamp_ltz', 'x');
      if (type) return { kind: 'literal', type, text: cursor.next().value, ...cursor.since(first) };
    }
    if (cursor.isAt('exists (') && cursor.isAtQuery(2) && cursor.next())
      return {
        kind: 'subquery',
        test: 'exists',
        query: cursor.inBrackets(() => this.query()),
        operands: [],
        ...cursor.since(first),
      };
    if (first.syntax === '?' || first.syntax === ':') unsupported('parameter markers', first);
    if (!cursor.isAtName()) cursor.unexpected('a value');
    if (cursor.isAt('->', 1)) return this.lambda([cursor.name()], first);
    if (cursor.isAt('(', 1)) return this.call();
    const name = this.column();
    return cursor.isAt('. *') && cursor.next() ? this.star(name.parts, first) : name;
  }

  private star(parts: string[], first: Span): Node {
    const { cursor } = this;
    cursor.expect('*');
    const hasExcept = cursor.version === '4' && cursor.isAt('except (') && !cursor.isAtQuery(2) && cursor.next();
    const except = hasExcept ? cursor.inBrackets(() => cursor.list(() => this.column())) : [];
    return { kind: 'star', parts, except, ...cursor.since(first) };
  }

  private lambda(names: string[], first: Span): Node {
    this.cursor.expect('->');
    return { kind: 'lambda', names, body: this.expression(), ...this.cursor.since(first) };
  }

  private bracketed(): Node {
    const { cursor } = this;
    const first = cursor.peek();
    if (cursor.isAtQuery(1))
      return {
        kind: 'subquery',
        test: 'scalar',
        query: cursor.inBrackets(() => this.query()),
        operands: [],
        ...cursor.since(first),
      };
    let last = 1;
    while (cursor.isAtName(last) && cursor.isAt(',', last + 1)) last += 2;
    if (cursor.isAtName(last) && cursor.isAt(') ->', last + 1)) return this.lambda(this.names(), first);
    const items = cursor.inBrackets(() => cursor.list(() => this.named()));
    if (items.length > 1) return callNode('struct', items, cursor.since(first));
    return items[0].kind === 'alias'
      ? unsupported('an alias in brackets', items[0])
      : { ...items[0], ...cursor.since(first) };
  }

  private case(first: Span): Node {
    const { cursor } = this;
    const subject = cursor.isAt('when') ? undefined : this.expression();
    const args: Node[] = [];
    cursor.expect('when');
    do {
      const test = this.expression();
      cursor.expect('then');
      args.push(
        subject ? callNode('=', [subject, test], { start: test.start, end: test.end }) : test,
        this.expression(),
      );
    } while (cursor.take('when'));
    if (cursor.take('else')) args.push(this.expression());
    cursor.expect('end');
    return callNode('case', args, cursor.since(first));
  }

  private interval(first: Span): IntervalNode {
    const { cursor } = this;
    const parts: IntervalNode['parts'] = [];
    const isAtPart = (): boolean => {
      const ahead = Number(cursor.isAt('-') || cursor.isAt('+'));
      return /^(number|string)$/.test(cursor.peek(ahead).kind) && UNIT.test(cursor.peek(ahead + 1).syntax);
    };
    do {
      const hasUnit = isAtPart();
      const isNegative = cursor.take('-', '+') === '-';
      const { value, kind } = cursor.next();
      if (!hasUnit && (kind !== 'string' || isNegative)) cursor.unexpected('a unit, such as DAY');
      const signed = !isNegative ? value : value.startsWith('-') ? value.slice(1) : `-${value}`;
      parts.push({ value: signed, isQuoted: kind === 'string', unit: hasUnit ? cursor.next().syntax : '' });
    } while (isAtPart());
    const to = cursor.take('to') && cursor.name().toLowerCase();
    return { kind: 'interval', parts, to, ...cursor.since(first) };
  }

  /** The arguments of the functions that SQL writes with keywords. Undefined for a plain list. */
  private keywordCall(name: string): Pick<CallNode, 'name' | 'args'> | undefined {
    const { cursor } = this;
    const word = (): Node => ({
      kind: 'literal',
      type: 'string',
      text: cursor.name(),
      ...cursor.since(cursor.peek(-1)),
    });
    if (name === 'extract' && cursor.isAtName() && cursor.isAt('from', 1))
      return { name, args: [word(), cursor.next() && this.value()] };
    if (WITH_UNIT.test(name) && BARE_UNIT.test(cursor.peek().syntax) && cursor.isAt(',', 1)) {
      const unit = cursor.peek();
      const rest = cursor.list(() => this.expression()).slice(1);
      const { start, end, value } = unit;
      if (rest.length !== 2) return { name, args: [{ kind: 'name', parts: [value], start, end }, ...rest] };
      const args: Node[] = [{ kind: 'literal', type: 'string', text: value, start, end }, ...rest];
      return { name: name.endsWith('add') ? 'timestampadd' : 'timestampdiff', args };
    }
    if (/^timestamp(add|diff)$/.test(name) && cursor.peek().kind !== 'string')
      fail('UNRESOLVED_ROUTINE', `${name} takes a unit first, such as DAY.`, cursor.peek());
    if (!/^(trim|position|substring|substr|overlay)$/.test(name) || cursor.isAt(')')) return undefined;
    const side =
      name === 'trim' && !/^[),]$/.test(cursor.peek(1).syntax) ? cursor.take('both', 'leading', 'trailing') : undefined;
    const trimmer = side === 'leading' ? 'ltrim' : side === 'trailing' ? 'rtrim' : name;
    if (name === 'trim' && !cursor.isAtKeywordAsName() && cursor.take('from'))
      return { name: trimmer, args: [this.value()] };
    const args = [name === 'position' ? this.value() : this.expression()];
    while (cursor.take(',', 'from', 'for', 'in', 'placing')) args.push(this.expression());
    return { name: trimmer, args };
  }

  private argument(name: string): Node {
    if (this.cursor.isAt('=>', 1)) unsupported('named arguments', this.cursor.peek());
    return name === 'struct' ? this.named() : this.expression();
  }

  protected call(): Node {
    const { cursor } = this;
    const first = cursor.peek();
    const name = cursor.name().toLowerCase();
    if (name === 'cast' || name === 'try_cast') {
      const parts = cursor.inBrackets(() => ({
        operand: this.expression(),
        type: cursor.expect('as') && readType(cursor),
      }));
      return { kind: 'cast', ...parts, isTry: name === 'try_cast', ...cursor.since(first) };
    }
    const nulls = (): boolean | undefined => {
      const phrase = cursor.take('ignore nulls', 'respect nulls');
      return phrase && phrase === 'ignore nulls';
    };
    const inner = cursor.inBrackets((): Partial<CallNode> & { args: Node[] } => {
      const isDistinct = /^[),]$/.test(cursor.peek(1).syntax) ? false : cursor.take('distinct', 'all') === 'distinct';
      const parts = this.keywordCall(name) ?? { args: cursor.isAt(')') ? [] : cursor.list(() => this.argument(name)) };
      return { ...parts, isDistinct, ignoresNulls: nulls() };
    });
    // Spark 3.5 has the two percentiles as syntax, and WITHIN GROUP for nothing else.
    const isOld = cursor.version === '3.5';
    const isPercentile = /^percentile_(cont|disc)$/.test(name);
    if (isOld && isPercentile && !cursor.isAt('within group'))
      fail('UNRESOLVED_ROUTINE', `${name} needs WITHIN GROUP.`, first);
    const keys =
      (isPercentile || !isOld) && cursor.take('within group')
        ? cursor.inBrackets(() => cursor.expect('order by') && cursor.list(() => this.sortKey()))
        : undefined;
    if (keys && !isPercentile && !/^(listagg|string_agg)$/.test(name))
      unsupported(`WITHIN GROUP for ${name}`, cursor.since(first));
    inner.args.push(...(keys ?? []).map(({ node }) => node));
    const within = keys?.map(({ isDescending, hasNullsFirst }) => ({ isDescending, hasNullsFirst }));
    const filter =
      cursor.isAt('filter ( where') && cursor.next()
        ? cursor.inBrackets(() => cursor.next() && this.expression())
        : undefined;
    const ignoresNulls = nulls() ?? inner.ignoresNulls;
    const over = cursor.take('over') && this.window();
    return { kind: 'call', name, ...inner, within, filter, ignoresNulls, over, ...cursor.since(first) };
  }

  private bound(): Bound {
    const { cursor } = this;
    if (cursor.take('current row')) return { side: 0 };
    const offset = cursor.take('unbounded') ? undefined : this.value();
    return { offset, side: cursor.expect('preceding', 'following') === 'preceding' ? -1 : 1 };
  }

  protected window(): Window {
    const { cursor } = this;
    if (!cursor.isAt('(')) return { name: cursor.name().toLowerCase(), partition: [], order: [] };
    if (cursor.isAtName(1) && cursor.isAt(')', 2)) return cursor.inBrackets(() => this.window());
    return cursor.inBrackets(() => {
      cursor.refuse('cluster by');
      const partition = cursor.take('partition by', 'distribute by') ? cursor.list(() => this.expression()) : [];
      const order = cursor.take('order by', 'sort by') ? cursor.list(() => this.sortKey()) : [];
      const unit = cursor.take('rows', 'range');
      if (!unit) return { partition, order };
      const hasEnd = cursor.take('between');
      const from = this.bound();
      return {
        partition,
        order,
        frame: { unit, from, to: hasEnd && cursor.expect('and') ? this.bound() : { side: 0 } },
      };
    });
  }
}
