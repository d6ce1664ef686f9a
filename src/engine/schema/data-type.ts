export const INTEGER_BITS = { tinyint: 8, smallint: 16, int: 32, bigint: 64 } as const;
export const MAX_PRECISION = 38;

export type IntegerKind = keyof typeof INTEGER_BITS;
export type SimpleKind =
  IntegerKind | 'string' | 'boolean' | 'float' | 'double' | 'date' | 'timestamp' | 'timestamp_ntz' | 'binary';

export type DecimalType = { kind: 'decimal'; precision: number; scale: number };
export type ScalarType = { kind: SimpleKind } | DecimalType;
export type DataType =
  | ScalarType
  | { kind: 'array'; element: DataType; containsNull: boolean }
  | { kind: 'map'; key: DataType; value: DataType; valueContainsNull: boolean }
  | { kind: 'struct'; fields: Field[] };

export interface Field {
  name: string;
  type: DataType;
  nullable: boolean;
}

/**
 * A typed value that is not text. Integers, unscaled decimals, days and microseconds are a number while that is
 * exact and a bigint beyond, never both, so `===` and `<` compare them exactly. A boolean is 0 or 1.
 */
export type Scalar = number | bigint;

/** A column's type, or one that only a query has, such as an interval. */
type AnyType = { kind: string; scale?: number };

const SAFE = BigInt(Number.MAX_SAFE_INTEGER);

export const toScalar = (value: bigint): Scalar => (value >= -SAFE && value <= SAFE ? Number(value) : value);

/** In Spark's order: NaN equals itself and is greatest, and the two zeros are equal. */
export const compareScalars = (a: Scalar, b: Scalar): number =>
  a < b ? -1 : a > b ? 1 : a === b ? 0 : Number(Number.isNaN(a)) - Number(Number.isNaN(b));

export const isScalarType = (type: DataType): type is ScalarType =>
  type.kind !== 'array' && type.kind !== 'map' && type.kind !== 'struct';
export const isInteger = (type: AnyType): type is { kind: IntegerKind } => type.kind in INTEGER_BITS;
export const isText = ({ kind }: AnyType): boolean => kind === 'string' || kind === 'binary';
export const isFloating = ({ kind }: AnyType): boolean => kind === 'float' || kind === 'double';
export const isExactNumber = (type: AnyType): boolean => isInteger(type) || type.kind === 'decimal';
export const isNumber = (type: AnyType): boolean => isExactNumber(type) || isFloating(type);
export const isTimestamp = ({ kind }: AnyType): boolean => kind === 'timestamp' || kind === 'timestamp_ntz';
export const isTemporal = (type: AnyType): boolean => type.kind === 'date' || isTimestamp(type);
/** Both are numbers, or both are dates or times, so one spelling can serve for either. */
export const shareSpellings = (a: DataType, b: DataType): boolean =>
  [isNumber, isTemporal].some((is) => is(a) && is(b));
export const scaleOf = (type: AnyType): number => type.scale ?? 0;

export function integerRange(kind: IntegerKind): { min: Scalar; max: Scalar } {
  const limit = 1n << BigInt(INTEGER_BITS[kind] - 1);
  return { min: toScalar(-limit), max: toScalar(limit - 1n) };
}
