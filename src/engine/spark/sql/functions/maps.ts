// Maps and structs, and taking one element of a map or an array.
import { coerce, printerOf } from '../casts.ts';
import { exactly, implicit, mismatch, requireOrder, tightestType, typeNames, unify } from '../coercion.ts';
import { type Context, constantValue, type Expression, strict, withNulls } from '../expression.ts';
import { fail, RUNTIME_EXCEPTION, unsupported } from '../faults.ts';
import { fieldOf } from '../scope.ts';
import type { Node } from '../syntax/tree.ts';
import { arrayOf, BOOLEAN, INT, type MapType, mapOf, type SqlType, STRING, structOf, typeName } from '../types.ts';
import { comparatorOf, type Datum, type Entry, keyOf } from '../values.ts';
import { arrayArgument, arrayOfAll, elementOf } from './arrays.ts';
import { type Call, fixedValue, type SparkFunction, scalar } from './define.ts';

/** Checks a new map's keys, as Spark does. */
export function mapMaker({ session }: Context, key: SqlType): (entries: Entry[]) => Entry[] {
  requireOrder(key);
  return (entries) => {
    const seen = new Set<Datum>();
    for (const [own] of entries) {
      if (own === null) fail('NULL_MAP_KEY', "A map's key cannot be null.");
      if (Object.is(own, -0)) unsupported("-0.0 as a map's key");
      if (seen.size === seen.add(keyOf(own)).size)
        fail('DUPLICATED_MAP_KEY', `The key ${printerOf(key, session)(own)} comes twice.`);
    }
    return entries;
  };
}

function mapFromArrays(call: Call, keys: Expression, values: Expression): Expression {
  const make = mapMaker(call, elementOf(keys));
  return strict(call, mapOf(elementOf(keys), elementOf(values)), [keys, values], (own: Datum[], others: Datum[]) =>
    own.length === others.length
      ? make(own.map((key, index) => [key, others[index]]))
      : fail(RUNTIME_EXCEPTION, 'The keys and the values differ in number.'),
  );
}

function inPairs({ args, name }: Call): Expression[][] {
  if (args.length % 2) fail('WRONG_NUM_ARGS', `${name} takes its arguments in pairs.`);
  return [0, 1].map((side) => args.filter((_, index) => index % 2 === side));
}

const structFrom = (context: Context, names: string[], values: Expression[]): Expression =>
  withNulls(
    context,
    { kind: 'struct', fields: values.map(({ type }, index) => ({ name: names[index], type })) },
    values,
    (...row: Datum[]) => row,
  );

function fieldName(node: Node, index: number): string {
  if (node.kind === 'alias' || node.kind === 'name')
    return (node.kind === 'name' ? node.parts : node.names).at(-1) as string;
  if (node.kind === 'field') return node.name;
  const key = node.kind === 'call' && node.name === '[]' ? node.args[1] : undefined;
  return key?.kind === 'literal' && key.type === 'string' ? key.text : `col${index + 1}`;
}

const mapArgument = (call: Call): Expression & { type: MapType } =>
  exactly(call, call.args[0], 'map') as Expression & { type: MapType };

function lookUp(call: Call, result: (map: MapType) => SqlType, pick: (entry: Entry | undefined) => Datum): Expression {
  const map = mapArgument(call);
  const type = call.name === '[]' ? map.type.key : tightestType(map.type.key, call.args[1].type, call.session);
  if (!type) return mismatch(`${call.name} cannot take ${typeNames(call.args)}.`);
  const compare = comparatorOf(type);
  const args = [coerce(call, map, mapOf(type, map.type.value)), implicit(call, call.args[1], type)];
  return strict(call, result(map.type), args, (entries: Entry[], key: Datum) =>
    pick(entries.find(([own]) => compare(own, key) === 0)),
  );
}

const valueOfKey = (call: Call): Expression =>
  lookUp(
    call,
    ({ value }) => value,
    (entry) => entry?.[1] ?? null,
  );

function outside(error: string, index: number, items: Datum[]): never {
  return fail(error, `The index ${index} is outside an array of ${items.length}.`);
}

function subscript(call: Call): Expression {
  const [base, key] = call.args;
  if (base.type.kind === 'map') return valueOfKey(call);
  const name = key.type.kind === 'string' ? constantValue(key) : undefined;
  if (typeof name === 'string' && (base.type.kind === 'struct' || elementOf(base)?.kind === 'struct'))
    return fieldOf(call, base, name);
  if (base.type.kind === 'struct') fail('INVALID_EXTRACT_FIELD_TYPE', "A field's name must be a string in quotes.");
  if (base.type.kind === 'void') unsupported('an element of NULL');
  if (base.type.kind !== 'array')
    fail('INVALID_EXTRACT_BASE_FIELD_TYPE', `A value of ${typeName(base.type)} has no elements.`);
  // With ANSI on, Spark takes a null index for -1 if it knows that the array has no nulls.
  const index =
    call.session.ansi && !base.column && !key.constant
      ? withNulls(
          call,
          key.type,
          [key],
          (own: Datum) => own ?? unsupported('a null index into an array that the query makes'),
        )
      : key;
  return strict(
    call,
    elementOf(base),
    [base, exactly(call, index, 'integer')],
    (items: Datum[], given: number | bigint) => {
      const place = typeof given === 'number' ? given | 0 : Number(BigInt.asIntN(32, given));
      return place >= 0 && place < items.length
        ? items[place]
        : call.session.ansi
          ? outside('INVALID_ARRAY_INDEX', place, items)
          : null;
    },
  );
}

