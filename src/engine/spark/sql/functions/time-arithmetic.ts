import type { Expression } from '../expression.ts';
import type { Call } from './define.ts';

/** `+`, `-`, `*`, `/` or `div` where a side is a date, a time or an interval. Undefined leaves it to the numbers. */
export function timeArithmetic(
  _call: Call,
  _sign: string,
  _left: Expression,
  _right: Expression,
): Expression | undefined {
  return undefined;
}

/** `sequence` of dates or times. Undefined leaves it to the numbers. */
export function timeSequence(_call: Call): Expression | undefined {
  return undefined;
}
