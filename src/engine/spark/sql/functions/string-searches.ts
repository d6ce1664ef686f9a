// Finding, replacing and comparing plain text.
import { type Expression, strict, withFaults } from '../expression.ts';
import { fail, unsupported } from '../faults.ts';
import { boundedSize, charactersOf, lengthOf, substring } from '../text/characters.ts';
import { BOOLEAN, INT, STRING } from '../types.ts';
import type { Outcome } from '../values.ts';
import { argumentsAs, type Call, plain, type SparkFunction, scalar } from './define.ts';
import { textTypeOf } from './strings.ts';

const MOST_COMPARISONS = 25_000_000;
/** The digit of each letter from A to Z. A vowel has 0, and H and W, which part nothing, have a dash. */
const SOUNDS = '0123012-02245501262301-202';

function positionOf(text: string, part: string, from = 1): number {
  if (from < 1 || part === '') return Number(from >= 1);
  const index = text.indexOf(part, from === 1 ? 0 : substring(text, 1, from - 1).length);
  return index < 0 ? 0 : lengthOf(text.slice(0, index)) + 1;
}

function locate(call: Call): Expression {
  const args = argumentsAs(call, [STRING, STRING, INT]);
  return withFaults(call, INT, args, (part: Outcome, text: Outcome, from: Outcome = 1) => {
    if (typeof from !== 'number') return from ?? 0;
    if (typeof part !== 'string') return part;
    return typeof text === 'string' ? positionOf(text, part, from) : text;
  });
}

/** Delimiters may overlap. */
function substringIndex(text: string, delimiter: string, count: number): string {
  if (delimiter === '' || count === 0) return '';
  if (count === -(2 ** 31)) unsupported('substring_index with the least int as its count');
  let index = count > 0 ? -1 : text.length;
  for (let left = Math.abs(count); left > 0; left--) {
    if (count > 0) index = text.indexOf(delimiter, index + 1);
    else index = index === 0 ? -1 : text.lastIndexOf(delimiter, index - 1);
    if (index < 0) return text;
  }
  return count > 0 ? text.slice(0, index) : text.slice(index + delimiter.length);
}

function splitPart(text: string, delimiter: string, place: number): string {
  if (place === 0) fail('INVALID_INDEX_OF_ZERO', 'Parts count from 1, or from -1 at the end.');
  return (delimiter === '' ? [text] : text.split(delimiter)).at(place > 0 ? place - 1 : place) ?? '';
}

function replace(text: string, old: string, replacement = ''): string {
  if (old === '') return text;
  const parts = text.split(old);
  boundedSize((parts.length - 1) * replacement.length);
  return parts.join(replacement);
}

function translate(text: string, from: string, to: string): string {
  if (to.includes('\0')) unsupported('translating to the character U+0000');
  const [sources, targets] = [charactersOf(from), charactersOf(to)];
  let result = '';
  for (const character of text) {
    const index = sources.indexOf(character);
    result += index < 0 ? character : (targets[index] ?? '');
  }
  return result;
}

const testing =
  (test: (text: string, part: string) => boolean) =>
  (call: Call): Expression =>
    strict(call, BOOLEAN, argumentsAs(call, [textTypeOf(call.args)]), (text: string, part: string) =>
      Number(test(text, part)),
    );

function levenshtein(first: string, second: string, most?: number): number {
  const [a, b] = [charactersOf(first), charactersOf(second)];
  if (a.length * b.length > MOST_COMPARISONS) unsupported('levenshtein of strings this long');
  if (most !== undefined && (most < 0 || most > 2 ** 30)) unsupported('a negative or huge threshold for levenshtein');
  const costs = Array.from({ length: b.length + 1 }, (_, index) => index);
  for (let row = 0; row < a.length; row++) {
    let diagonal = costs[0]++;
    for (let column = 0; column < b.length; column++) {
      const above = costs[column + 1];
      costs[column + 1] = Math.min(above + 1, costs[column] + 1, diagonal + Number(a[row] !== b[column]));
      diagonal = above;
    }
  }
  return most !== undefined && costs[b.length] > most ? -1 : costs[b.length];
}

function soundex(text: string): string {
  if (!/^[a-z]/i.test(text)) return text;
  const digits = text.replace(/[^a-z]/gi, 'a').replace(/./g, (letter) => SOUNDS[Number.parseInt(letter, 36) - 10]);
  const heard = (digits[0] + digits.slice(1).replaceAll('-', '')).replace(/(.)\1+/g, '$1');
  return `${text[0].toUpperCase()}${heard.slice(1).replaceAll('0', '')}000`.slice(0, 4);
}

export const STRING_SEARCHES: SparkFunction[] = [
  scalar('instr(str, part)', 'Where `part` first is, from 1, or 0.', plain([STRING], INT, positionOf)),
  scalar('locate|position(part, str[, from])', 'Where `part` first is, at or after `from`, or 0.', locate),
  scalar(
    'startswith(str, part)',
    'Whether it starts with `part`.',
    testing((text, part) => text.startsWith(part)),
  ),
  scalar(
    'endswith(str, part)',
    'Whether it ends with `part`.',
    testing((text, part) => text.endsWith(part)),
  ),
  scalar(
    'contains(str, part)',
    'Whether `part` is in it.',
    testing((text, part) => text.includes(part)),
  ),
  scalar(
    'find_in_set(str, list)',
    'Its place in a list with commas, from 1, or 0.',
    plain([STRING], INT, (text: string, list: string) => list.split(',').indexOf(text) + 1),
  ),
  scalar(
    'substring_index(str, delimiter, count)',
    'What comes before so many delimiters, or after them if `count` is negative.',
    plain([STRING, STRING, INT], STRING, substringIndex),
  ),
  scalar(
    'split_part(str, delimiter, place)',
    'One of the parts between delimiters, or an empty string.',
    plain([STRING, STRING, INT], STRING, splitPart),
  ),
  scalar('replace(str, old[, new])', 'With each `old` replaced, or taken out.', plain([STRING], STRING, replace)),
  scalar(
    'translate(str, from, to)',
    'With each character of `from` changed to its match in `to`.',
    plain([STRING], STRING, translate),
  ),
  scalar(
    'levenshtein(a, b[, threshold])',
    'The number of edits between them, or -1 if over the threshold.',
    plain([STRING, STRING, INT], INT, levenshtein),
  ),
  scalar('soundex(str)', 'Its Soundex code.', plain([STRING], STRING, soundex)),
];
