// Joining, cutting, padding and changing the case of strings. Some of these take binary or arrays too.
import type { Scalar } from '../../../schema/data-type.ts';
import { implicit, mismatch, typeNames, unify } from '../coercion.ts';
import type { Compute } from '../compute.ts';
import { branching, constant, type Expression, strict, withFaults, withNulls } from '../expression.ts';
import { Fault, fail, unsupported } from '../faults.ts';
import { initcap, lower, upper } from '../text/case.ts';
import { boundedSize, charactersOf, lengthOf, substring } from '../text/characters.ts';
import { arrayOf, BIGINT, BINARY, INT, STRING } from '../types.ts';
import type { Datum, Outcome } from '../values.ts';
import { boundedLength } from './arrays.ts';
import { argumentsAs, type Call, type Parameters, plain, type SparkFunction, scalar } from './define.ts';

const TEXT = [STRING, BINARY];

/** Binary if all of `args` are, and otherwise a string. */
export const textTypeOf = (args: Expression[]): typeof STRING | typeof BINARY =>
  args.length > 0 && args.every(({ type }) => type.kind === 'binary') ? BINARY : STRING;

/** For a function whose result is of its first argument's type. */
const keepingType =
  (parameters: Parameters, compute: Compute) =>
  (call: Call): Expression => {
    const args = argumentsAs(call, parameters);
    return strict(call, args[0].type, args, compute);
  };

function joined(parts: string[], separator: string): string {
  boundedSize(parts.reduce((size, part) => size + part.length + separator.length, 0));
  return parts.join(separator);
}

function concat(call: Call): Expression {
  if (call.args.length > 0 && call.args.every(({ type }) => type.kind === 'array')) {
    const args = unify(call, call.args);
    return strict(call, args[0].type, args, (...arrays: Datum[][]) => {
      boundedLength(arrays.reduce((size, { length }) => size + length, 0));
      return arrays.flat();
    });
  }
  const type = textTypeOf(call.args);
  return strict(call, type, argumentsAs(call, [type]), (...parts: string[]) => joined(parts, ''));
}

function concatWith(call: Call): Expression {
  const args = argumentsAs(call, [STRING, [STRING, arrayOf(STRING)]]);
  return withNulls(call, STRING, args, (separator: string | null, ...parts: Datum[]) =>
    separator === null ? null : joined(parts.flat().filter((part) => part !== null) as string[], separator),
  );
}

function trimmed(text: string, unwanted: string, side: 'left' | 'right' | 'both'): string {
  const characters = unwanted === ' ' ? text : charactersOf(text);
  let [start, end] = [0, characters.length];
  while (side !== 'right' && start < end && unwanted.includes(characters[start])) start++;
  while (side !== 'left' && start < end && unwanted.includes(characters[end - 1])) end--;
  return typeof characters === 'string' ? text.slice(start, end) : characters.slice(start, end).join('');
}

const trimming =
  (side: 'left' | 'right' | 'both') =>
  (call: Call): Expression =>
    strict(call, STRING, argumentsAs(call, [STRING]).reverse(), (text: string, unwanted: string = ' ') =>
      trimmed(text, unwanted, side),
    );

function pad(call: Call): Expression {
  const type = textTypeOf(call.args.filter((_, index) => index !== 1));
  const blank = type === BINARY ? '\0' : ' ';
  return strict(call, type, argumentsAs(call, [type, INT, type]), (text: string, size: number, filler = blank) => {
    if (size < 0 && type === BINARY) unsupported('padding binary to a negative length');
    const missing = size - lengthOf(text);
    if (missing <= 0 || filler === '') return substring(text, 1, size);
    const padding = substring(filler.repeat(Math.ceil(boundedSize(missing) / lengthOf(filler))), 1, missing);
    return call.name === 'lpad' ? padding + text : text + padding;
  });
}

function right(call: Call): Expression {
  return branching(call, STRING, argumentsAs(call, [STRING, INT]), (text: Outcome, count: Outcome) => {
    if (typeof text !== 'string') return text;
    if (typeof count !== 'number') return count;
    return count > 0 ? substring(text, -count) : '';
  });
}

function overlay(call: Call): Expression {
  const args = argumentsAs(call, [TEXT, TEXT, INT]);
  if (args[0].type.kind !== args[1].type.kind) mismatch(`overlay cannot take ${typeNames(call.args)}.`);
  return strict(call, args[0].type, args, (text: string, part: string, position: number, length: number = -1) => {
    const resume = position + (length < 0 ? lengthOf(part) : length);
    if (resume >= 2 ** 31 || position === -(2 ** 31)) unsupported('overlay at a position that overflows an int');
    return substring(text, 1, position - 1) + part + substring(text, resume);
  });
}

