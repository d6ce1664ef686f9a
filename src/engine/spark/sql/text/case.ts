// Changes of case. Spark 3.5 leaves them to Java and Spark 4 to ICU, so what those two may differ on is refused.
import { unsupported } from '../faults.ts';

/** Letters that were given a case after Unicode 13, which Java 17 has. */
const NEWLY_CASED =
  /[\u019b\u0264\u1c89\u1c8a\u2c2f\u2c5f\ua7c0\ua7c1\ua7cb-\ua7dc\u{10570}-\u{105bc}\u{10d50}-\u{10d85}\u{16ea0}-\u{16ed3}]/u;
/** A sigma has another lower case at the end of a word, and here it is unclear where the word ends. */
const UNCLEAR_SIGMA = /\p{L}[^\p{L}\s]{1,9}Σ|Σ[^\p{L}\s]{1,9}\p{L}/u;
/** A sigma, or a first letter that lies beyond U+FFFF or has a title case other than its upper case. */
const ODD_IN_TITLES =
  /Σ|(?:^| )(?=\p{L})[ßŉǰΐΰևİ\u01c4-\u01cc\u01f1-\u01f3\u10d0-\u10ff\u1c90-\u1cbf\u1e96-\u1e9e\u1f50-\u1fff\ufb00-\ufb17\u{10000}-\u{1ffff}]/u;

const known = (text: string): string =>
  NEWLY_CASED.test(text) ? unsupported('the case of a letter that is newer than Java 17') : text;

export const upper = (text: string): string => known(text).toUpperCase();

export function lower(text: string): string {
  if (text.includes('Σ') && UNCLEAR_SIGMA.test(text)) unsupported('the lower case of Σ among digits or punctuation');
  return known(text).toLowerCase();
}

export function initcap(text: string): string {
  if (ODD_IN_TITLES.test(text)) unsupported('initcap of a letter with special rules of case');
  return lower(text).replace(/(?<=^| )[^ ]/gu, upper);
}
