// Between JSON and nested values.
import type { OptionsInForce } from '../../../../api/spark.ts';
import { epochMicros, printDate, printTimestamp, splitMicros } from '../../../schema/calendar.ts';
import { isFloating, isInteger, type Scalar, type ScalarType } from '../../../schema/data-type.ts';
import { UTC } from '../../../schema/time-zone.ts';
import { BadSyntax, type JsonNode } from '../../reading/json/json-syntax.ts';
import { nodeReader, type Reading } from '../../reading/json/json-values.ts';
import { cellReader } from '../../values/csv-values.ts';
import { casterOf, datumOf } from '../casts.ts';
import { exactly, mismatch } from '../coercion.ts';
import { multiply } from '../exact.ts';
import { type Expression, type SqlSession, strict } from '../expression.ts';
import { Fault, fail, unsupported } from '../faults.ts';
import { parseSchema } from '../syntax/parse.ts';
import { firstValue, jsonString, refusingAsQuery, wellFormed } from '../text/json-text.ts';
import { innerTypes, isInterval, isNested, type SqlType, STRING, type StructType, typeName } from '../types.ts';
import { bytesOf, type Datum, type Entry } from '../values.ts';
import { type Call, fixedValue } from './define.ts';
import { javaPrinterOf } from './formats.ts';

/** Undefined if the value does not fit the type. */
type Reader = (node: JsonNode) => Datum | undefined;
type Writer = (value: never) => string;

/** The reader of files gives a value as Spark prints it, which a cast takes back to the value. */
function scalarReader(type: ScalarType, session: SqlSession): Reader {
  const read = refusingAsQuery(() => nodeReader(type, {} as OptionsInForce, session));
  const cast = casterOf(STRING, type, session, 'ansi') as (text: string) => Datum;
  // A printed timestamp is unclear in the hour that comes twice.
  const readTime = cellReader(type, undefined, session);
  return (node) => {
    const reading: Reading = { prints: true };
    const printed = read(node, reading);
    if (reading.error || reading.isUnsure) unsupported(`this JSON value as ${typeName(type)}`);
    if (typeof printed !== 'string') return printed;
    if (type.kind !== 'timestamp') return cast(wellFormed(printed));
    return node.kind === 'integer' ? multiply(Number(node.text), 1_000_000) : datumOf(readTime(node.text), String);
  };
}

/** A field that does not fit is null, and the others stay. */
function structReader({ fields }: StructType, inner: Reader[]): Reader {
  const places = new Map(fields.map(({ name }, index) => [name, index]));
  if (places.size < fields.length || places.has('_corrupt_record'))
    unsupported('from_json with a repeated field or _corrupt_record');
  return ({ kind, keys, items }) => {
    if (kind !== 'object') return undefined;
    const values: Datum[] = fields.map(() => null);
    for (const [index, key] of keys.entries()) {
      const place = places.get(key);
      const value = place === undefined ? undefined : inner[place](items[index]);
      if (place !== undefined && value !== undefined) values[place] = value;
    }
    return values;
  };
}

function readerOf(type: SqlType, session: SqlSession): Reader {
  if (isInterval(type) || type.kind === 'void') return unsupported(`from_json to ${typeName(type)}`);
  if (!isNested(type)) return scalarReader(type, session);
  if (type.kind === 'map' && type.key.kind !== 'string') mismatch('The keys of a map in JSON are strings.');
  const inner = innerTypes(type).map((own): Reader => {
    const read = readerOf(own, session);
    return (node) => (node.kind === 'null' ? null : read(node));
  });
  if (type.kind === 'struct') return structReader(type, inner);
  return ({ kind, keys, items }) => {
    if (kind !== (type.kind === 'map' ? 'object' : 'array')) return undefined;
    const values = items.map(inner[inner.length - 1]);
    if (values.every((value) => value !== undefined))
      return type.kind === 'map' ? values.map((value, at) => [wellFormed(keys[at]), value]) : values;
    // Spark may lose its place, and take what is left of the value for the fields around it.
    return items.some((item) => item.kind === 'array' || item.kind === 'object')
      ? unsupported('nested JSON that does not fit its array or map')
      : undefined;
  };
}

