import { sqlTokens } from '../../api/sql-tokens.ts';
import { Fault } from '../spark/sql/faults.ts';
import { parseExpression } from '../spark/sql/syntax/parse.ts';
import type { TypedView } from '../store/typed-view.ts';
import { columnNamed } from './when-values.ts';

/** A stored chain may name a column such as `größe` bare. It gets backquotes if it cannot be read without. */
export function withKeywordsQuoted(view: TypedView, sql: string): string {
  try {
    parseExpression(sql, view.spark.version);
    return sql;
  } catch (error) {
    if (!(error instanceof Fault)) throw error;
    return sqlTokens(sql, 'spark')
      .filter(({ kind, syntax }) => kind === 'word' && /^(case|from|select|table|values|with)$|\W/.test(syntax))
      .filter(({ value }) => columnNamed(view, value))
      .reduceRight((all, { text, start }) => `${all.slice(0, start)}\`${text}\`${all.slice(start + text.length)}`, sql);
  }
}
