import { each } from './each.ts';

const list = (text) => text.split('; ');
const literals = (text) => list(text).map((literal) => `interval ${literal}`);

export const choices = {
  months: [
    ...literals("1 month; -2 years; '1-2' year to month; 1 year -1 month; '13' month; 2147483647 months"),
    'make_ym_interval(j, ty)',
    'cast(i as interval month)',
  ],
  span: [
    ...literals(
      "1 day; -2 weeks; 36 hours; '1 02:03:04.5' day to second; '-90' minute; 1.000001 seconds; '1 day 2 hours'; 0 days",
    ),
    '(d - e)',
    '(ts - ntz)',
    'make_dt_interval(j, ty, sm, money)',
    'cast(i as interval second)',
  ],
  interval: ['#months', '#span'],
  length: literals(
    `'-1-11' year to month; -'3 4' day to hour; '3 4:5' day to minute; '100:59' hour to minute; -'-1:2:3.123456789' hour to second; '61:01.5' minute to second; 3 milliseconds 2 microseconds; 1 week 1 second; '2 Years 3 months'; 'interval -1 hour +5 minutes'; -0.5 second; '5' day '-3' minute; 1 day 1 day; 106751991 days; -178956970 years -8 months`,
  ),
  type: list(
    'year; month; year to month; day; hour; minute; second; day to hour; day to minute; day to second; hour to minute; hour to second; minute to second',
  ).map((units) => `interval ${units}`),
  written: [
    ...list("'1-2'; '-1 02:03:04.5'; ' 3 4 '; '10:30'; '1:2:3'; '+15'; '1.25'; '1 24'"),
    `"INTERVAL -'1-2' YEAR TO MONTH"`,
    `"interval '5' day"`,
    'digits',
  ],
  cast: ['cast', 'cast', 'try_cast'],
  target: list('tinyint; int; bigint; decimal(10,2); decimal(20,6); decimal(2,0); string; double'),
  sign: ['+', '-'],
  field: list('year; month; d; hour; min; second; week'),
  step: literals('1 month; -1 year; 10 days; 36 hours; 5 hours; -7 days; 0 days'),
  start: list("date '2021-01-31'; timestamp '2021-03-12 02:30:00'; timestamp_ntz '2021-03-12 02:30:00'"),
  end: list("date '2021-03-16'; date '2021-01-31'; timestamp '2021-03-15 02:30:00'; date '2021-01-20'"),
};

export const templates = {
  date: ['$date #sign $int', '$int + $date', '$date! #sign #months', '$date! #sign (d - e)'],
  timestamp: ['$timestamp #sign #span', 'ts #sign #span', '$timestamp #sign #months', '#interval + $time'],
  number: ['extract(#field from #interval)', '#span div #span', '#months div #interval'],
  boolean: ['#span < #span', '#months = #interval'],
  other: [
    '#length',
    '(#length)',
    '$time - $time',
    '$timestamp - $timestamp',
    '$scalar #sign $time',
    '$time #sign $scalar',
    '$date #sign #span',
    '$scalar #sign #interval',
    '#interval #sign $scalar',
    '#span #sign #span',
    '#months #sign #interval',
    ...each('#span ? $number', '* /'),
    ...each('#months ? $number', '* /'),
    '$number * #interval',
    '-#interval',
    'try_add($time, #interval)',
    'try_subtract($time, $time)',
    'try_divide(#interval, $number)',
    'coalesce(#span, #interval)',
    '#cast(#interval as #type)',
    '#cast(#interval as #target)',
    '#cast($number as #type)',
    '#cast(#written as #type)',
    'cast(cast(cast(sm as #type) as string) as #type)',
    'make_ym_interval($int, $int)',
    'make_dt_interval($int, $int, j, $number)',
    'sequence(#start, #end)',
    'sequence(#start, #end, #step)',
    'sequence(d, d + j, #step)',
  ],
};
