// Dates, times and intervals made from numbers, and the numbers behind them.
import { quoted } from '../../../../api/text/names.ts';
import { epochDay, secondOfDay } from '../../../schema/calendar.ts';
import { isFloating, type Scalar } from '../../../schema/data-type.ts';
import { findTimeZone, type TimeZone, UTC } from '../../../schema/time-zone.ts';
import { cast } from '../casts.ts';
import { exactly, implicit } from '../coercion.ts';
import { add, divide, integerFitter, multiply, remainder, tenTo } from '../exact.ts';
import { type Context, constant, type Expression, strict } from '../expression.ts';
import { fail, unsupported } from '../faults.ts';
import {
  asDecimal,
  BIGINT,
  DATE,
  DAY_TO_SECOND,
  decimal,
  INT,
  STRING,
  TIMESTAMP,
  TIMESTAMP_NTZ,
  YEAR_TO_MONTH,
} from '../types.ts';
import { fitInt, fitLong, instantAt, localTime, TOO_FAR, UNIT_SIZES, wallClock } from '../wall-clock.ts';
import { argumentsAs, type Call, plain, type SparkFunction, scalar } from './define.ts';
import { prepared } from './remembering.ts';

const GREATEST_YEAR = 999_999_999;

const unixCount =
  (unit: number) =>
  (call: Call): Expression => {
    const time = exactly(call, call.args[0], call.session.version === '4' ? 'instant' : TIMESTAMP);
    return strict(call, BIGINT, [time], (micros: Scalar) => divide(micros, unit, 'floor'));
  };

const timeFitter = ({ session }: Context): ((micros: Scalar) => Scalar) =>
  integerFitter('bigint', true, session.version === '4' ? 'DATETIME_OVERFLOW' : TOO_FAR);

const fromCount =
  (unit: number) =>
  (call: Call): Expression => {
    const fitted = timeFitter(call);
    const count = exactly(call, call.args[0], 'integer');
    return strict(call, TIMESTAMP, [count], (own: Scalar) => fitted(multiply(own, unit)));
  };

function fromSeconds(call: Call): Expression {
  const seconds = implicit(call, call.args[0], 'number');
  const { type } = seconds;
  if (isFloating(type)) return cast(call, seconds, TIMESTAMP, 'legacy');
  const [unit, fitted] = [tenTo(asDecimal(type).scale), timeFitter(call)];
  return strict(call, TIMESTAMP, [seconds], (value: Scalar) => {
    const scaled = multiply(value, 1e6);
    const micros = fitted(divide(scaled, unit, 'down'));
    if (remainder(scaled, unit) !== 0) fail(TOO_FAR, 'A timestamp holds nothing finer than a microsecond.');
    return micros;
  });
}

function noSuchTime({ session }: Context, errorOf4 = 'DATETIME_FIELD_OUT_OF_BOUNDS'): null {
  const error = session.version === '4' ? errorOf4 : 'org.apache.spark.SparkDateTimeException';
  return session.ansi ? fail(error, 'There is no such date, time or time zone.') : null;
}

const dayOf = (year: number, month: number, day: number): number | undefined =>
  Math.abs(year) > GREATEST_YEAR ? undefined : epochDay(year, month, day);

const makeDate = (call: Call): Expression =>
  strict(call, DATE, argumentsAs(call, [INT]), (year: number, month: number, day: number) => {
    const days = dayOf(year, month, day);
    return days === undefined ? noSuchTime(call) : fitInt(days);
  });

function zoneNamed({ session }: Context, name: string): TimeZone {
  const zone = findTimeZone(name);
  if (zone) return zone;
  const isRegion = /^(?!(UTC|GMT|UT)[+-])[A-Za-z][\w~/.+-]+$/.test(name);
  const java = isRegion ? 'java.time.zone.ZoneRulesException' : 'java.time.DateTimeException';
  return fail(session.version === '4' ? 'INVALID_TIMEZONE' : java, `${quoted(name)} is not a time zone.`);
}

function makeTimestamp(call: Call): Expression {
  const { session } = call;
  if (call.args.length < 4 && session.version === '4') unsupported('make_timestamp of a date');
  if (call.args.length < 6) fail('WRONG_NUM_ARGS', 'make_timestamp takes six fields, and perhaps a time zone.');
  const args = argumentsAs(call, [INT, INT, INT, INT, INT, decimal(16, 6), STRING]);
  // Where every argument is a constant, an unknown zone fails even with ANSI off.
  const isFolded = args.every((arg) => arg.constant);
  type Fields = [number, number, number, number, number, Scalar, string?];
  return strict(call, TIMESTAMP, args, (...[year, month, day, hour, minute, micros, name]: Fields) => {
    const zone = name === undefined ? session.zone : isFolded ? zoneNamed(call, name) : findTimeZone(name);
    if (!zone && session.version === '4') return noSuchTime(call, 'INVALID_TIMEZONE');
    const second = Math.floor(Number(micros) / 1e6);
    if (second === 60 && micros !== 6e7)
      return session.ansi ? fail('INVALID_FRACTION_OF_SECOND', 'Second 60 can have no fraction.') : null;
    const [days, start] = [dayOf(year, month, day), secondOfDay(hour, minute, 0)];
    if (!zone || days === undefined || start === undefined || Math.min(hour, minute, second) < 0 || second > 60)
      return noSuchTime(call);
    return instantAt({ days, seconds: start + second, micros: Number(micros) % 1e6 }, zone);
  });
}

