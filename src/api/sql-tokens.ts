// SQL cut up as its dialect cuts it, so that nothing inside a string, a quoted name or a comment is taken for syntax.
import type { SqlDialect } from './sql-dialects.ts';

export interface SqlToken {
  /** A `word` is a keyword or a bare name, and a `symbol` is an operator, a bracket, a number or a blob. */
  kind: 'word' | 'quotedName' | 'string' | 'symbol';
  /** As it is written, from the position `start`. */
  text: string;
  start: number;
  /** The text without its quotes. */
  value: string;
  /** A word in lower case, or a symbol. It is empty for whatever is quoted, which can never be syntax. */
  syntax: string;
  /** The syntax before each bracket that is open here, outermost first, such as `cast` or `in`. */
  inside: string[];
}

/** An unclosed quote or comment runs to the end, since the editor asks about a query that is still being typed. */
const TOKENS: Record<SqlDialect, RegExp[]> = {
  sqlite: [
    /(?<gap>[ \t\n\f\r\ufeff]+|--[^\n]*|\/\*.*?(?:\*\/|$))/,
    /(?<string>'[^']*(?:''[^']*)*'?)/,
    /(?<quotedName>"[^"]*(?:""[^"]*)*"?|`[^`]*(?:``[^`]*)*`?|\[[^\]]*\]?)/,
    /x'[^']*'|\d[\w.]*|[<>!=]=|<>/,
    /(?<word>[\w$\u0080-\uffff]+)/,
  ],
  spark: [
    /(?<gap>\s+|--(?:\\\n|[^\r\n])*|(?<opensComment>\/\*))/,
    /(?<string>r'[^']*'?|r"[^"]*"?|'(?:[^'\\]|\\.)*'?|"(?:[^"\\]|\\.)*"?)/,
    /(?<quotedName>`[^`]*(?:``[^`]*)*`?)/,
    /x'[^']*'|\d+(?:\.\d*)?(?:e[+-]?\d+)?(?:bd|[dflsy])?(?!\w)|[<>!=]=|<>/,
    /(?<word>(?:\w|[^\0-\x7f\s])+)/,
  ],
};

/** Spark's comments nest. `from` is just inside one. */
function commentEnd(sql: string, from: number): number {
  let depth = 1;
  for (const { 0: mark, index } of sql.slice(from).matchAll(/\/\*|\*\//g)) {
    depth += mark === '/*' ? 1 : -1;
    if (depth === 0) return from + index + mark.length;
  }
  return sql.length;
}

function unquoted(text: string): string {
  const close = text[0] === '[' ? ']' : text[0];
  return text.slice(1, text.endsWith(close) ? -1 : undefined).replaceAll(close + close, close);
}

/** Spaces and comments are left out. */
export function sqlTokens(sql: string, dialect: SqlDialect = 'sqlite'): SqlToken[] {
  const pattern = new RegExp([...TOKENS[dialect].map(({ source }) => source), '.'].join('|'), 'gis');
  const tokens: SqlToken[] = [];
  let inside: string[] = [];
  for (let match = pattern.exec(sql); match; match = pattern.exec(sql)) {
    const { 0: text, index: start, groups = {} } = match;
    if (groups.opensComment) pattern.lastIndex = commentEnd(sql, pattern.lastIndex);
    if (groups.gap) continue;
    const kind = (['word', 'quotedName', 'string'] as const).find((name) => groups[name]) ?? 'symbol';
    const isQuoted = kind === 'quotedName' || kind === 'string';
    if (text === '(') inside = [...inside, tokens.at(-1)?.syntax ?? ''];
    const [value, syntax] = isQuoted ? [unquoted(text.replace(/^r/i, '')), ''] : [text, text.toLowerCase()];
    tokens.push({ kind, text, start, value, syntax, inside });
    if (text === ')') inside = inside.slice(0, -1);
  }
  return tokens;
}
