import type { Dataset } from './dataset.ts';
import type { SqlDialect } from './sql-dialects.ts';
import { sqlTokens } from './sql-tokens.ts';

export const sqlName = (name: string): string => `"${name.replaceAll('"', '""')}"`;

const KEYWORDS =
  /^(add|all|alter|and|as|between|case|check|collate|commit|constraint|create|default|delete|distinct|drop|else|escape|except|exists|foreign|from|group|having|in|index|insert|intersect|into|is|isnull|join|limit|not|nothing|notnull|null|on|or|order|primary|references|returning|select|set|table|then|to|transaction|union|unique|update|using|values|when|where)$/i;

const SPARK_KEYWORDS =
  /^(anti|any|cast|cross|current_\w+|end|false|full|inner|interval|lateral|left|like|minus|natural|offset|pivot|right|semi|some|true|window|with)$/i;

/** As a person would type it: quoted only where that may be needed. SQLite takes Spark's backquotes too. */
export function writtenName(name: string, dialect: SqlDialect = 'sqlite'): string {
  const isKeyword = KEYWORDS.test(name) || (dialect === 'spark' && SPARK_KEYWORDS.test(name));
  if (/^[a-z_]\w*$/i.test(name) && !isKeyword) return name;
  return dialect === 'spark' ? `\`${name.replaceAll('`', '``')}\`` : sqlName(name);
}

/** A file's name less its extension, and less that of its compression. */
export const baseNameOf = (name: string): string =>
  name.replace(/\.(gz|zstd?|bz2|xz|snappy|lz4|zip)$/i, '').replace(/\.[a-z]\w{0,7}$/i, '') || name;

export function tableNameOf({ name }: Pick<Dataset, 'name'>): string {
  const parts = name.split(/ › |, (?=version \d+$)/);
  const joined = [baseNameOf(parts[0]), ...parts.slice(1).map((part) => part.replace('version ', 'v'))].join('_');
  // SQLite keeps these names for itself.
  return joined.replace(/^sqlite_/i, '_$&');
}

/** The datasets that a query can name. A name that is taken gains a number. */
export function sqlTables(datasets: Dataset[]): { name: string; dataset: Dataset }[] {
  const taken = new Set<string>();
  return datasets
    .filter(({ ownerId, report }) => ownerId === undefined && !report)
    .map((dataset) => {
      const wanted = tableNameOf(dataset);
      let name = wanted;
      for (let number = 2; taken.has(name.toLowerCase()); number++) name = `${wanted}_${number}`;
      taken.add(name.toLowerCase());
      return { name, dataset };
    });
}

/** Whether a query may name something. SQLite takes even a string for a name, as in `FROM 'sales'`. */
export const mentions = (query: string, name: string, dialect: SqlDialect = 'sqlite'): boolean =>
  sqlTokens(query, dialect).some(
    ({ kind, value }) =>
      kind !== 'symbol' && (kind !== 'string' || dialect === 'sqlite') && value.toLowerCase() === name.toLowerCase(),
  );
