// Digests of bytes, and Spark's own hashes of any values.
import { createHash } from 'node:crypto';
import { crc32 } from 'node:zlib';
import { type Scalar, toScalar } from '../../../schema/data-type.ts';
import { mismatch } from '../coercion.ts';
import { type Expression, withNulls } from '../expression.ts';
import { murmur3, xxh64 } from '../text/hashers.ts';
import { BIGINT, BINARY, holdsKind, INT, innerTypes, type SqlType, STRING } from '../types.ts';
import { bytesOf, type Datum } from '../values.ts';
import { type Call, plain, type SparkFunction, scalar } from './define.ts';

const SEED = 42;
const MOST_DIGITS_IN_LONG = 18;
const [WORD, LONG] = [Buffer.alloc(4), Buffer.alloc(8)];

const digest = (name: string, binary: string): string => createHash(name).update(binary, 'latin1').digest('hex');

const sha2 = (binary: string, bits: number): string | null =>
  [0, 224, 256, 384, 512].includes(bits) ? digest(`sha${bits || 256}`, binary) : null;

/** As few bytes as hold it with its sign, the greatest first. */
function signedBytes(value: bigint): Buffer {
  let size = 1;
  while (BigInt.asIntN(8 * size, value) !== value) size++;
  return Buffer.from(
    BigInt.asUintN(8 * size, value)
      .toString(16)
      .padStart(2 * size, '0'),
    'hex',
  );
}

/** What Spark hashes for a value that is not nested. The bytes are good until the next call. */
function hashedBytes(value: Scalar | string, type: SqlType): Buffer {
  if (typeof value === 'string') return type.kind === 'binary' ? bytesOf(value) : Buffer.from(value);
  if (type.kind === 'decimal' && type.precision > MOST_DIGITS_IN_LONG) return signedBytes(BigInt(value));
  const bytes = /^(boolean|tinyint|smallint|int|float|date|yearMonth)$/.test(type.kind) ? WORD : LONG;
  // Each NaN is hashed as the same one, and -0.0 as 0.0.
  if (Number.isNaN(value)) bytes.write(bytes === WORD ? '0000c07f' : '000000000000f87f', 'hex');
  else if (type.kind === 'float') bytes.writeFloatLE(Number(value) + 0);
  else if (type.kind === 'double') bytes.writeDoubleLE(Number(value) + 0);
  else if (bytes === WORD) bytes.writeInt32LE(Number(value));
  else bytes.writeBigInt64LE(BigInt(value));
  return bytes;
}

/** Each value's hash is the seed of the next, and a null leaves it as it is. */
function hashOf<Hash>(
  call: Call,
  result: SqlType,
  hash: (bytes: Buffer, seed: Hash) => Hash,
  first: Hash,
  finish: (hash: Hash) => Scalar,
): Expression {
  const types = call.args.map(({ type }) => type);
  if (types.some((type) => holdsKind(type, 'map'))) mismatch('A map cannot be hashed.');
  const fold = (values: Datum[], own: SqlType[], start: Hash): Hash =>
    values.reduce<Hash>((seed, value, index) => {
      const type = own[index] ?? own[0];
      if (value === null) return seed;
      return Array.isArray(value) ? fold(value, innerTypes(type), seed) : hash(hashedBytes(value, type), seed);
    }, start);
  return withNulls(call, result, call.args, (...row: Datum[]) => finish(fold(row, types, first)));
}

export const HASHES: SparkFunction[] = [
  scalar(
    'md5(bin)',
    'Its MD5 digest in hexadecimal.',
    plain([BINARY], STRING, (binary: string) => digest('md5', binary)),
  ),
  scalar(
    'sha1|sha(bin)',
    'Its SHA-1 digest in hexadecimal.',
    plain([BINARY], STRING, (binary: string) => digest('sha1', binary)),
  ),
  scalar(
    'sha2(bin, bits)',
    'Its SHA-2 digest of 224, 256, 384 or 512 bits, in hexadecimal.',
    plain([BINARY, INT], STRING, sha2),
  ),
  scalar(
    'crc32(bin)',
    'Its CRC-32 checksum.',
    plain([BINARY], BIGINT, (binary: string) => crc32(bytesOf(binary))),
  ),
  scalar('hash(expr, ...)', 'The 32-bit Murmur3 hash that Spark partitions by.', (call) =>
    hashOf(call, INT, murmur3, SEED, Number),
  ),
  scalar('xxhash64(expr, ...)', 'A 64-bit hash of the values.', (call) =>
    hashOf(call, BIGINT, xxh64, BigInt(SEED), toScalar),
  ),
];
