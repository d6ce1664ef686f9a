// Moving dates and times by the calendar and by the clock on the wall.
import {
  DAYS_PER_400_YEARS,
  epochDay,
  epochMicros,
  MICROS_PER_DAY,
  SECONDS_PER_DAY,
  splitMicros,
} from '../../schema/calendar.ts';
import type { Scalar } from '../../schema/data-type.ts';
import { instantOf, type TimeZone, UTC } from '../../schema/time-zone.ts';
import { add, divide, integerFitter, multiply, remainder } from './exact.ts';
import type { SqlSession } from './expression.ts';
import type { SqlType } from './types.ts';

export const TOO_FAR = 'java.lang.ArithmeticException';
export const DAY_NAMES = 'Monday Tuesday Wednesday Thursday Friday Saturday Sunday'.split(' ');
/** In months or in microseconds, as an interval is held. */
export const UNIT_SIZES = { year: 12, month: 1, day: MICROS_PER_DAY, hour: 36e8, minute: 6e7, second: 1e6 };

/** These fail on overflow even with ANSI off. */
export const fitInt = integerFitter('int', true) as (value: Scalar) => number;
export const fitLong = integerFitter('bigint', true, TOO_FAR);

export const floorMod = (value: number, size: number): number => value - Math.floor(value / size) * size;

/** Months count from January of year 0. */
export function monthStart(months: number): number {
  return epochDay(Math.floor(months / 12), floorMod(months, 12) + 1, 1) as number;
}

/** The month that a day is in, counted in the same way. */
export function monthOf(days: number): number {
  const guess = Math.floor((days * 4800) / DAYS_PER_400_YEARS) + 1970 * 12;
  return days < monthStart(guess) ? guess - 1 : days < monthStart(guess + 1) ? guess : guess + 1;
}

export const yearOf = (days: number): number => Math.floor(monthOf(days) / 12);
export const monthOfYear = (days: number): number => floorMod(monthOf(days), 12) + 1;
export const quarterOf = (days: number): number => Math.ceil(monthOfYear(days) / 3);
export const dayOfMonth = (days: number): number => days - monthStart(monthOf(days)) + 1;
export const dayOfYear = (days: number): number => days - monthStart(yearOf(days) * 12) + 1;
export const lastDayOf = (days: number): number => monthStart(monthOf(days) + 1) - 1;
/** Monday is 0. */
export const weekdayOf = (days: number): number => floorMod(days + 3, 7);

/** A day that the new month lacks becomes its last. */
export function addMonths(days: number, count: number): number {
  const month = monthOf(days);
  return Math.min(monthStart(month + count) + days - monthStart(month), monthStart(month + count + 1) - 1);
}

/** A timestamp_ntz is its own wall clock. */
export const zoneFor = (type: SqlType, { zone }: SqlSession): TimeZone => (type.kind === 'timestamp_ntz' ? UTC : zone);

export interface WallClock {
  days: number;
  /** Since midnight. */
  seconds: number;
  micros: number;
  offset: number;
}

export function wallClock(time: Scalar, zone: TimeZone): WallClock {
  const { seconds, micros } = splitMicros(time);
  const offset = zone.offsetAt(seconds);
  const days = Math.floor((seconds + offset) / SECONDS_PER_DAY);
  return { days, seconds: seconds + offset - days * SECONDS_PER_DAY, micros, offset };
}

/** The instant of a wall clock. Where the clock shows that time twice, it keeps its offset if it has one. */
export function instantAt(clock: Omit<WallClock, 'offset'> & { offset?: number }, zone: TimeZone): Scalar {
  const { days, seconds, micros, offset } = clock;
  const local = days * SECONDS_PER_DAY + seconds;
  const keepsOffset = offset !== undefined && zone.offsetAt(local - offset) === offset;
  return fitLong(epochMicros(keepsOffset ? local - offset : instantOf(local, zone), micros));
}

export const midnightOf = (days: number, zone: TimeZone): Scalar => instantAt({ days, seconds: 0, micros: 0 }, zone);

/** The wall clock of an instant, as a timestamp_ntz. */
export const localTime = (time: Scalar, zone: TimeZone): Scalar =>
  add(time, multiply(zone.offsetAt(splitMicros(time).seconds), 1e6));

export function addMonthsToTime(time: Scalar, count: number, zone: TimeZone): Scalar {
  const clock = wallClock(time, zone);
  return instantAt({ ...clock, days: addMonths(clock.days, count) }, zone);
}

/** Whole days move the wall clock, and the rest is time that passes. */
export function addMicros(time: Scalar, micros: Scalar, zone: TimeZone): Scalar {
  const days = zone === UTC ? 0 : Number(divide(micros, MICROS_PER_DAY, 'down'));
  if (days === 0) return fitLong(add(time, micros));
  const clock = wallClock(time, zone);
  return fitLong(add(instantAt({ ...clock, days: clock.days + days }, zone), remainder(micros, MICROS_PER_DAY)));
}
