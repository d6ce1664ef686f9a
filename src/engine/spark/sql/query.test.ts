// Queries on tables of several batches, which the comparison with Spark is too small to have.
import { beforeAll, expect, test } from 'vitest';
import { sessionOf } from '../../../api/spark.ts';
import { loadResult, loadText } from '../../../testing/dataset.ts';
import { randomRows, startDuckDb } from '../../../testing/duckdb.ts';
import { Store } from '../../store/store.ts';
import { TypedView } from '../../store/typed-view.ts';
import { describeFault, tryForm } from './describe.ts';
import { prepareQuery } from './query.ts';

let duckDb;
let tables;
beforeAll(async () => {
  duckDb = await startDuckDb();
  tables = { a: await duckDb.load('a', randomRows(1, 72_000)), b: await duckDb.load('b', randomRows(2, 67_000)) };
});

const WINDOW = 'over (partition by small order by day nulls first';

test.each([
  'select id, price, wide, ratio, day, seen, word, flag from a where small > 3 and (flag or price < 0)',
  'select small, count(*), count(word), sum(price * small), sum(wide), sum(id - 9007199254700000), sum(ratio), min(word), max(seen) from a group by small',
  'select price - small, small * small + 1, price + wide, ratio * ratio - ratio from a',
  'select word, day, count(*), sum(small) from a group by all',
  'select flag, count(distinct word), count(distinct id), sum(small) filter (where price > 0) from a group by rollup(flag)',
  'select distinct word, flag from a',
  'select a.id, a.word, b.word from a full join b on a.id = b.id and a.small < b.small',
  'select a.small, count(b.id) from a left join b on a.day = b.day and a.small = b.small group by 1',
  'select wide from a anti join b on a.word = b.word',
  'select id from a where not exists (select 1 from b where b.id = a.id)',
  'select id from a where price > (select max(price) - 100 from b where b.small = a.small)',
  'select word from a except all select word from b',
  `select id, rank() ${WINDOW}), sum(price) ${WINDOW}), count(*) ${WINDOW} range between 3 preceding and 1 following) from a`,
  'select word, id from a order by word desc nulls last, id nulls first',
  'select ratio, wide, word from a order by ratio nulls first, wide desc nulls last, word nulls first limit 9000 offset 5',
])('%s', async (query) => {
  const named = Object.entries(tables).map(([name, { view }]) => ({ name, id: name, ...view }));
  const result = await loadResult(tables.a, 'runQuery', { text: query, dialect: 'spark', tables: named, allNames: [] });
  const theirs = await duckDb.ask(`select columns(*)::text from (${query})`);
  const isDouble = result.columns.map(({ type }) => type === 'double');
  const [own, others] = [result.values(), theirs].map((rows) => {
    const lines = rows.map((row) =>
      JSON.stringify(row.map((cell, at) => (isDouble[at] && cell ? Number(cell) : cell))),
    );
    return / order by [^)]*$/.test(query) ? lines : lines.sort();
  });
  expect(own.length).toBe(others.length);
  const place = own.findIndex((line, index) => line !== others[index]);
  expect([own[place], place]).toEqual([others[place], -1]);
});

async function failuresOf(text, version = '4') {
  const lines = Array.from({ length: 70_000 }, (_, row) => `${row},${row % 10_000 === 9999 ? 'n/k' : row % 7}`);
  const { folder, columns } = await loadText(`id,code\n${lines.join('\n')}\n`, { ddl: 'id int, code string' });
  const spark = sessionOf({ version, ansi: true });
  const store = new Store(folder);
  const query = prepareQuery([{ name: 't', view: new TypedView(store, columns, spark) }], text, spark);
  Array.from(query.batches());
  store.close();
  return query.failures.all.map(({ fault, count, rows }) => [
    fault.error,
    count,
    rows?.indexOf(1),
    tryForm(fault, text, version),
  ]);
}

test('every failing row is counted once, and the error that Spark meets first leads', async () => {
  expect(await failuresOf('select cast(code as int), 1 / (id % 1000 - 5) from t')).toEqual([
    ['DIVIDE_BY_ZERO', 70, 5, 'try_divide(1, (id % 1000 - 5))'],
    ['CAST_INVALID_INPUT', 7, 9999, 'try_cast(code as int)'],
  ]);
  const twice = 'select sum(n) from (select code + 1 n from t) cross join values (1), (2)';
  expect(await failuresOf(twice)).toEqual([['CAST_INVALID_INPUT', 7, 9999, 'try_cast(code as bigint)']]);
});

test('a row that LIMIT never reaches does not fail, but once one has, the rest are counted', async () => {
  expect(await failuresOf('select id from t where code > 0 limit 5000')).toEqual([]);
  expect((await failuresOf('select id from t where code > 0 limit 9000'))[0].slice(0, 2)).toEqual([
    'CAST_INVALID_INPUT',
    7,
  ]);
});

test('a try_ form is offered only where that version has it', async () => {
  expect((await failuresOf('select 7 % id from t'))[0][3]).toBe('try_mod(7, id)');
  expect((await failuresOf('select 7 % id from t', '3.5'))[0][3]).toBeUndefined();
});

test.each([
  [
    'select 1,\n  nope + 1',
    '[UNRESOLVED_COLUMN.WITHOUT_SUGGESTION] There is no column "nope". At line 2, column 3: nope',
  ],
  ['select rand()', 'Assay does not support the function rand. At line 1, column 8: rand()'],
  ['drop table t', expect.stringContaining('only a query that reads can run')],
])('%j is refused with its place', (text, message) => {
  const describe = () => {
    try {
      prepareQuery([], text, sessionOf({}));
    } catch (fault) {
      return describeFault(fault, text);
    }
  };
  expect(describe()).toEqual(message);
});
