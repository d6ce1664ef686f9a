import { each } from './each.ts';

const words = (text) => text.split(' ');
const strings = (text, separator = ' ') => text.split(separator).map((word) => `'${word}'`);

export const choices = {
  field: words('YEAR y yearofweek qtr MON week d dow dayofweek_iso doy hour m SECOND secs epoch'),
  unit: words('year QUARTER month week day dayofyear HOUR minute second millisecond microsecond'),
  cut: [...strings('year YY quarter mm Mon week day dd hour minute second millisecond microsecond q'), 'u'],
  weekday: [...strings('MO tue Wednesday th FRI saturday Su x'), '$string'],
  zone: [...strings('UTC America/Los_Angeles Europe/London Asia/Kathmandu +05:30 GMT-8 PST Mars/Base +25'), 'u'],
  printed: strings(
    "yyyy-MM-dd;yyyy-MM-dd HH:mm:ss.SSS;d/M/yy h:m:s a;EEE, dd MMM y;EEEE MMMM G;D DD DDD;Q QQ QQQ qqqq;k K kk hh;S SSSSSS SSSSSSSSS;yyyyy LLL L GGGG;X XX XXX x xxxxx;Z ZZZZ ZZZZZ O OOOO;VV;yyyyMMdd[HH];dd\\'T\\'HH \\'o\\'\\'c\\'",
    ';',
  ),
  refused: strings("YYYY-ww;MMMMM;ddd;yyyy-MM-ddTHH;aa;HH];\\'a;u;#;yyyyyyy;n", ';'),
  read: strings('yyyy-MM-dd;yyyy-MM-dd HH:mm:ss;dd/MM/yyyy;yyyy;y-M-d[ HH:mm:ss];yyyyMMdd;EEE', ';'),
  text: ['stamp', 'stamp', 'stamp', '$time', '$scalar'],
  count: ['j', 'ty', 'sm', '$int', '1', '-13', "'3'", '$number'],
  year: ['2024', '2021', 'sm', '1582', '$int'],
  part: ['j', 'j', '2', '3', '11', 'ty', '$int'],
  second: ['0', '30.5', '60', '60.5', 'money', 'j', '$number'],
};

export const templates = {
  int: [
    ...each('?($date)', 'year quarter month day dayofmonth dayofweek weekday dayofyear weekofyear unix_date'),
    ...each('?($timestamp)', 'hour minute second unix_seconds unix_millis unix_micros'),
    ...each('?($time, $date)', 'datediff date_diff'),
    ...each('?(#unit, $time, $timestamp)', 'timestampdiff datediff'),
    ...each('?(#text)', 'unix_timestamp to_unix_timestamp'),
    'unix_timestamp(#text, #read)',
  ],
  number: ['extract(#field from $time)', "date_part('#field', $time)", "datepart('#field', $timestamp)"],
  double: ['months_between($time, $time)', 'months_between($timestamp, $time, $boolean)'],
  string: [
    ...each('?($date)', 'dayname monthname'),
    'date_format($time, #printed)',
    'date_format(ts, #printed)',
    'date_format($time!, #refused)',
    'from_unixtime($int)',
    'from_unixtime($number, #printed)',
    'current_timezone()',
  ],
  boolean: [
    "current_date() > date '2020-01-01' and curdate() = current_date",
    'now() = current_timestamp() and unix_timestamp() > 0',
  ],
  date: [
    ...each('?($date, #count)', 'date_add dateadd date_sub add_months'),
    'last_day($date)',
    'next_day($date, #weekday)',
    'trunc($time, #cut)',
    ...each('?(#text)', 'to_date try_to_date'),
    ...each('?(#text, #read)', 'to_date try_to_date'),
    'date_from_unix_date($int)',
    'make_date(#year, #part, #part)',
  ],
  timestamp: [
    'date_trunc(#cut, $time)',
    'date_trunc(#cut, ts)',
    ...each('?(#unit, #count, $timestamp)', 'timestampadd dateadd'),
    'timestampadd(hour, 24 * j, ts)',
    ...each('?(#text)', 'to_timestamp try_to_timestamp to_timestamp_ntz to_timestamp_ltz'),
    ...each('?(#text, #read)', 'to_timestamp try_to_timestamp to_timestamp_ntz'),
    'timestamp_seconds($number)',
    ...each('?($int)', 'timestamp_millis timestamp_micros'),
    'make_timestamp(#year, #part, #part, #part, #part, #second)',
    'make_timestamp(2021, #part, 14, 2, 30, #second, #zone)',
    ...each('?($timestamp, #zone)', 'from_utc_timestamp to_utc_timestamp'),
    'convert_timezone(#zone, #zone, $timestamp)',
    'convert_timezone(#zone, $time)',
  ],
};
