import { quoted } from '../../../../api/text/names.ts';
import { MAX_PRECISION } from '../../../schema/data-type.ts';
import { SIMPLE_KINDS } from '../../../schema/forms/type-names.ts';
import { fail, unsupported } from '../faults.ts';
import { arrayOf, decimal, INTERVAL_UNITS, mapOf, type SqlType, STRING, type StructType } from '../types.ts';
import type { Cursor } from './tokens.ts';

const OTHER_NAMES = new Map(
  Object.entries({
    byte: 'tinyint',
    short: 'smallint',
    integer: 'int',
    long: 'bigint',
    real: 'float',
    timestamp_ltz: 'timestamp',
  }),
);

function readSizes(cursor: Cursor): number[] {
  const size = (): number =>
    /^\d+$/.test(cursor.peek().value) ? Number(cursor.next().value) : cursor.unexpected('a whole number');
  return cursor.isAt('(') ? cursor.inBrackets(() => cursor.list(size)) : [];
}

function inAngles(cursor: Cursor, read: () => SqlType): SqlType {
  cursor.expect('<');
  const type = cursor.nested(read);
  cursor.expect('>');
  return type;
}

export function readFields(cursor: Cursor): StructType {
  const fields = cursor.list(() => {
    const name = cursor.name();
    cursor.take(':');
    const type = readType(cursor);
    cursor.refuse('not null', 'comment');
    return { name, type };
  });
  return { kind: 'struct', fields };
}

function readInterval(cursor: Cursor): SqlType {
  const from = cursor.take(...INTERVAL_UNITS) ?? unsupported('the type INTERVAL with no unit', cursor.peek(-1));
  const kind = from === 'year' || from === 'month' ? 'yearMonth' : 'dayTime';
  const finer = INTERVAL_UNITS.slice(INTERVAL_UNITS.indexOf(from) + 1, kind === 'yearMonth' ? 2 : undefined);
  return { kind, from, to: cursor.take('to') ? cursor.expect(...finer) : from };
}

export function readType(cursor: Cursor): SqlType {
  const first = cursor.peek();
  const word = cursor.isAtName() ? cursor.next().value.toLowerCase() : cursor.unexpected('a type');
  if (word === 'array') return inAngles(cursor, () => arrayOf(readType(cursor)));
  if (word === 'struct') return inAngles(cursor, () => readFields(cursor));
  if (word === 'interval') return readInterval(cursor);
  if (word === 'map')
    return inAngles(cursor, () => {
      const key = readType(cursor);
      cursor.expect(',');
      return mapOf(key, readType(cursor));
    });
  if (/^(time|variant|geometry|geography)$/.test(word)) unsupported(`the type ${word.toUpperCase()}`, first);
  const sizes = readSizes(cursor);
  cursor.refuse('collate', 'with local', 'without time');
  const span = cursor.since(first);
  if (/^(decimal|dec|numeric)$/.test(word) && sizes.length <= 2) {
    const [precision = 10, scale = 0] = sizes;
    if (scale > precision || precision === 0) unsupported(`the type decimal(${precision},${scale})`, span);
    if (precision > MAX_PRECISION)
      fail('DECIMAL_PRECISION_EXCEEDS_MAX_PRECISION', `A decimal has ${MAX_PRECISION} digits at most.`, span);
    return decimal(precision, scale);
  }
  if (/^(varchar|char|character)$/.test(word))
    return sizes.length === 1 ? STRING : fail('DATATYPE_MISSING_SIZE', `Give ${word} a length, or use string.`, span);
  const kind = [...SIMPLE_KINDS, 'void' as const].find((own) => own === (OTHER_NAMES.get(word) ?? word));
  if (kind && sizes.length > 0) unsupported(`a size for the type ${kind}`, span);
  return kind ? { kind } : fail('UNSUPPORTED_DATATYPE', `${quoted(word)} is not a Spark type.`, span);
}
