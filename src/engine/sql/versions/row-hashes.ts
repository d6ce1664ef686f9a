// Results are compared by 53-bit hashes, so that neither is held in memory.
import type { Vector } from '../../spark/sql/batch.ts';
import type { Datum } from '../../spark/sql/values.ts';
import type { Spelling } from './spelling.ts';

const RANGE = 2 ** 53;

/** A sum that wraps, and so stays exact. The hash of a row is the sum of its cells', and so is that of a column. */
export const plus = (a: number, b: number): number => (a >= RANGE - b ? a - (RANGE - b) : a + b);

/** cyrb53, with the column as its seed. */
function hashOf(text: string | null, column: number): number {
  const seed = 2 * column + Number(text === null);
  let [low, high] = [0xdeadbeef ^ Math.imul(seed, 0x9e3779b1), 0x41c6ce57 ^ Math.imul(seed, 0x85ebca6b)];
  for (let at = 0; text !== null && at < text.length; at++) {
    low = Math.imul(low ^ text.charCodeAt(at), 2654435761);
    high = Math.imul(high ^ text.charCodeAt(at), 1597334677);
  }
  low = Math.imul(low ^ (low >>> 16), 2246822507) ^ Math.imul(high ^ (high >>> 13), 3266489909);
  high = Math.imul(high ^ (high >>> 16), 2246822507) ^ Math.imul(low ^ (low >>> 13), 3266489909);
  return 2 ** 32 * (high & 0x1fffff) + (low >>> 0);
}

export function cellHashes({ values, codes }: Vector, spell: Spelling, column: number): Float64Array {
  const byCode = new Float64Array(values.length).fill(-1);
  const hashes = new Float64Array(codes.length);
  for (let row = 0; row < codes.length; row++) {
    const code = codes[row];
    if (byCode[code] < 0) byCode[code] = hashOf(spell(values[code] as Datum), column);
    hashes[row] = byCode[code];
  }
  return hashes;
}

export function addTo(sums: Float64Array, hashes: Float64Array): void {
  for (let row = 0; row < sums.length; row++) sums[row] = plus(sums[row], hashes[row]);
}

export const NO_PARTNER = -1;

/** For each of `second`, the place of an equal hash in `first`. Each is used once, and equal ones pair off in order. */
export function pairUp(first: Float64Array, second: Float64Array): Int32Array {
  const size = 2 * first.length + 1;
  const keys = new Float64Array(size).fill(-1);
  const heads = new Int32Array(size).fill(NO_PARTNER);
  const next = new Int32Array(first.length);
  const slotOf = (hash: number): number => {
    let slot = hash % size;
    while (keys[slot] !== -1 && keys[slot] !== hash) slot = (slot + 1) % size;
    return slot;
  };
  for (let place = first.length - 1; place >= 0; place--) {
    const slot = slotOf(first[place]);
    keys[slot] = first[place];
    next[place] = heads[slot];
    heads[slot] = place;
  }
  return new Int32Array(second.length).map((_, place) => {
    const slot = slotOf(second[place]);
    const partner = heads[slot];
    if (partner !== NO_PARTNER) heads[slot] = next[partner];
    return partner;
  });
}
