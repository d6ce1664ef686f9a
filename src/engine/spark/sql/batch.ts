// Rows are worked on a batch at a time and a column at a time. A column is made only when something asks for it.
import type { Attribute } from './types.ts';
import type { Outcome } from './values.ts';

/** Row `i` has `values[codes[i]]`, so what depends on one column is worked out once for each of its distinct values. */
export interface Vector {
  values: Outcome[];
  codes: Uint16Array | Uint32Array;
  /** Some of `values` may be faults, though perhaps no row has those. */
  mayFail?: boolean;
  /** Only whoever asked for it has its `values`, and may `release` them. */
  isFleeting?: boolean;
}

/** Stands for a row that is not there, as on the far side of an outer join. Its columns are null. */
export const NO_ROW = 0xffffffff;

export const BATCH_ROWS = 65_535;

/** Vectors of one length share these codes, which is how a function sees that its arguments line up. */
function sharedCodes(fill: (codes: Uint32Array) => void): (size: number) => Uint32Array {
  let all = new Uint32Array(0);
  let last = all;
  return (size) => {
    if (size > all.length) {
      all = new Uint32Array(Math.max(size, BATCH_ROWS + 1));
      fill(all);
    }
    if (last.length !== size) last = all.subarray(0, size);
    return last;
  };
}

export const zeros = sharedCodes(() => {});
export const sequence = sharedCodes((codes) => {
  for (let index = 0; index < codes.length; index++) codes[index] = index;
});

export const flat = (values: Outcome[], mayFail = false): Vector => ({
  values,
  codes: sequence(values.length),
  mayFail,
});

export const valueAt = ({ values, codes }: Vector, row: number): Outcome => values[codes[row]];

function lookUp(table: Vector['codes'], places: Uint32Array, missing: number): Uint32Array {
  const found = new Uint32Array(places.length);
  for (let index = 0; index < places.length; index++)
    found[index] = places[index] === NO_ROW ? missing : table[places[index]];
  return found;
}

export function gather({ values, codes, mayFail }: Vector, rows: Uint32Array): Vector {
  if (rows.length > values.length) {
    // A table's values start with a null, which saves looking for a missing row.
    if (values[0] === null) return { values, codes: lookUp(codes, rows, 0), mayFail };
    const all = rows.includes(NO_ROW) ? [...values, null] : values;
    return { values: all, codes: lookUp(codes, rows, values.length), mayFail };
  }
  const picked = new Array<Outcome>(rows.length);
  for (let index = 0; index < rows.length; index++)
    picked[index] = rows[index] === NO_ROW ? null : values[codes[rows[index]]];
  return flat(picked, mayFail);
}

/** Makes a column: of all the rows, or of just those given. */
type Load = (attribute: Attribute, rows?: Uint32Array) => Vector;

export class Batch {
  readonly size: number;
  private readonly load: Load;
  private readonly sources: Batch[] | undefined;
  private readonly made = new Map<Attribute, Vector>();

  /** `sources` are the batches that `load` reads. Without that list, a column that was made is never forgotten. */
  constructor(size: number, load: Load, sources?: Batch[]) {
    this.size = size;
    this.load = load;
    this.sources = sources;
  }

  static of(size: number, attributes: Attribute[], vectors: Vector[]): Batch {
    const batch = new Batch(size, () => {
      throw new Error('A query asked for a column that it does not have.');
    });
    for (const [index, attribute] of attributes.entries()) batch.made.set(attribute, vectors[index]);
    return batch;
  }

  column(attribute: Attribute, rows?: Uint32Array): Vector {
    const known = this.made.get(attribute);
    if (known) return rows ? gather(known, rows) : known;
    if (rows && this.sources && 4 * rows.length < this.size && !rows.includes(NO_ROW))
      return this.load(attribute, rows);
    const whole = { ...this.load(attribute), isFleeting: false };
    this.made.set(attribute, whole);
    return rows ? gather(whole, rows) : whole;
  }

  /** Gives back the memory of the columns made so far. */
  forget(): void {
    if (!this.sources) return;
    this.made.clear();
    for (const source of this.sources) source.forget();
  }

  /** Some rows, in any order and any number of times. */
  pick(rows: Uint32Array): Batch {
    const load: Load = (attribute, some) => this.column(attribute, some ? lookUp(rows, some, NO_ROW) : rows);
    return new Batch(rows.length, load, [this]);
  }

  /** With the columns of another batch of the same size, for which `has` is true. */
  beside(other: Batch, has: (attribute: Attribute) => boolean): Batch {
    const load: Load = (attribute, rows) => (has(attribute) ? other : this).column(attribute, rows);
    return new Batch(this.size, load, [this, other]);
  }

  with(attributes: Attribute[], vectors: Vector[]): Batch {
    return this.beside(Batch.of(this.size, attributes, vectors), (attribute) => attributes.includes(attribute));
  }

  /** The rows from `start` to before `end`. */
  slice(start: number, end: number): Batch {
    return start === 0 && end >= this.size ? this : this.pick(sequence(this.size).subarray(start, end));
  }

  *inPieces(): Generator<Batch> {
    for (let start = 0; start < this.size; start += BATCH_ROWS) yield this.slice(start, start + BATCH_ROWS);
  }
}

export const ONE_ROW = Batch.of(1, [], []);

export function* inRuns(rows: Uint32Array): Generator<Uint32Array> {
  for (let start = 0; start < rows.length; start += BATCH_ROWS) yield rows.subarray(start, start + BATCH_ROWS);
}

let spareRows = new Uint32Array(0);

/** The rows whose value is true. */
export function trueRows({ values, codes }: Vector): Uint32Array {
  const passes = new Uint8Array(values.length);
  for (let code = 0; code < values.length; code++) if (values[code] === 1) passes[code] = 1;
  if (spareRows.length < codes.length) spareRows = new Uint32Array(codes.length);
  const rows = spareRows;
  let count = 0;
  for (let row = 0; row < codes.length; row++) {
    rows[count] = row;
    count += passes[codes[row]];
  }
  return rows.slice(0, count);
}
