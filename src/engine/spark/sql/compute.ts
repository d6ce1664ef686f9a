// The loops that put vectors through a function of values.
import { BATCH_ROWS, type Vector } from './batch.ts';
import { Fault, type Site } from './faults.ts';
import type { Outcome } from './values.ts';

/** Each parameter is declared as what its argument's type makes it, such as `(text: string, count: number)`. */
export type Compute = (...values: never[]) => Outcome;
type Callable = (...values: Outcome[]) => Outcome;

/**
 * A product of two numbers, or their sum after each is multiplied by its factor. It serves for results up to `limit`,
 * and saves a call for each row. `zero` is added: 0 turns -0 into 0, and -0 changes nothing.
 */
export interface PlainArithmetic {
  factors?: [number, number];
  limit: number;
  zero: number;
}

/** Which arguments settle the result without `compute`: the first that is a fault or null, or a fault, or none. */
export type Guard = 'nullsAndFaults' | 'faults' | 'nothing';

const isFault = (value: Outcome): boolean => typeof value === 'object' && value instanceof Fault;

/** Fills `results` from `first` on, and gives the place where `compute` threw, or else the end. */
function fill(results: Outcome[], first: number, args: Vector[], compute: Callable, guard: Guard): number {
  const skipsNull = guard === 'nullsAndFaults';
  const skipsFault = guard !== 'nothing' && args.some(({ mayFail }) => mayFail);
  let index = first;
  try {
    if (args.length === 1 && !skipsFault) {
      const [{ values, codes }] = args;
      for (; index < results.length; index++) {
        const value = values[codes[index]];
        results[index] = value === null && skipsNull ? null : compute(value);
      }
    } else if (args.length === 2 && !skipsFault) {
      const [{ values, codes }, { values: others, codes: otherCodes }] = args;
      for (; index < results.length; index++) {
        const a = values[codes[index]];
        const b = others[otherCodes[index]];
        results[index] = (a === null || b === null) && skipsNull ? null : compute(a, b);
      }
    } else {
      const row = new Array<Outcome>(args.length);
      for (; index < results.length; index++) {
        let taken = 0;
        for (; taken < args.length; taken++) {
          const value = args[taken].values[args[taken].codes[index]];
          row[taken] = value;
          if (value === null ? skipsNull : skipsFault && isFault(value)) break;
        }
        results[index] = taken < args.length ? row[taken] : compute(...row);
      }
    }
  } catch (error) {
    if (!(error instanceof Fault)) throw error;
    results[index] = error;
  }
  return index;
}

/** Gives the first place that it does not serve for. */
function fillPlain(results: Outcome[], [left, right]: Vector[], { factors, limit, zero }: PlainArithmetic): number {
  const [{ values, codes }, { values: others, codes: otherCodes }] = [left, right];
  const [first, second] = factors ?? [1, 1];
  for (let index = 0; index < results.length; index++) {
    const a = values[codes[index]];
    const b = others[otherCodes[index]];
    if (typeof a === 'number' && typeof b === 'number') {
      if (!(factors ? Math.abs(a * first) + Math.abs(b * second) <= limit : Math.abs(a * b) <= limit)) return index;
      results[index] = (factors ? a * first + b * second : a * b) + zero;
    } else if (a === null || (b === null && typeof a === 'number')) results[index] = null;
    else return index;
  }
  return results.length;
}

/** Getting fresh memory for a batch costs more than most functions do, so a few arrays are used over and over. */
const spareArrays: Outcome[][] = [];
const isBatchSized = (count: number): boolean => count > BATCH_ROWS / 4 && count <= BATCH_ROWS;

/** Says that nothing will read this vector again. */
export function release({ values, isFleeting }: Vector): void {
  if (isFleeting && isBatchSized(values.length) && spareArrays.length < 8) spareArrays.push(values);
}

export function computeAll(
  count: number,
  args: Vector[],
  compute: Compute,
  guard: Guard,
  { site, plain }: { site: Site; plain?: PlainArithmetic },
): Omit<Vector, 'codes'> {
  const values = (isBatchSized(count) && spareArrays.pop()) || new Array<Outcome>(count);
  values.length = count;
  let mayFail = args.some((vector) => vector.mayFail);
  for (let next = plain ? fillPlain(values, args, plain) : 0; next < count; next++) {
    next = fill(values, next, args, compute as Callable, guard);
    if (next === count) break;
    (values[next] as Fault).site ??= site;
    mayFail = true;
  }
  return { values, mayFail, isFleeting: true };
}
