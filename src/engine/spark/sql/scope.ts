// The names that an expression can use, and what they stand for.
import { listed, quoted } from '../../../api/text/names.ts';
import { type Context, type Expression, strict } from './expression.ts';
import { fail, unsupported } from './faults.ts';
import { type Attribute, arrayOf, type StructType, typeName } from './types.ts';
import type { Datum } from './values.ts';

export interface Named {
  name: string;
  attribute: Attribute;
  /** The table or alias that may come before the name. */
  table?: string;
  /** Left out of `*`, and found only if nothing else has the name, as each side's own key is after USING. */
  isHidden?: boolean;
}

export const sameName = (a: string | undefined, b: string): boolean => a?.toLowerCase() === b.toLowerCase();

export const shown = (columns: Named[]): Named[] => columns.filter(({ isHidden }) => !isHidden);

/** The column that a dotted name starts with, and the fields that follow it. */
export function findColumn(columns: Named[], parts: string[]): { column: Named; fields: string[] } | undefined {
  for (const isHidden of [false, true])
    for (const used of parts.length > 1 ? [2, 1] : [1]) {
      const found = columns.filter(
        (column) =>
          !!column.isHidden === isHidden &&
          sameName(column.name, parts[used - 1]) &&
          (used === 1 || sameName(column.table, parts[0])),
      );
      if (found.some(({ attribute }) => attribute !== found[0].attribute))
        fail(
          'AMBIGUOUS_REFERENCE',
          `More than one column is called ${quoted(parts.slice(0, used).join('.'))}. Say which table's.`,
        );
      if (found.length > 0) return { column: found[0], fields: parts.slice(used) };
    }
  return undefined;
}

export function unresolved(columns: Named[], parts: string[]): never {
  const names = [...new Set(shown(columns).map(({ name }) => name))];
  const known = names.length > 0 ? ` The columns are ${listed(names)}.` : '';
  const error = `UNRESOLVED_COLUMN.${names.length > 0 ? 'WITH' : 'WITHOUT'}_SUGGESTION`;
  return fail(error, `There is no column ${quoted(parts.join('.'))}.${known}`);
}

function placeOfField({ fields }: StructType, name: string): number {
  const places = fields.flatMap((field, index) => (sameName(field.name, name) ? index : []));
  if (places.length > 1) fail('AMBIGUOUS_REFERENCE_TO_FIELDS', `More than one field is called ${quoted(name)}.`);
  const known = listed(fields.map((field) => field.name));
  return places[0] ?? fail('FIELD_NOT_FOUND', `There is no field ${quoted(name)}. The fields are ${known}.`);
}

/** A field of a struct, or that field of each struct in an array. */
export function fieldOf(context: Context, operand: Expression, name: string): Expression {
  const { type } = operand;
  if (type.kind === 'struct') {
    const place = placeOfField(type, name);
    return strict(context, type.fields[place].type, [operand], (fields: Datum[]) => fields[place]);
  }
  if (type.kind === 'array' && type.element.kind === 'struct') {
    const place = placeOfField(type.element, name);
    return strict(context, arrayOf(type.element.fields[place].type), [operand], (items: (Datum[] | null)[]) =>
      items.map((fields) => (fields ? fields[place] : null)),
    );
  }
  if (type.kind === 'void') unsupported('a field of NULL');
  const error = type.kind === 'array' ? 'DATATYPE_MISMATCH' : 'INVALID_EXTRACT_BASE_FIELD_TYPE';
  return fail(error, `A value of ${typeName(type)} has no field ${quoted(name)}.`);
}
