// What a write stores for each value of the source.
import { isExactNumber, type ScalarType } from '../../schema/data-type.ts';
import { casterOf, datumOf } from '../sql/casts.ts';
import { constant, type Expression, reference, withNulls } from '../sql/expression.ts';
import { fail, unsupported } from '../sql/faults.ts';
import type { TableRows } from '../sql/table.ts';
import { holdsKind, type SqlType, sameType, typeName } from '../sql/types.ts';
import { type Datum, type Entry, keyOf } from '../sql/values.ts';
import { castRule } from '../values/cast.ts';
import type { Value } from '../values/conversion.ts';
import { allFits, type Fit, isAsIs, isCast } from './fit.ts';
import { allFields } from './table-fields.ts';
import { castRefusal, holdsAll } from './type-pairs.ts';
import { mapsColumns, type Write } from './write.ts';

export type Change = 'changed' | 'nulled' | 'filled';
/** Told of each silent change while a value is converted. */
export type Observer = (change: Change) => void;
export type Converter = (value: Datum) => Datum;

const OVERFLOWS = /^(CAST_OVERFLOW|NUMERIC_VALUE_OUT_OF_RANGE)/;

function castConverter(from: SqlType, to: SqlType, { session, mode }: Write, observe: Observer): Converter {
  const refusal = castRefusal(from, to, session);
  if (refusal) return () => fail(refusal);
  if (holdsAll(from, to)) return casterOf(from, to, session, 'ansi') as Converter;
  const rule = castRule(from as ScalarType, to as ScalarType, session);
  const overflow = mode === 'merge' ? 'DELTA_CAST_OVERFLOW_IN_TABLE_WRITE' : 'CAST_OVERFLOW_IN_TABLE_INSERT';
  return (value) => {
    const { ansi } = rule.convert(value as Value);
    if (ansi.outcome === 'failed' && OVERFLOWS.test(ansi.error) && isExactNumber(to)) fail(overflow);
    if (ansi.outcome === 'changed' || ansi.outcome === 'nulled') observe(ansi.outcome);
    return datumOf(ansi, String);
  };
}

/**
 * Delta 3 builds a struct anew where the two sides differ, and so makes a null one into a struct of nulls. Under
 * `insertInto` that takes in every struct directly inside it. Undefined where its way is not known.
 */
function fillsNull(fit: Fit, parents: Fit[], { session, mode, target, row }: Write): boolean | undefined {
  if (session.version === '4' || mode === 'append' || !fit.source) return false;
  if (parents.some(({ type }) => type.kind === 'map')) return false;
  if (mode === 'merge') return !sameType(fit.source.type, fit.type);
  const [column, ...below] = [...parents, fit];
  const isExact = ({ source, type }: Fit): boolean => !!source && typeName(source.type) === typeName(type);
  if (isExact(row)) return false;
  if (isExact(column)) {
    const hasNotes = column.field && allFields(column.field).some((own) => own !== column.field && own.isRequired);
    return hasNotes || mapsColumns(target) ? undefined : false;
  }
  return below.every(({ type }) => type.kind === 'struct') ? true : undefined;
}

/** It throws a `Fault` for a value that fails. */
export function converterOf(fit: Fit, write: Write, observe: Observer, parents: Fit[] = []): Converter {
  const { source, type } = fit;
  if (!source) return () => null;
  if (fit.inner.length === 0) {
    const convert: Converter = isCast(fit) ? castConverter(source.type, type, write, observe) : (value) => value;
    return (value) => (value === null ? null : convert(value));
  }
  const inner = fit.inner.map((own) => converterOf(own, write, observe, [...parents, fit]));
  if (type.kind === 'array') return (items) => (items as Datum[] | null)?.map(inner[0]) ?? null;
  if (type.kind === 'map')
    return (value) => {
      const entries = (value as Entry[] | null)?.map(([key, own]) => [inner[0](key), inner[1](own)]);
      const keys = new Set(entries?.map(([key]) => keyOf(key)));
      if (entries && (keys.has(null) || keys.size < entries.length)) unsupported("a cast that spoils a map's keys");
      return entries ?? null;
    };
  const fills = fillsNull(fit, parents, write);
  return (fields) => {
    if (fields === null && fills === false) return null;
    if (fields === null && !fills) unsupported('whether Delta 3 keeps a null struct at this depth');
    if (fields === null) observe('filled');
    return fit.inner.map((own, index) =>
      inner[index]((own.source && (fields as Datum[] | null)?.[own.source.place]) ?? null),
    );
  };
}

function mayFill(fit: Fit, write: Write, parents: Fit[] = []): boolean {
  const isStruct = fit.type.kind === 'struct' && fit.inner.length > 0;
  return (
    (isStruct && fillsNull(fit, parents, write) !== false) ||
    fit.inner.some((own) => mayFill(own, write, [...parents, fit]))
  );
}

/** Whether some value of the column could fail, or be stored as another. If none can, it need not be read. */
export const mayChange = (column: Fit, write: Write): boolean =>
  mayFill(column, write) ||
  allFits(column).some(
    (fit) => isCast(fit) && (!holdsAll(fit.source.type, fit.type) || holdsKind(fit.source.type, 'binary')),
  );

/** Null for a column that the source lacks. */
export const sourceValue = ({ source, type }: Fit, rows: TableRows): Expression =>
  source ? reference(rows.columns[source.place].attribute) : constant(type, null);

export function storedValue(column: Fit, write: Write, rows: TableRows): Expression {
  const value = sourceValue(column, rows);
  if (!column.source || (isAsIs(column) && !mayFill(column, write))) return { ...value, type: column.type };
  const convert = converterOf(column, write, () => {});
  return withNulls({ session: write.session, site: { start: 0, end: 0 } }, column.type, [value], convert);
}

/** A value that the table holds, in the column's type afterwards, and with null for the fields that an update keeps. */
export function comparableValue(fit: Fit, value: Datum, isKeepable = true): Datum {
  if (!fit.field || (isKeepable && !fit.source)) return null;
  if (!Array.isArray(value) || fit.inner.length === 0) return value;
  const ofParts = (parts: Datum): Datum[] =>
    fit.inner.map((own, at) => comparableValue(own, (parts as Datum[])[at], isKeepable && fit.type.kind === 'struct'));
  if (fit.type.kind === 'array') return value.map((item) => ofParts([item])[0]);
  return fit.type.kind === 'map' ? value.map(ofParts) : ofParts(value);
}
