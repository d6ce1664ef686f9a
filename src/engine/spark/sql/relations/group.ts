// GROUP BY, for one set of keys or for several.
import { Batch, flat, gather, trueRows, type Vector, zeros } from '../batch.ts';
import { release } from '../compute.ts';
import type { Expression } from '../expression.ts';
import { Fault, type Site } from '../faults.ts';
import type { Aggregate } from '../functions/define.ts';
import type { Named } from '../scope.ts';
import type { Attribute } from '../types.ts';
import { type Datum, type Outcome, withoutNegativeZero } from '../values.ts';
import { KeyIds, newRows } from './keys.ts';
import { checkMemory, type Relation, type Run } from './relation.ts';

export interface GroupKey {
  attribute: Attribute;
  expression: Expression;
}

export interface Measure {
  attribute: Attribute;
  aggregate: Aggregate;
  site: Site;
  isDistinct?: boolean;
  filter?: Expression;
}

/** `sets` has the places in `keys` of each set's keys, and `attribute` is the column that says which set a row is of. */
export interface GroupingSets {
  sets: number[][];
  attribute: Attribute;
}

type Add = (state: unknown, ...values: Datum[]) => unknown;

/** A state that fails stays a fault. Gives the row after the one that failed, or else the end. */
function addRows(states: unknown[], ids: Int32Array, args: Vector[], aggregate: Aggregate, first: number): number {
  const add = aggregate.add as Add;
  const skipsNull = !aggregate.takesNulls;
  let row = first;
  try {
    if (args.length === 1) {
      const [{ values, codes }] = args;
      for (; row < ids.length; row++) {
        const value = values[codes[row]] as Datum;
        const state = states[ids[row]];
        if ((value !== null || !skipsNull) && !(state instanceof Fault)) states[ids[row]] = add(state, value);
      }
    } else
      for (; row < ids.length; row++) {
        const given = args.map(({ values, codes }) => values[codes[row]] as Datum);
        const state = states[ids[row]];
        if (!(skipsNull && given.includes(null)) && !(state instanceof Fault)) states[ids[row]] = add(state, ...given);
      }
  } catch (error) {
    if (!(error instanceof Fault)) throw error;
    states[ids[row]] = error;
  }
  return row + 1;
}

/** Much quicker than a call for each row. Gives false, and changes nothing, where it does not serve. */
function addInBulk(states: unknown[], ids: Int32Array, args: Vector[], { bulk }: Aggregate): boolean {
  if (!bulk || args.length !== 1 || states.length > ids.length) return false;
  const [{ values, codes }] = args;
  const [counts, totals] = [new Uint32Array(states.length), new Float64Array(states.length)];
  let magnitude = 0;
  if (bulk.total !== 'none')
    for (let row = 0; row < ids.length; row++) {
      const value = values[codes[row]];
      if (typeof value === 'number') {
        counts[ids[row]]++;
        totals[ids[row]] += value;
        magnitude += Math.abs(value);
      } else if (value !== null) return false;
    }
  else if (states.length === 1 && !values.includes(null)) counts[0] = ids.length;
  else for (let row = 0; row < ids.length; row++) if (values[codes[row]] !== null) counts[ids[row]]++;
  // Near the end of a type's range, whether a sum overflows depends on each step.
  const isLarge = (state: unknown): boolean => typeof state === 'bigint' || state instanceof Fault;
  if (bulk.total === 'exact' && (magnitude > Number.MAX_SAFE_INTEGER || states.some(isLarge))) return false;
  for (let id = 0; id < states.length; id++)
    if (counts[id] > 0) states[id] = bulk.add(states[id], counts[id], totals[id]);
  return true;
}

export function finished(aggregate: Aggregate, state: unknown, site: Site): Outcome {
  try {
    if (state instanceof Fault) throw state;
    return aggregate.finish(state);
  } catch (error) {
    if (!(error instanceof Fault)) throw error;
    error.site ??= site;
    return error;
  }
}

const idsAt = (ids: Int32Array, rows: Uint32Array): Int32Array => new Int32Array(rows.map((row) => ids[row]).buffer);

