// Which value of the source goes into each of the table's columns and fields.
import type { ColumnMatch, WriteOptions } from '../../../api/checks/dry-run.ts';
import { sameName } from '../sql/scope.ts';
import { isNested, type SqlType, typeName } from '../sql/types.ts';
import { nestedType, plainField, type TableField } from './table-fields.ts';
import { areShortIntegers, isWiderInteger } from './type-pairs.ts';

export interface SourceField extends TableField {
  path: string[];
  /** Among its parent's fields. */
  place: number;
}

/** A column or field of the table after the write. */
export interface Fit {
  path: string[];
  type: SqlType;
  /** As the table has it now, unless the write adds it. */
  field?: TableField;
  source?: SourceField;
  /** Empty unless both sides are nested in the same way. */
  inner: Fit[];
  /** The source's fields that the table lacks, and does not gain. */
  extra: SourceField[];
}

export interface Matching {
  /** `both` matches what it can by name, and the rest in order. */
  by: 'name' | 'position' | 'both';
  /** Fields that the table lacks are added. */
  adds: boolean;
  /** A tinyint or smallint may grow, as far as int. */
  widens: boolean;
}

/** `insertInto` takes no notice of `mergeSchema`. */
export const matchingOf = ({ mode, mergeSchema }: WriteOptions): Matching => ({
  by: mode === 'insert' ? 'position' : 'name',
  adds: mergeSchema && mode !== 'insert',
  widens: mergeSchema && mode === 'append',
});

function fitField(field: TableField, source: SourceField | undefined, path: string[], matching: Matching): Fit {
  const { type } = field;
  const { by } = matching;
  if (!source || !isNested(type) || source.type.kind !== type.kind) {
    const widens =
      source && matching.widens && areShortIntegers(source.type, type) && isWiderInteger(source.type, type);
    return { path, type: widens ? source.type : type, field, source, inner: [], extra: [] };
  }
  const sources = source.inner.map((own, place) => ({ ...own, place, path: [...source.path, own.name] }));
  const unnamed = sources.filter((own) => !field.inner.some(({ name }) => sameName(name, own.name)));
  const inner = field.inner.map((own, place) => {
    const namesake = sources.find(({ name }) => sameName(name, own.name));
    const match = by === 'position' ? sources[place] : (namesake ?? (by === 'both' ? unnamed.shift() : undefined));
    return fitField(own, match, [...path, own.name], matching);
  });
  const extra = sources.filter((own) => !inner.some((fit) => fit.source === own));
  if (matching.adds)
    for (const own of extra.splice(0))
      inner.push({ path: [...path, own.name], type: own.type, source: own, inner: [], extra: [] });
  const named = inner.map((fit) => ({ name: nameOf(fit), type: fit.type }));
  return { path, type: nestedType(type.kind, named), field, source, inner, extra };
}

/** The fit of a whole row, whose `inner` are the columns. */
export function fitRow(row: TableField, columns: { name: string; type: SqlType }[], matching: Matching): Fit {
  return fitField(row, { ...plainField('', { kind: 'struct', fields: columns }), path: [], place: 0 }, [], matching);
}

export const nameOf = ({ path }: Fit): string => path[path.length - 1];

/** The fit and all that is inside it. */
export const allFits = (fit: Fit): Fit[] => [fit, ...fit.inner.flatMap(allFits)];

/** The value is converted as a whole, and not field by field. */
export const isCast = (fit: Fit): fit is Fit & { source: SourceField } =>
  !!fit.source && fit.inner.length === 0 && typeName(fit.source.type) !== typeName(fit.type);

/** The value is stored exactly as it is. */
export const isAsIs = (fit: Fit): boolean =>
  !!fit.source &&
  !isCast(fit) &&
  fit.extra.length === 0 &&
  fit.inner.every((own, at) => own.source?.place === at && isAsIs(own));

/** The columns and fields side by side. One that is the same throughout is not taken apart. */
export function columnMatches(fit: Fit, refused: Set<Fit | SourceField>): ColumnMatch[] {
  const side = (path: string[], { type }: { type: SqlType }): ColumnMatch['source'] => ({ path, type: typeName(type) });
  const matches = fit.inner.flatMap((own): ColumnMatch[] => {
    const { field, source, path } = own;
    const isSame = source && typeName(source.type) === typeName(own.type) && !allFits(own).some((each) => !each.field);
    const isWidened = field && own.inner.length === 0 && own.type !== field.type;
    const fate = !source ? 'missing' : !field ? 'added' : isWidened ? 'widened' : isSame ? 'same' : 'cast';
    const match: ColumnMatch = {
      source: source && side(source.path, source),
      target: side(path, field ?? own),
      fate: source && refused.has(own) ? 'refused' : fate,
    };
    return [match, ...(isSame ? [] : columnMatches(own, refused))];
  });
  const extra = fit.extra.map(
    (source): ColumnMatch => ({ source: side(source.path, source), fate: refused.has(source) ? 'refused' : 'dropped' }),
  );
  return [...matches, ...extra];
}
