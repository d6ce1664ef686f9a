// The fields of a date, a time or an interval.
import { quoted } from '../../../../api/text/names.ts';
import type { Scalar } from '../../../schema/data-type.ts';
import { MONTH_NAMES, shortNames } from '../../../schema/patterns/tokens.ts';
import { implicit } from '../coercion.ts';
import { divide, remainder } from '../exact.ts';
import { type Context, constant, constantValue, type Expression, strict } from '../expression.ts';
import { fail, unsupported } from '../faults.ts';
import {
  DATE,
  DOUBLE,
  decimal,
  INT,
  INTERVAL_UNITS,
  type IntervalType,
  type IntervalUnit,
  isInterval,
  type SqlType,
  STRING,
  typeName,
} from '../types.ts';
import {
  DAY_NAMES,
  dayOfMonth,
  dayOfYear,
  monthOfYear,
  quarterOf,
  UNIT_SIZES,
  type WallClock,
  wallClock,
  weekdayOf,
  yearOf,
  zoneFor,
} from '../wall-clock.ts';
import { type Call, type SparkFunction, scalar } from './define.ts';

type Field = (context: Context, source: Expression) => Expression;

const SECONDS = decimal(8, 6);

const ofDate =
  (read: (days: number) => number | string, type: SqlType = INT): Field =>
  (context, source) =>
    strict(context, type, [implicit(context, source, DATE)], read);

const ofClock =
  (read: (clock: WallClock) => number, type: SqlType = INT): Field =>
  (context, source) => {
    const time = implicit(context, source, 'instant');
    const zone = zoneFor(time.type, context.session);
    return strict(context, type, [time], (value: Scalar) => read(wallClock(value, zone)));
  };

/** An ISO week belongs to the year that its Thursday is in. */
const thursdayOf = (days: number): number => days - weekdayOf(days) + 3;

/** Under each field's names in `extract`. */
const FIELDS = {
  'year y years yr yrs': ofDate(yearOf),
  yearofweek: ofDate((days) => yearOf(thursdayOf(days))),
  'quarter qtr': ofDate(quarterOf),
  'month mon mons months': ofDate(monthOfYear),
  'week w weeks': ofDate((days) => Math.ceil(dayOfYear(thursdayOf(days)) / 7)),
  'day d days': ofDate(dayOfMonth),
  'dayofweek dow': ofDate((days) => weekdayOf(days + 1) + 1),
  'dayofweek_iso dow_iso': ofDate((days) => weekdayOf(days) + 1),
  doy: ofDate(dayOfYear),
  'hour h hours hr hrs': ofClock(({ seconds }) => Math.floor(seconds / 3600)),
  'minute m min mins minutes': ofClock(({ seconds }) => Math.floor(seconds / 60) % 60),
  'second s sec seconds secs': ofClock(({ seconds, micros }) => (seconds % 60) * 1e6 + micros, SECONDS),
};

const BY_NAME = new Map(
  Object.entries(FIELDS).flatMap(([text, field]) => {
    const names = text.split(' ');
    return names.map((name) => [name, { unit: names[0], field }] as const);
  }),
);

/** Undefined for a unit that the type lacks. */
function intervalField(call: Call, source: Expression, unit: IntervalUnit): Expression | undefined {
  const { from, to } = source.type as IntervalType;
  const place = INTERVAL_UNITS.indexOf(unit);
  if (place < INTERVAL_UNITS.indexOf(from) || place > INTERVAL_UNITS.indexOf(to)) return undefined;
  const size = UNIT_SIZES[unit];
  if (unit === 'year' || unit === 'day') return strict(call, INT, [source], (all: Scalar) => divide(all, size, 'down'));
  const larger = UNIT_SIZES[INTERVAL_UNITS[place - 1]];
  return unit === 'second'
    ? strict(call, SECONDS, [source], (all: Scalar) => remainder(all, larger))
    : strict(call, { kind: 'tinyint' }, [source], (all: Scalar) => divide(remainder(all, larger), size, 'down'));
}

function extract(call: Call): Expression {
  const [field, source] = call.args;
  const name = constantValue(field);
  if (name === undefined || (field.type.kind !== 'string' && field.type.kind !== 'void'))
    unsupported(`${call.name} of a field that is not a constant string`);
  if (name === null) return constant(DOUBLE, null);
  const found = BY_NAME.get(String(name).toLowerCase());
  const result = isInterval(source.type)
    ? found && intervalField(call, source, found.unit as IntervalUnit)
    : found?.field(call, source);
  return result ?? fail('INVALID_EXTRACT_FIELD', `${typeName(source.type)} has no field ${quoted(String(name))}.`);
}

function fieldFunction(usage: string, summary: string, field: Field | string): SparkFunction {
  const read = typeof field === 'string' ? (BY_NAME.get(field)?.field as Field) : field;
  return scalar(usage, summary, (call) => read(call, call.args[0]));
}

const nameIn = (names: string[], place: (days: number) => number): Field => {
  const short = shortNames(names);
  return ofDate((days) => short[place(days)], STRING);
};
const dayName = nameIn(DAY_NAMES, weekdayOf);
const monthName = nameIn(MONTH_NAMES, (days) => monthOfYear(days) - 1);
const wholeSecond = ofClock(({ seconds }) => seconds % 60);

export const DATE_FIELDS: SparkFunction[] = [
  fieldFunction('year(date)', 'The year.', 'year'),
  fieldFunction('quarter(date)', 'The quarter, from 1 to 4.', 'quarter'),
  fieldFunction('month(date)', 'The month, from 1 to 12.', 'month'),
  fieldFunction('day|dayofmonth(date)', 'The day of the month.', 'day'),
  fieldFunction('dayofweek(date)', 'The day of the week, from 1 for Sunday.', 'dow'),
  fieldFunction('weekday(date)', 'The day of the week, from 0 for Monday.', ofDate(weekdayOf)),
  fieldFunction('dayofyear(date)', 'The day of the year, from 1.', 'doy'),
  fieldFunction('weekofyear(date)', 'The ISO week of the year.', 'week'),
  fieldFunction('4:dayname(date)', "The first three letters of the day's name.", dayName),
  fieldFunction('4:monthname(date)', "The first three letters of the month's name.", monthName),
  fieldFunction('hour(time)', 'The hour, from 0 to 23.', 'hour'),
  fieldFunction('minute(time)', 'The minute.', 'minute'),
  fieldFunction('second(time)', 'The second, without its fraction.', wholeSecond),
  scalar('extract|date_part|datepart(field, source)', 'One field of a date, a time or an interval.', extract),
];
