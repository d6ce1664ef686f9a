// Printing a time with one of Spark's patterns.
import { quoted } from '../../../api/text/names.ts';
import type { Scalar } from '../../schema/data-type.ts';
import { MONTH_NAMES, PatternError, type PatternToken, tokenize } from '../../schema/patterns/tokens.ts';
import { timeParser } from '../values/time-parser.ts';
import type { SqlSession } from './expression.ts';
import { fail, unsupported } from './faults.ts';
import { TIMESTAMP } from './types.ts';
import {
  DAY_NAMES,
  dayOfMonth,
  dayOfYear,
  monthOfYear,
  quarterOf,
  type WallClock,
  wallClock,
  weekdayOf,
  yearOf,
} from './wall-clock.ts';

type Piece = (clock: WallClock) => string;

const QUARTERS = ['1st', '2nd', '3rd', '4th'];
/** The fields that the printer from before Spark 3.0 prints as the new one does, from 1900 to 9999. */
const SAME_IN_LEGACY = /^(yy|yyyy|M{1,4}|E{1,4}|D{1,3}|([dHhKkms])\2?|a|SSS|Z{1,3}|X{2,3})$/;

export const padded = (value: Scalar, width: number): string => String(value).padStart(width, '0');
const hourOf = ({ seconds }: WallClock): number => Math.floor(seconds / 3600);

/** Each letter's greatest count, and its value. */
const NUMBERS: Record<string, [number, (clock: WallClock) => number]> = {
  M: [2, ({ days }) => monthOfYear(days)],
  Q: [2, ({ days }) => quarterOf(days)],
  d: [2, ({ days }) => dayOfMonth(days)],
  D: [3, ({ days }) => dayOfYear(days)],
  H: [2, hourOf],
  k: [2, (clock) => hourOf(clock) || 24],
  K: [2, (clock) => hourOf(clock) % 12],
  h: [2, (clock) => hourOf(clock) % 12 || 12],
  m: [2, ({ seconds }) => Math.floor(seconds / 60) % 60],
  s: [2, ({ seconds }) => seconds % 60],
};

function yearPiece(count: number, hasEra: boolean): Piece {
  return ({ days }) => {
    const signed = yearOf(days);
    const year = hasEra && signed < 1 ? 1 - signed : signed;
    if (count === 2) return padded(Math.abs(year) % 100, 2);
    return (year < 0 ? '-' : count > 3 && year >= 10 ** count ? '+' : '') + padded(Math.abs(year), count);
  };
}

const offsetParts = (offset: number): number[] => [3600, 60, 1].map((unit) => Math.floor(Math.abs(offset) / unit) % 60);

/** `count` is as for `x`: +01, +0100, +01:00, and then the last two with any seconds. */
function offsetPiece(count: number, ofZero?: string): Piece {
  return ({ offset }) => {
    if (offset === 0 && ofZero) return ofZero;
    const parts = offsetParts(offset);
    const shown = parts.slice(0, count > 3 && parts[2] ? 3 : count > 1 || parts[1] ? 2 : 1);
    if (offset !== 0 && !shown.some(Boolean)) unsupported('an offset of less than a minute');
    return (offset < 0 ? '-' : '+') + shown.map((part) => padded(part, 2)).join(count % 2 && count > 1 ? ':' : '');
  };
}

function gmtPiece(isFull: boolean): Piece {
  const full = offsetPiece(5);
  return (clock) => {
    if (clock.offset === 0) return 'GMT';
    return `GMT${isFull ? full(clock) : full(clock).replace(/^(.)0/, '$1').replace(/:00$/, '')}`;
  };
}

function zonePiece(letter: string, count: number, { zoneName }: SqlSession): Piece | undefined {
  if (letter === 'O') return count === 1 || count === 4 ? gmtPiece(count === 4) : undefined;
  if (count > 5) return undefined;
  if (letter === 'Z') return count < 4 ? offsetPiece(2) : count === 4 ? gmtPiece(true) : offsetPiece(5, 'Z');
  if (letter === 'X' || letter === 'x') return offsetPiece(count, letter === 'X' ? 'Z' : undefined);
  if (letter === 'V' ? count !== 2 : count > 4) return undefined;
  const isAsWritten = letter === 'V' ? /^UTC$|\//.test(zoneName) : zoneName === 'UTC' && count < 4;
  return isAsWritten ? () => zoneName : unsupported(`the name of this time zone (${letter}) in a date pattern`);
}

