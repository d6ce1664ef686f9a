// Casts to and from intervals. As a number, an interval is a count of its last unit.
import { isExactNumber, isInteger, type Scalar, scaleOf } from '../../schema/data-type.ts';
import type { Mode } from '../values/conversion.ts';
import { decimalFitter, divide, integerFitter, multiply, remainder, rescaler, subtract, tenTo } from './exact.ts';
import type { SqlSession } from './expression.ts';
import { Fault, fail } from './faults.ts';
import { fitsInterval, intervalPrinter, intervalReader } from './interval-text.ts';
import { type IntervalType, isInterval, type SqlType, typeName } from './types.ts';
import type { Datum } from './values.ts';
import { UNIT_SIZES } from './wall-clock.ts';

type Caster = (value: never) => Datum;

function toInterval(from: SqlType, to: IntervalType, session: SqlSession): Caster | undefined {
  const size = UNIT_SIZES[to.to];
  if (from.kind === 'string') return intervalReader(to, session);
  if (from.kind === to.kind)
    return (value: Scalar) => (to.to === 'second' ? value : subtract(value, remainder(value, size)));
  if (!isExactNumber(from)) return undefined;
  const one = tenTo(scaleOf(from));
  return (count: Scalar) => {
    const value = divide(multiply(count, size), one, 'halfUp');
    return fitsInterval(value, to) ? value : fail('CAST_OVERFLOW', `The number does not fit ${typeName(to)}.`);
  };
}

function fromInterval(from: IntervalType, to: SqlType, session: SqlSession): Caster | undefined {
  if (to.kind === 'string') return intervalPrinter(from);
  const count = (value: Scalar): Scalar => divide(value, UNIT_SIZES[from.to], 'down');
  if (isInteger(to)) {
    const fitted = integerFitter(to.kind, true, 'CAST_OVERFLOW');
    return (value: Scalar) => fitted(count(value));
  }
  if (to.kind !== 'decimal') return undefined;
  const hasFraction = from.to === 'second';
  const [rescale, fitted] = [rescaler(hasFraction ? 6 : 0, to.scale), decimalFitter(to, { ...session, ansi: true })];
  return (value: Scalar) => fitted(rescale(hasFraction ? value : count(value)));
}

/** Undefined where Spark refuses the pair of types. These casts fail even with ANSI off. */
export function intervalCaster(from: SqlType, to: SqlType, session: SqlSession, mode: Mode): Caster | undefined {
  const convert = isInterval(to) ? toInterval(from, to, session) : fromInterval(from as IntervalType, to, session);
  if (!convert || mode !== 'attempt') return convert;
  return (value) => {
    try {
      return convert(value);
    } catch (error) {
      if (error instanceof Fault && error.error !== null) return null;
      throw error;
    }
  };
}
