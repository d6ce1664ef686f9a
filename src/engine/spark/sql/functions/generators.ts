// Functions that make several rows of one.
import { exactly, mismatch } from '../coercion.ts';
import { strict, withNulls } from '../expression.ts';
import { arrayOf, INT, type StructType, sameType, structOf, VOID } from '../types.ts';
import type { Datum } from '../values.ts';
import { arrayArgument, boundedLength, elementOf } from './arrays.ts';
import { type Call, fixedValue, generator, type RowGenerator, type SparkFunction } from './define.ts';

function explode(call: Call): RowGenerator {
  const operand = exactly(call, call.args[0], ['array', 'map']);
  const { type } = operand;
  const hasPlace = call.name.startsWith('pos');
  const row: StructType = structOf({
    ...(hasPlace ? { pos: INT } : {}),
    ...(type.kind === 'map' ? { key: type.key, value: type.value } : { col: elementOf(operand) }),
  });
  const fieldsOf = (item: Datum): Datum[] => (type.kind === 'map' ? (item as Datum[]) : [item]);
  const rows = strict(call, arrayOf(row), [operand], (items: Datum[]) =>
    items.map(hasPlace ? (item, place) => [place, ...fieldsOf(item)] : fieldsOf),
  );
  return { columns: row.fields, rows, isOuter: call.name.endsWith('outer') };
}

function inline(call: Call): RowGenerator {
  const rows = arrayArgument(call);
  const row = elementOf(rows);
  if (row.kind !== 'struct') return mismatch(`${call.name} takes an array of structs.`);
  return { columns: row.fields, rows, isOuter: call.name.endsWith('outer') };
}

function stack(call: Call): RowGenerator {
  const [first, ...cells] = call.args;
  const count = fixedValue(exactly(call, first, INT), 'The number of rows') as number;
  if (!(count > 0)) mismatch('The number of rows must be above 0.');
  const width = Math.ceil(cells.length / boundedLength(count));
  const columns = Array.from({ length: width }, (_, column) => {
    const types = cells
      .filter(({ type }, index) => index % width === column && type.kind !== 'void')
      .map(({ type }) => type);
    if (types.some((type) => !sameType(type, types[0]))) mismatch(`The values of column ${column + 1} differ in type.`);
    return { name: `col${column}`, type: types[0] ?? VOID };
  });
  const rows = withNulls(call, arrayOf({ kind: 'struct', fields: columns }), cells, (...values: Datum[]) =>
    Array.from({ length: count }, (_, row) => columns.map((_, column) => values[row * width + column] ?? null)),
  );
  return { columns, rows };
}

export const GENERATORS: SparkFunction[] = [
  generator(
    'explode|explode_outer(collection)',
    'A row for each element or entry. The outer form keeps a row that has none.',
    explode,
  ),
  generator('posexplode|posexplode_outer(collection)', 'The same, with the place of each.', explode),
  generator('inline|inline_outer(structs)', 'A row for each struct, with its fields as columns.', inline),
  generator('stack(count, expr, ...)', 'The values, laid out in so many rows.', stack),
];
