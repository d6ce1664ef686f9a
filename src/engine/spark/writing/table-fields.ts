// A Delta table's schema, with what a write must respect: NOT NULL, lengths, and the notes on each field.
import { parseType } from '../../schema/forms/ddl.ts';
import { innerTypes, type SqlType, STRING } from '../sql/types.ts';
import type { WriteTarget } from './target.ts';

/** A column, a field, an element, or a map's key or value. */
export interface TableField {
  name: string;
  type: SqlType;
  /** In the order of `innerTypes`. */
  inner: TableField[];
  isRequired?: boolean;
  length?: { kind: string; most: number };
  metadata?: Record<string, unknown>;
  /** What Assay does not model about it. */
  oddity?: string;
}

type JsonType = string | JsonNested;
interface JsonNested {
  type: string;
  fields?: { name: string; type: JsonType; nullable?: boolean; metadata?: Record<string, unknown> }[];
  elementType?: JsonType;
  keyType?: JsonType;
  valueType?: JsonType;
  containsNull?: boolean;
  valueContainsNull?: boolean;
}

const LIMITED_TEXT = /^((?:var)?char)\((\d+)\)$/;
const TEXT_TYPES = /(?<=^|[<:,]\s*)(?:string|(?:var)?char\(\d+\))(?=\s*(?:[,>]|$))/g;

const innerNames = (type: SqlType): string[] =>
  type.kind === 'struct' ? type.fields.map(({ name }) => name) : type.kind === 'map' ? ['key', 'value'] : ['element'];

/** A field of this type with no constraints. */
export const plainField = (name: string, type: SqlType): TableField => ({
  name,
  type,
  inner: innerTypes(type).map((own, index) => plainField(innerNames(type)[index], own)),
});

export function nestedType(kind: string, inner: Pick<TableField, 'name' | 'type'>[]): SqlType {
  if (kind === 'struct') return { kind, fields: inner.map(({ name, type }) => ({ name, type })) };
  return kind === 'map'
    ? { kind, key: inner[0].type, value: inner[1].type }
    : { kind: 'array', element: inner[0].type };
}

/** The field and all that is inside it. */
export const allFields = (field: TableField): TableField[] => [field, ...field.inner.flatMap(allFields)];

function lengthOf(typeName: string): TableField['length'] {
  const [, kind, most] = LIMITED_TEXT.exec(typeName) ?? [];
  return kind ? { kind, most: Number(most) } : undefined;
}

/** The log calls char and varchar `string`, and notes the type as it was declared, where they come in the same order. */
function withLengths(field: TableField): TableField {
  const declared = field.metadata?.__CHAR_VARCHAR_TYPE_STRING;
  if (typeof declared !== 'string') return field;
  const names = declared.match(TEXT_TYPES) ?? [];
  const texts = allFields(field).filter(({ type }) => type.kind === 'string');
  if (names.length !== texts.length) return { ...field, oddity: 'lengths that were declared for another shape' };
  for (const [index, text] of texts.entries()) text.length = lengthOf(names[index]);
  return field;
}

function readField(name: string, json: JsonType = ''): TableField {
  if (typeof json === 'string') {
    const length = lengthOf(json);
    try {
      return { name, type: length ? STRING : parseType(json), inner: [], length };
    } catch {
      return { name, type: STRING, inner: [], oddity: `the type ${json}` };
    }
  }
  const inner =
    json.fields?.map(({ name, type, nullable, metadata }) =>
      withLengths({ ...readField(name, type), isRequired: nullable === false, metadata }),
    ) ??
    (json.type === 'map'
      ? [readField('key', json.keyType), readField('value', json.valueType)]
      : [readField('element', json.elementType)]);
  const forbidsNull =
    json.containsNull === false ||
    json.valueContainsNull === false ||
    (!json.fields && inner.flatMap(allFields).some(({ isRequired }) => isRequired));
  const oddity = forbidsNull ? 'NOT NULL inside an array or a map' : undefined;
  return { name, type: nestedType(json.type, inner), inner, oddity };
}

/** The table's row, as a struct with no name. */
export const tableRow = ({ schemaString }: WriteTarget): TableField => readField('', JSON.parse(schemaString));
