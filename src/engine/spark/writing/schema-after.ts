import { identifier } from '../../schema/forms/ddl.ts';
import { typeName } from '../sql/types.ts';
import { type Fit, nameOf } from './fit.ts';
import { plainField, type TableField } from './table-fields.ts';

function fieldAfter(fit: Fit): TableField {
  const field = { ...(fit.field ?? plainField(nameOf(fit), fit.type)), type: fit.type };
  return fit.inner.length > 0 ? { ...field, inner: fit.inner.map(fieldAfter) } : field;
}

function printField(field: TableField, separator: string): string {
  return `${identifier(field.name)}${separator}${printType(field)}${field.isRequired ? ' not null' : ''}`;
}

function printType({ type, inner, length }: TableField): string {
  if (type.kind === 'struct') return `struct<${inner.map((field) => printField(field, ':'))}>`;
  if (length) return `${length.kind}(${length.most})`;
  return inner.length > 0 ? `${type.kind}<${inner.map(printType)}>` : typeName(type);
}

/** The table's columns after the write, as DDL. */
export const schemaAfter = (row: Fit): string =>
  fieldAfter(row)
    .inner.map((field) => printField(field, ' '))
    .join(',\n');
