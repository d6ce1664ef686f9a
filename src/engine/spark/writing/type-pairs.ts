// What a write can make of one type in place of another.
import {
  INTEGER_BITS,
  isExactNumber,
  isInteger,
  isNumber,
  isTemporal,
  type ScalarType,
} from '../../schema/data-type.ts';
import type { SqlSession } from '../sql/expression.ts';
import { asDecimal, isNested, type SqlType } from '../sql/types.ts';
import { castRule } from '../values/cast.ts';

const isShortInteger = (type: SqlType): boolean => isInteger(type) && type.kind !== 'bigint';

/** An append converts only among tinyint, smallint and int. */
export const areShortIntegers = (from: SqlType, to: SqlType): boolean => isShortInteger(from) && isShortInteger(to);

export const isWiderInteger = (type: SqlType, than: SqlType): boolean =>
  isInteger(type) && isInteger(than) && INTEGER_BITS[type.kind] > INTEGER_BITS[than.kind];

/** The casts that a merge still makes when its schema may evolve. */
export function isImplicitCast(from: SqlType, to: SqlType): boolean {
  if (isNested(from) || isNested(to)) return false;
  if (from.kind === 'string') return to.kind !== 'boolean';
  return to.kind === 'string' || [isNumber, isTemporal].some((is) => is(from) && is(to));
}

/** Spark's error for a pair of types that it has no cast for. A write casts as ANSI whatever the session says. */
export function castRefusal(from: SqlType, to: SqlType, session: SqlSession): string | undefined {
  if (isNested(from) || isNested(to))
    return to.kind === 'string' ? undefined : 'DATATYPE_MISMATCH.CAST_WITHOUT_SUGGESTION';
  const refusal = castRule(from as ScalarType, to as ScalarType, session).refusals?.ansi;
  return refusal?.outcome === 'failed' ? refusal.error : undefined;
}

/** Every value of one type is a value of the other. */
export function holdsAll(from: SqlType, to: SqlType): boolean {
  if (to.kind === 'string' || (from.kind === 'string' && to.kind === 'binary') || isWiderInteger(to, from)) return true;
  if (isTemporal(from) && isTemporal(to)) return to.kind === 'timestamp_ntz' || from.kind === 'date';
  if (to.kind === 'double') return from.kind === 'float' || (isInteger(from) && from.kind !== 'bigint');
  if (to.kind !== 'decimal' || !isExactNumber(from)) return false;
  const { precision, scale } = asDecimal(from);
  return scale <= to.scale && precision - scale <= to.precision - to.scale;
}
