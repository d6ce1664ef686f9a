// How a function is declared. The reference page, completion and the count of arguments all come from its usage.
import { type Expected, implicit } from '../coercion.ts';
import type { Compute } from '../compute.ts';
import { type Context, constantValue, type Expression, strict } from '../expression.ts';
import { fail } from '../faults.ts';
import type { CallNode } from '../syntax/tree.ts';
import type { Attribute, SqlType } from '../types.ts';
import type { Datum, Outcome } from '../values.ts';

export interface Lambda {
  parameters: Attribute[];
  body: Expression;
}

export interface Call extends Context {
  /** The name that was used, of those that the function has. */
  name: string;
  /** A lambda has a null in its place here. */
  args: Expression[];
  node: CallNode;
  /** Types the lambda at `index`. It takes the first `least` of `types`, and may take the rest. */
  lambda(index: number, types: SqlType[], least?: number): Lambda;
}

/** Folds the rows of a group, or of a window's frame. `finish` leaves the state as it is. Both may throw a `Fault`. */
export interface Aggregate<State = unknown> {
  type: SqlType;
  args: Expression[];
  /** Otherwise a row with any null argument is passed over. */
  takesNulls?: boolean;
  start(): State;
  add(state: State, ...values: never[]): State;
  finish(state: State): Datum;
  /**
   * For a count, a sum or a mean of one argument: takes in many values at once, by their number and their total.
   * `total` says whether that is wanted, and whether it must be exact. Where it cannot be, `add` is used.
   */
  bulk?: { total: 'none' | 'exact' | 'rounded'; add(state: State, count: number, total: number): State };
}

/** The rows of one partition of a window, in order. Places count from 0. */
export interface Partition {
  size: number;
  /** Whether a row ties with the one before it. */
  isTied(place: number): boolean;
  /** The rows of a row's frame, with `to` one past the last. */
  frame(place: number): { from: number; to: number };
  argument(index: number, place: number): Outcome;
}

export interface WindowFunction {
  type: SqlType;
  args: Expression[];
  takesFrame?: boolean;
  /** Gives a function that is then asked for each place in turn. */
  over(partition: Partition): (place: number) => Outcome;
}

export interface RowGenerator {
  columns: { name: string; type: SqlType }[];
  /** For each row, an array of structs with those columns. Null or empty gives no row, unless it is outer. */
  rows: Expression;
  isOuter?: boolean;
}

interface Made {
  scalar: Expression;
  aggregate: Aggregate;
  window: WindowFunction;
  generator: RowGenerator;
}

interface Declared<Kind extends keyof Made> {
  kind: Kind;
  names: string[];
  /** As in `substring(str, pos[, len])`. Empty for an operator that has no name. */
  parameters: string;
  summary: string;
  least: number;
  most: number;
  /** Spark 3.5 does not have it. */
  isNew: boolean;
  bind(call: Call): Made[Kind];
}

export type SparkFunction = { [Kind in keyof Made]: Declared<Kind> }[keyof Made];

/** `usage` is as `substring|substr(str, pos[, len])` or `concat([expr, ...])`, with `4:` first if 3.5 lacks it. */
function declaring<Kind extends keyof Made>(
  kind: Kind,
): (usage: string, summary: string, bind: (call: Call) => Made[Kind]) => Declared<Kind> {
  return (usage, summary, bind) => {
    const [, isNew, names, parameters] = /^(4:)?(.+?)\((.*)\)$/.exec(usage) as RegExpExecArray;
    const count = (text: string): number => text.split(',').filter((part) => /\w/.test(part)).length;
    const least = count(parameters.split('[')[0]);
    const most = parameters.includes('...') ? Number.POSITIVE_INFINITY : count(parameters);
    return {
      kind,
      names: names === '|' ? [names] : names.split('|'),
      parameters,
      summary,
      least,
      most,
      isNew: !!isNew,
      bind,
    };
  };
}

export const scalar = declaring('scalar');
export const aggregate = declaring('aggregate');
export const windowed = declaring('window');
export const generator = declaring('generator');

export type Parameters = (Expected | Expected[])[];

/** The arguments, each cast to its parameter's type. The last parameter stands for any further ones. */
export const argumentsAs = (call: Call, parameters: Parameters): Expression[] =>
  call.args.map((arg, index) => implicit(call, arg, parameters[Math.min(index, parameters.length - 1)]));

/** Most functions are this: arguments cast as needed, a fixed type of result, and null if any argument is. */
export const plain =
  (parameters: Parameters, result: SqlType, compute: Compute) =>
  (call: Call): Expression =>
    strict(call, result, argumentsAs(call, parameters), compute);

/** The value of an argument that Spark wants to be the same for every row. */
export function fixedValue(arg: Expression, what: string, error = 'DATATYPE_MISMATCH'): Datum {
  const value = constantValue(arg);
  return value === undefined ? fail(error, `${what} must be a constant.`) : value;
}
