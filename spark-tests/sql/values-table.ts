// The table `t`, on whose rows each generated expression is worked out. A column is a type and twelve values.
// Where a value is a string and the type is not, it is cast.
const COLUMNS = {
  ty: ['tinyint', '0; 1; -1; 127; -128; 5; null; 12; -7; 100; 2; 3'],
  sm: ['smallint', '7; 0; -1; 32767; -32768; null; 250; -15; 3; 1; 1000; 2'],
  i: ['int', '1; 0; -2147483648; 2147483647; null; 7; -13; 125; 46341; 2; 20240229; -250'],
  j: ['int', '2; 3; -1; 0; 5; null; -4; 1; 10; 2; 31; -2'],
  big: [
    'bigint',
    '3; -1; 9223372036854775807; -9223372036854775808; 0; 9007199254740993; 1700000000; null; 4294967296; 15; -86400; 2',
  ],
  f: ['float', "1.5; 0; -2.5; 'NaN'; 0.1; 3.4E38; 16777216; -0.75; null; 100; 'Infinity'; 2"],
  x: ['double', "2.5; -1.5; 0; 'NaN'; 1E308; 0.1; '-Infinity'; 1234.5678; 1E-7; null; 3.5; 2"],
  y: ['double', '0.5; 2; 3; -1; 0; 1.005; 1E10; -0.25; 100; 7; null; 2'],
  money: ['decimal(9,2)', '1.25; 0; -2.5; 9999999.99; 0.01; 100; -0.05; 3.35; 12.5; 7; 2; null'],
  wide: [
    'decimal(38,10)',
    'null; 1.5; -0.0000000001; 9999999999999999999999999999.9999999999; 0; 123456789012345678.123456789; -3; 0.3333333333; 2.5; 1000; -7.77; 2',
  ],
  whole: ['decimal(20,0)', '5; null; 0; 99999999999999999999; -1; 10; 9223372036854775808; 3; -45; 1; 250; 2'],
  s: [
    'string',
    "'Hello World'; ''; null; '  padded '; 'a,b,,c'; 'ÄÖü ß İ'; '😀x😀'; 'abc'; 'a.b@Ex.com'; '100%_off'; 'one\\ttwo\\nthree'; 'abcabc'",
  ],
  u: ['string', "'o'; 'a'; 'x'; ' '; ','; ''; '😀'; 'abc'; '.'; null; 't'; 'bc'"],
  digits: ['string', "'12'; ' 7 '; '1.5'; null; '-3'; 'n/k'; '1e2'; ''; '2147483648'; '007'; 'true'; '2'"],
  stamp: [
    'string',
    "'2024-02-29'; '2021-03-14 02:30:00'; '2020-1-5'; 'soon'; null; '1999-12-31T23:59:59.5Z'; '2023-02-30'; ''; '2024'; '2021-11-07 01:30:00'; '05/01/2020'; '1970-01-01'",
  ],
  json: [
    'string',
    `'{"a":1,"b":{"c":"x"}}'; '{"a":[1,2,{"c":null}]}'; '[1,2,3]'; '{"a":"t\\\\\\\\"q"}'; 'oops'; null; '{}'; '{"a":1.50,"b":true}'; '[{"a":1},{"a":2}]'; '{"a":null,"a b":2}'; ''; '{"a": {"c" : [1, 2e1]}}'`,
  ],
  b: ['boolean', 'true; false; null; true; false; true; null; false; true; true; false; null'],
  c: ['boolean', 'true; true; true; false; false; null; false; null; true; false; false; null'],
  d: [
    'date',
    "'2024-01-31'; '2024-02-29'; '1970-01-01'; '1969-12-31'; '2021-03-14'; '9999-12-31'; null; '2021-01-03'; '1900-02-28'; '2020-12-31'; '2023-06-15'; '2021-11-07'",
  ],
  e: [
    'date',
    "'2023-11-30'; '2024-02-29'; '2000-02-29'; null; '2021-03-15'; '1600-03-01'; '2019-12-30'; '2021-02-28'; '2024-12-30'; '2016-01-01'; '2023-06-16'; '1999-09-09'",
  ],
  ts: [
    'timestamp',
    "'2024-01-31 23:59:59.999999'; '2021-03-14 09:59:59'; '1970-01-01 00:00:00'; '1969-12-31 23:59:59.5'; '2021-03-14 10:30:00'; '2500-06-01 12:00:00.123'; '2021-11-07 08:30:00'; null; '2021-11-07 09:30:00'; '2020-02-29 06:07:08.09'; '1950-07-04 13:14:15'; '2023-06-15 00:00:00'",
  ],
  ntz: [
    'timestamp_ntz',
    "'2024-02-29 12:00:00'; '2021-03-14 02:30:00'; '1970-01-01 00:00:01'; '1960-01-01 01:02:03.000004'; '2021-11-07 01:30:00'; '2022-12-31 23:59:59'; '2000-01-01 00:00:00'; '2023-10-01 18:45:00.25'; null; '2020-03-31 00:00:00'; '2019-01-01 09:00:00'; '2023-06-15 00:00:00'",
  ],
  bin: [
    'binary',
    "'abc'; ''; x'00ff10'; 'Spark SQL'; null; 'é'; x'80'; 'abcd'; '12'; 'abcdefghijklmnopqrstuvwxyz0123456789'; 'a'; 'abc'",
  ],
  ints: [
    'array<int>',
    'array(1, 2, 3); array(); null; array(3, null, 1, 3); array(2147483647, 1); array(null); array(0); array(5, 4, 3, 2, 1); array(-1, 7); array(2, 2); array(10, 20, 30); array(2)',
  ],
  words: [
    'array<string>',
    "array('b', 'a'); null; array(); array('a', null, 'a'); array(''); array('1', '2'); array('😀', 'ｚ', 'z'); array('abc'); array('x', 'y', 'z'); array(null); array('B', 'a', 'C'); array('bc', 'o')",
  ],
  reals: [
    'array<double>',
    "array(1.5, 2); array(cast('NaN' as double), 1, cast('NaN' as double)); array(0); null; array(); array(0.1, null); array(3, -3); array(1E308, 1E308); array(2); array(7, 0.5); array(3.5); array(2, 2.5)",
  ],
  m: [
    'map<string,int>',
    "map('a', 1, 'b', 2); map(); null; map('a', null); map('x', 0); map('', 5, 'abc', 6); map('b', -1); map('abc', 7, 'a', 2); map('.', 3); map('1', 1); map('t', 9, 'o', 8); map('bc', 2)",
  ],
  rec: [
    'struct<n:int,w:string>',
    "(1, 'a'); (2, null); (null, 'b'); null; (1, 'b'); (0, ''); (-5, 'z'); (1, 'a'); (null, null); (7, 'abc'); (3, '3'); (2, '2')",
  ],
};

const cells = Object.entries(COLUMNS).map(([name, [type, values]]) =>
  values.split('; ').map((value) => `cast(${value} as ${type}) as ${name}`),
);

/** The expressions that make each row, with ANSI off and in UTC. */
export const VALUE_ROWS = cells[0].map((_, row) => cells.map((column) => column[row]));
