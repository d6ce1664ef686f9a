// Moving, cutting and subtracting dates and times, and the list of all their functions.
import { quoted } from '../../../../api/text/names.ts';
import { SECONDS_PER_DAY } from '../../../schema/calendar.ts';
import { isTimestamp, type Scalar } from '../../../schema/data-type.ts';
import { type TimeZone, UTC } from '../../../schema/time-zone.ts';
import { cast, coerce } from '../casts.ts';
import { exactly } from '../coercion.ts';
import { divide, multiply, subtract } from '../exact.ts';
import { type Context, constant, constantValue, type Expression, strict, withFaults } from '../expression.ts';
import { Fault, fail, unsupported } from '../faults.ts';
import { BIGINT, BOOLEAN, DATE, DOUBLE, INT, type SqlType, STRING, TIMESTAMP } from '../types.ts';
import {
  addMicros,
  addMonths,
  addMonthsToTime,
  DAY_NAMES,
  dayOfMonth,
  fitInt,
  fitLong,
  floorMod,
  instantAt,
  lastDayOf,
  localTime,
  midnightOf,
  monthOf,
  monthStart,
  UNIT_SIZES,
  wallClock,
  weekdayOf,
  zoneFor,
} from '../wall-clock.ts';
import { DATE_FIELDS } from './date-fields.ts';
import { argumentsAs, type Call, plain, type SparkFunction, scalar } from './define.ts';
import { TIME_NUMBERS } from './time-numbers.ts';
import { TIME_TEXT } from './time-text.ts';

const { day, hour, minute, second } = UNIT_SIZES;
const MONTHS_IN = new Map(Object.entries({ year: 12, quarter: 3, month: 1 }));
const MICROS_IN = new Map(
  Object.entries({ week: 7 * day, day, hour, minute, second, millisecond: 1e3, microsecond: 1 }),
);
const TRUNC_NAMES = new Map(Object.entries({ yyyy: 'year', yy: 'year', mon: 'month', mm: 'month', dd: 'day' }));
const WEEKDAYS = new Map(
  DAY_NAMES.flatMap((name, weekday) => [2, 3, 9].map((length) => [name.slice(0, length).toUpperCase(), weekday])),
);

/** Near the ends of their range, Spark's sums of days and microseconds wrap around, each in its own way. */
const nearEnd = (): never => unsupported('a date or time at the very end of its range');
const ordinary = (days: number): number => (Math.abs(days) < 2 ** 31 - 400 ? days : nearEnd());

/** With ANSI off, text is taken for a count of days only if it is a constant. */
function dayCount(context: Context, days: Expression): Expression {
  if (days.type.kind === 'string' && context.session.ansi) return coerce(context, days, INT);
  if (days.type.kind !== 'string' || !days.constant)
    return exactly(context, days, [INT, { kind: 'smallint' }, { kind: 'tinyint' }]);
  // Spark reads a null constant as 0.
  if (constantValue(days) === null) return constant(INT, 0);
  const count = cast(context, days, INT, 'attempt');
  return constantValue(count) === null
    ? fail('SECOND_FUNCTION_ARGUMENT_NOT_INTEGER', 'The count of days must be a whole number.')
    : count;
}

export function addDays(context: Context, start: Expression, days: Expression, sign: number): Expression {
  const isCast = start.type.kind === 'string' || isTimestamp(start.type);
  const args = [isCast ? coerce(context, start, DATE) : exactly(context, start, DATE), dayCount(context, days)];
  return strict(context, DATE, args, (date: number, count: number) => (date + sign * count) | 0);
}

