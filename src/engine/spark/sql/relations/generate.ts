// Rows that a function makes: `explode` and its kin, and `range`.
import { plural } from '../../../../api/text/counts.ts';
import type { Scalar } from '../../../schema/data-type.ts';
import { BATCH_ROWS, Batch, flat } from '../batch.ts';
import { callOf, resolveCall, type Scope } from '../bind.ts';
import { add } from '../exact.ts';
import { constantValue, originOf } from '../expression.ts';
import { at, fail, unsupported } from '../faults.ts';
import { argumentsAs } from '../functions/define.ts';
import type { Named } from '../scope.ts';
import type { CallNode } from '../syntax/tree.ts';
import { type Attribute, BIGINT } from '../types.ts';
import type { Datum } from '../values.ts';
import type { Relation, Run } from './relation.ts';

export interface Generated {
  columns: Named[];
  /** Each of the input's rows, once for each row that is made from it. */
  on(input: Relation): Relation;
}

export function planGenerator(
  node: CallNode,
  names: string[],
  isOuter: boolean,
  scope: Scope,
  { failures }: Run,
): Generated {
  const made = at(node, () => {
    const [found, call] = resolveCall(node, scope);
    return found.kind === 'generator' ? found.bind(call) : unsupported(`${node.name} as a source of rows`);
  });
  if (names.length > 0 && names.length !== made.columns.length)
    fail('UDTF_ALIAS_NUMBER_MISMATCH', `${node.name} gives ${plural(made.columns.length, 'column')}.`, node);
  const origin = originOf(made.rows.inputs);
  const attributes: Attribute[] = made.columns.map(({ type }) => ({ type, origin }));
  const columns = made.columns.map(({ name }, index) => ({ name: names[index] ?? name, attribute: attributes[index] }));
  const whenEmpty = isOuter || made.isOuter ? [null] : [];

  function* expand(batch: Batch): Generator<Batch> {
    const { values, codes } = failures.evaluate(made.rows, batch);
    let [rows, records]: [number[], (Datum[] | null)[]] = [[], []];
    for (let row = 0; row < batch.size; row++) {
      const own = values[codes[row]] as (Datum[] | null)[] | null;
      for (const record of own?.length ? own : whenEmpty) {
        rows.push(row);
        records.push(record);
      }
      if (rows.length === 0 || (rows.length < BATCH_ROWS && row + 1 < batch.size)) continue;
      const vectors = attributes.map((_, index) => flat(records.map((record) => (record ? record[index] : null))));
      yield* batch.pick(new Uint32Array(rows)).with(attributes, vectors).inPieces();
      [rows, records] = [[], []];
    }
  }

  return {
    columns,
    on: (input) => ({
      columns: [...input.columns, ...columns],
      owns: (attribute) => attributes.includes(attribute) || input.owns(attribute),
      *batches() {
        for (const batch of input.batches()) yield* expand(batch);
      },
    }),
  };
}

export function range(node: CallNode, scope: Scope): Relation {
  const given = argumentsAs(callOf(node, scope), [BIGINT]).map(constantValue);
  if (
    given.length === 0 ||
    given.length > 3 ||
    given.some((value) => value === null || value === undefined) ||
    given[2] === 0
  )
    unsupported('range with anything but a start, an end and a step', node);
  const [start, end, step = 1] = (given.length === 1 ? [0, ...given] : given) as Scalar[];
  const attribute: Attribute = { type: BIGINT };
  return {
    columns: [{ name: 'id', attribute }],
    owns: (own) => own === attribute,
    *batches() {
      const isInside = (value: Scalar): boolean => (step > 0 ? value < end : value > end);
      for (let next = start; isInside(next); ) {
        const values: Scalar[] = [];
        for (; isInside(next) && values.length < BATCH_ROWS; next = add(next, step)) values.push(next);
        yield Batch.of(values.length, [attribute], [flat(values)]);
      }
    },
  };
}
