// The operators of numbers, with Spark's result types and what it does on overflow.

import { EXACT_DIGITS, POWERS_OF_TEN } from '../../../schema/byte-text.ts';
import {
  type DecimalType,
  integerRange,
  isFloating,
  isInteger,
  isNumber,
  MAX_PRECISION,
  type Scalar,
  scaleOf,
  toScalar,
} from '../../../schema/data-type.ts';
import { wrap } from '../../values/number-casts.ts';
import { coerce } from '../casts.ts';
import { exactly, implicit } from '../coercion.ts';
import {
  add,
  decimalFitter,
  divide,
  integerFitter,
  multiply,
  negate,
  remainder,
  rescaler,
  subtract,
  tenTo,
} from '../exact.ts';
import { type Context, constant, type Expression, nullOnError, strict, withAnsi, withFaults } from '../expression.ts';
import { Fault, fail, sinceFour, unsupported } from '../faults.ts';
import { asDecimal, BIGINT, DOUBLE, decimal, INT, isInterval, type SqlType } from '../types.ts';
import type { Outcome } from '../values.ts';
import { type Call, type SparkFunction, scalar } from './define.ts';
import { numberOperands, type Pair, unlike } from './operands.ts';
import { timeArithmetic } from './time-arithmetic.ts';

type Sign = '+' | '-' | '*' | '/' | '%' | 'pmod' | 'div';
type Operation = (a: Scalar, b: Scalar) => Scalar | null;

const LEAST_SCALE = 6;

const positiveRemainder = (a: Scalar, b: Scalar): Scalar =>
  remainder(a, b) < 0 ? remainder(add(remainder(a, b), b), b) : remainder(a, b);
const EXACT = { '+': add, '-': subtract, '*': multiply, '%': remainder, pmod: positiveRemainder };
const FLOATING: Record<Exclude<Sign, 'div'>, (a: number, b: number) => number> = {
  '+': (a, b) => a + b,
  '-': (a, b) => a - b,
  '*': (a, b) => a * b,
  '/': (a, b) => a / b,
  '%': (a, b) => a % b,
  pmod: (a, b) => (a % b < 0 ? ((a % b) + b) % b : a % b),
};

/** Past 38 digits, places after the point are given up, but never below six. */
function decimalResult(sign: Exclude<Sign, 'div'>, a: DecimalType, b: DecimalType): DecimalType {
  const wholes = [a.precision - a.scale, b.precision - b.scale];
  const [whole, scale] =
    sign === '*'
      ? [wholes[0] + wholes[1] + 1, a.scale + b.scale]
      : sign === '/'
        ? [wholes[0] + b.scale, Math.max(LEAST_SCALE, a.scale + b.precision + 1)]
        : [sign === '+' || sign === '-' ? Math.max(...wholes) + 1 : Math.min(...wholes), Math.max(a.scale, b.scale)];
  return decimal(whole + scale, Math.min(scale, Math.max(MAX_PRECISION - whole, LEAST_SCALE)));
}

/** The quotient of two unscaled values at `scale`. Spark first cuts it to 39 places, which changes no rounding. */
export function decimalDivider(a: DecimalType, b: DecimalType, scale: number): (x: Scalar, y: Scalar) => Scalar {
  const shift = scale - a.scale + b.scale;
  const unit = tenTo(Math.abs(shift));
  return (x, y) => (shift >= 0 ? divide(multiply(x, unit), y, 'halfUp') : divide(x, multiply(y, unit), 'halfUp'));
}

function onDecimals({ session }: Call, sign: Sign, a: DecimalType, b: DecimalType): [SqlType, Operation] {
  const scale = Math.max(a.scale, b.scale);
  const [left, right] = [rescaler(a.scale, scale), rescaler(b.scale, scale)];
  if (sign === 'div') return [BIGINT, (x, y) => wrap(divide(left(x), right(y), 'down'), 'bigint')];
  const type = decimalResult(sign, a, b);
  const fitted = decimalFitter(type, session);
  if (sign === '/') {
    const quotient = decimalDivider(a, b, type.scale);
    return [type, (x, y) => fitted(quotient(x, y))];
  }
  const exactScale = sign === '*' ? a.scale + b.scale : scale;
  const round = rescaler(exactScale, type.scale);
  if (sign === '*')
    return [
      type,
      exactScale === type.scale ? (x, y) => fitted(multiply(x, y)) : (x, y) => fitted(round(multiply(x, y))),
    ];
  const operate = EXACT[sign];
  return [type, (x, y) => fitted(round(operate(left(x), right(y))))];
}