/** A month is taken to have 31 days, unless the days of the month match or both are the last. */
function monthsBetween(end: Scalar, start: Scalar, isRounded: number, zone: TimeZone): number {
  const [a, b] = [wallClock(end, zone).days, wallClock(start, zone).days];
  const [months, days] = [monthOf(a) - monthOf(b), dayOfMonth(a) - dayOfMonth(b)];
  if (days === 0 || (a === lastDayOf(a) && b === lastDayOf(b))) return months;
  const secondsInto = (time: Scalar, date: number): number =>
    Number(divide(subtract(time, midnightOf(date, zone)), second, 'down'));
  const exact =
    months + (days * SECONDS_PER_DAY + secondsInto(end, a) - secondsInto(start, b)) / (31 * SECONDS_PER_DAY);
  return isRounded ? Math.round(exact * 1e8) / 1e8 + 0 : exact;
}

function nextDay(call: Call): Expression {
  const { ansi, version } = call.session;
  const error = version === '4' ? 'ILLEGAL_DAY_OF_WEEK' : 'org.apache.spark.SparkIllegalArgumentException';
  return strict(call, DATE, argumentsAs(call, [DATE, STRING]), (date: number, name: string) => {
    const weekday = WEEKDAYS.get(name.toUpperCase());
    if (weekday === undefined) return ansi ? fail(error, `${quoted(name)} is not a day of the week.`) : null;
    return ordinary(date + 1 + floorMod(weekday - weekdayOf(date + 1), 7));
  });
}

type Cutter = (value: never) => Scalar;

function dateCutter(unit: string): ((days: number) => number) | undefined {
  if (unit === 'week') return (days) => ordinary(days - weekdayOf(days));
  const size = MONTHS_IN.get(unit);
  return size ? (days) => ordinary(monthStart(Math.floor(monthOf(days) / size) * size)) : undefined;
}

function timeCutter(unit: string, zone: TimeZone): ((time: Scalar) => Scalar) | undefined {
  const [cutDate, size] = [dateCutter(unit), MICROS_IN.get(unit)];
  if (cutDate) return (time) => midnightOf(cutDate(wallClock(time, zone).days), zone);
  if (!size) return undefined;
  if (size <= second)
    return (time) => (time < -(2 ** 63) + 2 * second ? nearEnd() : multiply(divide(time, size, 'floor'), size));
  return (time) => {
    const clock = wallClock(time, zone);
    return instantAt({ ...clock, seconds: clock.seconds - (clock.seconds % (size / second)), micros: 0 }, zone);
  };
}

/** An unknown unit gives null. If it is a constant, Spark does not look at the value at all. */
function truncated(call: Call, type: SqlType, cutterOf: (unit: string) => Cutter | undefined): Expression {
  const cutterFor = (name: string): Cutter | undefined =>
    cutterOf(TRUNC_NAMES.get(name.toLowerCase()) ?? name.toLowerCase());
  const valueAt = type === DATE ? 0 : 1;
  const args = argumentsAs(call, type === DATE ? [DATE, STRING] : [STRING, TIMESTAMP]);
  const unit = args[1 - valueAt].constant?.value;
  if (typeof unit !== 'string')
    return strict(call, type, args, (...row: never[]) => cutterFor(row[1 - valueAt])?.(row[valueAt]) ?? null);
  const cut = cutterFor(unit);
  return cut ? strict(call, type, [args[valueAt]], cut) : withFaults(call, type, [args[valueAt]], () => null);
}

/** The parser makes a bare unit a string, but Spark takes none that is written as one. */
function bareUnit({ args, node, name, site }: Call): string {
  const [unit] = args;
  const text = unit.constant?.value;
  const isBare = typeof text === 'string' && node.args[0].end - node.args[0].start === text.length;
  return isBare ? text.toLowerCase() : fail('INVALID_PARAMETER_VALUE', `${name} takes a unit with no quotes.`, site);
}

function timestampAdd(call: Call): Expression {
  const unit = bareUnit(call);
  const [, count, start] = argumentsAs(call, ['any', call.session.version === '4' ? BIGINT : INT, 'instant']);
  const zone = zoneFor(start.type, call.session);
  const [months, micros = day] = [MONTHS_IN.get(unit), MICROS_IN.get(unit)];
  // Unlike an interval, 24 hours here are time that passes, whatever the wall clock does.
  return strict(call, start.type, [count, start], (times: Scalar, time: Scalar) => {
    try {
      return months
        ? addMonthsToTime(time, fitInt(multiply(times, months)), zone)
        : addMicros(time, fitLong(multiply(times, micros)), micros < day ? UTC : zone);
    } catch (error) {
      if (!(error instanceof Fault)) throw error;
      return fail('DATETIME_OVERFLOW', 'The result does not fit a timestamp.');
    }
  });
}

