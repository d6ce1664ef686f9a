// Murmur3 and XXH64, each of which hashes some bytes onto a seed.

const rotate32 = (value: number, bits: number): number => (value << bits) | (value >>> (32 - bits));

/** Unlike the standard Murmur3, Spark's takes each byte after the last whole word as a signed word of its own. */
export function murmur3(bytes: Buffer, seed: number): number {
  let hash = seed;
  for (let at = 0; at < bytes.length; ) {
    const isWord = at + 4 <= bytes.length;
    const word = isWord ? bytes.readInt32LE(at) : bytes.readInt8(at);
    hash ^= Math.imul(rotate32(Math.imul(word, 0xcc9e2d51), 15), 0x1b873593);
    hash = (Math.imul(rotate32(hash, 13), 5) + 0xe6546b64) | 0;
    at += isWord ? 4 : 1;
  }
  hash ^= bytes.length;
  hash = Math.imul(hash ^ (hash >>> 16), 0x85ebca6b);
  hash = Math.imul(hash ^ (hash >>> 13), 0xc2b2ae35);
  return hash ^ (hash >>> 16);
}

const [P1, P2, P3, P4, P5] = [
  0x9e3779b185ebca87n,
  0xc2b2ae3d27d4eb4fn,
  0x165667b19e3779f9n,
  0x85ebca77c2b2ae63n,
  0x27d4eb2f165667c5n,
];

const low64 = (value: bigint): bigint => BigInt.asUintN(64, value);
const rotate64 = (value: bigint, bits: bigint): bigint => low64(value << bits) | (low64(value) >> (64n - bits));
const round = (lane: bigint, word: bigint): bigint => low64(rotate64(lane + word * P2, 31n) * P1);

export function xxh64(bytes: Buffer, seed: bigint): bigint {
  const { length } = bytes;
  let [hash, at] = [seed + P5, 0];
  if (length >= 32) {
    let lanes = [seed + P1 + P2, seed + P2, seed, seed - P1];
    for (; at + 32 <= length; at += 32)
      lanes = lanes.map((lane, index) => round(lane, bytes.readBigUInt64LE(at + 8 * index)));
    hash = rotate64(lanes[0], 1n) + rotate64(lanes[1], 7n) + rotate64(lanes[2], 12n) + rotate64(lanes[3], 18n);
    for (const lane of lanes) hash = low64((hash ^ round(0n, lane)) * P1 + P4);
  }
  hash += BigInt(length);
  for (; at + 8 <= length; at += 8) hash = rotate64(hash ^ round(0n, bytes.readBigUInt64LE(at)), 27n) * P1 + P4;
  for (; at + 4 <= length; at += 4) hash = rotate64(hash ^ (BigInt(bytes.readUInt32LE(at)) * P1), 23n) * P2 + P3;
  for (; at < length; at++) hash = rotate64(hash ^ (BigInt(bytes[at]) * P5), 11n) * P1;
  hash = low64(hash);
  hash = low64((hash ^ (hash >> 33n)) * P2);
  hash = low64((hash ^ (hash >> 29n)) * P3);
  return BigInt.asIntN(64, hash ^ (hash >> 32n));
}
