// Spark counts a string in code points, and JavaScript in UTF-16 units. They differ only at a surrogate pair.
import { unsupported } from '../faults.ts';

const MOST_CHARACTERS = 10_000_000;
const SURROGATE = /[\ud800-\udfff]/;

export const hasSurrogate = (text: string): boolean => SURROGATE.test(text);

/** Something with one index for each code point. */
export const charactersOf = (text: string): string | string[] => (hasSurrogate(text) ? [...text] : text);

export const lengthOf = (text: string): number => charactersOf(text).length;

/** Ask before making a string that can be much longer than what it is made from. */
export function boundedSize(size: number): number {
  return size > MOST_CHARACTERS ? unsupported('a string of over ten million characters') : Math.max(0, size);
}

/** `position` counts from 1, or from the end if it is negative. */
export function substring(text: string, position: number, length = 2 ** 31 - 1): string {
  const characters = charactersOf(text);
  const start = position < 0 ? characters.length + position : Math.max(0, position - 1);
  const part = characters.slice(Math.max(0, start), Math.max(0, start + length));
  return typeof part === 'string' ? part : part.join('');
}
