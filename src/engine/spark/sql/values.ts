// Values in a query, and Spark's order and equality for them.
import { compareScalars, isFloating, type Scalar } from '../../schema/data-type.ts';
import type { Fault } from './faults.ts';
import { innerTypes, type SqlType } from './types.ts';

/**
 * Numbers, booleans, dates, times and intervals are a `Scalar`. Binary is a string with one character for each byte.
 * An array is its elements, a struct its fields in order, and a map its entries, each a key and a value.
 */
export type Datum = null | Scalar | string | Datum[];
export type Entry = [key: Datum, value: Datum];
export type Outcome = Datum | Fault;
export type Comparator = (a: Datum, b: Datum) => number;

export const bytesOf = (binary: string): Buffer => Buffer.from(binary, 'latin1');
export const binaryOf = (bytes: Buffer): string => bytes.toString('latin1');

const SURROGATES = /[\ud800-\udfff]/;

/** By code point, as UTF-8 sorts. JavaScript's own order differs only where there is a surrogate pair. */
function compareText(a: string, b: string): number {
  if (a === b) return 0;
  if (SURROGATES.test(a) || SURROGATES.test(b)) return Buffer.compare(Buffer.from(a), Buffer.from(b));
  return a < b ? -1 : 1;
}

/** For values that are not null. A null inside a nested value comes first. */
export function comparatorOf(type: SqlType): Comparator {
  if (type.kind === 'string' || type.kind === 'binary') return compareText as Comparator;
  if (type.kind !== 'array' && type.kind !== 'struct') return compareScalars as Comparator;
  const inner = innerTypes(type).map(comparatorOf);
  return ((a: Datum[], b: Datum[]) => {
    for (let index = 0; index < a.length && index < b.length; index++) {
      const [x, y] = [a[index], b[index]];
      const sign =
        x === null || y === null ? Number(y === null) - Number(x === null) : (inner[index] ?? inner[0])(x, y);
      if (sign !== 0) return sign;
    }
    return a.length - b.length;
  }) as Comparator;
}

const nestedKey = (value: Datum): string =>
  Array.isArray(value)
    ? `[${value.map(nestedKey)}]`
    : typeof value === 'string'
      ? JSON.stringify(value)
      : String(value);

/** A key for a `Map` or a `Set`, which equal values of one type share. */
export const keyOf = (value: Datum): Datum => (Array.isArray(value) ? nestedKey(value) : value);

/** Grouping and DISTINCT give -0.0 as 0.0. */
export function withoutNegativeZero(type: SqlType): ((value: Datum) => Datum) | undefined {
  const hasFloating = (own: SqlType): boolean => isFloating(own) || innerTypes(own).some(hasFloating);
  const plain = (value: Datum): Datum => (Array.isArray(value) ? value.map(plain) : value === 0 ? 0 : value);
  return hasFloating(type) ? plain : undefined;
}
