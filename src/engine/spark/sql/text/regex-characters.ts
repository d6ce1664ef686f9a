// The parts of one of Java's regular expressions that match one character: literals, escapes and classes.
import { JAVA_BLANKS } from '../../values/trim.ts';
import { unsupported } from '../faults.ts';
import { regexLiteral } from './like.ts';

/** Java would not compile the pattern. The message goes on from "The pattern". */
export class BadPattern extends Error {}

const MAX_LENGTH = 20_000;
const CONTROLS: Record<string, number> = { t: 9, n: 10, f: 12, r: 13, a: 7, e: 27 };
const CLASSES: Record<string, string> = {
  d: '0-9',
  w: '\\w',
  s: '\\t-\\r ',
  h: ' \\t\\xa0\\u1680\\u180e\\u2000-\\u200a\\u202f\\u205f\\u3000',
  v: '\\n-\\r\\x85\\u2028\\u2029',
};
const PROPERTIES = new Map(
  Object.entries({
    Lower: 'a-z',
    Upper: 'A-Z',
    ASCII: '\\x00-\\x7f',
    Alpha: 'a-zA-Z',
    Digit: '0-9',
    Alnum: 'a-zA-Z0-9',
    Punct: '\\x21-\\x2f\\x3a-\\x40\\x5b-\\x60\\x7b-\\x7e',
    Graph: '\\x21-\\x7e',
    Print: '\\x20-\\x7e',
    Blank: ' \\t',
    Cntrl: '\\x00-\\x1f\\x7f',
    XDigit: '0-9a-fA-F',
    Space: CLASSES.s,
    javaWhitespace: JAVA_BLANKS,
    IsAlphabetic: '\\p{Alphabetic}',
    IsLetter: '\\p{L}',
    IsDigit: '\\p{Nd}',
  }),
);
const CATEGORY = /^(?:Is)?(L[ultmo]?|M[nce]?|N[dlo]?|P[cdseifo]?|S[mcko]?|Z[slp]?|C[cfo]?)$/;
const SCRIPT = /^Is(Latin|Greek|Cyrillic|Han|Hiragana|Katakana|Hangul|Arabic|Hebrew|Thai|Devanagari)$/;

const literal = (code: number): string => regexLiteral(String.fromCodePoint(code));

const unquoted = (pattern: string): string =>
  pattern.replace(/\\Q(.*?)(?:\\E|$)|\\./gs, (all, text?: string) =>
    text === undefined ? all : text.replace(/./gsu, (each) => `\\x${regexLiteral(each).slice(2)}`),
  );

/** A set is the inside of a class, or is whatever is outside one. */
interface CharacterSet {
  inside: string;
  isNegated: boolean;
}

const sourceOf = ({ inside, isNegated }: CharacterSet): string => `[${isNegated ? '^' : ''}${inside}]`;

export class CharacterReader {
  protected rest: string;
  protected flags = '';

  constructor(pattern: string) {
    if (pattern.length > MAX_LENGTH) unsupported(`a pattern of over ${MAX_LENGTH} characters`);
    this.rest = unquoted(pattern);
  }

  protected take(form: RegExp): (string | undefined)[] | undefined {
    const found = form.exec(this.rest) ?? undefined;
    if (found) this.rest = this.rest.slice(found[0].length);
    return found;
  }