/** The groups of one set of keys. */
class Groups {
  private readonly ids = new KeyIds();
  private readonly keyValues: Outcome[][];
  private readonly states: unknown[][];
  private readonly seen: KeyIds[];
  private readonly places: number[];
  private readonly measures: Measure[];
  private count = 0;

  constructor(places: number[], measures: Measure[]) {
    this.places = places;
    this.measures = measures;
    this.keyValues = places.map(() => []);
    this.states = measures.map(() => []);
    this.seen = measures.map(() => new KeyIds());
  }

  growTo(count: number): void {
    for (; this.count < count; this.count++)
      for (let index = 0; index < this.measures.length; index++)
        this.states[index].push(this.measures[index].aggregate.start());
  }

  /** Each of `inputs` is a measure's arguments, for the rows that its filter passes. */
  add(size: number, keys: Vector[], inputs: { rows?: Uint32Array; args: Vector[] }[]): void {
    const own = this.places.map((place) => keys[place]);
    const ids = this.ids.idsOf(own, size);
    const fresh = newRows(ids, this.count, this.ids.count);
    for (const [index, { values, codes }] of own.entries())
      for (const row of fresh) this.keyValues[index].push(values[codes[row]]);
    this.growTo(this.ids.count);
    for (const [index, { aggregate, isDistinct }] of this.measures.entries()) {
      const { rows } = inputs[index];
      let [groups, { args }] = [rows ? idsAt(ids, rows) : ids, inputs[index]];
      if (isDistinct) {
        const seen = this.seen[index];
        const before = seen.count;
        const firsts = newRows(seen.idsOf(args, groups.length, true, groups), before, seen.count);
        [groups, args] = [idsAt(groups, firsts), args.map((arg) => gather(arg, firsts))];
      }
      if (addInBulk(this.states[index], groups, args, aggregate)) continue;
      for (let row = 0; row < groups.length; ) row = addRows(this.states[index], groups, args, aggregate, row);
    }
  }

  result(keys: GroupKey[]): Batch {
    const { count, measures } = this;
    const keyVectors = keys.map(({ attribute }, place): Vector => {
      const values = this.keyValues[this.places.indexOf(place)] as Datum[] | undefined;
      const plain = withoutNegativeZero(attribute.type);
      return values ? flat(plain ? values.map(plain) : values) : { values: [null], codes: zeros(count) };
    });
    const results = measures.map(({ aggregate, site }, index) =>
      flat(
        this.states[index].map((state) => finished(aggregate, state, site)),
        true,
      ),
    );
    return Batch.of(
      count,
      [...keys, ...measures].map(({ attribute }) => attribute),
      [...keyVectors, ...results],
    );
  }
}

export function group(
  input: Relation,
  keys: GroupKey[],
  measures: Measure[],
  columns: Named[],
  run: Run,
  grouping?: GroupingSets,
): Relation {
  const { failures } = run;
  return {
    columns,
    owns: (own) => own === grouping?.attribute || [...keys, ...measures].some(({ attribute }) => attribute === own),
    *batches() {
      const all = (grouping?.sets ?? [[...keys.keys()]]).map((places) => new Groups(places, measures));
      if (keys.length === 0 && !grouping) all[0].growTo(1);
      for (const batch of input.batches()) {
        const vectors = keys.map(({ expression }) => failures.evaluate(expression, batch));
        const inputs = measures.map(({ aggregate, filter }) => {
          const rows = filter && trueRows(failures.evaluate(filter, batch));
          const taken = rows ? batch.pick(rows) : batch;
          return { rows, args: aggregate.args.map((arg) => failures.evaluate(arg, taken)) };
        });
        for (const groups of all) groups.add(batch.size, vectors, inputs);
        for (const { args } of inputs) args.forEach(release);
        checkMemory();
      }
      for (const [index, groups] of all.entries()) {
        const rows = groups.result(keys);
        yield* (
          grouping ? rows.with([grouping.attribute], [{ values: [index], codes: zeros(rows.size) }]) : rows
        ).inPieces();
      }
    },
  };
}
