// CAST for every type of a query. Between the types of columns it is the cast that the rest of Assay predicts.
import { isUtf8 } from 'node:buffer';
import { quoted } from '../../../api/text/names.ts';
import { POWERS_OF_TEN } from '../../schema/byte-text.ts';
import {
  INTEGER_BITS,
  isFloating,
  isInteger,
  isNumber,
  type Scalar,
  type ScalarType,
  scaleOf,
} from '../../schema/data-type.ts';
import { castRule } from '../values/cast.ts';
import { type Conversion, type Mode, type Result, resultIn, type Value } from '../values/conversion.ts';
import { printAsSpark } from '../values/java-printing.ts';
import { type Context, type Expression, type SqlSession, strict } from './expression.ts';
import { Fault, fail, unsupported } from './faults.ts';
import { intervalCaster } from './interval-casts.ts';
import { asDecimal, innerTypes, isInterval, isNested, type SqlType, STRING, typeName } from './types.ts';
import { binaryOf, bytesOf, type Datum, type Entry } from './values.ts';

/** Converts a value that is not null, and throws a `Fault` if that fails. */
export type Caster = (value: never) => Datum;
type AnyCaster = (value: Datum) => Datum;

const same: AnyCaster = (value) => value;
const SPECIAL_TIMES = /^\s*(epoch|now|today|yesterday|tomorrow)\b/i;

export const modeOf = ({ ansi }: SqlSession): Mode => (ansi ? 'ansi' : 'legacy');

function cannotCast(from: SqlType, to: SqlType): never {
  return fail('DATATYPE_MISMATCH', `Spark cannot cast ${typeName(from)} to ${typeName(to)}.`);
}

/** What a conversion gave, as a query takes it. `explain` is asked only if it failed. */
export function datumOf(result: Result, explain: () => string): Datum {
  if (result.outcome === 'failed') fail(result.error, explain());
  if (result.outcome === 'notPredicted') unsupported(result.reason);
  return result.outcome === 'nulled' ? null : result.value;
}

export function converterOf(rule: Conversion, mode: Mode, explain: (value: Value) => string): Caster {
  return (value: Value) => datumOf(resultIn(rule, rule.convert(value), mode), () => explain(value));
}

/** The casts that typing adds most often, where they are plain arithmetic. Undefined means the general rule. */
function shortcut(from: ScalarType, to: ScalarType): ((value: number) => number | undefined) | undefined {
  if (isFloating(from) || !isNumber(from)) return from.kind === 'float' && to.kind === 'double' ? Number : undefined;
  if (isInteger(from) && isInteger(to)) return INTEGER_BITS[from.kind] <= INTEGER_BITS[to.kind] ? Number : undefined;
  const unit = POWERS_OF_TEN[scaleOf(from)];
  if (to.kind === 'double' && unit) return (value) => value / unit;
  const factor = POWERS_OF_TEN[scaleOf(to) - scaleOf(from)];
  if (to.kind !== 'decimal' || !factor) return undefined;
  const limit = Math.min(10 ** to.precision, Number.MAX_SAFE_INTEGER);
  return (value) => (Math.abs(value * factor) < limit ? value * factor : undefined);
}

function scalarCaster(from: ScalarType, to: ScalarType, session: SqlSession, mode: Mode): Caster {
  if (from.kind === 'string' && to.kind === 'binary') return (text: string) => binaryOf(Buffer.from(text));
  if (from.kind === 'binary' && to.kind === 'string')
    return (binary: string) =>
      isUtf8(bytesOf(binary)) ? bytesOf(binary).toString() : unsupported('a string of bytes that are not UTF-8');
  if (isInteger(from) && to.kind === 'binary' && mode === 'legacy') {
    const bits = INTEGER_BITS[from.kind];
    const hexOf = (value: Scalar): string => BigInt.asUintN(bits, BigInt(value)).toString(16);
    return (value: Scalar) => binaryOf(Buffer.from(hexOf(value).padStart(bits / 4, '0'), 'hex'));
  }
  const rule = castRule(from, to, session);
  if (rule.refusals?.[mode]) cannotCast(from, to);
  const explain = (value: Value): string =>
    `${quoted(printAsSpark(value, from, session.zone))} cannot be cast from ${typeName(from)} to ${typeName(to)}.`;
  const general = converterOf(rule, mode, explain) as AnyCaster;
  const quick = shortcut(from, to);
  return quick ? (value: Scalar) => (typeof value === 'number' ? quick(value) : undefined) ?? general(value) : general;
}

