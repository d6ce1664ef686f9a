// What the editor knows of each dialect: how to colour it, and what to complete.
import { type Completion, type CompletionSource, insertBracket } from '@codemirror/autocomplete';
import { SQLDialect, SQLite, sql } from '@codemirror/lang-sql';
import type { Extension } from '@codemirror/state';
import type { SqlFunction } from '../../api/checks/sql.ts';
import type { Column } from '../../api/column.ts';
import type { SqlDialect } from '../../api/sql-dialects.ts';
import { mentions, writtenName } from '../../api/sql-names.ts';
import { sqlTokens } from '../../api/sql-tokens.ts';

export interface EditorTable {
  name: string;
  columns: Pick<Column, 'name' | 'type'>[];
}

const SPARK = SQLDialect.define({
  keywords: [
    'all and anti as asc between by case cast cross cube current desc distinct div else end escape except exists',
    'filter first following for from full group grouping having ignore ilike in inner intersect interval is join last',
    'lateral left like limit minus natural not nulls offset on or order outer over partition pivot preceding range',
    'regexp right rlike rollup row rows select semi sets then try_cast unbounded union using values view when where',
    'window with',
  ].join(' '),
  types:
    'array bigint binary boolean date decimal double float int map smallint string struct timestamp timestamp_ntz tinyint',
  backslashEscapes: true,
  doubleQuotedStrings: true,
  identifierQuotes: '`',
});

function usageOf({ name, parameters, summary, isNew }: SqlFunction): HTMLElement {
  const card = document.createElement('div');
  card.appendChild(document.createElement('code')).textContent = `${name}(${parameters})`;
  const words = card.appendChild(document.createElement('p'));
  // A summary has its code in backquotes.
  for (const [index, part] of `${summary}${isNew ? ' New in Spark 4.' : ''}`.split('`').entries())
    words.appendChild(document.createElement(index % 2 ? 'code' : 'span')).textContent = part;
  return card;
}

const functionCompletion = (each: SqlFunction): Completion => ({
  label: each.name,
  detail: 'function',
  info: () => usageOf(each),
  apply(view, _, from, to) {
    view.dispatch({ changes: { from, to, insert: each.name }, selection: { anchor: from + each.name.length } });
    // As if it were typed, so that typing the closing bracket steps over the one that is there.
    const brackets = insertBracket(view.state, '(');
    if (brackets) view.dispatch(brackets);
  },
});

/** The first table is the dataset on show. Its columns, and those of any table named, complete with no prefix. */
export function languageFor(dialect: SqlDialect, tables: EditorTable[], functions: SqlFunction[]): Extension {
  const completionsOf = ({ columns }: EditorTable): Completion[] =>
    columns.map(({ name, type }) => ({ label: name, detail: type, apply: writtenName(name, dialect), boost: 2 }));
  const ofFunctions = dialect === 'spark' ? functions.map(functionCompletion) : [];
  const bareNames: CompletionSource = (context) => {
    const word = context.matchBefore(/[.'"`]?[\p{L}\p{N}_]*/u);
    if (!word || /^[.'"`\d]/.test(word.text) || (word.text === '' && !context.explicit)) return null;
    const text = context.state.doc.toString();
    // Inside a string or a comment, the word is no token of its own.
    if (word.text !== '' && !sqlTokens(text, dialect).some(({ start }) => start === word.from)) return null;
    const named = tables.filter(({ name }, index) => index === 0 || mentions(text, name, dialect));
    return { from: word.from, options: [...named.flatMap(completionsOf), ...ofFunctions] };
  };
  const schema = Object.fromEntries(
    tables.map((table) => [
      table.name.replaceAll('.', '\\.'),
      {
        self: { label: table.name, detail: 'table', apply: writtenName(table.name, dialect), boost: 1 },
        children: completionsOf(table),
      },
    ]),
  );
  const grammar = dialect === 'spark' ? SPARK : SQLite;
  return [
    sql({ dialect: grammar, schema, upperCaseKeywords: true }),
    grammar.language.data.of({ autocomplete: bareNames }),
  ];
}
