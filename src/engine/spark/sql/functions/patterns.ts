// LIKE, and the functions of regular expressions.
import { exactly } from '../coercion.ts';
import type { Compute } from '../compute.ts';
import { type Expression, strict } from '../expression.ts';
import { fail, unsupported } from '../faults.ts';
import { lower } from '../text/case.ts';
import { boundedSize, lengthOf, substring } from '../text/characters.ts';
import { likeTest } from '../text/like.ts';
import { Pattern, SYNTAX_EXCEPTION } from '../text/pattern.ts';
import { timeLimit } from '../text/time-limit.ts';
import { arrayOf, BOOLEAN, INT, mapOf, type SqlType, STRING } from '../types.ts';
import type { Entry } from '../values.ts';
import { argumentsAs, type Call, fixedValue, type SparkFunction, scalar } from './define.ts';
import { mapMaker } from './maps.ts';
import { prepared, remembering } from './remembering.ts';

const BAD_PATTERN = 'INVALID_PARAMETER_VALUE.PATTERN';
const compiler = (error: string): ((written: string) => Pattern) =>
  remembering((written) => new Pattern(written, error));

const limited = (call: Call, type: SqlType, args: Expression[], compute: Compute): Expression =>
  strict({ ...call, limit: timeLimit() }, type, args, compute);

function testing(call: Call, args: Expression[], make: (written: string) => (text: string) => boolean): Expression {
  const compile = remembering(make);
  const test = limited(call, BOOLEAN, args, (text: string, written: string) => Number(compile(written)(text)));
  return prepared(call, test, args, compile);
}

function like(call: Call): Expression {
  const args = argumentsAs(call, [STRING]).slice(0, 2);
  if (call.args[2] && !call.node.isOperator && call.session.version === '3.5')
    fail('WRONG_NUM_ARGS', `Spark 3.5 takes an escape only as ${call.name} ... escape.`);
  const escaper = call.args[2] ? fixedValue(call.args[2], 'The escape', 'INVALID_ESCAPE_CHAR') : '\\';
  if (typeof escaper !== 'string' || escaper.length !== 1) return unsupported('an escape that is not one character');
  const folded = call.name === 'ilike' ? args.map((arg) => strict(call, STRING, [arg], lower)) : args;
  return testing(call, folded, (written) => likeTest(written, escaper));
}

/** The code that Spark generates for rows lets Java's own exception through. */
function rlike(call: Call): Expression {
  const args = argumentsAs(call, [STRING]);
  return testing(call, args, (written) => {
    const pattern = new Pattern(written, args.every((arg) => arg.constant) ? BAD_PATTERN : SYNTAX_EXCEPTION);
    return (text) => pattern.test(text);
  });
}

/** For a function of a text, a pattern and perhaps a number. */
const matching =
  (type: SqlType, compute: (text: string, pattern: Pattern, number?: number) => ReturnType<Compute>) =>
  (call: Call): Expression => {
    const compile = compiler(BAD_PATTERN);
    return limited(
      call,
      type,
      argumentsAs(call, [STRING, STRING, INT]),
      (text: string, written: string, number?: number) => compute(text, compile(written), number),
    );
  };

function extracted(text: string, pattern: Pattern, index = 1, most?: number): string[] {
  return pattern.matches(text, most).map((match) => {
    if (index < 0 || index > pattern.parsed.groupCount)
      fail('INVALID_PARAMETER_VALUE.REGEX_GROUP_INDEX', `The pattern has no group ${index}.`);
    return pattern.group(match, index);
  });
}

/** The texts and the numbers of groups that make up a replacement, or the Java exception for one that is wrong. */
function replacementParts(written: string, { parsed }: Pattern): (string | number)[] | string {
  const parts: (string | number)[] = [];
  for (const [all, escaped, digits, name] of written.matchAll(/\\(.)|\$(\d+)|\$\{(\w+)\}|[^\\$]+|./gs)) {
    if (digits) {
      let taken = 1;
      while (taken < digits.length && Number(digits.slice(0, taken + 1)) <= parsed.groupCount) taken++;
      if (Number(digits[0]) > parsed.groupCount) return 'java.lang.IndexOutOfBoundsException';
      parts.push(Number(digits.slice(0, taken)), digits.slice(taken));
    } else {
      const part = name ? parsed.names.get(name) : all === '\\' || all === '$' ? undefined : (escaped ?? all);
      if (part === undefined) return 'java.lang.IllegalArgumentException';
      parts.push(part);
    }
  }
  return parts;
}

function replacer(pattern: Pattern, replacement: string, { session }: Call): (text: string) => string {
  const parts = replacementParts(replacement, pattern);
  return (text) => {
    let [result, from] = ['', 0];
    for (const match of pattern.matches(text)) {
      if (typeof parts === 'string')
        fail(
          session.version === '4' ? 'INVALID_REGEXP_REPLACE' : parts,
          'In a replacement, $ must name a group, and \\ must escape something.',
        );
      result += text.slice(from, match.index);
      for (const part of parts) result += typeof part === 'string' ? part : pattern.group(match, part);
      boundedSize(result.length);
      from = match.index + match[0].length;
    }
    return result + text.slice(from);
  };
}

