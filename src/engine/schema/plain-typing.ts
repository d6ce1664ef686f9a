// Plain values as a type, for the shapes where that is only arithmetic. It must agree with `value-parser.ts`.
import { EXACT_DIGITS, POWERS_OF_TEN } from './byte-text.ts';
import { MICROS_PER_DAY } from './calendar.ts';
import { integerRange, isInteger, isTimestamp, type ScalarType } from './data-type.ts';
import {
  HAS_POINT,
  KIND_BITS,
  Plain,
  type PlainValues,
  placesOf,
  readLong,
  SHAPE_COUNT,
  wholeDigitsOf,
} from './plain-values.ts';
import type { TextValues } from './text-values.ts';

/** A value is multiplied and then divided by its shape's entries. A multiplier of 0 leaves it to the parser. */
export interface PlainTyping {
  multipliers: Float64Array;
  divisors: Float64Array;
  least: number;
  greatest: number;
}

function ratioFor(type: ScalarType, shape: number): [multiplier: number, divisor: number] | undefined {
  const kind = shape & KIND_BITS;
  if (type.kind === 'date') return kind === Plain.date ? [1, MICROS_PER_DAY] : undefined;
  if (isTimestamp(type)) return kind === Plain.date || kind === Plain.timestamp ? [1, 1] : undefined;
  if (kind !== Plain.number) return undefined;
  if (isInteger(type)) return shape & HAS_POINT ? undefined : [1, 1];
  // Both operands are exact, so the one rounding of the division gives the nearest double.
  if (type.kind === 'double') return [1, POWERS_OF_TEN[placesOf(shape)]];
  if (type.kind !== 'decimal' || placesOf(shape) > type.scale) return undefined;
  const fits = wholeDigitsOf(shape) <= Math.min(type.precision, EXACT_DIGITS) - type.scale;
  return fits ? [POWERS_OF_TEN[type.scale - placesOf(shape)], 1] : undefined;
}

const typings = new Map<string, PlainTyping>();

export function plainTyping(type: ScalarType): PlainTyping {
  const name = JSON.stringify(type);
  const known = typings.get(name);
  if (known) return known;
  const { min, max } = isInteger(type)
    ? integerRange(type.kind)
    : { min: Number.NEGATIVE_INFINITY, max: Number.POSITIVE_INFINITY };
  const typing = {
    multipliers: new Float64Array(SHAPE_COUNT),
    divisors: new Float64Array(SHAPE_COUNT),
    least: Number(min),
    greatest: Number(max),
  };
  for (let shape = 0; shape < SHAPE_COUNT; shape++)
    [typing.multipliers[shape], typing.divisors[shape]] = ratioFor(type, shape) ?? [0, 1];
  typings.set(name, typing);
  return typing;
}

/** Types the values in place, and gives the codes of those that it left, which are now 0. */
export function applyTyping(plain: PlainValues, typing: PlainTyping): Uint32Array {
  const left = new Uint32Array(plain.shapes.length);
  return left.subarray(0, typeEach(plain, typing, left));
}

/** The loop stands alone, since V8 would otherwise throw its compiled form away at the end of each call. */
function typeEach(
  { shapes, values }: PlainValues,
  { multipliers, divisors, least, greatest }: PlainTyping,
  left: Uint32Array,
): number {
  let leftCount = 0;
  for (let code = 0; code < shapes.length; code++) {
    const multiplier = multipliers[shapes[code]];
    const value = (values[code] * multiplier) / divisors[shapes[code]];
    const isTyped = multiplier !== 0 && value >= least && value <= greatest;
    values[code] = isTyped ? value : 0;
    if (!isTyped) left[leftCount++] = code;
  }
  return leftCount;
}

/** Sets the floats or doubles at `codes` that the kernel can read, and gives the other codes. */
export function typeFloating(texts: TextValues, codes: Uint32Array, kind: string, numbers: Float64Array): Uint32Array {
  const { shapes, values } = readLong(texts, codes);
  let leftCount = 0;
  for (let index = 0; index < codes.length; index++) {
    const double = values[index];
    const value = kind === 'float' ? Math.fround(double) : double;
    const beyond = double + (double - value);
    // Rounding twice can go wrong only where the double lies halfway between two floats.
    const isSure = value === double || (Number.isFinite(value) && Math.fround(beyond) !== beyond);
    if (shapes[index] !== 0 && isSure) numbers[codes[index]] = value;
    else codes[leftCount++] = codes[index];
  }
  return codes.subarray(0, leftCount);
}
