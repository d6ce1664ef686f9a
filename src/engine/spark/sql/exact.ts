// Exact arithmetic on integers and unscaled decimals. It stays in doubles for as long as those are exact.
import { type DecimalType, type IntegerKind, integerRange, type Scalar, toScalar } from '../../schema/data-type.ts';
import { tooWideForDecimal } from '../values/conversion.ts';
import { wrap } from '../values/number-casts.ts';
import type { SqlSession } from './expression.ts';
import { fail } from './faults.ts';
import { typeName } from './types.ts';

const SAFE = Number.MAX_SAFE_INTEGER;

export function add(a: Scalar, b: Scalar): Scalar {
  if (typeof a === 'number' && typeof b === 'number' && Math.abs(a + b) <= SAFE) return a + b;
  return toScalar(BigInt(a) + BigInt(b));
}

export const negate = (a: Scalar): Scalar => (typeof a === 'number' ? 0 - a : -a);

export const subtract = (a: Scalar, b: Scalar): Scalar => add(a, negate(b));

export function multiply(a: Scalar, b: Scalar): Scalar {
  // Adding zero turns -0 into 0.
  if (typeof a === 'number' && typeof b === 'number' && Math.abs(a * b) <= SAFE) return a * b + 0;
  return toScalar(BigInt(a) * BigInt(b));
}

/** With the sign of `a`. */
export const remainder = (a: Scalar, b: Scalar): Scalar =>
  typeof a === 'number' && typeof b === 'number' ? (a % b) + 0 : toScalar(BigInt(a) % BigInt(b));

export type Rounding = 'down' | 'halfUp' | 'halfEven' | 'floor' | 'ceiling';

export function divide(a: Scalar, b: Scalar, rounding: Rounding): Scalar {
  const rest = remainder(a, b);
  const whole =
    typeof a === 'number' && typeof b === 'number' ? (a - Number(rest)) / b + 0 : toScalar(BigInt(a) / BigInt(b));
  if (rest === 0 || rounding === 'down') return whole;
  const sign = a < 0 === b < 0 ? 1 : -1;
  const [twice, divisor] = [multiply(rest, rest < 0 ? -2 : 2), b < 0 ? negate(b) : b];
  const goesOut =
    rounding === 'floor' || rounding === 'ceiling'
      ? sign < 0 === (rounding === 'floor')
      : twice > divisor || (twice === divisor && (rounding === 'halfUp' || remainder(whole, 2) !== 0));
  return goesOut ? add(whole, sign) : whole;
}

export const tenTo = (power: number): Scalar => toScalar(10n ** BigInt(power));

/** Moves an unscaled value from one scale to another. */
export function rescaler(from: number, to: number, rounding: Rounding = 'halfUp'): (value: Scalar) => Scalar {
  const unit = tenTo(Math.abs(to - from));
  if (from === to) return (value) => value;
  return to > from ? (value) => multiply(value, unit) : (value) => divide(value, unit, rounding);
}

/** Keeps a result that fits. Another wraps around, or fails with `error` if ANSI is on. */
export function integerFitter(
  kind: IntegerKind,
  ansi: boolean,
  error = 'ARITHMETIC_OVERFLOW',
): (value: Scalar) => Scalar {
  const { min, max } = integerRange(kind);
  const [low, high] = [Number(min), Number(max)];
  return (value) => {
    if (typeof value === 'number' ? value >= low && value <= high : value >= min && value <= max) return value;
    return ansi ? fail(error, `${value} does not fit ${kind}.`) : wrap(value, kind);
  };
}

/** Keeps a result that fits. Another is null, or fails if ANSI is on. */
export function decimalFitter(type: DecimalType, session: SqlSession): (value: Scalar) => Scalar | null {
  const limit = tenTo(type.precision);
  const near = Number(limit);
  const { error } = tooWideForDecimal(session.version).ansi as { error: string };
  return (value) =>
    (typeof value === 'number' ? Math.abs(value) < near : value < limit && -value < limit)
      ? value
      : session.ansi
        ? fail(error, `The result does not fit ${typeName(type)}.`)
        : null;
}