  protected characterSet(): string {
    if (this.take(/^\[/)) return this.bracketed();
    const named = this.namedSet();
    if (named) return sourceOf(named);
    const code = this.character();
    return `[${this.range(code, code)}]`;
  }

  /** Java's (?i) knows only the letters of ASCII. */
  private range(from: number, to: number): string {
    const shifted = (first: number, shift: number): string => {
      const [low, high] = [Math.max(from, first), Math.min(to, first + 25)];
      return low <= high && this.flags.includes('i') ? `${literal(low + shift)}-${literal(high + shift)}` : '';
    };
    return `${literal(from)}-${literal(to)}${shifted(0x41, 32)}${shifted(0x61, -32)}`;
  }

  private namedSet(): CharacterSet | undefined {
    const [all, letter, long, short] = this.take(/^\\(?:([dwshv])|p(?:\{([^}]+)\}|([a-z])))/i) ?? [];
    if (all === undefined) return undefined;
    const isNegated = all[1] < 'a';
    if (letter) return { inside: CLASSES[letter.toLowerCase()], isNegated };
    const name = long ?? short ?? '';
    if (this.flags.includes('i') && /Lower|Upper|L[ult]$/.test(name)) unsupported(`${all} under (?i)`);
    const [category, script] = [CATEGORY.exec(name)?.[1], SCRIPT.exec(name)?.[1]];
    const inside = category ? `\\p{${category}}` : script ? `\\p{Script=${script}}` : PROPERTIES.get(name);
    return { inside: inside ?? unsupported(`${all} in a pattern`), isNegated };
  }

  private character(): number {
    const [, braced, byte, unit, octal, control] =
      this.take(/^\\(?:x\{([\da-fA-F]+)\}|x([\da-fA-F]{2})|u([\da-fA-F]{4})|0([0-3][0-7]{2}|[0-7]{1,2})|c([@-~]))/) ??
      [];
    const hex = braced ?? byte ?? unit;
    if (hex) {
      const code = Number.parseInt(hex, 16);
      if (code > 0x10ffff) throw new BadPattern('has a code beyond Unicode');
      return code >= 0xd800 && code <= 0xdfff ? unsupported('a surrogate in a pattern; use \\x{...}') : code;
    }
    if (octal) return Number.parseInt(octal, 8);
    if (control) return control.charCodeAt(0) ^ 64;
    const [, slash, own] = this.take(/^(?:(\\)|(?!\\))(.)/su) ?? [];
    if (own === undefined) throw new BadPattern('ends too soon');
    if (!slash || !/[a-z\d]/i.test(own)) return own.codePointAt(0) as number;
    if (own in CONTROLS) return CONTROLS[own];
    if (/[GRXNbcpP]/.test(own)) unsupported(`\\${own} here in a pattern`);
    throw new BadPattern(`has the unknown escape \\${own}`);
  }

  /** What a class of JavaScript cannot hold, such as another class, is written with lookaheads. */
  private bracketed(depth = 0): string {
    if (depth > 20) unsupported('classes nested so deep in a pattern');
    const isNegated = !!this.take(/^\^/);
    const sides = [this.union(depth)];
    while (this.take(/^&&/)) {
      if (/^[&\]]/.test(this.rest)) unsupported('&& with nothing after it in a class');
      sides.push(this.union(depth));
    }
    this.take(/^\]/);
    const [{ inside, others }] = sides;
    if (sides.length === 1 && others.length === 0) return sourceOf({ inside, isNegated });
    if (sides.slice(1).some((side) => side.others.length + Number(side.inside !== '') > 1))
      unsupported('several classes after && in a pattern');
    const tests = sides.map((side) => `(?=${[`[${side.inside}]`, ...side.others].join('|')})`).join('');
    return `(?:${isNegated ? `(?!${tests})` : tests}[^])`;
  }

  private union(depth: number): { inside: string; others: string[] } {
    const found = { inside: '', others: [] as string[] };
    if (this.rest.startsWith('&&')) unsupported('&& with nothing before it in a class');
    do {
      const named = this.namedSet();
      if (named?.isNegated) found.others.push(sourceOf(named));
      else if (named) found.inside += named.inside;
      else if (this.take(/^\[/)) found.others.push(this.bracketed(depth + 1));
      else {
        const from = this.character();
        const to = this.take(/^-(?![[\]])/) ? this.character() : from;
        if (to < from) throw new BadPattern('has a range that runs backwards');
        found.inside += this.range(from, to);
      }
    } while (!/^(?:\]|&&)/.test(this.rest));
    return found;
  }
}
