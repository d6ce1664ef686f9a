// Writing values by a format, and reading a number by one.
import { quoted } from '../../../../api/text/names.ts';
import { INTEGER_BITS, isFloating, isInteger, type Scalar, scaleOf } from '../../../schema/data-type.ts';
import { printDecimal, rescale } from '../../../schema/decimal.ts';
import { javaDecimal } from '../../values/java-printing.ts';
import { numberFormatFault, toNumberRule } from '../../values/number-format.ts';
import { converterOf, printerOf } from '../casts.ts';
import { exactly, implicit } from '../coercion.ts';
import { rescaler } from '../exact.ts';
import { type Expression, type SqlSession, strict, withNulls } from '../expression.ts';
import { fail, unsupported } from '../faults.ts';
import { boundedSize } from '../text/characters.ts';
import { INT, type SqlType, STRING, typeName } from '../types.ts';
import type { Datum } from '../values.ts';
import { argumentsAs, type Call, fixedValue, type SparkFunction, scalar } from './define.ts';
import { remembering } from './remembering.ts';

const MOST_PLACES = 100;
const SPECIFIER = /%(?:([1-9]\d*)\$)?([-#+ 0,(<]*)(\d*)(?:\.(\d+))?(.?)/gs;
/** The flags that are predicted for each conversion. */
const FLAGS: Record<string, string> = { s: '-', S: '-', b: '-', d: '-+ 0,', f: '-+ 0,', x: '-0', X: '-0', o: '-0' };

const isNegative = (value: Scalar): boolean => value < 0 || Object.is(value, -0);

const grouped = (digits: string, size = 3): string =>
  digits.replace(/^\d+/, (whole) => whole.replace(new RegExp(`\\B(?=(?:\\d{${size}})+$)`, 'g'), ','));

/** Java rounds the digits that it would print. Where those end in a tie, the exact value settles it. */
function roundedDouble(magnitude: number, places: number): Scalar {
  const shown = javaDecimal(magnitude, 'double');
  const scale = Math.max(0, -shown.exponent);
  const unscaled = rescale(shown, scale, 'down');
  if (scale !== places + 1 || !shown.digits.endsWith('5')) return rescaler(scale, places)(unscaled);
  if (shown.digits === '5' && places > 2) unsupported('format_number of a double that is half of the last place');
  const isExact = Number.isInteger(magnitude * 2 ** scale);
  return isExact ? rescaler(scale, places, 'halfEven')(unscaled) : BigInt(magnitude.toFixed(places).replace('.', ''));
}

function numberWriter(format: string, type: SqlType): (value: Scalar) => string {
  const [, whole, zeros = '', optional = ''] =
    /^((?=[#0])[#,]*[0,]*(?<!,))(?:\.(?=.)(0*)(#*))?$/.exec(format || '#,##0') ??
    unsupported(`the number format ${quoted(format)}`);
  const places = zeros.length + optional.length;
  if (places > MOST_PLACES || whole.length > MOST_PLACES) unsupported(`a number format of over ${MOST_PLACES} places`);
  const leastWhole = whole.split('0').length - 1 || Number(optional !== '' && zeros === '');
  const round = isFloating(type)
    ? (value: Scalar) => roundedDouble(Number(value), places)
    : rescaler(scaleOf(type), places, 'halfEven');
  const spareZeros = new RegExp(`0{0,${optional.length}}$`);
  return (value) => {
    if (Number.isNaN(value)) return 'NaN';
    const sign = isNegative(value) ? '-' : '';
    if (!Number.isFinite(Number(value))) return `${sign}∞`;
    const [before, after = ''] = printDecimal(round(sign ? -value : value), places).split('.');
    const [digits, fraction] = [before.replace(/^0/, '').padStart(leastWhole, '0'), after.replace(spareZeros, '')];
    const start = whole.includes(',') ? grouped(digits, whole.length - whole.lastIndexOf(',') - 1) : digits;
    return sign + (fraction ? `${start}.${fraction}` : start || '0');
  };
}

function formatNumber(call: Call): Expression {
  const args = [exactly(call, call.args[0], 'number'), exactly(call, call.args[1], [INT, STRING])];
  const writerOf = remembering((format) => numberWriter(format, args[0].type));
  return strict(call, STRING, args, (value: Scalar, format: number | string) => {
    if (typeof format === 'string') return writerOf(format)(value);
    return format < 0 ? null : writerOf(format ? `#,##0.${'0'.repeat(Math.min(format, MOST_PLACES + 1))}` : '')(value);
  });
}

function signed(value: Scalar, digits: string, flags: string, width: number): string {
  const sign = isNegative(value) ? '-' : (/[+ ]/.exec(flags)?.[0] ?? '');
  const body = flags.includes(',') ? grouped(digits) : digits;
  return (
    sign + (flags.includes('0') && Number.isFinite(Number(value)) ? body.padStart(width - sign.length, '0') : body)
  );
}

/** One value under `%d`, `%f`, `%x` or `%o`, before it is padded with spaces. */
function formatted(value: Scalar, type: SqlType, letter: string, flags: string, width: number, places = 6): string {
  if (!(letter === 'f' ? isFloating(type) : isInteger(type)))
    fail('java.util.IllegalFormatConversionException', `%${letter} cannot take ${typeName(type)}.`);
  if (letter === 'd') return signed(value, String(value).replace('-', ''), flags, width);
  if (isInteger(type))
    return signed(
      0,
      BigInt.asUintN(INTEGER_BITS[type.kind], BigInt(value)).toString(letter === 'o' ? 8 : 16),
      flags,
      width,
    );
  if (Number.isNaN(value)) return 'NaN';
  if (places > MOST_PLACES) unsupported(`a number format of over ${MOST_PLACES} places`);
  const magnitude = Math.abs(Number(value));
  const digits = Number.isFinite(magnitude)
    ? printDecimal(rescale(javaDecimal(magnitude, 'double'), places, 'halfUp'), places)
    : 'Infinity';
  return signed(value, digits, flags, width);
}

/** As a cast to string, but Java gives a decimal an exponent if its first digit is more than six places after the point. */
export function javaPrinterOf(type: SqlType, session: SqlSession): (value: Datum) => string {
  const print = printerOf(type, session);
  const scale = scaleOf(type);
  return (value) => {
    const [, first, rest] = (scale > 6 && /^(-?\d)(\d*)$/.exec(String(value))) || [];
    return first && scale - rest.length > 6
      ? `${first}${rest && '.'}${rest}E${rest.length - scale}`
      : (print(value) ?? 'null');
  };
}

function formatString(call: Call): Expression {
  const given = call.args.slice(1);
  // Java is handed what Spark holds within, such as a date's count of days.
  for (const { type } of given)
    if (!/^(void|string|boolean|decimal|float|double|\w*int)$/.test(type.kind))
      unsupported(`${call.name} of ${typeName(type)}; cast it to a string`);
  const printers = given.map(({ type }) => javaPrinterOf(type, call.session));
  const fillIn = (format: string, values: Datum[]): string => {
    let [next, size] = [0, 0];
    return format.replace(SPECIFIER, (all, place?: string, flags = '', wide = '', precision?: string, letter = '') => {
      if (all === '%%' || all === '%n') return all === '%n' ? '\n' : '%';
      const [index, width, most] = [
        place ? Number(place) - 1 : next++,
        boundedSize(Number(wide)),
        precision ? Number(precision) : undefined,
      ];
      const [value, type] = [values[index], given[index]?.type];
      if (value === undefined) fail('java.util.MissingFormatArgumentException', `There is no value for ${all}.`);
      let text =
        letter === 'b' ? String(value !== null && (type.kind !== 'boolean' || value === 1)) : printers[index](value);
      text =
        /[sSb]/.test(letter) || value === null
          ? text.slice(0, most)
          : formatted(value as Scalar, type, letter, flags, width, most);
      if (!text.isWellFormed()) unsupported('a precision that cuts a character in two');
      size = boundedSize(size + width + text.length);
      if (letter < 'a') text = text.toUpperCase();
      return flags.includes('-') ? text.padEnd(width) : text.padStart(width);
    });
  };
  const checked = remembering((format) => {
    for (const [all, , flags, width, precision, letter] of format.matchAll(SPECIFIER)) {
      const areFlagsKnown = letter in FLAGS && [...flags].every((flag) => FLAGS[letter].includes(flag));
      const clashes =
        /(.).*\1|[-0].*[-0]|[+ ].*[+ ]/.test(flags) ||
        (/[-0]/.test(flags) && !width) ||
        (precision && /[dxXo]/.test(letter));
      if (all !== '%%' && all !== '%n' && (!areFlagsKnown || clashes)) unsupported(`${quoted(all)} in a format`);
    }
    return format;
  });
  const args = [implicit(call, call.args[0], STRING), ...given];
  if (typeof args[0].constant?.value === 'string') checked(args[0].constant.value);
  return withNulls(
    call,
    STRING,
    args,
    (format: string | null, ...values: Datum[]) => format && fillIn(checked(format), values),
  );
}

function toNumber(call: Call): Expression {
  const [text, given] = argumentsAs(call, [STRING]);
  const format = fixedValue(given, 'The format') as string | null;
  if (format === null) return unsupported('a null number format');
  const fault = numberFormatFault(format);
  if (fault) fail(fault.error, `The format ${quoted(format)} ${fault.cause}.`);
  const rule = toNumberRule(format, call.session.version);
  const explain = (value: unknown): string => `${quoted(String(value))} does not fit the format ${quoted(format)}.`;
  return strict(call, rule.type, [text], converterOf(rule, call.name === 'to_number' ? 'ansi' : 'attempt', explain));
}

export const FORMATS: SparkFunction[] = [
  scalar(
    'format_number(number, placesOrFormat)',
    'With commas and so many places, or by a format such as `#,##0.0#`.',
    formatNumber,
  ),
  scalar(
    'format_string|printf(format[, expr, ...])',
    'The format with its `%s`, `%d`, `%f`, `%x`, `%o` and `%b` filled in.',
    formatString,
  ),
  scalar('to_number(str, format)', 'The decimal that it is under a format such as `$9,999.99`.', toNumber),
  scalar('try_to_number(str, format)', 'As `to_number`, but null where it does not fit.', toNumber),
];
