// Numbers the distinct keys of rows from 0, in order of first sight. Grouping, joins, sets and sorts all stand on this.
import { type Vector, zeros } from '../batch.ts';
import { type Datum, keyOf } from '../values.ts';

/** The id of a key that was only looked for, and is not there. */
export const ABSENT = -1;
const UNKNOWN = -2;

/** A hash table from two 32-bit words to an id. A `Map` takes several times as long, and has a lower limit. */
class PairIds {
  private slots = new Int32Array(3 * 64);
  private mask = 63;
  private count = 0;

  /** A new pair gets `fresh`, unless that is `ABSENT`. */
  idOf(a: number, b: number, fresh: number): number {
    const { slots, mask } = this;
    const mixed = Math.imul(a ^ Math.imul(b ^ (b >>> 15), 0x85ebca6b), 0x9e3779b1);
    let slot = Math.imul(mixed ^ (mixed >>> 16), 0x21f0aaad);
    slot = (slot ^ (slot >>> 15)) & mask;
    for (; slots[3 * slot + 2] !== 0; slot = (slot + 1) & mask)
      if (slots[3 * slot] === a && slots[3 * slot + 1] === b) return slots[3 * slot + 2] - 1;
    if (fresh === ABSENT) return ABSENT;
    slots[3 * slot] = a;
    slots[3 * slot + 1] = b;
    slots[3 * slot + 2] = fresh + 1;
    if (++this.count > 0.75 * mask) this.grow();
    return fresh;
  }

  private grow(): void {
    const old = this.slots;
    this.slots = new Int32Array(2 * old.length);
    this.mask = 2 * this.mask + 1;
    this.count = 0;
    for (let at = 0; at < old.length; at += 3) if (old[at + 2] !== 0) this.idOf(old[at], old[at + 1], old[at + 2] - 1);
  }
}

/** Texts, by their hash and their place among those that share it. */
class TextIds {
  private readonly places = new PairIds();
  private readonly texts: string[] = [];
  private readonly ids: number[] = [];

  idOf(text: string, fresh: number): number {
    let hash = text.length;
    for (let index = 0; index < text.length; index++) hash = Math.imul(hash ^ text.charCodeAt(index), 0x01000193);
    for (let clashes = 0; ; clashes++) {
      const place = this.places.idOf(hash, clashes, fresh === ABSENT ? ABSENT : this.texts.length);
      if (place === ABSENT) return ABSENT;
      if (place === this.texts.length) {
        this.texts.push(text);
        this.ids.push(fresh);
      }
      if (this.texts[place] === text) return this.ids[place];
    }
  }
}

const double = new Float64Array(1);
const words = new Int32Array(double.buffer);

export class ValueIds {
  count = 0;
  private ids = new Int32Array(0);
  private readonly numbers = new PairIds();
  private readonly texts = new TextIds();
  private nullId = ABSENT;

  idOf(value: Datum, isAdding: boolean): number {
    const fresh = isAdding ? this.count : ABSENT;
    let id: number;
    if (typeof value === 'number' && !Number.isNaN(value)) {
      // Adding zero turns -0 into 0.
      double[0] = value + 0;
      id = this.numbers.idOf(words[0], words[1], fresh);
    } else if (value === null) {
      if (this.nullId === ABSENT) this.nullId = fresh;
      id = this.nullId;
    } else id = this.texts.idOf(typeof value === 'string' ? value : String(keyOf(value)), fresh);
    if (id === this.count) this.count++;
    return id;
  }

  /** Looks each of a vector's distinct values up once. The ids hold only until the next call, which reuses their memory. */
  idsOf({ values, codes }: Vector, isAdding: boolean): Int32Array {
    const byCode = new Int32Array(values.length).fill(UNKNOWN);
    if (this.ids.length < codes.length) this.ids = new Int32Array(codes.length);
    const ids = this.ids.subarray(0, codes.length);
    for (let row = 0; row < codes.length; row++) {
      const code = codes[row];
      if (byCode[code] === UNKNOWN) byCode[code] = this.idOf(values[code] as Datum, isAdding);
      ids[row] = byCode[code];
    }
    return ids;
  }
}

/** Keys of any number of columns. Null is a value like any other here. */
export class KeyIds {
  count = 0;
  private readonly columns: { values: ValueIds; pairs: PairIds; count: number }[] = [];

  /** `within` are ids that the keys are numbered inside, as for DISTINCT in each group. */
  idsOf(vectors: Vector[], size: number, isAdding = true, within?: Int32Array): Int32Array {
    let ids = within;
    for (const [index, vector] of vectors.entries()) {
      this.columns[index] ??= { values: new ValueIds(), pairs: new PairIds(), count: 0 };
      const column = this.columns[index];
      const own = column.values.idsOf(vector, isAdding);
      if (!ids) column.count = column.values.count;
      else
        for (let row = 0; row < size; row++) {
          own[row] = column.pairs.idOf(ids[row], own[row], isAdding ? column.count : ABSENT);
          if (own[row] === column.count) column.count++;
        }
      ids = own;
    }
    this.count = this.columns.at(-1)?.count ?? 1;
    return ids ?? new Int32Array(zeros(size).buffer, 0, size);
  }
}

/** The first row of each key from the id `first` on. */
export function newRows(ids: Int32Array, first: number, count: number): Uint32Array {
  const rows = new Uint32Array(count - first);
  for (let row = 0, next = first; next < count; row++) if (ids[row] === next) rows[next++ - first] = row;
  return rows;
}

/** Rows in order of their ids, and otherwise as they were. Those of an id run from `starts[id]` to `starts[id + 1]`. */
export function inOrderOfIds(
  rows: Uint32Array,
  ids: Int32Array,
  count: number,
): { rows: Uint32Array; starts: Uint32Array } {
  const starts = new Uint32Array(count + 2);
  for (let at = 0; at < rows.length; at++) starts[ids[rows[at]] + 2]++;
  for (let id = 2; id < starts.length; id++) starts[id] += starts[id - 1];
  const sorted = new Uint32Array(rows.length);
  for (let at = 0; at < rows.length; at++) sorted[starts[ids[rows[at]] + 1]++] = rows[at];
  return { rows: sorted, starts };
}
