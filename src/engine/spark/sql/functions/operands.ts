// The types that the two sides of an operator are brought to.
import { isExactNumber, isInteger, isNumber, type Scalar } from '../../../schema/data-type.ts';
import { coerce } from '../casts.ts';
import { isAtomic, mismatch, tightestType, typeNames, typeWithText, widerType } from '../coercion.ts';
import type { Context, Expression } from '../expression.ts';
import { asDecimal, DOUBLE, decimal, isInterval, type SqlType, sameType } from '../types.ts';

export type Pair = [Expression, Expression];

export const unlike = (pair: Pair): never => mismatch(`This operator cannot take ${typeNames(pair)}.`);

/** Beside a decimal, a whole number that is written out has only the digits that it shows. */
function decimalBeside(operand: Expression): SqlType {
  const { type, node, constant } = operand;
  const isWritten = node?.kind === 'literal' && constant && isInteger(type) && type.kind !== 'tinyint';
  return isWritten ? decimal(String(constant.value as Scalar).replace('-', '').length, 0) : asDecimal(type);
}

const both = (context: Context, pair: Pair, type: SqlType): Pair =>
  pair.map((operand) => coerce(context, operand, type)) as Pair;

const hasDecimal = (pair: Pair): boolean =>
  pair.every(({ type }) => isExactNumber(type)) && pair.some(({ type }) => type.kind === 'decimal');

/** Both sides as one type, except that two decimals each keep their own. */
export function numberOperands(context: Context, given: Pair, readsText = true): Pair {
  const { session } = context;
  let pair = given;
  const [a, b] = given.map(({ type }) => type);
  if (!session.ansi && readsText)
    pair = pair.map((side) => (side.type.kind === 'string' ? coerce(context, side, DOUBLE) : side)) as Pair;
  else if (session.ansi && (a.kind === 'string') !== (b.kind === 'string'))
    pair = both(context, pair, typeWithText(a.kind === 'string' ? b : a, session) ?? unlike(given));
  if (hasDecimal(pair)) return pair.map((side) => coerce(context, side, decimalBeside(side))) as Pair;
  return both(context, pair, widerType(pair[0].type, pair[1].type, session, false) ?? unlike(given));
}

/** Both sides as the one type in which they are compared. */
export function comparedOperands(context: Context, pair: Pair): Pair {
  const { session } = context;
  const [a, b] = pair.map(({ type }) => type);
  if (sameType(a, b)) return pair;
  if (hasDecimal(pair))
    return both(context, pair, widerType(decimalBeside(pair[0]), decimalBeside(pair[1]), session) as SqlType);
  const other = a.kind === 'string' ? b : b.kind === 'string' ? a : undefined;
  if (other && isAtomic(other)) {
    const type = session.ansi ? typeWithText(other, session) : other.kind === 'decimal' ? DOUBLE : other;
    return both(context, pair, type && !isInterval(type) ? type : unlike(pair));
  }
  const type = isNumber(a) && isNumber(b) ? widerType(a, b, session) : tightestType(a, b, session);
  return type ? both(context, pair, type) : session.version === '4' && alikeButForNames(a, b) ? pair : unlike(pair);
}

/** Structs compare field by field, whatever the fields are called. Spark 3.5 allows that only for IN. */
export function alikeButForNames(a: SqlType, b: SqlType): boolean {
  const nameless = (type: SqlType): string =>
    JSON.stringify(type, ['kind', 'precision', 'scale', 'element', 'fields', 'type']);
  return a.kind !== 'map' && nameless(a) === nameless(b);
}