/** Undefined if Spark refuses that many of the letter. */
function fieldPiece(written: string, count: number, hasEra: boolean, session: SqlSession): Piece | undefined {
  const letter = written === 'L' ? 'M' : written === 'q' ? 'Q' : written;
  const [most, read] = NUMBERS[letter] ?? [0];
  if (count <= most) return (clock) => padded(read(clock), count);
  if (letter === 'y') return count < 7 ? yearPiece(count, hasEra) : undefined;
  if (letter === 'S') return count < 10 ? ({ micros }) => `${padded(micros, 6)}000`.slice(0, count) : undefined;
  if ('VzOXxZ'.includes(letter)) return zonePiece(letter, count, session);
  if (letter === 'a') return count === 1 ? (clock) => (hourOf(clock) < 12 ? 'AM' : 'PM') : undefined;
  if ('FBg'.includes(letter)) unsupported(`the letter ${letter} in a date pattern`);
  if (count > 4) return undefined;
  const length = count === 4 ? undefined : 3;
  if (letter === 'M') return ({ days }) => MONTH_NAMES[monthOfYear(days) - 1].slice(0, length);
  if (letter === 'E') return ({ days }) => DAY_NAMES[weekdayOf(days)].slice(0, length);
  if (letter === 'Q')
    return ({ days }) => (length ? `Q${quarterOf(days)}` : `${QUARTERS[quarterOf(days) - 1]} quarter`);
  const eras = length ? ['BC', 'AD'] : ['Before Christ', 'Anno Domini'];
  return letter === 'G' ? ({ days }) => eras[Number(yearOf(days) > 0)] : undefined;
}

/** Undefined if Spark refuses the pattern. */
function piecesOf(tokens: PatternToken[], session: SqlSession): Piece[] | undefined {
  const hasEra = tokens.some((token) => 'letter' in token && token.letter === 'G');
  let depth = 0;
  const pieces = tokens.map((token): Piece | undefined => {
    if ('letter' in token) return fieldPiece(token.letter, token.count, hasEra, session);
    if (token.isQuoted || !'[]{}#'.includes(token.literal)) return () => token.literal;
    // Every field is known, so an optional section is always printed.
    depth += token.literal === '[' ? 1 : -1;
    return depth >= 0 && '[]'.includes(token.literal) ? () => '' : undefined;
  });
  return pieces.every((piece) => piece !== undefined) ? pieces : undefined;
}

function tokensOf(pattern: string): PatternToken[] | undefined {
  try {
    return tokenize(pattern);
  } catch (error) {
    if (error instanceof PatternError) return undefined;
    throw error;
  }
}

/** Spark 4 wraps its error for a week-based letter in another of the same class, so the subclass is left out. */
export const refusePattern = (error: string, pattern: string): never =>
  fail(error.replace('.DATETIME_WEEK_BASED_PATTERN', ''), `Spark does not take the date pattern ${quoted(pattern)}.`);

export function timePrinter(pattern: string, session: SqlSession): (time: Scalar) => string {
  const tokens = tokensOf(pattern);
  const isLegacy = session.policy === 'LEGACY';
  const differs = (token: PatternToken): boolean =>
    'letter' in token ? !SAME_IN_LEGACY.test(token.letter.repeat(token.count)) : /^[[\]{}#]$/.test(token.literal);
  if (isLegacy && tokens?.some(differs)) unsupported(`printing with ${quoted(pattern)} under the LEGACY parser policy`);
  const pieces = tokens && piecesOf(tokens, session);
  if (!pieces) {
    // What cannot be printed cannot be read either, and the error is the same.
    const parser = timeParser(pattern, TIMESTAMP, 'functions', session);
    return 'error' in parser ? refusePattern(parser.error, pattern) : unsupported(`the pattern ${quoted(pattern)}`);
  }
  return (time) => {
    const clock = wallClock(time, session.zone);
    if (isLegacy && (yearOf(clock.days) <= 1900 || yearOf(clock.days) > 9999))
      unsupported('printing a year outside 1901 to 9999 under the LEGACY parser policy');
    let text = '';
    for (const piece of pieces) text += piece(clock);
    return text;
  };
}