function wholeMonths(start: Scalar, end: Scalar): number {
  const [a, b] = [wallClock(start, UTC), wallClock(end, UTC)];
  const direction = Math.sign(b.days - a.days);
  // A last day that is not complete does not count.
  const last = (b.seconds - a.seconds || b.micros - a.micros) * direction < 0 ? b.days - direction : b.days;
  return Math.trunc(monthOf(last) - monthOf(a.days) + (dayOfMonth(last) - dayOfMonth(a.days)) / 32);
}

function timestampDiff(call: Call): Expression {
  const unit = bareUnit(call);
  const [months, micros] = [MONTHS_IN.get(unit), MICROS_IN.get(unit)];
  const size = months ?? micros ?? unsupported(`timestampdiff in ${unit}`);
  const { zone } = call.session;
  return strict(call, BIGINT, argumentsAs(call, ['any', TIMESTAMP]).slice(1), (start: Scalar, end: Scalar) => {
    const [a, b] = [localTime(start, zone), localTime(end, zone)];
    return fitLong(divide(months ? wholeMonths(a, b) : subtract(b, a), size, 'down'));
  });
}

export const DATES: SparkFunction[] = [
  ...DATE_FIELDS,
  scalar('date_add|dateadd(date, days)', 'The date that many days later.', (call) =>
    addDays(call, call.args[0], call.args[1], 1),
  ),
  scalar('date_sub(date, days)', 'The date that many days earlier.', (call) =>
    addDays(call, call.args[0], call.args[1], -1),
  ),
  scalar(
    'datediff|date_diff(end, start)',
    'The days from `start` to `end`.',
    plain([DATE], INT, (end: number, start: number) => (end - start) | 0),
  ),
  scalar(
    'add_months(date, months)',
    'The date that many months later, or the last day of that month.',
    plain([DATE, INT], DATE, (date: number, months: number) => fitInt(addMonths(date, months))),
  ),
  scalar('months_between(end, start[, round])', 'The months from `start` to `end`, with a fraction.', (call) =>
    strict(call, DOUBLE, argumentsAs(call, [TIMESTAMP, TIMESTAMP, BOOLEAN]), (end: Scalar, start: Scalar, round = 1) =>
      monthsBetween(end, start, round, call.session.zone),
    ),
  ),
  scalar(
    'last_day(date)',
    'The last day of its month.',
    plain([DATE], DATE, (date: number) => ordinary(lastDayOf(date))),
  ),
  scalar('next_day(date, weekday)', 'The first later date on that day of the week.', nextDay),
  scalar('trunc(date, unit)', 'The first day of its year, quarter, month or week.', (call) =>
    truncated(call, DATE, dateCutter),
  ),
  scalar('date_trunc(unit, time)', 'The start of its unit, from year to microsecond.', (call) =>
    truncated(call, TIMESTAMP, (unit) => timeCutter(unit, call.session.zone)),
  ),
  scalar('timestampadd(unit, count, time)', 'The time that many units later.', timestampAdd),
  scalar('timestampdiff(unit, start, end)', 'The whole units from `start` to `end`.', timestampDiff),
  ...TIME_TEXT,
  ...TIME_NUMBERS,
  scalar('current_date|curdate()', 'The date on which the query began.', ({ session }) =>
    constant(DATE, wallClock(session.now, session.zone).days),
  ),
  scalar('current_timestamp|now()', 'The time at which the query began.', ({ session }) =>
    constant(TIMESTAMP, session.now),
  ),
  scalar('current_timezone()', "The name of the session's time zone.", ({ session }) =>
    constant(STRING, session.zoneName),
  ),
];