const overflowOf = ({ session }: Context): string =>
  session.version === '4' ? 'INTERVAL_ARITHMETIC_OVERFLOW' : TOO_FAR;

function makeYearMonth(call: Call): Expression {
  const fitted = integerFitter('int', true, overflowOf(call));
  if (call.args.length === 0) return constant(YEAR_TO_MONTH, 0);
  return strict(call, YEAR_TO_MONTH, argumentsAs(call, [INT]), (years: number, months = 0) =>
    fitted(years * 12 + months),
  );
}

function makeDayTime(call: Call): Expression {
  const fitted = integerFitter('bigint', true, overflowOf(call));
  const sizes = [UNIT_SIZES.day, UNIT_SIZES.hour, UNIT_SIZES.minute, 1];
  return strict(call, DAY_TO_SECOND, argumentsAs(call, [INT, INT, INT, decimal(18, 6)]), (...counts: Scalar[]) =>
    counts.reduce((sum, count, index) => fitted(add(sum, fitted(multiply(count, sizes[index])))), 0),
  );
}

/** What clocks show in `to` when those in `from` show `time`. */
function shifted(time: Scalar, from: TimeZone, to: TimeZone): Scalar {
  const { days, seconds, micros } = wallClock(time, UTC);
  return fitLong(localTime(instantAt({ days, seconds, micros }, from), to));
}

const utcShift =
  (isToUtc: boolean) =>
  (call: Call): Expression => {
    const args = argumentsAs(call, [TIMESTAMP, STRING]);
    const moved = strict(call, TIMESTAMP, args, (time: Scalar, name: string) =>
      isToUtc ? shifted(time, zoneNamed(call, name), UTC) : shifted(time, UTC, zoneNamed(call, name)),
    );
    return prepared(call, moved, args, (name) => zoneNamed(call, name));
  };

function convertTimezone(call: Call): Expression {
  const given = call.args.length === 2 ? [constant(STRING, call.session.zoneName), ...call.args] : call.args;
  const args = argumentsAs({ ...call, args: given }, [STRING, STRING, TIMESTAMP_NTZ]);
  return strict(call, TIMESTAMP_NTZ, args, (from: string, to: string, time: Scalar) =>
    shifted(time, zoneNamed(call, from), zoneNamed(call, to)),
  );
}

export const TIME_NUMBERS: SparkFunction[] = [
  scalar('unix_date(date)', 'Days from 1970.', (call) =>
    strict(call, INT, [exactly(call, call.args[0], DATE)], Number),
  ),
  scalar('date_from_unix_date(days)', 'The date that many days from 1970.', plain([INT], DATE, Number)),
  scalar('unix_seconds(time)', 'Seconds from 1970.', unixCount(1e6)),
  scalar('unix_millis(time)', 'Milliseconds from 1970.', unixCount(1000)),
  scalar('unix_micros(time)', 'Microseconds from 1970.', unixCount(1)),
  scalar('timestamp_seconds(seconds)', 'The time that many seconds from 1970.', fromSeconds),
  scalar('timestamp_millis(millis)', 'The time that many milliseconds from 1970.', fromCount(1000)),
  scalar('timestamp_micros(micros)', 'The time that many microseconds from 1970.', fromCount(1)),
  scalar('make_date(year, month, day)', 'A date from its fields.', makeDate),
  {
    ...scalar(
      'make_timestamp(year, month, day, hour, minute, second[, zone])',
      'A time from its fields.',
      makeTimestamp,
    ),
    least: 1,
  },
  scalar('make_ym_interval([years[, months]])', 'An interval of years and months.', makeYearMonth),
  scalar('make_dt_interval([days[, hours[, minutes[, seconds]]]])', 'An interval of days and time.', makeDayTime),
  scalar('from_utc_timestamp(time, zone)', "Moves a time forward by the zone's offset.", utcShift(false)),
  scalar('to_utc_timestamp(time, zone)', "Moves a time back by the zone's offset.", utcShift(true)),
  {
    ...scalar('convert_timezone([from, ]to, time)', 'A wall-clock time of one zone, in another.', convertTimezone),
    least: 2,
  },
];
