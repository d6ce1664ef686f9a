// One spelling for a value under either of two types, so that 1 and 1.0 are not taken for a change.
import { isNumber, isTemporal } from '../../schema/data-type.ts';
import { parseDecimal } from '../../schema/decimal.ts';
import { cellPrinter } from '../../spark/sql/cells.ts';
import type { SqlSession } from '../../spark/sql/expression.ts';
import { innerTypes, isNested, type SqlType, sameType } from '../../spark/sql/types.ts';
import type { Datum, Entry } from '../../spark/sql/values.ts';

export type Spelling = (value: Datum) => string | null;

/** Text such as 007 is left out, since a number loses its zeros. */
const PLAIN_NUMBER = /^-?(0|[1-9]\d*)(\.\d+)?(e[+-]?\d+)?$/i;

function asNumber(text: string): string {
  const decimal = PLAIN_NUMBER.test(text) ? parseDecimal(text) : undefined;
  if (!decimal) return text;
  return decimal.digits === '' ? '0' : `${decimal.negative ? '-' : ''}${decimal.digits}e${decimal.exponent}`;
}

const withoutMidnight = (text: string): string => text.replace(/ 00:00:00$/, '');

function nestedSpelling(type: SqlType, other: SqlType, session: SqlSession): Spelling {
  const others = innerTypes(other);
  const inner = innerTypes(type).map((own, index) => commonSpelling(own, others[index] ?? own, session));
  const ofFields = (fields: Datum[]): (string | null)[] => inner.map((spell, index) => spell(fields[index]));
  return (value) => {
    if (value === null) return null;
    if (type.kind === 'map') return JSON.stringify((value as Entry[]).map(ofFields));
    return JSON.stringify(type.kind === 'array' ? (value as Datum[]).map(inner[0]) : ofFields(value as Datum[]));
  };
}

/** For values of `type`, where the other version has `other`. */
export function commonSpelling(type: SqlType, other: SqlType, session: SqlSession): Spelling {
  if (isNested(type) && type.kind === other.kind) return nestedSpelling(type, other, session);
  const print = cellPrinter(type, session);
  const plain = [type, other].some(isNumber) ? asNumber : [type, other].some(isTemporal) ? withoutMidnight : undefined;
  if (!plain || sameType(type, other)) return print;
  return (value) => {
    const text = print(value);
    return text === null ? null : plain(text);
  };
}
