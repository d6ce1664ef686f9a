import { each } from './each.ts';

export const choices = { places: ['0', '1', '2', '3', '-1', '-2', '-9', '12', '40', 'null', 'j', "'1'"] };

export const templates = {
  number: [
    ...each('?($number)', 'abs round bround floor ceil ceiling tinyint smallint int bigint decimal'),
    ...each('?($number, #places)', 'round bround floor ceil'),
    ...each('round($?!, #places)', 'int decimal double'),
    'width_bucket($number, $number, $number, #small)',
    'round($double! * $double!, #places)',
    ...each('?($int, #small)', 'shiftleft shiftright'),
  ],
  double: each('?($number)', 'sign signum sqrt degrees radians float double'),
  // The last digit of these may differ, so no other template is given them.
  inexact: [
    ...each('?($number)', 'cbrt exp ln log log10 log2 log1p sin cos tan asin acos atan'),
    ...each('?($number, $number)', 'pow power log atan2'),
  ],
  other: ['pi() * e() * $double', ...each('?($scalar)', 'boolean string binary date timestamp')],
};
