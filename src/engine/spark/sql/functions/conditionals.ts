// Choosing among values, and tests for null. Only the value that is chosen can fail.
import { isFloating } from '../../../schema/data-type.ts';
import { coerce } from '../casts.ts';
import { implicit, requireOrder, unify } from '../coercion.ts';
import { branching, type Context, constant, type Expression, withNulls } from '../expression.ts';
import { Fault, fail } from '../faults.ts';
import { BOOLEAN, DOUBLE, INT, STRING, typeName, VOID } from '../types.ts';
import { comparatorOf, type Datum, type Outcome } from '../values.ts';
import { conditionOf, equals } from './comparisons.ts';
import { argumentsAs, type Call, type SparkFunction, scalar } from './define.ts';

const ZERO = constant(INT, 0);

/** `args` are each condition and its value in turn, and perhaps a last value for when none is true. */
function firstTrue(context: Context, args: Expression[]): Expression {
  const tests = args
    .filter((_, index) => index % 2 === 0 && index + 1 < args.length)
    .map((test) => conditionOf(context, test));
  const given = args.filter((_, index) => index % 2 === 1);
  const values = unify(context, [...given, args.length % 2 ? args[args.length - 1] : constant(VOID, null)]);
  return branching(context, values[0].type, [...tests, ...values], (...row: Outcome[]) => {
    for (let index = 0; index < tests.length; index++)
      if (row[index]) return row[index] === 1 ? row[tests.length + index] : row[index];
    return row[2 * tests.length];
  });
}

export function coalesce(context: Context, given: Expression[]): Expression {
  const args = unify(context, given);
  return branching(context, args[0].type, args, (...row: Outcome[]) => row.find((value) => value !== null) ?? null);
}

const nullTest = (context: Context, operand: Expression, ofNull: number): Expression =>
  withNulls(context, BOOLEAN, [operand], (value: Datum) => (value === null ? ofNull : 1 - ofNull));

const extreme =
  (sign: number) =>
  (call: Call): Expression => {
    const args = unify(call, call.args, false);
    requireOrder(args[0].type);
    const compare = comparatorOf(args[0].type);
    return withNulls(call, args[0].type, args, (...row: Datum[]) =>
      row.reduce((best, value) =>
        value !== null && (best === null || sign * compare(value, best) > 0) ? value : best,
      ),
    );
  };

function nanvl(call: Call): Expression {
  const given = call.args.map((arg, index) =>
    index > 0 && arg.type.kind === 'void' ? arg : implicit(call, arg, [DOUBLE, { kind: 'float' }]),
  );
  const type = given.some((arg) => arg.type.kind === 'double') ? DOUBLE : given[0].type;
  const args = given.map((arg) => coerce(call, arg, type));
  return branching(call, type, args, (a: Outcome, b: Outcome) => (Number.isNaN(a) ? b : a));
}

const raised = ({ session }: Context, message: string | null): never =>
  fail(session.version === '4' ? 'USER_RAISED_EXCEPTION' : 'java.lang.RuntimeException', message ?? '');

export const CONDITIONALS: SparkFunction[] = [
  scalar('case(condition, value, ...)', 'CASE WHEN, and CASE on a value.', (call) => firstTrue(call, call.args)),
  scalar('if(condition, a, b)', '`a` if the condition is true, and otherwise `b`.', (call) =>
    firstTrue(call, call.args),
  ),
  scalar('coalesce(expr, ...)', 'The first that is not null.', (call) => coalesce(call, call.args)),
  scalar('nvl|ifnull(a, b)', '`a`, or `b` if it is null.', (call) => coalesce(call, call.args)),
  scalar('nvl2(expr, a, b)', '`a`, or `b` if `expr` is null.', (call) =>
    firstTrue(call, [nullTest(call, call.args[0], 0), ...call.args.slice(1)]),
  ),
  scalar('nullif(a, b)', '`a`, or null if it equals `b`.', (call) =>
    firstTrue(call, [equals(call), constant(VOID, null), call.args[0]]),
  ),
  scalar('4:nullifzero(expr)', 'Null if it is zero.', (call) =>
    firstTrue(call, [equals({ ...call, args: [call.args[0], ZERO] }), constant(VOID, null), call.args[0]]),
  ),
  scalar('4:zeroifnull(expr)', 'Zero if it is null.', (call) => coalesce(call, [call.args[0], ZERO])),
  scalar('isnull(expr)', 'Whether it is null. Also IS NULL.', (call) => nullTest(call, call.args[0], 1)),
  scalar('isnotnull(expr)', 'Whether it is not null. Also IS NOT NULL.', (call) => nullTest(call, call.args[0], 0)),
  scalar('isnan(expr)', 'Whether it is NaN. A null is not.', (call) =>
    withNulls(call, BOOLEAN, argumentsAs(call, [isFloating(call.args[0].type) ? 'any' : DOUBLE]), (value: Datum) =>
      Number(Number.isNaN(value)),
    ),
  ),
  scalar('nanvl(a, b)', '`a`, or `b` if it is NaN.', nanvl),
  scalar('greatest(a, b, ...)', 'The greatest that is not null.', extreme(1)),
  scalar('least(a, b, ...)', 'The least that is not null.', extreme(-1)),
  scalar('typeof(expr)', 'The name of its type.', ({ args }) => constant(STRING, typeName(args[0].type))),
  scalar('raise_error(message)', 'Fails the query.', (call) =>
    withNulls(call, VOID, argumentsAs(call, [STRING]), (message: string | null) => raised(call, message)),
  ),
  scalar('assert_true(condition[, message])', 'Null, and fails the query unless the condition is true.', (call) => {
    const [test, message = constant(STRING, 'The condition is not true.')] = call.args;
    const args = [conditionOf(call, test), implicit(call, message, STRING)];
    return branching(call, VOID, args, (truth: Outcome, text: Outcome) => {
      if (truth === 1 || truth instanceof Fault) return truth === 1 ? null : truth;
      return text instanceof Fault ? text : raised(call, text as string | null);
    });
  }),
];