function regexpReplace(call: Call): Expression {
  const args = argumentsAs(call, [STRING, STRING, STRING, INT]);
  const position = args[3] ? (fixedValue(args[3], 'The position') as number | null) : 1;
  if (position !== null && position < 1) fail('DATATYPE_MISMATCH', 'The position counts from 1.');
  const skipped = (position ?? 1) - 1;
  const compile = remembering((written) => {
    const pattern = new Pattern(written, BAD_PATTERN);
    return remembering((replacement) => replacer(pattern, replacement, call));
  });
  return limited(call, STRING, args, (text: string, written: string, replacement: string) => {
    const replace = compile(written)(replacement);
    if (skipped === 0) return replace(text);
    const kept = call.session.version === '4' ? substring(text, 1, skipped) : text.slice(0, skipped);
    if (!kept.isWellFormed()) unsupported('a position within a character beyond U+FFFF');
    return kept === text ? text : kept + replace(text.slice(kept.length));
  });
}

/** Spark 3.5 counts a character beyond U+FFFF as two here, as it does in the position of `regexp_replace`. */
const regexpInstr = (call: Call): Expression =>
  matching(INT, (text, pattern) => {
    const [match] = pattern.matches(text, 1);
    return match ? 1 + (call.session.version === '4' ? lengthOf(text.slice(0, match.index)) : match.index) : 0;
  })(call);

function split(text: string, pattern: Pattern, limit = -1): string[] {
  const parts: string[] = [];
  let from = 0;
  for (const { index, 0: found } of pattern.matches(text)) {
    if (parts.length === limit - 1) break;
    if (index + found.length > 0) parts.push(text.slice(from, index));
    from = index + found.length;
  }
  parts.push(text.slice(from));
  return parts;
}

/** An empty pattern gives the characters. Past the limit, Spark 3.5 drops the rest, and 4 keeps it in the last part. */
function splitter({ session }: Call): (text: string, written: string, limit?: number) => string[] {
  const compile = compiler(SYNTAX_EXCEPTION);
  return (text, written, limit = -1) => {
    if (written !== '' || text === '') return split(text, compile(written), limit);
    if (limit < 1 || limit >= lengthOf(text)) return [...text];
    return [...substring(text, 1, limit - 1), substring(text, limit, session.version === '4' ? undefined : 1)];
  };
}

function strToMap(call: Call): Expression {
  const [cut, make] = [splitter(call), mapMaker(call, STRING)];
  return limited(
    call,
    mapOf(STRING, STRING),
    call.args.map((arg) => exactly(call, arg, STRING)),
    (text: string, between: string = ',', within: string = ':') =>
      make(
        cut(text, between).map((pair): Entry => {
          const [key, value = null] = cut(pair, within, 2);
          return [key, value];
        }),
      ),
  );
}

export const PATTERNS: SparkFunction[] = [
  scalar('like(str, pattern[, escape])', 'Whether it fits a pattern with `%` and `_`. Also LIKE.', like),
  scalar('ilike(str, pattern[, escape])', 'As `like`, in any case. Also ILIKE.', like),
  scalar('rlike|regexp|regexp_like(str, regex)', 'Whether some part of it matches. Also RLIKE and REGEXP.', rlike),
  scalar(
    'regexp_extract(str, regex[, group])',
    'A group of the first match, or an empty string.',
    matching(STRING, (text, pattern, index) => extracted(text, pattern, index, 1)[0] ?? ''),
  ),
  scalar('regexp_extract_all(str, regex[, group])', 'A group of each match.', matching(arrayOf(STRING), extracted)),
  scalar(
    'regexp_replace(str, regex, replacement[, pos])',
    'With each match replaced, where `$1` stands for a group.',
    regexpReplace,
  ),
  scalar(
    'regexp_count(str, regex)',
    'The number of matches.',
    matching(INT, (text, pattern) => pattern.matches(text).length),
  ),
  scalar(
    'regexp_substr(str, regex)',
    'The first match, or null.',
    matching(STRING, (text, pattern) => pattern.matches(text, 1)[0]?.[0] || null),
  ),
  scalar('regexp_instr(str, regex[, group])', 'Where the first match starts, from 1, or 0.', regexpInstr),
  scalar('split(str, regex[, limit])', 'The parts between matches.', (call) =>
    limited(call, arrayOf(STRING), argumentsAs(call, [STRING, STRING, INT]), splitter(call)),
  ),
  scalar('str_to_map(str[, pairRegex[, keyRegex]])', 'A map from text such as `a:1,b:2`.', strToMap),
];
