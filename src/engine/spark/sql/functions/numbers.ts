// Rounding, signs, and the functions of doubles.
import { INTEGER_BITS, type IntegerKind, isFloating, type Scalar, toScalar } from '../../../schema/data-type.ts';
import { nearestFloating } from '../../../schema/floating.ts';
import { javaDecimal } from '../../values/java-printing.ts';
import { wrap } from '../../values/number-casts.ts';
import { cast, casterOf } from '../casts.ts';
import { implicit } from '../coercion.ts';
import { decimalFitter, integerFitter, multiply, negate, type Rounding, rescaler, tenTo } from '../exact.ts';
import { constant, type Expression, strict } from '../expression.ts';
import { fail, unsupported } from '../faults.ts';
import { BIGINT, DOUBLE, decimal, INT, isInterval, type SqlType } from '../types.ts';
import { withSign } from './arithmetic.ts';
import { type Call, fixedValue, plain, type SparkFunction, scalar } from './define.ts';

const FARTHEST_PLACE = 400;

/** To `places` after the point, or before it if negative. The result is at the scale `kept`. */
function rounder(scale: number, places: number, rounding: Rounding): { kept: number; round(value: Scalar): Scalar } {
  const cut = rescaler(scale, Math.min(scale, places), rounding);
  const unit = tenTo(Math.max(0, -places));
  return { kept: Math.max(0, Math.min(scale, places)), round: (value) => multiply(cut(value), unit) };
}

/** By the digits that Java prints, so 2.675 goes up though its double is a little less. */
function roundFloating(value: number, kind: 'float' | 'double', places: number, rounding: Rounding): number {
  if (!Number.isFinite(value)) return value;
  const scaled = value * 10 ** places;
  const isClear = Math.abs(scaled) < 1e9 && Math.abs(Math.abs(scaled % 1) - 0.5) > 1e-4;
  if (isClear && kind === 'double' && places >= 0 && places < 20) return Math.round(scaled) / 10 ** places + 0;
  const { negative, digits, exponent } = javaDecimal(value, 'double');
  if (digits === '' || exponent >= -places) return value + 0;
  const whole = rescaler(-exponent, places, rounding)(toScalar(BigInt(negative ? `-${digits}` : digits)));
  return nearestFloating(`${whole}e${-places}`, kind) + 0;
}

function placesOf(call: Call): number | null {
  const places = call.args[1] ? fixedValue(implicit(call, call.args[1], INT), 'The scale') : 0;
  return Math.abs(Number(places)) > FARTHEST_PLACE
    ? unsupported('rounding to so far a place')
    : (places as number | null);
}

function roundDecimal(call: Call, value: Expression, places: number, rounding: Rounding): Expression {
  const { precision, scale } = value.type as SqlType & { kind: 'decimal' };
  const { kept, round } = rounder(scale, places, rounding);
  const type = decimal(Math.max(precision - scale + 1, 1 - places) + kept, kept);
  const fitted = decimalFitter(type, { ...call.session, ansi: true });
  return strict(call, type, [value], (own: Scalar) => fitted(round(own)));
}

const rounded =
  (rounding: Rounding) =>
  (call: Call): Expression => {
    const value = implicit(call, call.args[0], 'number');
    const { type } = value;
    const places = placesOf(call);
    if (type.kind === 'decimal') {
      const result = roundDecimal(call, value, places ?? 0, rounding);
      return places === null ? constant(result.type, null) : result;
    }
    if (places === null) return constant(type, null);
    if (isFloating(type))
      return strict(call, type, [value], (own: number) => roundFloating(own, type.kind as 'float', places, rounding));
    const fitted = integerFitter(type.kind as IntegerKind, call.session.ansi);
    const { round } = rounder(0, places, rounding);
    return strict(call, type, [value], (own: Scalar) => fitted(round(own)));
  };

const toWhole =
  (rounding: 'floor' | 'ceiling') =>
  (call: Call): Expression => {
    if (call.args.length > 1) {
      const places = call.args[1].type.kind === 'int' && call.args[1].constant ? placesOf(call) : null;
      if (places === null) return unsupported(`${call.name} to a scale that is not a constant int`);
      return roundDecimal(call, implicit(call, call.args[0], 'decimal'), places, rounding);
    }
    const value = implicit(call, call.args[0], [DOUBLE, 'decimal', BIGINT]);
    const { type } = value;
    if (type.kind === 'decimal') return type.scale === 0 ? value : roundDecimal(call, value, 0, rounding);
    if (type.kind === 'bigint') return value;
    const toLong = casterOf(DOUBLE, BIGINT, call.session, 'legacy') as (value: number) => Scalar;
    const checksRange = call.session.ansi && call.session.version === '4';
    return strict(call, BIGINT, [value], (own: number) => {
      if (checksRange && Math.abs(own) > 2 ** 63) fail('ARITHMETIC_OVERFLOW', `${own} does not fit bigint.`);
      return toLong(rounding === 'floor' ? Math.floor(own) : Math.ceil(own));
    });
  };

function sign(call: Call): Expression {
  const value = isInterval(call.args[0].type) ? call.args[0] : implicit(call, call.args[0], DOUBLE);
  return strict(call, DOUBLE, [value], (own: Scalar) => Math.sign(Number(own)));
}

