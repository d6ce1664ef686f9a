// An expression keeps to its columns when they are renamed.
import type { SqlDialect } from './sql-dialects.ts';
import { writtenName } from './sql-names.ts';
import { type SqlToken, sqlTokens } from './sql-tokens.ts';

const isLiteral = (token: SqlToken | undefined): boolean => token?.kind === 'string' || /^\d/.test(token?.syntax ?? '');

/** A column is often called `date` or `day`, and so is a field, a type or a unit. */
function isOtherSparkName(tokens: SqlToken[], index: number): boolean {
  const [before, { kind, inside }, after] = [tokens[index - 1], tokens[index], tokens[index + 1]];
  if (before?.syntax === '.') return true;
  if (kind !== 'word') return false;
  const takesUnit = /^(extract|timestamp_?(add|diff))$/.test(inside.at(-1) ?? '') && before?.syntax === '(';
  return takesUnit || /^(as|to|:)$/.test(before?.syntax ?? '') || isLiteral(before) || after?.kind === 'string';
}

/** It works from the end, so that a new name does not move the tokens that are still to come. */
export const followInSql = (sql: string, dialect: SqlDialect, follow: (name: string) => string): string =>
  sqlTokens(sql, dialect).reduceRight((result, { kind, text, start, value }, index, tokens) => {
    const isName = kind === 'quotedName' || (kind === 'word' && tokens[index + 1]?.syntax !== '(');
    if (!isName || follow(value) === value || (dialect === 'spark' && isOtherSparkName(tokens, index))) return result;
    return result.slice(0, start) + writtenName(follow(value), 'spark') + result.slice(start + text.length);
  }, sql);
