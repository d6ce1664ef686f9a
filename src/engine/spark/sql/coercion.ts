// The casts that Spark adds unasked: to a type that two values share, and to what a function takes.
import {
  type DecimalType,
  isExactNumber,
  isFloating,
  isInteger,
  isNumber,
  isTemporal,
  isTimestamp,
  MAX_PRECISION,
} from '../../schema/data-type.ts';
import { coerce, mayNull } from './casts.ts';
import type { Context, Expression, SqlSession } from './expression.ts';
import { fail, unsupported } from './faults.ts';
import {
  asDecimal,
  BIGINT,
  DOUBLE,
  decimal,
  holdsKind,
  INT,
  INTERVAL_UNITS,
  innerTypes,
  isInterval,
  isNested,
  type SqlType,
  STRING,
  sameType,
  TIMESTAMP,
  typeName,
  withInnerTypes,
} from './types.ts';

const NUMBERS = ['tinyint', 'smallint', 'int', 'bigint', 'float', 'double'];
const TIMES = ['date', 'timestamp_ntz', 'timestamp'];

export const isAtomic = (type: SqlType): boolean => !isNested(type) && type.kind !== 'void';

const later = (order: string[], a: SqlType, b: SqlType): SqlType =>
  order.indexOf(a.kind) >= order.indexOf(b.kind) ? a : b;

/** Past 38 digits, Spark 4 gives up places after the point, and 3.5 digits before it. */
function widerDecimal(a: DecimalType, b: DecimalType, { version }: SqlSession): DecimalType {
  const scale = Math.max(a.scale, b.scale);
  const whole = Math.max(a.precision - a.scale, b.precision - b.scale);
  const kept = version === '4' ? Math.min(scale, Math.max(0, MAX_PRECISION - whole)) : scale;
  return decimal(whole + kept, kept);
}

function innerCommon(
  a: SqlType,
  b: SqlType,
  find: (a: SqlType, b: SqlType) => SqlType | undefined,
): SqlType | undefined {
  if (!isNested(a) || a.kind !== b.kind) return undefined;
  const namesOf = (type: SqlType): string =>
    type.kind === 'struct' ? JSON.stringify(type.fields.map(({ name }) => name.toLowerCase())) : '';
  if (namesOf(a) !== namesOf(b)) return undefined;
  const others = innerTypes(b);
  const inner = innerTypes(a).map((own, index) => find(own, others[index]));
  if (!inner.every((type) => type !== undefined)) return undefined;
  const losesKeys = a.kind === 'map' && [a.key, others[0]].some((key) => mayNull(key, inner[0]));
  return losesKeys ? undefined : withInnerTypes(a, inner);
}

/** A type that loses nothing of either, short of widening a decimal or reading text. */
export function tightestType(a: SqlType, b: SqlType, session: SqlSession): SqlType | undefined {
  if (b.kind === 'void' || sameType(a, b)) return a;
  if (a.kind === 'void') return b;
  if (NUMBERS.includes(a.kind) && NUMBERS.includes(b.kind)) {
    const wider = later(NUMBERS, a, b);
    return session.ansi && wider.kind === 'float' ? DOUBLE : wider;
  }
  if (isExactNumber(a) && isExactNumber(b) && a.kind !== b.kind) {
    const [own, other] = a.kind === 'decimal' ? [a, b] : [b as DecimalType, a];
    return own.precision - own.scale >= asDecimal(other).precision ? own : undefined;
  }
  if (isTemporal(a) && isTemporal(b)) return later(TIMES, a, b);
  if (isInterval(a) && isInterval(b) && a.kind === b.kind) {
    const places = [a.from, a.to, b.from, b.to].map((unit) => INTERVAL_UNITS.indexOf(unit));
    return { kind: a.kind, from: INTERVAL_UNITS[Math.min(...places)], to: INTERVAL_UNITS[Math.max(...places)] };
  }
  return innerCommon(a, b, (x, y) => tightestType(x, y, session));
}

/** With ANSI off the other value becomes text. With it on, the text is read as the other's type, or a wider one. */
export function typeWithText(other: SqlType, { ansi }: SqlSession): SqlType | undefined {
  if (!isAtomic(other)) return undefined;
  if (!ansi) return other.kind === 'boolean' || other.kind === 'binary' ? undefined : STRING;
  return isInteger(other) ? BIGINT : isNumber(other) ? DOUBLE : isInterval(other) ? undefined : other;
}

export function widerType(a: SqlType, b: SqlType, session: SqlSession, mixesText = true): SqlType | undefined {
  const tightest = tightestType(a, b, session);
  if (tightest) return tightest;
  if (isNumber(a) && isNumber(b))
    return isFloating(a) || isFloating(b) ? DOUBLE : widerDecimal(asDecimal(a), asDecimal(b), session);
  if (a.kind === 'string' || b.kind === 'string')
    return mixesText ? typeWithText(a.kind === 'string' ? b : a, session) : undefined;
  return innerCommon(a, b, (x, y) => widerType(x, y, session, mixesText));
}

