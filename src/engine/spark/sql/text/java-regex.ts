// Rewrites one of Java's regular expressions as one of JavaScript's that matches the same, or refuses it.
// Every literal is written as an escape, so brackets and names in the result are always syntax.
import { unsupported } from '../faults.ts';
import { BadPattern, CharacterReader } from './regex-characters.ts';

const BREAKS = '\\r\\x85\\u2028\\u2029';
const AT_LAST_BREAK = `(?=$|(?:\\r\\n|[${BREAKS}]|(?<!\\r)\\n)$)`;
const AT_LINE_END = `(?=$|[${BREAKS}]|(?<!\\r)\\n)`;
const AT_LINE_START = `(?<![^\\n${BREAKS}])(?!$|(?<=\\r)\\n)`;
const ANCHORS: Record<string, string> = { A: '^', z: '$', Z: AT_LAST_BREAK, b: '\\b', B: '\\B' };
const MAX_DEPTH = 100;
const SAFE_CHOICES = 2000;

interface Piece {
  source: string;
  mayBeEmpty: boolean;
}

/** Groups are written with names, since those added for atomic matching move the numbers. */
export class JavaRegex extends CharacterReader {
  readonly source: string;
  readonly names = new Map<string, number>();
  groupCount = 0;
  /** Java keeps what these groups caught in a repeat or a try that it then gave up, and JavaScript does not. */
  readonly unsureGroups = new Set<number>();
  /** The two agree on whether there is a match, but perhaps not on its end. */
  repeatsEmpty = false;
  /** Java goes deeper for each choice in each repeat of a group, so on a longer text it may run out of stack. */
  safeLength = Number.POSITIVE_INFINITY;
  /** Java may take half of a surrogate pair for a character. */
  seesHalves = false;
  /** The groups that must have matched by this point. */
  private certain = new Set<number>();
  private atomicCount = 0;
  private branchCount = 0;
  private depth = 0;
  private isBehind = false;

  constructor(pattern: string) {
    super(pattern);
    const { source, mayBeEmpty } = this.alternatives();
    if (this.rest !== '') throw new BadPattern('has a ) with no (');
    if (this.repeatsEmpty && source.includes('\\k'))
      unsupported('a repeat of what may be empty, with a backreference or an atomic group');
    this.seesHalves ||= mayBeEmpty && source.includes('(?!');
    this.source = source;
  }

