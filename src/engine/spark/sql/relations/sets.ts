// DISTINCT, UNION, INTERSECT, EXCEPT and VALUES.
import { plural } from '../../../../api/text/counts.ts';
import { Batch, flat, sequence, type Vector } from '../batch.ts';
import { coerce } from '../casts.ts';
import { commonType, typeNames } from '../coercion.ts';
import { type Context, constantValue, type Expression, reference, strict } from '../expression.ts';
import { fail, unsupported } from '../faults.ts';
import type { Named } from '../scope.ts';
import { type Attribute, holdsKind } from '../types.ts';
import { withoutNegativeZero } from '../values.ts';
import { ABSENT, KeyIds, newRows } from './keys.ts';
import { attributeFor, checkMemory, project, type Relation, type Run } from './relation.ts';

function requireEquality({ columns }: Relation): void {
  if (columns.some(({ attribute }) => holdsKind(attribute.type, 'map')))
    fail('UNSUPPORTED_FEATURE.SET_OPERATION_ON_MAP_TYPE', 'Rows with a map cannot be compared.');
}

/** Keeps the first of each set of equal rows, and passes it on at once. */
export function distinct(input: Relation, { session, failures }: Run): Relation {
  requireEquality(input);
  const keys = [...new Set(input.columns.map(({ attribute }) => attribute))].map(reference);
  const firsts: Relation = {
    columns: input.columns,
    owns: input.owns,
    *batches() {
      const known = new KeyIds();
      for (const batch of input.batches()) {
        const before = known.count;
        const ids = known.idsOf(
          keys.map((key) => failures.evaluate(key, batch)),
          batch.size,
        );
        if (known.count > before) yield batch.pick(newRows(ids, before, known.count));
        checkMemory();
      }
    },
  };
  const made = new Map<Attribute, Expression>();
  const columns = input.columns.map((column) => {
    const { type } = column.attribute;
    const plain = withoutNegativeZero(type);
    if (!plain) return column;
    const expression = strict({ session, site: { start: 0, end: 0 } }, type, [reference(column.attribute)], plain);
    const attribute = attributeFor(expression);
    made.set(attribute, expression);
    return { ...column, attribute };
  });
  return project(firsts, made, columns);
}

/** Both sides with the same columns, under the names of the left. */
function aligned(context: Context, sides: Relation[], { failures }: Run): Relation[] {
  const [left, right] = sides.map(({ columns }) => columns.map(({ attribute }) => reference(attribute)));
  if (left.length !== right.length)
    fail('NUM_COLUMNS_MISMATCH', `One side has ${plural(left.length, 'column')}, and the other has ${right.length}.`);
  const columns = sides[0].columns.map(({ name }, index): Named => {
    const pair = [left[index], right[index]];
    const type = commonType(
      pair.map((side) => side.type),
      context.session,
    );
    if (!type && pair.every((side) => holdsKind(side.type, 'struct')))
      unsupported('a set operation on structs of different fields');
    return {
      name,
      attribute: {
        type: type ?? fail('INCOMPATIBLE_COLUMN_TYPE', `No type holds ${typeNames(pair)}, in column ${index + 1}.`),
      },
    };
  });
  return [left, right].map((given, side) => {
    const made = new Map(
      columns.map(({ attribute }, index) => [attribute, coerce(context, given[index], attribute.type)]),
    );
    return {
      columns,
      owns: (attribute) => made.has(attribute),
      *batches() {
        for (const batch of sides[side].batches()) {
          const load = (attribute: Attribute, rows?: Uint32Array): Vector =>
            failures.evaluate(made.get(attribute) as Expression, rows ? batch.pick(rows) : batch);
          yield new Batch(batch.size, load, [batch]);
        }
      },
    };
  });
}

/** With ALL, each row of the right side answers for one row of the left. */
function* sharedOrNot([left, right]: Relation[], isShared: boolean, isAll: boolean): Generator<Batch> {
  const known = new KeyIds();
  const counts: number[] = [];
  const idsOf = (batch: Batch, isAdding: boolean): Int32Array =>
    known.idsOf(
      left.columns.map(({ attribute }) => batch.column(attribute)),
      batch.size,
      isAdding,
    );
  for (const batch of right.batches()) {
    for (const id of idsOf(batch, true)) counts[id] = (counts[id] ?? 0) + 1;
    checkMemory();
  }
  for (const batch of left.batches()) {
    const ids = idsOf(batch, false);
    const rows = sequence(batch.size).filter(
      (row) => (ids[row] !== ABSENT && (!isAll || counts[ids[row]]-- > 0)) === isShared,
    );
    if (rows.length > 0) yield batch.pick(rows);
  }
}

export function combine(context: Context, operator: string, isAll: boolean, given: Relation[], run: Run): Relation {
  const sides = aligned(context, given, run);
  if (operator !== 'union') requireEquality(sides[0]);
  const all: Relation = {
    ...sides[0],
    *batches() {
      if (operator !== 'union') yield* sharedOrNot(sides, operator === 'intersect', isAll);
      else for (const side of sides) yield* side.batches();
    },
  };
  return isAll ? all : distinct(all, run);
}

export function valuesTable(context: Context, rows: Expression[][]): Relation {
  const invalid = (cause: string): never => fail('INVALID_INLINE_TABLE', cause);
  if (rows.some(({ length }) => length !== rows[0].length)) invalid('The rows of VALUES differ in length.');
  const columns = rows[0].map((_, index) => {
    const cells = rows.map((row) => row[index]);
    const type =
      commonType(
        cells.map((cell) => cell.type),
        context.session,
        false,
      ) ?? invalid(`No type holds all of column ${index + 1}.`);
    const values = cells.map((cell) => constantValue(coerce(context, cell, type)));
    if (values.includes(undefined)) unsupported('a value in VALUES that is not a constant');
    return { name: `col${index + 1}`, attribute: { type }, vector: flat(values as Vector['values']) };
  });
  const attributes: Attribute[] = columns.map(({ attribute }) => attribute);
  return {
    columns: columns.map(({ name, attribute }) => ({ name, attribute })),
    owns: (attribute) => attributes.includes(attribute),
    batches: () =>
      Batch.of(
        rows.length,
        attributes,
        columns.map(({ vector }) => vector),
      ).inPieces(),
  };
}
