// The grid's tests of one column, as PySpark.
import { type Column, isNestedType } from '../../../api/column.ts';
import type { ColumnFilter } from '../../../api/rows.ts';
import { isExactNumber, isFloating, isInteger, MAX_PRECISION, scaleOf } from '../../schema/data-type.ts';
import { type Decimal, parseDecimal, printDecimal, rescale, wholeDigits } from '../../schema/decimal.ts';
import { Lens } from '../../schema/lens.ts';
import { printValue } from '../../schema/value-parser.ts';
import { columnCode, literal, literalCode } from '../../spark/code.ts';
import { holdsInstants } from '../../spark/session-lens.ts';
import type { TypedView } from '../../store/typed-view.ts';
import { parseBound } from '../column-filter.ts';

const INT64_DIGITS = 18;
const TEXT_METHODS = { contains: 'contains', startsWith: 'startswith', endsWith: 'endswith' };

/** The grid compares and sorts the others as their text, and Spark does not. */
export const isComparable = ({ type }: Column): boolean => !isNestedType(type) && type !== 'binary';

export const textCode = ({ name, type }: Column): string =>
  columnCode(name) + (type === 'string' ? '' : '.cast("string")');

function boundCode(view: TypedView, column: Column, text: string): string | undefined {
  const lens = new Lens(column);
  const { type } = lens;
  if (lens.isText) return literal(text);
  const { value } = parseBound(column, lens, text);
  if (!isExactNumber(type)) {
    const isInUtc = type.kind === 'timestamp' && holdsInstants(view, column);
    return literalCode(printValue(value, type) + (isInUtc ? 'Z' : ''), type);
  }
  // The bound keeps a type of its own, since it may be too large or too fine for the column's.
  const bound = parseDecimal(text.trim()) as Decimal;
  const [whole, scale] = [wholeDigits(bound), Math.max(0, -bound.exponent)];
  const ownWhole = type.kind === 'decimal' ? type.precision - type.scale : INT64_DIGITS + 2;
  if (Math.max(whole, ownWhole) + Math.max(scale, scaleOf(type)) > MAX_PRECISION) return undefined;
  const spelling = printDecimal(rescale(bound, scale, 'down'), scale);
  if (isInteger(type) && scale === 0 && whole <= INT64_DIGITS) return spelling;
  return literalCode(spelling, { kind: 'decimal', precision: Math.max(1, whole + scale), scale });
}

/** Undefined if Spark has no such test. */
export function columnTestCode(view: TypedView, column: Column, filter: ColumnFilter): string | undefined {
  const code = columnCode(column.name);
  if (filter.op === 'isNull' || filter.op === 'notNull')
    return `${code}.${filter.op === 'isNull' ? 'isNull' : 'isNotNull'}()`;
  if (!isComparable(column)) return undefined;
  switch (filter.op) {
    case 'missing':
      if (filter.kind === 'empty' && column.type === 'string') return `${code} == ""`;
      if (!isFloating(new Lens(column).type)) return undefined;
      if (filter.kind === 'infinite') return `F.abs(${code}) == float("inf")`;
      return filter.kind === 'nan' ? `F.isnan(${code})` : undefined;
    case 'length':
      return column.type === 'string' ? `F.length(${code}).between(${filter.from}, ${filter.to})` : undefined;
    case 'contains':
    case 'startsWith':
    case 'endsWith':
      return `F.lower(${textCode(column)}).${TEXT_METHODS[filter.op]}(${literal(filter.value.toLowerCase())})`;
    case 'hasWord':
      return undefined;
    case 'between': {
      const [from, to] = [filter.from, filter.to].map((text) => boundCode(view, column, text));
      return from && to && `(${code} >= ${from}) & (${code} ${filter.toExclusive ? '<' : '<='} ${to})`;
    }
    case '=':
    case '!=':
    case '<':
    case '<=':
    case '>':
    case '>=': {
      const bound = boundCode(view, column, filter.value);
      return bound && `${code} ${filter.op === '=' ? '==' : filter.op} ${bound}`;
    }
  }
}