  private alternatives(): Piece {
    const before = this.certain;
    const options: Piece[] = [];
    do {
      this.certain = new Set(before);
      const pieces: Piece[] = [];
      while (!/^(?:[|)]|$)/.test(this.rest)) if (!this.takeFlags()) pieces.push(this.repeated());
      options.push({
        source: pieces.map(({ source }) => source).join(''),
        mayBeEmpty: pieces.every((each) => each.mayBeEmpty),
      });
    } while (this.take(/^\|/));
    if (options.length > 1) {
      this.certain = before;
      this.branchCount++;
    }
    return {
      source: options.map(({ source }) => source).join('|'),
      mayBeEmpty: options.some((each) => each.mayBeEmpty),
    };
  }

  private takeFlags(form = /^\(\?([a-zU]*)(?:-([a-zU]*))?\)/): boolean {
    const [all, on = '', off = ''] = this.take(form) ?? [];
    if (/[^idmsuxcU]/.test(on + off)) throw new BadPattern('has an unknown flag');
    this.flags = [...new Set(this.flags + on)].filter((flag) => !off.includes(flag)).join('');
    if (/[dxcU]|i.*u|u.*i/.test(this.flags)) unsupported(`the flags (?${this.flags}) in a pattern`);
    return all !== undefined;
  }

  private atomic(source: string): string {
    if (this.isBehind) unsupported('an atomic group in a lookbehind');
    const name = `a${++this.atomicCount}`;
    return `(?=(?<${name}>${source}))\\k<${name}>`;
  }

  private doubtGroupsAfter(last: number): void {
    for (let group = last + 1; group <= this.groupCount; group++) this.unsureGroups.add(group);
  }

  private repeated(): Piece {
    const { groupCount, branchCount } = this;
    const before = new Set(this.certain);
    const isGroup = this.rest.startsWith('(');
    const atom = this.atom();
    const [, count, least, comma, most, manner] = this.take(/^([?*+]|\{(\d+)(,?)(\d*)\})([?+]?)/) ?? [];
    if (count === undefined) return atom;
    const min = least ? Number(least) : Number(count === '+');
    const max = count === '?' ? 1 : most ? Number(most) : least && !comma ? min : Number.POSITIVE_INFINITY;
    if (max < min || min >= 2 ** 31 || Number(most) >= 2 ** 31) throw new BadPattern('has a count out of range');
    if (this.isBehind && (isGroup || max > 1000)) unsupported('a lookbehind with *, + or a repeated group');
    if (min === 0) this.certain = before;
    if (max > 1) this.doubtGroupsAfter(groupCount + Number(atom.source.startsWith(`(?<g${groupCount + 1}>`)));
    if (manner === '+') this.doubtGroupsAfter(groupCount);
    if (manner === '+' && max > 1 && this.branchCount > branchCount)
      unsupported('a possessive repeat of a group that has choices');
    const safeRepeats = Math.floor(SAFE_CHOICES / Math.max(2, this.branchCount - branchCount));
    if (max > safeRepeats && this.branchCount > branchCount) this.safeLength = Math.min(this.safeLength, safeRepeats);
    this.repeatsEmpty ||= max > 1 && atom.mayBeEmpty;
    if (min < max) this.branchCount++;
    // JavaScript's own `?` will not match an empty string.
    const optional = manner === '?' ? `(?:|${atom.source})` : `(?:${atom.source}|)`;
    const source =
      min === 0 && max === 1 && atom.mayBeEmpty ? optional : `(?:${atom.source})${count}${manner === '?' ? '?' : ''}`;
    return { source: manner === '+' ? this.atomic(source) : source, mayBeEmpty: min === 0 || atom.mayBeEmpty };
  }

  private atom(): Piece {
    if (this.rest.startsWith('(')) return this.group();
    if (/^\{\d+,?\d*\}/.test(this.rest)) unsupported('a count that follows no character or group');
    if (/^[?*+{]/.test(this.rest)) throw new BadPattern(`has a stray ${this.rest[0]}`);
    const [anchor, letter] = this.take(/^(?:[$^]|\\([AzZB]|b(?!\{)))/) ?? [];
    if (anchor) {
      const [start, end] = this.flags.includes('m') ? [AT_LINE_START, AT_LINE_END] : ['^', AT_LAST_BREAK];
      this.seesHalves ||= letter === 'B';
      return { source: letter ? ANCHORS[letter] : anchor === '^' ? start : end, mayBeEmpty: true };
    }
    if (/^\\[1-9k]/.test(this.rest)) return { source: this.backreference(), mayBeEmpty: true };
    if (this.take(/^\./)) return { source: this.flags.includes('s') ? '[^]' : `[^\\n${BREAKS}]`, mayBeEmpty: false };
    return { source: this.characterSet(), mayBeEmpty: false };
  }

  private backreference(): string {
    const [, digit, name] = this.take(/^\\(?:(\d)|k<(\w+)>)/) ?? [];
    let group = digit ? Number(digit) : this.names.get(name ?? '');
    if (group === undefined) throw new BadPattern('refers to a group that it does not have');
    while (digit && /^\d/.test(this.rest) && group * 10 + Number(this.rest[0]) <= this.groupCount)
      group = group * 10 + Number(this.take(/^\d/)?.[0]);
    if (this.flags.includes('i') || this.isBehind) unsupported('a backreference under (?i) or in a lookbehind');
    if (!this.certain.has(group) || this.unsureGroups.has(group))
      unsupported('a backreference to a group that may not have matched');
    this.seesHalves = true;
    return `\\k<g${group}>`;
  }

  private group(): Piece {
    const { flags, groupCount, isBehind } = this;
    if (++this.depth > MAX_DEPTH) unsupported(`a pattern nested more than ${MAX_DEPTH} deep`);
    const isPlain = this.takeFlags(/^\(\?([a-zU]*)(?:-([a-zU]*))?:/);
    const [, kind = '', name] = (isPlain ? undefined : this.take(/^\((?:\?(<?[=!]|>)|\?<([a-z][a-z\d]*)>)?/i)) ?? [];
    const number = isPlain || kind ? 0 : ++this.groupCount;
    if (name && this.names.has(name)) throw new BadPattern('has two groups of one name');
    if (name) this.names.set(name, number);
    this.isBehind ||= kind.startsWith('<');
    this.seesHalves ||= this.isBehind;
    const { source, mayBeEmpty } = this.alternatives();
    if (!this.take(/^\)/)) throw new BadPattern('has a ( with no )');
    Object.assign(this, { flags, isBehind, depth: this.depth - 1 });
    if (number) this.certain.add(number);
    if (!kind) return { source: `(?${number ? `<g${number}>` : ':'}${source})`, mayBeEmpty };
    this.doubtGroupsAfter(groupCount);
    return kind === '>'
      ? { source: this.atomic(source), mayBeEmpty }
      : { source: `(?${kind}${source})`, mayBeEmpty: true };
  }
}