function elementAt(call: Call): Expression {
  if (call.args[0].type.kind === 'map') return valueOfKey(call);
  const array = arrayArgument(call);
  const fails = call.session.ansi && call.name === 'element_at';
  if (!/^(tinyint|smallint|int)$/.test(call.args[1].type.kind)) mismatch('The index must be an int.');
  return strict(call, elementOf(array), [array, call.args[1]], (items: Datum[], index: number) => {
    if (index === -(2 ** 31)) unsupported('the least int as an index, on which Spark can crash');
    if (index === 0) fail('INVALID_INDEX_OF_ZERO', 'element_at counts from 1.');
    if (Math.abs(index) <= items.length) return items.at(index > 0 ? index - 1 : index) as Datum;
    return fails ? outside('INVALID_ARRAY_INDEX_IN_ELEMENT_AT', index, items) : null;
  });
}

const mapPart =
  (typeOf: (map: MapType) => SqlType, pick: (entry: Entry) => Datum) =>
  (call: Call): Expression => {
    const map = mapArgument(call);
    return strict(call, arrayOf(typeOf(map.type)), [map], (entries: Entry[]) => entries.map(pick));
  };

function zip(call: Call): Expression {
  const arrays = call.args.map((_, index) => arrayArgument(call, index));
  const fields = call.node.args.map((node, index) => ({
    name: node.kind === 'name' || node.kind === 'field' ? fieldName(node, index) : String(index),
    type: elementOf(arrays[index]),
  }));
  return strict(call, arrayOf({ kind: 'struct', fields }), arrays, (...all: Datum[][]) =>
    Array.from({ length: Math.max(...all.map(({ length }) => length)) }, (_, place) =>
      all.map((items) => items[place] ?? null),
    ),
  );
}

export const MAPS: SparkFunction[] = [
  scalar(
    '[](collection, key)',
    "An array's element from 0, a map's value, or a struct's field. Also `a.b`.",
    subscript,
  ),
  scalar(
    'element_at(collection, key)',
    "An array's element from 1, or from the end if negative; or a map's value.",
    elementAt,
  ),
  scalar('try_element_at(collection, key)', 'The same, and null if the index is outside the array.', elementAt),
  scalar('get(array, index)', 'The element from 0, or null.', (call) => {
    const array = arrayArgument(call);
    if (call.session.version === '3.5') exactly(call, call.args[1], 'integer');
    return strict(
      call,
      elementOf(array),
      [array, implicit(call, call.args[1], INT)],
      (items: Datum[], index: number) => items[index] ?? null,
    );
  }),
  scalar('struct([expr, ...])', 'A struct of the values, named after their columns or aliases.', (call) =>
    structFrom(call, call.node.args.map(fieldName), call.args),
  ),
  scalar('named_struct([name, value, ...])', 'A struct with these fields.', (call) => {
    const [keys, values] = inPairs(call);
    const names = keys.map(
      (key) => fixedValue(exactly(call, key, STRING), "A field's name") ?? mismatch("A field's name cannot be null."),
    );
    return structFrom(call, names as string[], values);
  }),
  scalar('arrays_zip(array, ...)', 'An array of structs, of the first elements, the second, and so on.', zip),
  scalar('map([key, value, ...])', 'A map with these entries.', (call) => {
    const [keys, values] = inPairs(call).map((side) => arrayOfAll(call, side));
    return mapFromArrays(call, keys, values);
  }),
  scalar('map_from_arrays(keys, values)', 'A map from two arrays.', (call) =>
    mapFromArrays(call, arrayArgument(call), arrayArgument(call, 1)),
  ),
  scalar('map_from_entries(entries)', 'A map from an array of structs of two fields.', (call) => {
    const entry = elementOf(arrayArgument(call));
    if (entry.kind !== 'struct' || entry.fields.length !== 2) return mismatch('An entry is a struct of two fields.');
    const [key, value] = entry.fields.map(({ type }) => type);
    const make = mapMaker(call, key);
    return strict(call, mapOf(key, value), call.args, (entries: Datum[]) =>
      entries.includes(null) ? null : make(entries as Entry[]),
    );
  }),
  scalar('map_concat([map, ...])', 'The entries of all the maps.', (call) => {
    if (call.args.some(({ type }) => type.kind !== 'map')) mismatch(`map_concat cannot take ${typeNames(call.args)}.`);
    const maps = unify(call, call.args);
    const type = (maps[0]?.type ?? mapOf(STRING, STRING)) as MapType;
    const make = mapMaker(call, type.key);
    return strict(call, type, maps, (...all: Entry[][]) => make(all.flat()));
  }),
  scalar(
    'map_keys(map)',
    'Its keys.',
    mapPart(
      ({ key }) => key,
      ([key]) => key,
    ),
  ),
  scalar(
    'map_values(map)',
    'Its values.',
    mapPart(
      ({ value }) => value,
      ([, value]) => value,
    ),
  ),
  scalar(
    'map_entries(map)',
    'Its entries, as structs.',
    mapPart(
      ({ key, value }) => structOf({ key, value }),
      (entry) => entry,
    ),
  ),
  scalar('map_contains_key(map, key)', 'Whether it has the key.', (call) =>
    call.args[1].type.kind === 'void'
      ? mismatch('A key cannot be a bare NULL.')
      : lookUp(
          call,
          () => BOOLEAN,
          (entry) => Number(!!entry),
        ),
  ),
];
