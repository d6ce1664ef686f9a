// The grid's filters, search and sort as PySpark, for a `df` that has the dataset's columns and types.
import type { ColumnFilter, Filter, RowQuery, RowsCode } from '../../../api/rows.ts';
import { quoted } from '../../../api/text/names.ts';
import { keyColumns } from '../../checks/unique/check-key.ts';
import { columnCode, expressionCode, literal, script, withColumn } from '../../spark/code.ts';
import { holdsInstants, zoneNote } from '../../spark/session-lens.ts';
import { failedCellsNote } from '../../store/failed-cells.ts';
import type { TypedView } from '../../store/typed-view.ts';
import { markFiltered, markSearched } from '../select-rows.ts';
import { whereFilter } from '../where.ts';
import { columnTestCode, isComparable, textCode } from './column-tests.ts';
import { textMatchGaps } from './text-matches.ts';

/** One filter, or one sort key. Its `code` is missing if Spark has nothing like it. */
interface Step {
  code?: string;
  gaps?: string[];
  /** A window function, and the name of the column that is to hold it. */
  window?: [name: string, code: string];
}

const leftOut = (what: string): Step => ({ gaps: [`Left out, since PySpark has no equivalent: ${what}.`] });

const anyOf = (tests: string[]): string => (tests.length === 1 ? tests[0] : `\n    ${tests.join('\n    | ')}\n`);

function freeName({ columns }: TypedView, name: string): string {
  const isTaken = (wanted: string): boolean => columns.some((column) => column.name.toLowerCase() === wanted);
  let free = name;
  while (isTaken(free)) free = `_${free}`;
  return free;
}

function columnStep(view: TypedView, filter: ColumnFilter): Step {
  const column = view.column(filter.column);
  const code = columnTestCode(view, column, filter);
  const what = `filter on ${quoted(column.name)}`;
  if (code === undefined) return leftOut(`the ${filter.op === 'hasWord' ? 'word ' : ''}${what}`);
  if (filter.op === 'contains' || filter.op === 'startsWith' || filter.op === 'endsWith') {
    const [method, part] = [filter.op === 'contains' ? 'includes' : filter.op, filter.value.toLowerCase()] as const;
    return {
      code,
      gaps: textMatchGaps(view, `The ${what}`, markFiltered(view, filter), [column], (text) => text[method](part)),
    };
  }
  const comparesTimes = !/Null$/.test(filter.op) && !holdsInstants(view, column);
  return { code, gaps: comparesTimes ? zoneNote(view, [column]) : [] };
}

function keyStep(view: TypedView, { key, part }: Extract<Filter, { op: 'key' }>, name: string): Step {
  const columns = keyColumns(view, key);
  const codes = columns.map((column) => columnCode(column.name));
  if (part === 'hasNull') return { code: anyOf(codes.map((code) => `${code}.isNull()`)) };
  if (columns.some(({ type }) => type.includes('map<'))) return leftOut('the filter on a key that holds a map');
  const over = `Window.partitionBy(${codes.join(', ')})`;
  const repeats = `F.count("*").over(${over}) > 1`;
  const isFirst = `F.row_number().over(${over}.orderBy(${literal(freeName(view, '_row'))})) == 1`;
  const test = { repeated: repeats, first: isFirst, firstOfRepeated: `(${repeats}) & (${isFirst})` }[part];
  return { code: columnCode(name), window: [name, test] };
}

function filterStep(view: TypedView, filter: Filter, index: number): Step {
  switch (filter.op) {
    case 'where':
      whereFilter(view, filter.condition);
      return { code: expressionCode(filter.condition) };
    case 'key':
      return keyStep(view, filter, freeName(view, `_keep${index + 1}`));
    case 'malformed':
      return leftOut('the filter for malformed rows');
    case 'rowSet':
      return leftOut(`the rows counted as ${quoted(filter.label)}`);
    case 'cast':
      return leftOut(`the filter on the cast of ${quoted(filter.cast.column)}`);
    default:
      return columnStep(view, filter);
  }
}

function searchStep(view: TypedView, search: string): Step {
  const [columns, part] = [view.columns.filter(isComparable), search.toLowerCase()];
  if (columns.length === 0) return leftOut('the search');
  return {
    code: anyOf(columns.map((column) => `F.lower(${textCode(column)}).contains(${literal(part)})`)),
    gaps: textMatchGaps(view, 'The search', markSearched(view, search), columns, (text) => text.includes(part)),
  };
}

function sortStep(view: TypedView, { column: name, descending }: RowQuery['sort'][number]): Step {
  const column = view.column(name);
  if (!isComparable(column)) return leftOut(`the sort by ${quoted(column.name)}`);
  const gap = `Cells of ${quoted(column.name)} that fail their type come before its nulls in the grid, and among them in Spark.`;
  return {
    code: `${columnCode(column.name)}.${descending ? 'desc' : 'asc'}_nulls_last()`,
    gaps: failedCellsNote(view, [column]).map(() => gap),
  };
}

export function rowsCode(view: TypedView, { filters, search, sort }: RowQuery): RowsCode {
  const steps = filters.map((filter, index) => filterStep(view, filter, index));
  // As in the grid, a condition sees only the rows that the others leave.
  const tests = [
    ...steps.filter((_, index) => filters[index].op !== 'where'),
    ...(search === '' ? [] : [searchStep(view, search)]),
    ...steps.filter((_, index) => filters[index].op === 'where'),
  ];
  const keys = sort.map((key) => sortStep(view, key));
  const windows = tests.flatMap(({ window }) => (window ? [window] : []));
  // Ties keep the file's order in the grid. A window shuffles the rows, so they are numbered before it.
  const row = windows.length > 0 ? freeName(view, '_row') : undefined;
  const order = keys.flatMap(({ code }) => code ?? []);
  const gaps = [...new Set([...tests, ...keys].flatMap((step) => step.gaps ?? []))];
  const code = script(
    row && 'from pyspark.sql import Window',
    ...gaps.map((gap) => `# ${gap}`),
    row && withColumn(row, 'F.monotonically_increasing_id()'),
    ...windows.map(([name, test]) => withColumn(name, test)),
    ...tests.map((test) => test.code && `df = df.filter(${test.code})`),
    (order.length > 0 || !!row) &&
      `df = df.orderBy(${[...order, row ? literal(row) : 'F.monotonically_increasing_id()'].join(', ')})`,
    row && `df = df.drop(${[row, ...windows.map(([name]) => name)].map(literal).join(', ')})`,
  );
  return { code, gaps };
}
