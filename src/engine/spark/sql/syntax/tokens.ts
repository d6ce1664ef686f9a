// Spark SQL cut into tokens, and a cursor over them.
import { quoted } from '../../../../api/text/names.ts';
import type { SparkVersion } from '../../values/conversion.ts';
import { fail, unsupported } from '../faults.ts';
import type { Span } from './tree.ts';

export interface Token extends Span {
  kind: 'word' | 'name' | 'string' | 'number' | 'symbol' | 'end';
  /** Without its quotes and escapes. */
  value: string;
  /** A word in lower case, or a symbol. It is empty for anything else, which can never be syntax. */
  syntax: string;
}

const MAX_DEPTH = 200;
const AFTER_VALUE = /^([,.;)[\]=<>/%|&^:]|![=<>]|is (null|not)$|not (in|like|between)$|(and|or|then|else|as) (?!when))/;

/** In Spark 3.5 a doubled quote ends one string and starts the next. In 4 it is a quote. */
const tokenPattern = (version: SparkVersion): RegExp => {
  const stringIn = (mark: string): string =>
    `${mark}(?:[^${mark}\\\\]|\\\\.${version === '4' ? `|${mark}${mark}` : ''})*${mark}`;
  const parts = [
    /(?<gap>\s+|--(?:\\\n|[^\r\n])*)/.source,
    /(?<raw>r'[^']*'|r"[^"]*")/.source,
    `(?<string>${stringIn("'")}|${stringIn('"')})`,
    /(?<name>`(?:[^`]|``)*`)/.source,
    /(?<number>(?:(?:\d+\.\d*|\.\d+|\d+)(?:e[+-]?\d+)?(?:bd|[df])?|\d+[lsy])(?!\w))/.source,
    version === '4' ? '(?<word>[\\p{L}\\w]+)' : '(?<word>\\w+)',
    /<=>|<>|[<>!=]=|![<>]|\|\||\|>|->|=>|::|./.source,
  ];
  return new RegExp(parts.join('|'), 'isuy');
};

/** An escaped wildcard keeps its backslash for LIKE to read. */
const ESCAPES: Record<string, string> = {
  0: '\0',
  b: '\b',
  n: '\n',
  r: '\r',
  t: '\t',
  Z: '\x1a',
  '%': '\\%',
  _: '\\_',
};

function unescaped(text: string, span: Span): string {
  const escapes = new RegExp(
    `\\\\(?:u([\\da-fA-F]{4})|U([\\da-fA-F]{8})|([01][0-7]{2})|(.))|${text[0].repeat(2)}`,
    'gs',
  );
  const value = text.slice(1, -1).replace(escapes, (_, short, long, octal, other) => {
    const code = octal ? Number.parseInt(octal, 8) : Number.parseInt(short ?? long, 16);
    if (code > 0x10ffff) unsupported('an escape that is no character', span);
    return Number.isNaN(code) ? (ESCAPES[other] ?? other ?? text[0]) : String.fromCodePoint(code);
  });
  return /\p{Surrogate}/u.test(value) ? unsupported('half of a surrogate pair', span) : value;
}

/** Comments nest. A hint is passed over with them, since it changes no answer. */
function commentEnd(text: string, start: number): number {
  const marks = /\/\*|\*\//g;
  marks.lastIndex = start;
  for (let depth = 0, mark = marks.exec(text); mark; mark = marks.exec(text)) {
    depth += mark[0] === '/*' ? 1 : -1;
    if (depth === 0) return marks.lastIndex;
  }
  return fail('UNCLOSED_BRACKETED_COMMENT', 'This comment is never closed.', { start, end: start + 2 });
}

function tokenize(text: string, version: SparkVersion): Token[] {
  const variable = text.indexOf('${');
  if (variable >= 0)
    unsupported('variables, which Spark fills in even in a string', { start: variable, end: variable + 2 });
  const pattern = tokenPattern(version);
  const tokens: Token[] = [];
  for (let start = 0, end = 0; start < text.length; start = end) {
    pattern.lastIndex = start;
    const { 0: all, groups = {} } = pattern.exec(text) as RegExpExecArray;
    end = text.startsWith('/*', start) ? commentEnd(text, start) : start + all.length;
    if (groups.gap || text.startsWith('/*', start)) continue;
    const add = (kind: Token['kind'], value: string, syntax = ''): number =>
      tokens.push({ kind, value, syntax, start, end });
    if (groups.raw) add('string', all.slice(2, -1));
    else if (groups.string) add('string', unescaped(all, { start, end }));
    else if (groups.name) add('name', all.slice(1, -1).replaceAll('``', '`'));
    else if (groups.number) add('number', all);
    else add(groups.word ? 'word' : 'symbol', all, all.toLowerCase());
  }
  return [...tokens, { kind: 'end', value: '', syntax: '', start: text.length, end: text.length }];
}

