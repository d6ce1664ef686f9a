// The types of a query: those of a column, and also intervals and the type of a bare NULL.
import { type DecimalType, isInteger, MAX_PRECISION, type ScalarType } from '../../schema/data-type.ts';

export const INTERVAL_UNITS = ['year', 'month', 'day', 'hour', 'minute', 'second'] as const;
export type IntervalUnit = (typeof INTERVAL_UNITS)[number];

/** A `yearMonth` value is months, and a `dayTime` one is microseconds. */
export type IntervalType = { kind: 'yearMonth' | 'dayTime'; from: IntervalUnit; to: IntervalUnit };
export type ArrayType = { kind: 'array'; element: SqlType };
export type MapType = { kind: 'map'; key: SqlType; value: SqlType };
export type StructType = { kind: 'struct'; fields: { name: string; type: SqlType }[] };
export type SqlType = ScalarType | { kind: 'void' } | IntervalType | ArrayType | MapType | StructType;

export const VOID = { kind: 'void' } as const;
export const BOOLEAN = { kind: 'boolean' } as const;
export const INT = { kind: 'int' } as const;
export const BIGINT = { kind: 'bigint' } as const;
export const DOUBLE = { kind: 'double' } as const;
export const STRING = { kind: 'string' } as const;
export const BINARY = { kind: 'binary' } as const;
export const DATE = { kind: 'date' } as const;
export const TIMESTAMP = { kind: 'timestamp' } as const;
export const TIMESTAMP_NTZ = { kind: 'timestamp_ntz' } as const;
export const YEAR_TO_MONTH: IntervalType = { kind: 'yearMonth', from: 'year', to: 'month' };
export const DAY_TO_SECOND: IntervalType = { kind: 'dayTime', from: 'day', to: 'second' };

export const arrayOf = (element: SqlType): ArrayType => ({ kind: 'array', element });
export const mapOf = (key: SqlType, value: SqlType): MapType => ({ kind: 'map', key, value });
export const structOf = (fields: Record<string, SqlType>): StructType => ({
  kind: 'struct',
  fields: Object.entries(fields).map(([name, type]) => ({ name, type })),
});

/** Cut down to Spark's greatest precision. */
export const decimal = (precision: number, scale: number): DecimalType => ({
  kind: 'decimal',
  precision: Math.min(precision, MAX_PRECISION),
  scale: Math.min(scale, MAX_PRECISION),
});

const INTEGER_DIGITS = { tinyint: 3, smallint: 5, int: 10, bigint: 20 };

/** The decimal that Spark uses in place of another type of number. */
export function asDecimal(type: SqlType): DecimalType {
  if (type.kind === 'decimal') return type;
  if (isInteger(type)) return decimal(INTEGER_DIGITS[type.kind], 0);
  return type.kind === 'float' ? decimal(14, 7) : decimal(30, 15);
}

export const isInterval = (type: SqlType): type is IntervalType => type.kind === 'yearMonth' || type.kind === 'dayTime';

export const isNested = (type: SqlType): type is ArrayType | MapType | StructType =>
  type.kind === 'array' || type.kind === 'map' || type.kind === 'struct';

export function innerTypes(type: SqlType): SqlType[] {
  if (type.kind === 'struct') return type.fields.map((field) => field.type);
  return type.kind === 'array' ? [type.element] : type.kind === 'map' ? [type.key, type.value] : [];
}

/** The same nested type around other types, given in the order of `innerTypes`. */
export function withInnerTypes(type: ArrayType | MapType | StructType, inner: SqlType[]): SqlType {
  if (type.kind === 'struct')
    return { kind: 'struct', fields: type.fields.map(({ name }, index) => ({ name, type: inner[index] })) };
  return type.kind === 'array' ? arrayOf(inner[0]) : mapOf(inner[0], inner[1]);
}

/** Whether the type is of some kind, or has one of that kind inside it. */
export const holdsKind = (type: SqlType, kind: SqlType['kind']): boolean =>
  type.kind === kind || innerTypes(type).some((inner) => holdsKind(inner, kind));

/** As Spark's `simpleString`. */
export function typeName(type: SqlType): string {
  if (type.kind === 'decimal') return `decimal(${type.precision},${type.scale})`;
  if (isInterval(type)) return `interval ${type.from}${type.to === type.from ? '' : ` to ${type.to}`}`;
  if (type.kind === 'struct') return `struct<${type.fields.map(({ name, type }) => `${name}:${typeName(type)}`)}>`;
  return isNested(type) ? `${type.kind}<${innerTypes(type).map(typeName)}>` : type.kind;
}

/** The names of fields are compared without their case. */
export const sameType = (a: SqlType, b: SqlType): boolean => typeName(a).toLowerCase() === typeName(b).toLowerCase();

/** One column somewhere in a query. It is known by its identity, and may go by several names. */
export interface Attribute {
  type: SqlType;
  /** The table that each row came from, with the column of its row numbers, for as long as there is one such row. */
  origin?: { table: number; rowIndex: Attribute };
  /** It is read from a table as it is, so it cannot fail. */
  isStored?: boolean;
  /** It belongs to the query around a subquery. */
  isOuter?: boolean;
}
