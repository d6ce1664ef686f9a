// The operators of dates, times and intervals.
import { MICROS_PER_DAY } from '../../../schema/calendar.ts';
import { isFloating, isInteger, isTemporal, isTimestamp, type Scalar, toScalar } from '../../../schema/data-type.ts';
import { cast } from '../casts.ts';
import { implicit, unify } from '../coercion.ts';
import { add, divide, integerFitter, multiply, negate, subtract, tenTo } from '../exact.ts';
import { constant, type Expression, strict } from '../expression.ts';
import { fail, unsupported } from '../faults.ts';
import {
  asDecimal,
  BIGINT,
  DATE,
  DAY_TO_SECOND,
  type IntervalType,
  isInterval,
  type SqlType,
  sameType,
  TIMESTAMP,
  TIMESTAMP_NTZ,
  YEAR_TO_MONTH,
} from '../types.ts';
import { addMicros, addMonths, addMonthsToTime, fitInt, fitLong, localTime, TOO_FAR, zoneFor } from '../wall-clock.ts';
import { addDays } from './dates.ts';
import type { Call } from './define.ts';
import { type Pair, unlike } from './operands.ts';

const DAYS: IntervalType = { kind: 'dayTime', from: 'day', to: 'day' };

const fitterOf = ({ kind }: SqlType, error: string): ((value: Scalar) => Scalar) =>
  integerFitter(kind === 'yearMonth' ? 'int' : 'bigint', true, error);

/** Two intervals of one kind, or one and a bare NULL. */
function alike(call: Call, pair: Pair): Expression[] {
  const kinds = new Set(pair.map(({ type }) => type.kind).filter((kind) => kind !== 'void'));
  return kinds.size === 1 ? unify(call, pair) : unlike(pair);
}

function sumOfIntervals(call: Call, pair: Pair, sign: number): Expression {
  const args = alike(call, pair);
  const fitted = fitterOf(args[0].type, 'INTERVAL_ARITHMETIC_OVERFLOW');
  return strict(call, args[0].type, args, (a: Scalar, b: Scalar) => fitted(add(a, multiply(b, sign))));
}

/** A date stays one, unless the interval has hours or less. Text is read as a timestamp, and printed again. */
function moved(call: Call, start: Expression, interval: Expression, sign: number): Expression {
  const isDate = start.type.kind === 'date';
  const fitted = fitterOf(interval.type, 'INTERVAL_ARITHMETIC_OVERFLOW');
  const step = sign > 0 ? interval : strict(call, interval.type, [interval], (own: Scalar) => fitted(negate(own)));
  const zone = zoneFor(start.type, call.session);
  if (interval.type.kind === 'yearMonth') {
    if (!isTemporal(start.type)) unlike([start, interval]);
    return strict(call, start.type, [start, step], (time: Scalar, months: number) =>
      isDate ? fitInt(addMonths(time as number, months)) : addMonthsToTime(time, months, zone),
    );
  }
  if (isDate && sameType(interval.type, DAYS))
    return strict(
      call,
      DATE,
      [start, step],
      (days: number, micros: Scalar) => (days + Number(divide(micros, MICROS_PER_DAY, 'down'))) | 0,
    );
  const time = implicit(call, start, 'instant');
  const result = strict(call, time.type, [time, step], (own: Scalar, micros: Scalar) => addMicros(own, micros, zone));
  return isDate ? result : cast(call, result, start.type);
}

/** The difference of the wall clocks, so a day on which the clocks change still has 24 hours. */
function timeBetween(call: Call, pair: Pair): Expression {
  if (!call.session.ansi && pair.some(({ type }) => type.kind === 'string')) unlike(pair);
  const type = pair.some((side) => side.type.kind === 'timestamp_ntz') ? TIMESTAMP_NTZ : TIMESTAMP;
  const args = pair.map((side) => implicit(call, side, type));
  const zone = zoneFor(type, call.session);
  return strict(call, DAY_TO_SECOND, args, (end: Scalar, start: Scalar) =>
    fitLong(subtract(localTime(end, zone), localTime(start, zone))),
  );
}

/** With ANSI off, Spark may take text for a double before it knows the other side's type, if that needs working out. */
function requireSettledText({ session }: Call, pair: Pair): void {
  const isPlain = ({ node }: Expression): boolean => /^(name|literal|interval)$/.test(node?.kind ?? '');
  if (!session.ansi && pair.some(({ type }) => type.kind === 'string') && !pair.every(isPlain))
    unsupported('text beside a computed date or interval, with ANSI off; cast the text first');
}

