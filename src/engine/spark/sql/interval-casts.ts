// Casts to and from intervals, and their literals.
import type { Mode } from '../values/conversion.ts';
import type { SqlSession } from './expression.ts';
import { unsupported } from './faults.ts';
import type { IntervalNode } from './syntax/tree.ts';
import type { IntervalType, SqlType } from './types.ts';
import type { Datum } from './values.ts';

/** Undefined where Spark refuses the pair of types. */
export function intervalCaster(
  _from: SqlType,
  _to: SqlType,
  _session: SqlSession,
  _mode: Mode,
): ((value: never) => Datum) | undefined {
  return unsupported('a cast of an interval');
}

export function intervalLiteral(_node: IntervalNode, _session: SqlSession): { type: IntervalType; value: Datum } {
  return unsupported('an interval');
}
