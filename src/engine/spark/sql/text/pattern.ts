// Matching one of Java's regular expressions. Nothing here limits the time that it takes.
import { quoted } from '../../../../api/text/names.ts';
import { fail, unsupported } from '../faults.ts';
import { hasSurrogate } from './characters.ts';
import { JavaRegex } from './java-regex.ts';
import { BadPattern } from './regex-characters.ts';

export const SYNTAX_EXCEPTION = 'java.util.regex.PatternSyntaxException';

const NOT_ASCII = /[\x80-\uffff]/;
/** In Java 17, `\b` knows the letters of every script, though `\w` does not. */
const WORD = '[\\p{L}\\p{Nd}_]';
const BOUNDARY = `(?:(?<=${WORD})(?!${WORD})|(?<!${WORD})(?=${WORD}))`;

export class Pattern {
  readonly parsed: JavaRegex;
  private readonly regex: RegExp;
  private readonly beyondAscii: RegExp | undefined;
  /** Where each of Java's groups is in a match. */
  private readonly places = [0];

  /** `error` is Spark's for a pattern that Java would not compile. */
  constructor(written: string, error = SYNTAX_EXCEPTION) {
    try {
      this.parsed = new JavaRegex(written);
    } catch (fault) {
      if (fault instanceof BadPattern) fail(error, `The pattern ${quoted(written)} ${fault.message}.`);
      throw fault;
    }
    // Named groups are slow, so each becomes a number.
    const names = [''];
    const source = this.parsed.source.replace(/(\(\?|\\k)<([ag]\d+)>/g, (_, kind: string, name: string) => {
      if (kind === '\\k') return `(?:\\${names.indexOf(name)})`;
      if (name[0] === 'g') this.places.push(names.length);
      names.push(name);
      return '(';
    });
    this.regex = new RegExp(source, 'gu');
    if (/\\b/i.test(source))
      this.beyondAscii = new RegExp(source.replaceAll('\\b', BOUNDARY).replaceAll('\\B', `(?!${BOUNDARY})`), 'gu');
  }

  private regexFor(text: string): RegExp {
    const { safeLength, seesHalves } = this.parsed;
    if (text.length > safeLength)
      unsupported(`a repeated group on a text of over ${safeLength} characters, which may overflow Java's stack`);
    if (seesHalves && hasSurrogate(text))
      unsupported('this pattern on a character beyond U+FFFF, which Java may cut in two');
    const regex = this.beyondAscii && NOT_ASCII.test(text) ? this.beyondAscii : this.regex;
    if (regex === this.beyondAscii && /\p{Mn}/u.test(text)) unsupported('\\b on a text with combining marks');
    regex.lastIndex = 0;
    return regex;
  }

  test(text: string): boolean {
    return this.regexFor(text).test(text);
  }

  matches(text: string, most = Number.POSITIVE_INFINITY): RegExpExecArray[] {
    if (this.parsed.repeatsEmpty) unsupported('the matches of a pattern that repeats what may be empty');
    const regex = this.regexFor(text);
    const found: RegExpExecArray[] = [];
    for (let match = regex.exec(text); match && found.push(match) < most; match = regex.exec(text))
      if (match[0] === '' && hasSurrogate(text.charAt(regex.lastIndex++)))
        unsupported('an empty match before a character beyond U+FFFF, which Java cuts in two');
    return found;
  }

  /** Empty if the group took no part. */
  group(match: RegExpExecArray, index: number): string {
    if (this.parsed.unsureGroups.has(index))
      unsupported('the text of a group inside a repeat, a lookaround or an atomic group');
    return match[this.places[index]] ?? '';
  }
}