export class Cursor {
  readonly version: SparkVersion;
  private readonly tokens: Token[];
  private index = 0;
  private depth = 0;

  constructor(text: string, version: SparkVersion) {
    this.version = version;
    this.tokens = tokenize(text, version);
  }

  peek(ahead = 0): Token {
    return this.tokens[Math.min(this.index + ahead, this.tokens.length - 1)];
  }

  next(): Token {
    const token = this.peek();
    this.index++;
    return token;
  }

  /** From `start` to the end of the last token that was taken. */
  since({ start }: Pick<Span, 'start'>): Span {
    return { start, end: this.peek(-1).end };
  }

  /** Whether these words or symbols come next. They are given with spaces between. */
  isAt(phrase: string, ahead = 0): boolean {
    return phrase.split(' ').every((syntax, index) => this.peek(ahead + index).syntax === syntax);
  }

  /** Takes the first of the phrases that comes next, and gives it. */
  take<Phrase extends string>(...phrases: Phrase[]): Phrase | undefined {
    const found = phrases.find((phrase) => this.isAt(phrase));
    if (found) this.index += found.split(' ').length;
    return found;
  }

  expect<Phrase extends string>(...phrases: Phrase[]): Phrase {
    return this.take(...phrases) ?? this.unexpected(phrases.map((phrase) => phrase.toUpperCase()).join(' or '));
  }

  unexpected(wanted: string): never {
    const token = this.peek();
    const found = token.kind === 'end' ? 'the end' : quoted(token.value);
    const error =
      /[^\0-\x7f]/.test(token.syntax) && this.version === '3.5' ? 'INVALID_IDENTIFIER' : 'PARSE_SYNTAX_ERROR';
    return fail(error, `Expected ${wanted}, and found ${found}.`, token);
  }

  /** Refuses Spark syntax that Assay does not have, if it comes next. */
  refuse(...phrases: string[]): void {
    const found = phrases.find((phrase) => this.isAt(phrase));
    if (found) unsupported(found.replace(/ \($/, '').toUpperCase(), this.peek());
  }

  isAtName(ahead = 0): boolean {
    return /^(word|name)$/.test(this.peek(ahead).kind);
  }

  name(): string {
    return this.isAtName() ? this.next().value : this.unexpected('a name');
  }

  list<Item>(read: () => Item): Item[] {
    const items = [read()];
    while (this.take(',')) items.push(read());
    return items;
  }

  inBrackets<Inner>(read: () => Inner): Inner {
    this.expect('(');
    const inner = this.nested(read);
    this.expect(')');
    return inner;
  }

  nested<Inner>(read: () => Inner): Inner {
    if (++this.depth > MAX_DEPTH) unsupported(`a query nested more than ${MAX_DEPTH} deep`, this.peek());
    const inner = read();
    this.depth--;
    return inner;
  }

  /** Whether the word here must be a name, keyword or not, since what follows it can only follow a value. */
  isAtKeywordAsName(ahead = 0): boolean {
    const following = [1, 2].map((step) => this.peek(ahead + step).syntax).join(' ');
    const takesNoValue = /^(from|table|with)$/.test(this.peek(ahead).syntax);
    return (
      this.peek(ahead + 1).kind === 'end' || (takesNoValue && /^[-+*]/.test(following)) || AFTER_VALUE.test(following)
    );
  }

  isAhead(word: string): boolean {
    return this.tokens.findLastIndex(({ syntax }) => syntax === word) > this.index;
  }

  /** Whether a query starts here, perhaps in brackets that only more of a query follows. */
  isAtQuery(ahead = 0): boolean {
    if (!this.isAt('(', ahead))
      return /^(select|with|values|table|from)$/.test(this.peek(ahead).syntax) && !this.isAtKeywordAsName(ahead);
    let end = ahead + 1;
    for (let open = 1; open > 0 && this.peek(end).kind !== 'end'; end++)
      open += Number(this.isAt('(', end)) - Number(this.isAt(')', end));
    const follows = /^(\)|union|intersect|except|minus|order|limit)$/.test(this.peek(end).syntax);
    return follows && this.nested(() => this.isAtQuery(ahead + 1));
  }
}
