import type { Column } from '../../api/column.ts';
import { AssayError } from '../../api/errors.ts';
import type { ColumnFilter } from '../../api/rows.ts';
import { quoted } from '../../api/text/names.ts';
import { wordsOf } from '../checks/words.ts';
import { compareBytes, viewOf } from '../kernels/bytes.ts';
import {
  compareScalars,
  isExactNumber,
  isTemporal,
  MAX_PRECISION,
  type Scalar,
  scaleOf,
  toScalar,
} from '../schema/data-type.ts';
import { fitsScale, parseDecimal, rescale, wholeDigits } from '../schema/decimal.ts';
import { Lens, scalarAt, type TypedValues } from '../schema/lens.ts';
import { MISSING_KIND_OF } from '../schema/no-value.ts';
import { characterCount, NULL_CODE, textReader } from '../schema/text-values.ts';
import { valueParser } from '../schema/value-parser.ts';

type PerValue<Answer> = (values: TypedValues) => (code: number) => Answer;

const SIGN_TESTS = {
  '=': (sign: number) => sign === 0,
  '!=': (sign: number) => sign !== 0,
  '<': (sign: number) => sign < 0,
  '<=': (sign: number) => sign <= 0,
  '>': (sign: number) => sign > 0,
  '>=': (sign: number) => sign >= 0,
};

/** A bound may fall between a column's values, as 1.5 does for integers: `tie` is then what an equal value answers. */
export function parseBound(column: Column, { type }: Lens, text: string): { value: Scalar; tie: number } {
  const bytes = Buffer.from(text.trim());
  if (isExactNumber(type)) {
    const decimal = parseDecimal(text.trim());
    if (decimal && wholeDigits(decimal) <= 2 * MAX_PRECISION) {
      const tie = fitsScale(decimal, scaleOf(type)) ? 0 : decimal.negative ? 1 : -1;
      return { value: toScalar(rescale(decimal, scaleOf(type), 'down')), tie };
    }
  } else {
    const value =
      valueParser(type)(bytes, 0, bytes.length) ?? valueParser(type, column.pattern)(bytes, 0, bytes.length);
    if (value !== undefined) return { value, tie: 0 };
  }
  const example = isTemporal(type)
    ? 'a date such as 2024-01-31'
    : type.kind === 'boolean'
      ? 'true or false'
      : 'a number';
  throw new AssayError(`${quoted(column.name)} is ${column.type}, and ${quoted(text)} is not. Give ${example}.`);
}

function comparedWith(column: Column, text: string): PerValue<number> {
  const lens = new Lens(column);
  if (!lens.isText) {
    const { value, tie } = parseBound(column, lens, text);
    return (values) => (code) => compareScalars(scalarAt(values, code), value) || tie;
  }
  const bound = viewOf(Buffer.from(text));
  return ({ texts: { bytes, offsets } }) => {
    const view = viewOf(bytes);
    return (code) => compareBytes(view, offsets[code], offsets[code + 1], bound, 0, bound.byteLength);
  };
}

/** Comparisons use the typed value and never match a null; text tests use the file's text and ignore case. */
export function valueTest(column: Column, filter: ColumnFilter): PerValue<boolean> {
  switch (filter.op) {
    case 'isNull':
    case 'notNull':
      return (values) => (code) => (values.nulls[code] === 1) === (filter.op === 'isNull');
    case 'missing':
      return (values) => (code) => MISSING_KIND_OF[values.kinds[code]] === filter.kind;
    case 'length':
      return (values) => (code) => {
        const length = characterCount(values.texts, code);
        return !values.nulls[code] && length >= filter.from && length <= filter.to;
      };
    case 'contains':
    case 'startsWith':
    case 'endsWith': {
      const method = filter.op === 'contains' ? 'includes' : filter.op;
      const part = filter.value.toLowerCase();
      return (values) => {
        const textAt = textReader(values.texts);
        return (code) => code !== NULL_CODE && textAt(code).toLowerCase()[method](part);
      };
    }
    case 'hasWord':
      return (values) => {
        const textAt = textReader(values.texts);
        return (code) => !values.nulls[code] && wordsOf(textAt(code)).includes(filter.value);
      };
    case 'between': {
      const from = valueTest(column, { op: '>=', column: filter.column, value: filter.from });
      const to = valueTest(column, { op: filter.toExclusive ? '<' : '<=', column: filter.column, value: filter.to });
      return (values) => {
        const [isAbove, isBelow] = [from(values), to(values)];
        return (code) => isAbove(code) && isBelow(code);
      };
    }
    default: {
      const compared = comparedWith(column, filter.value);
      const holds = SIGN_TESTS[filter.op];
      return (values) => {
        const sign = compared(values);
        return (code) => !values.nulls[code] && holds(sign(code));
      };
    }
  }
}