function operationOn(call: Call, sign: Sign, pair: Pair): [SqlType, Operation] {
  const [a, b] = pair.map(({ type }) => type);
  if (a.kind === 'decimal' && b.kind === 'decimal') return onDecimals(call, sign, a, b);
  if (isFloating(a) && sign !== 'div') {
    const operate = FLOATING[sign];
    return [a, (a.kind === 'float' ? (x: number, y: number) => Math.fround(operate(x, y)) : operate) as Operation];
  }
  if (!isInteger(a) || sign === '/') return unlike(pair);
  const isSmall = a.kind === 'tinyint' || a.kind === 'smallint';
  const fitted = integerFitter(a.kind, call.session.ansi, `${isSmall ? 'BINARY_' : ''}ARITHMETIC_OVERFLOW`);
  if (sign === 'div') return [a, (x, y) => fitted(divide(x, y, 'down'))];
  const operate = EXACT[sign];
  // Java's sum of a remainder and a negative divisor can wrap around.
  if (sign === 'pmod' && !isSmall)
    return [a, (x, y) => (remainder(x, y) < 0 ? remainder(wrap(add(remainder(x, y), y), a.kind), y) : remainder(x, y))];
  return [a, (x, y) => fitted(operate(x, y))];
}

function operandsOf(call: Call, sign: Sign): Pair {
  const given = call.args as Pair;
  const widened = given.map((side) => (sign === 'div' && isInteger(side.type) ? coerce(call, side, BIGINT) : side));
  const pair = numberOperands(call, widened as Pair);
  const [{ type }] = pair;
  const isExact = type.kind === 'decimal' && given[0].type.kind !== 'void';
  const becomesDouble = type.kind === 'void' || (sign === '/' && isNumber(type) && !isExact);
  if (!becomesDouble) return pair;
  // A float beside an integer is divided as a double, without first becoming a float.
  const sides = given.every((side) => isNumber(side.type)) ? given : pair;
  return sides.map((side) => coerce(call, side, sign === 'div' ? BIGINT : DOUBLE)) as Pair;
}

function withPlain(call: Call, sign: '+' | '-' | '*', pair: Pair, type: SqlType): Context {
  const [a, b] = pair.map((side) => scaleOf(side.type));
  const scale = sign === '*' ? a + b : Math.max(a, b);
  if (type.kind === 'float' || scale !== scaleOf(type) || scale > EXACT_DIGITS) return call;
  const most = isInteger(type) ? Number(integerRange(type.kind).max) : 10 ** asDecimal(type).precision - 1;
  const factors: [number, number] = [POWERS_OF_TEN[scale - a], (sign === '-' ? -1 : 1) * POWERS_OF_TEN[scale - b]];
  const bounds =
    type.kind === 'double'
      ? { limit: Number.POSITIVE_INFINITY, zero: -0 }
      : { limit: Math.min(most, Number.MAX_SAFE_INTEGER), zero: 0 };
  return { ...call, plain: { ...bounds, factors: sign === '*' ? undefined : factors } };
}

/** Spark gathers the constants of a run of integer sums or products, and takes them last. That moves an overflow. */
function regrouped(call: Context, sign: '+' | '*', pair: Pair, operate: Operation): Expression {
  const sides = pair.flatMap((side) => (side.operator?.sign === sign && !side.constant ? side.operator.sides : side));
  const [fixed, others] = [sides.filter((side) => side.constant), sides.filter((side) => !side.constant)];
  const joined = (terms: Expression[]): Expression => terms.reduce((a, b) => strict(call, a.type, [a, b], operate));
  const isMoved = sides.length > 2 && others.length > 0 && fixed.length > (call.session.version === '4' ? 0 : 1);
  return { ...joined(isMoved ? [joined(others), joined(fixed)] : pair), operator: { sign, sides } };
}

/** `mode` is the call whose ANSI switch the operation follows. The casts of its operands follow the session's. */
function arithmetic(call: Call, sign: Sign, mode = call): Expression {
  const onTimes = timeArithmetic(call, sign, call.args[0], call.args[1]);
  if (onTimes) return onTimes;
  const pair = operandsOf(call, sign);
  const [type, operate] = operationOn(mode, sign, pair);
  if (sign === '+' || sign === '-' || sign === '*') {
    const context = withPlain(call, sign, pair, type);
    const isRun = sign !== '-' && isInteger(type) && mode === call;
    return isRun ? regrouped(context, sign, pair, operate) : strict(context, type, pair, operate);
  }
  if (pair.some((side) => side.constant?.value === null)) return constant(type, null);
  const { ansi, version } = mode.session;
  const error = version === '4' && (sign === '%' || sign === 'pmod') ? 'REMAINDER_BY_ZERO' : 'DIVIDE_BY_ZERO';
  // Spark looks at the divisor first.
  return withFaults(call, type, pair, (a: Outcome, b: Outcome) => {
    if (b === null || b instanceof Fault) return b;
    if (b === 0 && (!ansi || mode !== call)) return null;
    if (a === null || a instanceof Fault) return a;
    return b === 0 ? fail(error, 'The divisor is zero.') : operate(a as Scalar, b as Scalar);
  });
}

