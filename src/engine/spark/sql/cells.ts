// Between the values of a query and the texts of a store, in which a nested value is JSON.
import { cellOf, type Json, JsonNumber, parseOrKeep, printJson } from '../../../api/json.ts';
import { parseBinary, printBinary } from '../../kernels/bytes.ts';
import { printTimestamp } from '../../schema/calendar.ts';
import { type DataType, isNumber, type Scalar, type ScalarType } from '../../schema/data-type.ts';
import { printType } from '../../schema/forms/ddl.ts';
import { type TimeZone, UTC } from '../../schema/time-zone.ts';
import { printValue, valueParser } from '../../schema/value-parser.ts';
import { printerOf } from './casts.ts';
import type { SqlSession } from './expression.ts';
import { innerTypes, isInterval, isNested, type SqlType, STRING } from './types.ts';
import { binaryOf, bytesOf, type Datum, type Entry } from './values.ts';

function columnType(type: SqlType): DataType {
  if (type.kind === 'array') return { ...type, element: columnType(type.element), containsNull: true };
  if (type.kind === 'map')
    return { ...type, key: columnType(type.key), value: columnType(type.value), valueContainsNull: true };
  if (type.kind !== 'struct') return type.kind === 'void' || isInterval(type) ? STRING : type;
  return { ...type, fields: type.fields.map(({ name, type }) => ({ name, type: columnType(type), nullable: true })) };
}

/** A store has no type for an interval or a bare NULL, so those are strings there. */
export const storedType = (type: SqlType): string => printType(columnType(type));

function jsonWriter(type: SqlType, session: SqlSession): (value: Datum) => Json {
  const inner = innerTypes(type).map((own) => jsonWriter(own, session));
  // Inside a nested value a timestamp says its zone, since no session is at hand when it is exported.
  const print =
    type.kind === 'timestamp' && session.zone !== UTC
      ? (value: Datum) => `${printTimestamp(value as Scalar)}Z`
      : isNested(type)
        ? String
        : cellPrinter(type, session);
  return (value) => {
    if (value === null) return null;
    if (type.kind === 'array') return (value as Datum[]).map(inner[0]);
    if (type.kind === 'map')
      return new Map((value as Entry[]).map(([key, own]) => [cellOf(inner[0](key)) as string, inner[1](own)]));
    if (type.kind === 'struct')
      return new Map(type.fields.map(({ name }, at) => [name, inner[at]((value as Datum[])[at])]));
    return type.kind === 'boolean'
      ? value === 1
      : isNumber(type)
        ? new JsonNumber(print(value) as string)
        : print(value);
  };
}

/** A timestamp is written as the session's clock shows it. */
export function cellPrinter(type: SqlType, session: SqlSession): (value: Datum) => string | null {
  if (type.kind === 'timestamp' || type.kind === 'void' || isInterval(type)) return printerOf(type, session);
  if (type.kind === 'binary') return (value) => (value === null ? null : printBinary(bytesOf(value as string)));
  if (!isNested(type)) return (value) => (value === null ? null : printValue(value as string, type));
  const write = jsonWriter(type, session);
  return (value) => (value === null ? null : printJson(write(value)));
}

function scalarReader(type: ScalarType, zone: TimeZone): (text: string) => Datum {
  if (type.kind === 'string') return (text) => text;
  if (type.kind === 'binary') return (text) => binaryOf(parseBinary(text));
  const parse = valueParser(type, undefined, zone);
  return (text) => {
    const bytes = Buffer.from(text);
    return parse(bytes, 0, bytes.length) ?? null;
  };
}

/** Whatever does not fit its type is null, as a cell that fails is. */
function jsonReader(type: SqlType, zone: TimeZone): (json?: Json) => Datum {
  const inner = innerTypes(type).map((own) => jsonReader(own, zone));
  if (type.kind === 'array') return (json) => (Array.isArray(json) ? json.map(inner[0]) : null);
  if (type.kind === 'struct')
    return (json) => (json instanceof Map ? type.fields.map(({ name }, at) => inner[at](json.get(name))) : null);
  if (type.kind === 'map') {
    const keyOf = (text: string): Datum => inner[0](isNested(type.key) ? parseOrKeep(text) : text);
    return (json) => (json instanceof Map ? [...json].map(([key, value]) => [keyOf(key), inner[1](value)]) : null);
  }
  const read = scalarReader(type as ScalarType, zone);
  return (json = null) => (json === null ? null : read(cellOf(json) as string));
}

export function cellReader(type: SqlType, zone: TimeZone): (text: string) => Datum {
  if (!isNested(type)) return scalarReader(type as ScalarType, zone);
  const read = jsonReader(type, zone);
  return (text) => read(parseOrKeep(text));
}