/** The type that branches, elements and the two sides of a UNION meet in. */
export function commonType(types: SqlType[], session: SqlSession, mixesText = true): SqlType | undefined {
  // Text goes first, since two other types may meet only by way of it.
  const hasText = (type: SqlType): boolean => (type.kind === 'array' ? hasText(type.element) : type.kind === 'string');
  const ordered = session.ansi || !mixesText ? types : [...types.filter(hasText), ...types.filter((t) => !hasText(t))];
  return ordered.reduce<SqlType | undefined>((all, type) => all && widerType(all, type, session, mixesText), {
    kind: 'void',
  });
}

export function mismatch(what: string): never {
  return fail('DATATYPE_MISMATCH', what);
}

export const typeNames = (args: Expression[]): string => args.map(({ type }) => typeName(type)).join(', ');

/** Casts all to their common type. */
export function unify(context: Context, args: Expression[], mixesText = true): Expression[] {
  const types = args.map((arg) => arg.type);
  const type = commonType(types, context.session, mixesText) ?? mismatch(`No type holds all of ${typeNames(args)}.`);
  return args.map((arg) => coerce(context, arg, type));
}

export function requireOrder(type: SqlType): void {
  if (holdsKind(type, 'map')) mismatch(`Values of ${typeName(type)} cannot be compared or sorted.`);
}

/** One type, or a family of them. `instant` is either kind of timestamp. */
export type Expected =
  SqlType | 'number' | 'integer' | 'decimal' | 'instant' | 'yearMonth' | 'dayTime' | 'array' | 'map' | 'struct' | 'any';

function accepts(expected: Expected, type: SqlType): boolean {
  if (typeof expected !== 'string') return sameType(expected, type);
  if (expected === 'number') return isNumber(type);
  if (expected === 'integer') return isInteger(type);
  return expected === 'instant' ? isTimestamp(type) : expected === 'any' || expected === type.kind;
}

const FOR_NULL: Partial<Record<Extract<Expected, string>, SqlType>> = {
  number: DOUBLE,
  integer: INT,
  decimal: decimal(38, 18),
  instant: TIMESTAMP,
  yearMonth: { kind: 'yearMonth', from: 'year', to: 'month' },
  dayTime: { kind: 'dayTime', from: 'day', to: 'second' },
};

function implicitType(type: SqlType, expected: Expected, session: SqlSession): SqlType | undefined {
  if (accepts(expected, type)) return type;
  if (typeof expected === 'string') {
    if (type.kind === 'void') return FOR_NULL[expected];
    if (type.kind === 'string') return /^(number|decimal|instant)$/.test(expected) ? FOR_NULL[expected] : undefined;
    if (expected === 'decimal' && isNumber(type)) return asDecimal(type);
    return expected === 'instant' && type.kind === 'date' ? TIMESTAMP : undefined;
  }
  if (type.kind === 'void') return expected;
  if (isNested(type) || isNested(expected)) {
    const others = innerTypes(expected);
    const fits =
      type.kind === expected.kind && innerTypes(type).every((own, at) => implicitType(own, others[at], session));
    return fits ? expected : undefined;
  }
  const isRead = type.kind === 'string' && (session.ansi || !(expected.kind === 'boolean' || isInterval(expected)));
  const isAlike = [isNumber, isTemporal].some((is) => is(type) && is(expected));
  return isRead || isAlike || expected.kind === 'string' ? expected : undefined;
}

const nameOf = (expected: Expected): string => (typeof expected === 'string' ? expected : typeName(expected));

/** An argument as one of the types that a function takes: its own if that is listed, or else the first it can become. */
export function implicit(context: Context, arg: Expression, expected: Expected | Expected[]): Expression {
  const choices = [expected].flat();
  if (choices.some((choice) => accepts(choice, arg.type))) return arg;
  for (const choice of choices) {
    const type = implicitType(arg.type, choice, context.session);
    if (type) return coerce(context, arg, type);
  }
  return exactly(context, arg, choices);
}

/** For the functions that cast nothing but a bare NULL. */
export function exactly(context: Context, arg: Expression, expected: Expected | Expected[]): Expression {
  const choices = [expected].flat();
  if (choices.some((choice) => accepts(choice, arg.type))) return arg;
  if (arg.type.kind === 'void' && choices.some((choice) => choice === 'array' || choice === 'map'))
    unsupported('a bare NULL as an array or a map');
  const type = arg.type.kind === 'void' ? implicitType(arg.type, choices[0], context.session) : undefined;
  const message = `This takes ${choices.map(nameOf).join(' or ')}, and is given ${typeName(arg.type)}.`;
  return type ? coerce(context, arg, type) : mismatch(message);
}