/** On numbers, only the operator's own error becomes null. On anything else, its operands' errors do too. */
const attempt =
  (sign: Sign) =>
  (call: Call): Expression => {
    const isOnNumbers = call.args.every(({ type }) => isNumber(type));
    return nullOnError(call, arithmetic(call, sign, withAnsi(call)), isOnNumbers ? call.node : undefined);
  };

/** Negation and `abs`, which overflow only on the least value of a type. */
export function withSign(
  call: Call,
  change: (value: Scalar) => Scalar,
  ofFloating: (value: number) => number,
): Expression {
  const operand = implicit(call, call.args[0], ['number', 'yearMonth', 'dayTime']);
  const { type } = operand;
  if (isFloating(type)) return strict(call, type, [operand], ofFloating);
  const { version } = call.session;
  if (type.kind === 'decimal')
    return strict(call, type, [operand], (value: Scalar) => {
      const result = change(value);
      const isRounded = version === '4' && typeof value === 'bigint' && /[1-9]\d{33,}[1-9]/.test(String(value));
      return isRounded && result !== value
        ? unsupported('a change of sign of over 34 digits, which Spark 4 rounds')
        : result;
    });
  const kind = isInteger(type) ? type.kind : type.kind === 'yearMonth' ? 'int' : 'bigint';
  const overflow = `${isInterval(type) && change === negate ? 'INTERVAL_' : ''}ARITHMETIC_OVERFLOW`;
  const isSmall = kind === 'tinyint' || kind === 'smallint';
  const error = isSmall ? sinceFour(version, overflow, 'org.apache.spark.SparkArithmeticException') : overflow;
  const fitted = integerFitter(kind, call.session.ansi || isInterval(type), error);
  return strict(call, type, [operand], (value: Scalar) => fitted(change(value)));
}

const bitwise =
  (operate: (a: bigint, b: bigint) => bigint) =>
  (call: Call): Expression => {
    const pair = numberOperands(call, call.args as Pair).map((side) =>
      side.type.kind === 'void' ? coerce(call, side, INT) : side,
    );
    if (!isInteger(pair[0].type)) unlike(pair as Pair);
    return strict(call, pair[0].type, pair, (a: Scalar, b: Scalar) => toScalar(operate(BigInt(a), BigInt(b))));
  };

export const ARITHMETIC: SparkFunction[] = [
  scalar('+(a, b)', 'The sum.', (call) => arithmetic(call, '+')),
  scalar('-(a, b)', 'The difference.', (call) => arithmetic(call, '-')),
  scalar('*(a, b)', 'The product.', (call) => arithmetic(call, '*')),
  scalar('/(a, b)', 'The quotient, as a double or a decimal.', (call) => arithmetic(call, '/')),
  scalar('div(a, b)', 'The quotient without its fraction, as a bigint.', (call) => arithmetic(call, 'div')),
  scalar('%|mod(a, b)', 'The remainder, with the sign of `a`.', (call) => arithmetic(call, '%')),
  scalar('pmod(a, b)', 'The remainder, made positive.', (call) => arithmetic(call, 'pmod')),
  scalar('try_add(a, b)', '`a + b`, or null on overflow.', attempt('+')),
  scalar('try_subtract(a, b)', '`a - b`, or null on overflow.', attempt('-')),
  scalar('try_multiply(a, b)', '`a * b`, or null on overflow.', attempt('*')),
  scalar('try_divide(a, b)', '`a / b`, or null if `b` is zero.', attempt('/')),
  scalar('4:try_mod(a, b)', '`a % b`, or null if `b` is zero.', attempt('%')),
  scalar('negative(expr)', '`-expr`.', (call) => withSign(call, negate, (value) => -value)),
  scalar('positive(expr)', '`+expr`.', (call) => implicit(call, call.args[0], ['number', 'yearMonth', 'dayTime'])),
  scalar(
    '&(a, b)',
    'The bits that both have.',
    bitwise((a, b) => a & b),
  ),
  scalar(
    '|(a, b)',
    'The bits that either has.',
    bitwise((a, b) => a | b),
  ),
  scalar(
    '^(a, b)',
    'The bits that only one has.',
    bitwise((a, b) => a ^ b),
  ),
  scalar('~(expr)', 'Every bit flipped.', (call) => {
    const operand = exactly(call, call.args[0], 'integer');
    return strict(call, operand.type, [operand], (value: Scalar) => toScalar(~BigInt(value)));
  }),
];