function nestedPrinter(type: SqlType, session: SqlSession, mode: Mode): Caster {
  const inner = innerTypes(type).map((own) => {
    const print = casterOf(own, STRING, session, mode) as AnyCaster;
    return (value: Datum) => (value === null ? 'null' : print(value));
  });
  if (type.kind === 'array') return (items: Datum[]) => `[${items.map(inner[0]).join(', ')}]`;
  if (type.kind === 'struct') return (fields: Datum[]) => `{${inner.map((print, at) => print(fields[at])).join(', ')}}`;
  return (entries: Entry[]) =>
    `{${entries.map(([key, value]) => `${inner[0](key)} -> ${inner[1](value)}`).join(', ')}}`;
}

/** A map's key may not become null, so Spark refuses any cast of keys that could make one. */
export function mayNull(from: SqlType, to: SqlType): boolean {
  if (to.kind === 'string' || from.kind === 'void' || from.kind === to.kind) return false;
  if (from.kind === 'string' || (isFloating(from) && !isFloating(to))) return true;
  const [a, b] = [asDecimal(from), asDecimal(to)];
  return to.kind === 'decimal' && a.precision - a.scale > b.precision - b.scale;
}

function nestedCaster(from: SqlType, to: SqlType, session: SqlSession, mode: Mode): Caster {
  const [sources, targets] = [innerTypes(from), innerTypes(to)];
  if (from.kind !== to.kind || sources.length !== targets.length) cannotCast(from, to);
  if (from.kind === 'map' && mode !== 'ansi' && mayNull(sources[0], targets[0]))
    return mode === 'legacy' ? cannotCast(from, to) : unsupported("try_cast of a map's keys");
  const inner = sources.map((source, index) => {
    const cast = casterOf(source, targets[index], session, mode) as AnyCaster;
    return (value: Datum) => (value === null ? null : cast(value));
  });
  const ofFields = (fields: Datum[]): Datum[] => inner.map((cast, index) => cast(fields[index]));
  if (from.kind === 'array') return (items: Datum[]) => items.map(inner[0]);
  return from.kind === 'struct' ? ofFields : (entries: Entry[]) => entries.map(ofFields);
}

/** Throws if Spark refuses the pair of types. */
export function casterOf(from: SqlType, to: SqlType, session: SqlSession, mode = modeOf(session)): Caster {
  if (from.kind === 'void' || typeName(from) === typeName(to)) return same;
  if (to.kind === 'void') return cannotCast(from, to);
  if (isNested(from) && to.kind === 'string') return nestedPrinter(from, session, mode);
  if (isNested(from) || isNested(to)) return nestedCaster(from, to, session, mode);
  if (isInterval(from) || isInterval(to)) return intervalCaster(from, to, session, mode) ?? cannotCast(from, to);
  return scalarCaster(from, to, session, mode);
}

export function cast(context: Context, operand: Expression, to: SqlType, mode = modeOf(context.session)): Expression {
  const convert = casterOf(operand.type, to, context.session, mode);
  if (convert === same) return { ...operand, type: to };
  const text = operand.constant?.value;
  if (typeof text === 'string' && /^(date|timestamp)/.test(to.kind) && SPECIAL_TIMES.test(text))
    unsupported(`${quoted(text)} as a ${to.kind}; use current_date() or current_timestamp()`);
  return strict(context, to, [operand], convert);
}

/** A cast that typing adds. If it fails, the fault is placed at the operand. */
export function coerce(context: Context, operand: Expression, to: SqlType): Expression {
  if (typeName(operand.type) === typeName(to)) return operand;
  const { node } = operand;
  const { start, end } = node ?? context.site;
  const site = { start, end, node, castTo: to };
  return cast({ ...context, site }, operand, to);
}

/** Each value as Spark's `show()` prints it, which is its cast to string with ANSI on. */
export function printerOf(type: SqlType, session: SqlSession): (value: Datum) => string | null {
  const print = casterOf(type, STRING, session, 'ansi') as AnyCaster;
  return (value) => (value === null ? null : (print(value) as string));
}

export function canCast(from: SqlType, to: SqlType, session: SqlSession): boolean {
  try {
    return !!casterOf(from, to, session);
  } catch (error) {
    if (error instanceof Fault) return false;
    throw error;
  }
}