function daysBetween(call: Call, pair: Pair): Expression {
  requireSettledText(call, pair);
  const args = pair.map((side) => implicit(call, side, DATE));
  return strict(call, DAYS, args, (end: number, start: number) => fitLong(multiply(end - start, MICROS_PER_DAY)));
}

function sumOrDifference(call: Call, pair: Pair, sign: number): Expression {
  const { ansi, version } = call.session;
  const [left, right] = pair;
  const [a, b] = pair.map(({ type }) => type);
  if ([a, b].every((type) => isInterval(type) || type.kind === 'void')) return sumOfIntervals(call, pair, sign);
  if (version === '3.5' && (a.kind === 'dayTime' || b.kind === 'dayTime')) requireSettledText(call, pair);
  if (isInterval(b)) return moved(call, left, right, sign);
  if (isInterval(a)) return sign > 0 ? moved(call, right, left, sign) : unlike(pair);
  // Spark 4 takes a bare NULL for an interval in a sum, and for a date in a difference.
  const isNullTyped = version === '4' && (a.kind === 'void' || b.kind === 'void');
  if (sign > 0 && isNullTyped)
    return moved(call, a.kind === 'void' ? right : left, constant(DAY_TO_SECOND, null), sign);
  if (sign < 0 && (isTimestamp(a) || isTimestamp(b))) return timeBetween(call, pair);
  if (sign < 0 && (b.kind === 'date' || isNullTyped || (b.kind === 'string' && ansi))) return daysBetween(call, pair);
  if (a.kind === 'string' || b.kind === 'string') return unlike(pair);
  if (a.kind === 'date') return addDays(call, left, right, sign);
  return b.kind === 'date' ? addDays(call, right, left, sign) : unlike(pair);
}

function roundedHalfUp(value: number): Scalar {
  if (!Number.isFinite(value)) fail(TOO_FAR, `An interval cannot be ${value}.`);
  return toScalar(BigInt(Math.sign(value) * Math.round(Math.abs(value))));
}

/** An interval times a number, or divided by one, rounded to a month or a microsecond. */
function scaled(call: Call, interval: Expression, factor: Expression, isDivided: boolean): Expression {
  const number = implicit(call, factor, 'number');
  const isDouble = isFloating(number.type);
  const one = tenTo(asDecimal(number.type).scale);
  const fitted = fitterOf(interval.type, isDivided && isInteger(number.type) ? 'ARITHMETIC_OVERFLOW' : TOO_FAR);
  const type = interval.type.kind === 'yearMonth' ? YEAR_TO_MONTH : DAY_TO_SECOND;
  return strict(call, type, [interval, number], (length: Scalar, by: Scalar) => {
    if (isDivided && by === 0) fail('INTERVAL_DIVIDED_BY_ZERO', 'The divisor is zero.');
    if (isDouble) return fitted(roundedHalfUp(isDivided ? Number(length) / Number(by) : Number(length) * Number(by)));
    return fitted(divide(multiply(length, isDivided ? one : by), isDivided ? by : one, 'halfUp'));
  });
}

function quotient(call: Call, pair: Pair): Expression {
  const { ansi } = call.session;
  const args = alike(call, pair);
  const fitted = args[0].type.kind === 'yearMonth' ? integerFitter('int', false) : integerFitter('bigint', ansi);
  return strict(call, BIGINT, args, (a: Scalar, b: Scalar) =>
    b !== 0 ? fitted(divide(a, b, 'down')) : ansi ? fail('DIVIDE_BY_ZERO', 'The divisor is zero.') : null,
  );
}

/** `+`, `-`, `*`, `/` or `div` where a side is a date, a time or an interval. Undefined leaves it to the numbers. */
export function timeArithmetic(call: Call, sign: string, left: Expression, right: Expression): Expression | undefined {
  const pair: Pair = [left, right];
  if (!pair.some(({ type }) => isTemporal(type) || isInterval(type))) return undefined;
  if (sign === '+' || sign === '-') return sumOrDifference(call, pair, sign === '+' ? 1 : -1);
  if (isInterval(left.type) && (sign === '*' || sign === '/')) return scaled(call, left, right, sign === '/');
  if (isInterval(right.type) && sign === '*') return scaled(call, right, left, false);
  return sign === 'div' && pair.some(({ type }) => isInterval(type)) ? quotient(call, pair) : unlike(pair);
}