const shift =
  (move: (value: bigint, count: bigint) => bigint) =>
  (call: Call): Expression => {
    const value = implicit(call, call.args[0], [INT, BIGINT]);
    const kind = value.type.kind as IntegerKind;
    return strict(call, value.type, [value, implicit(call, call.args[1], INT)], (own: Scalar, count: number) =>
      wrap(move(BigInt(own), BigInt(count & (INTEGER_BITS[kind] - 1))), kind),
    );
  };

const ofDouble = (usage: string, summary: string, compute: (...values: number[]) => number | null): SparkFunction =>
  scalar(usage, summary, plain([DOUBLE], DOUBLE, compute));

/** Null for a number that has no logarithm. */
const logarithm =
  (compute: (value: number) => number) =>
  (value: number): number | null =>
    value <= 0 ? null : compute(value);

const CAST_NAMES = 'tinyint|smallint|int|bigint|float|double|decimal|boolean|string|binary|date|timestamp';

function widthBucket(value: number, first: number, last: number, count: Scalar): Scalar | null {
  if (typeof count === 'bigint') return count < 0 ? null : unsupported('so many buckets');
  if (count <= 0 || Number.isNaN(value) || first === last || ![first, last].every(Number.isFinite)) return null;
  if (first < last ? value < first : value > first) return 0;
  if (first < last ? value >= last : value <= last) return count + 1;
  const bucket = Math.trunc((count * (value - first)) / (last - first)) + 1;
  return Number.isSafeInteger(bucket) ? bucket : unsupported('buckets so wide');
}

export const NUMBERS: SparkFunction[] = [
  scalar('abs(expr)', 'Without its sign.', (call) =>
    withSign(call, (value) => (value < 0 ? negate(value) : value), Math.abs),
  ),
  scalar('sign|signum(expr)', '-1.0, 0.0 or 1.0.', sign),
  scalar('round(expr[, scale])', 'Rounded, with a half away from zero.', rounded('halfUp')),
  scalar('bround(expr[, scale])', 'Rounded, with a half to the even digit.', rounded('halfEven')),
  scalar('floor(expr[, scale])', 'Rounded down.', toWhole('floor')),
  scalar('ceil|ceiling(expr[, scale])', 'Rounded up.', toWhole('ceiling')),
  scalar('width_bucket(expr, min, max, count)', 'Which of `count` equal buckets holds it, from 1.', (call) =>
    call.args.some(({ type }) => isInterval(type))
      ? unsupported('width_bucket of intervals')
      : plain([DOUBLE, DOUBLE, DOUBLE, BIGINT], BIGINT, widthBucket)(call),
  ),
  ofDouble('sqrt(expr)', 'The square root.', Math.sqrt),
  ofDouble('cbrt(expr)', 'The cube root.', Math.cbrt),
  ofDouble('pow|power(base, exponent)', 'One to the power of the other.', Math.pow),
  ofDouble('exp(expr)', 'e to its power.', Math.exp),
  ofDouble('ln(expr)', 'The natural logarithm.', logarithm(Math.log)),
  ofDouble('log(a[, b])', 'The natural logarithm of `a`, or that of `b` to the base `a`.', (a, b) =>
    b === undefined ? logarithm(Math.log)(a) : a <= 0 || b <= 0 ? null : Math.log(b) / Math.log(a),
  ),
  ofDouble('log10(expr)', 'The logarithm to the base 10.', logarithm(Math.log10)),
  ofDouble(
    'log2(expr)',
    'The logarithm to the base 2.',
    logarithm((value) => Math.log(value) / Math.log(2)),
  ),
  ofDouble('log1p(expr)', 'The natural logarithm of one more.', (value) => (value <= -1 ? null : Math.log1p(value))),
  ofDouble('sin(expr)', 'The sine.', Math.sin),
  ofDouble('cos(expr)', 'The cosine.', Math.cos),
  ofDouble('tan(expr)', 'The tangent.', Math.tan),
  ofDouble('asin(expr)', 'The inverse sine.', Math.asin),
  ofDouble('acos(expr)', 'The inverse cosine.', Math.acos),
  ofDouble('atan(expr)', 'The inverse tangent.', Math.atan),
  ofDouble('atan2(y, x)', 'The angle of a point.', (y, x) => Math.atan2(y + 0, x + 0)),
  ofDouble('degrees(expr)', 'Radians as degrees.', (value) => value * (180 / Math.PI)),
  ofDouble('radians(expr)', 'Degrees as radians.', (value) => value * (Math.PI / 180)),
  ofDouble('pi()', 'π.', () => Math.PI),
  ofDouble('e()', "Euler's number.", () => Math.E),
  scalar(
    'shiftleft(expr, count)',
    'The bits moved left.',
    shift((value, count) => value << count),
  ),
  scalar(
    'shiftright(expr, count)',
    'The bits moved right, keeping the sign.',
    shift((value, count) => value >> count),
  ),
  scalar(`${CAST_NAMES}(expr)`, 'A cast to that type.', (call) =>
    cast(call, call.args[0], call.name === 'decimal' ? decimal(10, 0) : ({ kind: call.name } as SqlType)),
  ),
];