function schemaOf({ args, session }: Call): SqlType {
  const text = fixedValue(args[1], 'The schema', 'INVALID_SCHEMA');
  if (typeof text !== 'string' || args[1].type.kind !== 'string')
    return fail('INVALID_SCHEMA', 'The schema must be a string.');
  if (/char\s*\(/i.test(text)) unsupported('char or varchar in a schema');
  try {
    return parseSchema(text, session.version);
  } catch (error) {
    // The fault's place is in the schema, not in the query.
    if (error instanceof Fault) unsupported('a schema that is not a type or a list of fields');
    throw error;
  }
}

export function fromJson(call: Call): Expression {
  if (call.args.length > 2) unsupported('the options of from_json');
  const type = schemaOf(call);
  const text = exactly(call, call.args[0], STRING);
  if (!isNested(type)) return mismatch('The schema must be a struct, an array or a map.');
  const read = readerOf(type, call.session);
  const ofMalformed = type.kind === 'struct' ? type.fields.map(() => null) : null;
  const wrapsObject = type.kind === 'array' && type.element.kind === 'struct';
  return strict(call, type, [text], (json: string) => {
    const node = firstValue(json);
    if (!node) return null;
    if (node instanceof BadSyntax)
      return node.mayRecover ? unsupported('JSON that is broken within a field') : ofMalformed;
    return (
      read(wrapsObject && node.kind === 'object' ? { ...node, kind: 'array', items: [node] } : node) ?? ofMalformed
    );
  });
}

const withPlainYear = (text: string): string =>
  /^(?!0000)\d{4}-/.test(text) ? text : unsupported('to_json of a year outside 1 to 9999');

/** To the millisecond, and with the offset unless it is a wall clock. */
function timeWriter(hasZone: boolean, session: SqlSession): Writer {
  return (value: Scalar) => {
    const { seconds, micros } = splitMicros(value);
    const offset = (hasZone ? session.zone : UTC).offsetAt(seconds);
    const clock = withPlainYear(printTimestamp(epochMicros(seconds + offset, 0))).replace(' ', 'T');
    const distance = new Date(Math.abs(offset) * 1000)
      .toISOString()
      .slice(11, offset % 60 && session.version === '4' ? 19 : 16);
    const zone = offset === 0 ? 'Z' : (offset < 0 ? '-' : '+') + distance;
    return `"${clock}.${String(micros).padStart(6, '0').slice(0, 3)}${hasZone ? zone : ''}"`;
  };
}

function scalarWriter(type: SqlType, session: SqlSession): Writer {
  const print = javaPrinterOf(type, session);
  if (type.kind === 'string') return jsonString;
  if (type.kind === 'binary') return (binary: string) => `"${bytesOf(binary).toString('base64')}"`;
  if (type.kind === 'timestamp' || type.kind === 'timestamp_ntz') return timeWriter(type.kind === 'timestamp', session);
  if (type.kind === 'date') return (days: number) => `"${withPlainYear(printDate(days))}"`;
  return (value: Scalar) =>
    isInterval(type) || (isFloating(type) && !Number.isFinite(value)) ? `"${print(value)}"` : print(value);
}

function writerOf(type: SqlType, session: SqlSession): Writer {
  if (!isNested(type)) return scalarWriter(type, session);
  const inner = innerTypes(type).map((own) => {
    const write = writerOf(own, session) as (value: Datum) => string;
    return (value: Datum) => (value === null ? 'null' : write(value));
  });
  if (type.kind === 'array') return (items: Datum[]) => `[${items.map(inner[0])}]`;
  if (type.kind === 'struct') {
    const names = type.fields.map(({ name }) => jsonString(name));
    return (values: Datum[]) =>
      `{${values.flatMap((value, at) => (value === null ? [] : `${names[at]}:${inner[at](value)}`))}}`;
  }
  if (!isInteger(type.key) && type.key.kind !== 'string' && type.key.kind !== 'void')
    unsupported(`to_json of a map with keys of ${typeName(type.key)}`);
  return (entries: Entry[]) => `{${entries.map(([key, value]) => `${jsonString(String(key))}:${inner[1](value)}`)}}`;
}

export function toJson(call: Call): Expression {
  if (call.args.length > 1) unsupported('the options of to_json');
  const { type } = call.args[0];
  if (!isNested(type) && type.kind !== 'void')
    mismatch(`to_json takes a struct, an array or a map, and is given ${typeName(type)}.`);
  return strict(call, STRING, call.args, writerOf(type, call.session));
}
