// A typed expression, and the ways to make one from a plain function of values.
import type { Session } from '../values/conversion.ts';
import { type Batch, sequence, type Vector, zeros } from './batch.ts';
import { type Compute, computeAll, type Guard, type PlainArithmetic, release } from './compute.ts';
import { at, Fault, type Site } from './faults.ts';
import type { Node } from './syntax/tree.ts';
import type { TimeLimit } from './text/time-limit.ts';
import type { Attribute, SqlType } from './types.ts';
import type { Datum, Outcome } from './values.ts';

export interface SqlSession extends Session {
  ansi: boolean;
  zoneName: string;
  /** When the query began, in microseconds. */
  now: number;
  /** Inside CASE and its kin, Spark does not work out a failing constant in advance. */
  isInBranch?: boolean;
}

/** The session, and the place in the query that is being typed. */
export interface Context {
  session: SqlSession;
  site: Site;
  /** For a function that may not end soon by itself. It is told of the values of the first argument. */
  limit?: TimeLimit;
  /** What a function of two numbers comes to on most rows. */
  plain?: PlainArithmetic;
}

export interface Expression {
  type: SqlType;
  /** The columns that it reads. */
  inputs: Attribute[];
  /** Its value, where that is the same for every row and known at once. */
  constant?: { value: Outcome };
  /** The column that it is, if it is no more than that. */
  column?: Attribute;
  /** What it was made from, unless it was made in passing. */
  node?: Node;
  /** For the operators that Spark takes apart: to find a join's keys, and to gather the constants of a sum. */
  operator?: { sign: 'and' | '=' | '<=>' | '+' | '*'; sides: Expression[] };
  evaluate(batch: Batch): Vector;
}

export const constant = (type: SqlType, value: Outcome): Expression => ({
  type,
  inputs: [],
  constant: { value },
  evaluate: ({ size }) => ({ values: [value], codes: zeros(size), mayFail: value instanceof Fault }),
});

export const reference = (attribute: Attribute): Expression => ({
  type: attribute.type,
  inputs: [attribute],
  column: attribute,
  evaluate: (batch) => batch.column(attribute),
});

/** A value that is the same for every row of a batch, but is not known until the query runs. */
export const deferred = (type: SqlType, inputs: Attribute[], valueNow: () => Outcome): Expression => ({
  type,
  inputs,
  evaluate: (batch) => constant(type, valueNow()).evaluate(batch),
});

export const originOf = (inputs: Attribute[] = []): Attribute['origin'] => inputs.find(({ origin }) => origin)?.origin;

export const inputsOf = (expressions: Expression[]): Attribute[] => [
  ...new Set(expressions.flatMap(({ inputs }) => inputs)),
];

function applied(
  guard: Guard,
  isBranching = false,
): (context: Context, type: SqlType, args: Expression[], compute: Compute) => Expression {
  return (context, type, args, compute) => {
    const inputs = inputsOf(args);
    const site = { ...context.site, inputs };
    const run = (count: number, vectors: Vector[]): Omit<Vector, 'codes'> => {
      const work = (): Omit<Vector, 'codes'> =>
        computeAll(count, vectors, compute, guard, { site, plain: context.plain });
      const { limit } = context;
      return limit ? at(site, () => limit(count, vectors[0].values, work)) : work();
    };
    // Spark's optimiser settles these cases before it reads a row.
    if (guard === 'nullsAndFaults' && args.some((arg) => arg.constant?.value === null)) return constant(type, null);
    const failed =
      isBranching || context.session.isInBranch ? undefined : args.find((arg) => arg.constant?.value instanceof Fault);
    if (failed) return { ...failed, type };
    if (args.every((arg) => arg.constant)) {
      const vectors = args.map((arg) => arg.evaluate({ size: 1 } as Batch));
      return constant(type, run(1, vectors).values[0]);
    }
    return {
      type,
      inputs,
      evaluate(batch) {
        const vectors = args.map((arg) => arg.evaluate(batch));
        const [lead, ...others] = vectors.filter((_, index) => !args[index].constant);
        const isLinedUp = others.every(({ codes }) => codes === lead.codes);
        const count = isLinedUp
          ? Math.min(lead.values.length, ...others.map(({ values }) => values.length))
          : batch.size;
        const distinct = (vector: Vector, index: number): Vector => ({
          ...vector,
          codes: args[index].constant ? zeros(count) : sequence(count),
        });
        const result = run(count, isLinedUp ? vectors.map(distinct) : vectors);
        vectors.forEach(release);
        return { ...result, codes: isLinedUp ? lead.codes : sequence(batch.size) };
      },
    };
  };
}

/**
 * Null if any argument is. As in Spark, arguments count from the left, so one that fails is harmless after a null.
 * `compute` may throw a `Fault`. It may also be given values that no row needs, so it must end quickly on any.
 */
export const strict = applied('nullsAndFaults');

/** `compute` is given nulls too. */
export const withNulls = applied('faults');

/** `compute` is given faults too, and returns one where it uses that argument. */
export const withFaults = applied('nothing');

/** The same, and even a constant that fails is harmless unless it is used, as in the branches of CASE. */
export const branching = applied('nothing', true);

/** Null in place of any of Spark's errors, or of only those that arise at `only`. */
export function nullOnError(context: Context, expression: Expression, only?: Node): Expression {
  return branching(context, expression.type, [expression], (value: Outcome) =>
    value instanceof Fault && value.error !== null && (!only || (value.site?.node === only && !value.site.castTo))
      ? null
      : value,
  );
}

/** The value of a constant, which fails the query if it is a fault. Undefined for any other expression. */
export function constantValue(expression: Expression): Datum | undefined {
  const value = expression.constant?.value;
  if (value instanceof Fault) throw value;
  return value;
}

export const withAnsi = <Own extends Context>(context: Own): Own => ({
  ...context,
  session: { ...context.session, ansi: true },
});