function repeat(text: string, count: number): string {
  boundedSize(text.length * count);
  return text.repeat(Math.max(0, count));
}

function elt(call: Call): Expression {
  const [index, ...given] = call.args;
  const type = textTypeOf(given);
  const args = [implicit(call, index, INT), ...given.map((arg) => implicit(call, arg, type))];
  return withFaults(call, type, args, (place: Outcome, ...choices: Outcome[]) => {
    if (place === null || place instanceof Fault) return place;
    const chosen = choices[Number(place) - 1];
    if (chosen !== undefined) return chosen;
    return call.session.ansi ? fail('INVALID_ARRAY_INDEX', `There is no choice ${place}.`) : null;
  });
}

const size =
  (unit: number) =>
  (call: Call): Expression => {
    const encoding = textTypeOf(call.args) === BINARY ? 'latin1' : 'utf8';
    return plain([TEXT], INT, (text: string) => unit * Buffer.byteLength(text, encoding))(call);
  };

function reverse(call: Call): Expression {
  return keepingType([[...(call.session.version === '4' ? TEXT : [STRING]), 'array']], (value: string | Datum[]) =>
    typeof value === 'string' ? [...value].reverse().join('') : value.toReversed(),
  )(call);
}

export const STRINGS: SparkFunction[] = [
  scalar('concat([expr, ...])', 'Strings, binary or arrays, end to end. Also `||`.', (call) =>
    call.args.length > 0 ? concat(call) : constant(STRING, ''),
  ),
  scalar('concat_ws(separator[, expr, ...])', 'Strings and arrays of them joined, leaving out nulls.', concatWith),
  scalar(
    'length|len|char_length|character_length(str)',
    'The number of characters, or of bytes in binary.',
    plain([TEXT], INT, lengthOf),
  ),
  scalar('octet_length(str)', 'The number of bytes.', size(1)),
  scalar('bit_length(str)', 'The number of bits.', size(8)),
  scalar('lower|lcase(str)', 'In lower case.', plain([STRING], STRING, lower)),
  scalar('upper|ucase(str)', 'In upper case.', plain([STRING], STRING, upper)),
  scalar('initcap(str)', 'In lower case, with a capital first and after each space.', plain([STRING], STRING, initcap)),
  scalar('trim(strOrChars[, str])', 'Without spaces, or the given characters, at either end.', trimming('both')),
  scalar('ltrim(strOrChars[, str])', 'Without spaces, or the given characters, at the start.', trimming('left')),
  scalar('rtrim(strOrChars[, str])', 'Without spaces, or the given characters, at the end.', trimming('right')),
  scalar('btrim(str[, chars])', 'As `trim`, with the string first.', (call) =>
    trimming('both')({ ...call, args: call.args.toReversed() }),
  ),
  scalar('lpad(str, len[, pad])', 'Padded on the left to a length, or cut to it.', pad),
  scalar('rpad(str, len[, pad])', 'Padded on the right to a length, or cut to it.', pad),
  scalar(
    'substring|substr(str, pos[, len])',
    'A part, counting from 1, or from the end if `pos` is negative.',
    keepingType([TEXT, INT], substring),
  ),
  scalar(
    'left(str, len)',
    'The first characters.',
    keepingType([TEXT, INT], (text: string, count: number) => substring(text, 1, count)),
  ),
  scalar('right(str, len)', 'The last characters.', right),
  scalar('overlay(str, part, pos[, len])', 'With `part` written over it from `pos`.', overlay),
  scalar('repeat(str, count)', 'The string so many times.', plain([STRING, INT], STRING, repeat)),
  scalar(
    'space(count)',
    'So many spaces.',
    plain([INT], STRING, (count: number) => repeat(' ', count)),
  ),
  scalar('reverse(strOrArray)', 'The characters or the elements, last first.', reverse),
  scalar('elt(index, expr, ...)', 'The one at that place, from 1.', elt),
  scalar(
    'ascii(str)',
    'The code point of the first character, or 0.',
    plain([STRING], INT, (text: string) => text.codePointAt(0) ?? 0),
  ),
  scalar(
    'char|chr(code)',
    'The character of that code, modulo 256.',
    plain([BIGINT], STRING, (code: Scalar) => (code < 0 ? '' : String.fromCharCode(Number(BigInt(code) % 256n)))),
  ),
];
