import type { Column } from '../../api/column.ts';
import { AssayError } from '../../api/errors.ts';
import { quoted } from '../../api/text/names.ts';
import { isText, type ScalarType } from '../schema/data-type.ts';
import { printType } from '../schema/forms/ddl.ts';
import { scalarAt } from '../schema/lens.ts';
import { printValue, valueParser } from '../schema/value-parser.ts';
import { openSession } from '../spark/session.ts';
import { sessionLens } from '../spark/session-lens.ts';
import { printAsSpark } from '../spark/values/java-printing.ts';
import { mapValues } from '../store/batches.ts';
import type { TypedView } from '../store/typed-view.ts';
import type { Texts } from './derivation.ts';

/** Each segment's values as Spark's cast to string gives them. */
export function* castToString(view: TypedView, column: Column): Generator<Texts> {
  const { zone } = openSession(view.spark);
  const lens = sessionLens(view, column, zone);
  for (const segment of view.scan(column, lens)) {
    const { values } = segment;
    const print = (code: number): string =>
      lens.isText ? lens.print(values, code) : printAsSpark(scalarAt(values, code), lens.type, zone);
    yield mapValues<string | null>(segment, print, null);
  }
}

/** The one spelling of a typed-in value, if it is one of that type. */
export function spellingAs(text: string, type: ScalarType): string | undefined {
  if (isText(type)) return text;
  const bytes = Buffer.from(text.trim());
  const value = bytes.length === 0 ? undefined : valueParser(type)(bytes, 0, bytes.length);
  return value === undefined ? undefined : printValue(value, type);
}

export function requireSpelling(text: string, type: ScalarType): string {
  const spelling = spellingAs(text, type);
  if (spelling === undefined)
    throw new AssayError(`${quoted(text)} is not a value of type ${printType(type)}. Correct one of the two.`);
  return spelling;
}
