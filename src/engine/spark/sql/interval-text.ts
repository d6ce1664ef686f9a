// Intervals as text: their literals, the cast from a string, and how they print.
import { quoted } from '../../../api/text/names.ts';
import { fractionMicros } from '../../schema/calendar.ts';
import { type Scalar, toScalar } from '../../schema/data-type.ts';
import { trimAll } from '../values/trim.ts';
import { add, divide, multiply, negate, remainder } from './exact.ts';
import type { SqlSession } from './expression.ts';
import { fail, unsupported } from './faults.ts';
import type { IntervalNode } from './syntax/tree.ts';
import { padded } from './time-printer.ts';
import { INTERVAL_UNITS, type IntervalType, type IntervalUnit, typeName } from './types.ts';
import { UNIT_SIZES } from './wall-clock.ts';

/** What comes before each field but the first. */
const SEPARATORS = { year: '', month: '-', day: '', hour: ' ', minute: ':', second: ':' };
/** The units of a literal that are no field: the field that each counts toward, and its size. */
const OTHER_UNITS = new Map<string, [IntervalUnit, number]>([
  ['week', ['day', 7 * UNIT_SIZES.day]],
  ['millisecond', ['second', 1000]],
  ['microsecond', ['second', 1]],
]);

const unitsOf = ({ from, to }: IntervalType): IntervalUnit[] =>
  INTERVAL_UNITS.slice(INTERVAL_UNITS.indexOf(from), INTERVAL_UNITS.indexOf(to) + 1);
const unitNamed = (name: string): IntervalUnit | undefined => INTERVAL_UNITS.find((unit) => unit === name);
const kindOf = (unit: IntervalUnit): IntervalType['kind'] =>
  unit === 'year' || unit === 'month' ? 'yearMonth' : 'dayTime';
const qualifierOf = (type: IntervalType): string => typeName(type).slice('interval '.length).toUpperCase();

export function fitsInterval(value: Scalar, { kind }: IntervalType): boolean {
  const limit = kind === 'yearMonth' ? 2 ** 31 : 2 ** 63;
  return value >= -limit && value < limit;
}

export function intervalPrinter(type: IntervalType): (value: Scalar) => string {
  const [units, qualifier] = [unitsOf(type), qualifierOf(type)];
  return (value) => {
    let rest = value < 0 ? negate(value) : value;
    let text = value < 0 ? '-' : '';
    for (const unit of units) {
      const width = unit === 'day' || type.kind === 'yearMonth' ? 1 : 2;
      text += (unit === type.from ? '' : SEPARATORS[unit]) + padded(divide(rest, UNIT_SIZES[unit], 'down'), width);
      rest = remainder(rest, UNIT_SIZES[unit]);
    }
    const fraction = type.to === 'second' && rest !== 0 ? `.${padded(rest, 6).replace(/0+$/, '')}` : '';
    return `INTERVAL '${text}${fraction}' ${qualifier}`;
  };
}

/** Reads the fields of a type, such as `-1 02:03`, alone or in a whole literal. Undefined for any other text. */
function fieldsReader(type: IntervalType): (text: string) => Scalar | undefined {
  const units = unitsOf(type);
  const later = units.slice(1).map((unit) => `${SEPARATORS[unit]}(\\d${unit === 'month' ? '+' : '{1,2}'})`);
  const fields = `([+-]?)(\\d+)${later.join('')}${type.to === 'second' ? '(?:\\.(\\d{1,9}))?' : ''}`;
  const bare = new RegExp(`^()${fields}$`);
  const whole = new RegExp(`^INTERVAL\\s+([+-]?)'${fields}'\\s+${qualifierOf(type).replaceAll(' ', '\\s+')}$`, 'i');
  return (text) => {
    const match = bare.exec(text) ?? whole.exec(text);
    if (!match) return undefined;
    const [, outerSign, sign, ...digits] = match;
    if (/^0\d{9}/.test(digits[0])) unsupported('an interval padded with zeros to ten digits or more');
    let total: Scalar = fractionMicros(digits[units.length] ?? '');
    for (const [index, unit] of units.entries()) {
      const part = multiply(toScalar(BigInt(digits[index])), UNIT_SIZES[unit]);
      if (index > 0 && part >= UNIT_SIZES[units[index - 1]]) return undefined;
      total = add(total, part);
    }
    const value = (outerSign === '-') === (sign === '-') ? total : negate(total);
    return fitsInterval(value, type) ? value : undefined;
  };
}

/** Text that is no such interval fails even with ANSI off. */
export function intervalReader(type: IntervalType, { version }: SqlSession): (text: string) => Scalar {
  const read = fieldsReader(type);
  const error = version === '4' ? 'INVALID_INTERVAL_FORMAT' : 'java.lang.IllegalArgumentException';
  return (text) => read(trimAll(text)) ?? fail(error, `${quoted(text)} is not an ${typeName(type)}.`);
}

type Literal = { type: IntervalType; value: Scalar };

function rangeLiteral({ parts: [part, ...others], to: last = '' }: IntervalNode): Literal | undefined {
  const [from, to] = [unitNamed(part.unit), unitNamed(last)];
  if (!from || !to || kindOf(from) !== kindOf(to) || others.length > 0 || !part.isQuoted) return undefined;
  const type = { kind: kindOf(from), from, to };
  const value = unitsOf(type).length > 1 ? fieldsReader(type)(trimAll(part.value)) : undefined;
  return value === undefined ? undefined : { type, value };
}

function sumLiteral({ parts }: IntervalNode): Literal | undefined {
  const text = parts.map(({ value, unit }) => `${value} ${unit}`).join(' ');
  if (parts.some(({ value, unit }) => unit && /[a-z]/i.test(value))) return undefined;
  const terms = `${text.trim().toLowerCase()} `.replace(/^interval +/, '');
  const matches = [...terms.matchAll(/([+-]?) *(\d+)(?:\.(\d{1,9}))? +([a-z]+?)s? +/gy)];
  if (matches.map(([all]) => all).join('') !== terms) return undefined;
  const used = new Set<IntervalUnit>();
  let value: Scalar = 0;
  for (const [, sign, digits, fraction = '', name] of matches) {
    const own = unitNamed(name);
    const [unit, size] = own ? [own, UNIT_SIZES[own]] : (OTHER_UNITS.get(name) ?? []);
    if (!unit || !size || (fraction && name !== 'second')) return undefined;
    const amount = add(multiply(toScalar(BigInt(digits)), size), fractionMicros(fraction));
    value = add(value, sign === '-' ? negate(amount) : amount);
    if (![amount, value].every((each) => fitsInterval(each, { kind: kindOf(unit), from: unit, to: unit })))
      return undefined;
    used.add(unit);
  }
  const units = INTERVAL_UNITS.filter((unit) => used.has(unit));
  const [from, to] = [units[0], units[units.length - 1]];
  return kindOf(from) === kindOf(to) ? { type: { kind: kindOf(from), from, to }, value } : undefined;
}

/** Spark's errors for a bad literal mostly have no settled class, so such a one is refused. */
export const intervalLiteral = (node: IntervalNode): Literal =>
  (node.to ? rangeLiteral(node) : sumLiteral(node)) ??
  unsupported('an interval that is malformed, is out of range or mixes months with days');
