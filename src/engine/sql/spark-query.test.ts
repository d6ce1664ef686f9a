import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { withTryForm } from '../../api/sql-faults.ts';
import { mentions } from '../../api/sql-names.ts';
import { assay } from '../../testing/command.ts';
import { start, startGated } from '../../testing/engine.ts';
import { folderOf, temporaryFile, temporaryFolder } from '../../testing/files.ts';
import { findHome } from '../workspace/home.ts';

const ORDERS = 'id,qty,city\n1,5,Oslo\n2,n/k,Rome\n3,7,Oslo\n4,many,\n';
const dialect = 'spark';

test('each failing expression has its rows in the right dataset, and a try_ form that runs', async () => {
  const { open, call } = start();
  const orders = await open(temporaryFile(ORDERS, 'orders.csv'));
  const { id } = await open(temporaryFile('city,size\nOslo,0\nRome,2\n', 'cities.csv'));
  const run = (query) => call('sql.head', { id, query, dialect, limit: 9 });
  const rowsOf = async ({ rows }) => {
    const query = { filters: [{ op: 'rowSet', id: rows.setId, label: '' }] };
    return (await call('rows.page', { id: rows.datasetId, query, offset: 0, limit: 9 })).map((row) => row.number);
  };
  const query = 'select cast(qty as int),\n 1 / size from orders left join cities using (city) order by id';
  const { faults } = await run(query).catch((error) => error);
  const [cast, division] = ['CAST_INVALID_INPUT', 'DIVIDE_BY_ZERO'].map((name) =>
    faults.find(({ error }) => error === name),
  );
  expect([cast, division]).toMatchObject([
    { count: 2, rows: { datasetId: orders.id, table: 'orders' } },
    { count: 1, rows: { datasetId: id, table: 'cities' } },
  ]);
  expect([await rowsOf(cast), await rowsOf(division)]).toEqual([[2, 4], [1]]);
  const left = await run(withTryForm(cast)).catch((error) => error);
  expect((await run(withTryForm(left.faults[0]))).rows).toEqual([
    ['5', null],
    [null, '0.5'],
    ['7', null],
    [null, null],
  ]);
  await expect(run('select * from nope')).rejects.toThrow(/TABLE_OR_VIEW_NOT_FOUND.*"orders", "cities"/);
});

test('history keeps each dialect, and what an older version stored is SQLite’s', async () => {
  const home = findHome({ ASSAY_HOME: temporaryFolder() });
  mkdirSync(home.settings, { recursive: true });
  writeFileSync(join(home.settings, 'sql-history.json'), '{"version":1,"queries":["select 1 / 2"]}');
  const { open, call } = start(home);
  const { id } = await open(temporaryFile(ORDERS));
  await call('sql.run', { id, query: 'select 1 / 2', dialect, remembers: true });
  const later = start(home);
  expect(await later.call('sql.recent', {})).toEqual([
    { query: 'select 1 / 2', dialect },
    { query: 'select 1 / 2', dialect: 'sqlite' },
  ]);
  expect(await later.call('sql.history', {})).toEqual(['select 1 / 2']);
  expect(await call('sql.functions', {})).toContainEqual(expect.objectContaining({ name: 'nvl', parameters: 'a, b' }));
});

test('a report runs each saved query in its dialect, and a failure quotes no cell', async () => {
  const { open, call } = start();
  const { id } = await open(temporaryFile(ORDERS, 'orders.csv'));
  const checks = [
    { check: 'sql', query: 'select 1 / 2' },
    { check: 'sql', query: 'select 1 / 2', dialect },
    { check: 'sql', query: 'select int(qty) from orders', dialect },
  ];
  const derived = [{ op: 'sql', name: 'n', expression: 'int(qty)', dialect }];
  await call('spec.update', { id, patch: { checks, derived } });
  const report = JSON.parse(await call('report.render', { id, format: 'json', values: true }));
  expect(report.checks).toMatchObject([{ rows: [['0']] }, { rows: [['0.5']], session: { version: '4' } }]);
  const bare = await call('report.render', { id, format: 'md', values: false });
  expect(bare).toMatch(/fails on 2 rows of orders/);
  expect(bare).not.toMatch(/n\/k/);
});

test('a query is cancelled, and the next one runs', async () => {
  const { open, call, gate, workspace } = startGated();
  const { id } = await open(temporaryFile(ORDERS, 'orders.csv'));
  gate.hold('Preparing the tables');
  const stop = new AbortController();
  workspace.subscribe((event) => event.jobs?.some(({ fraction }) => fraction > 0) && stop.abort());
  await expect(call('sql.run', { id, query: 'select * from orders', dialect }, stop.signal)).rejects.toThrow(
    'Cancelled',
  );
  expect((await call('sql.head', { id, query: 'select 1', dialect, limit: 1 })).rows).toEqual([['1']]);
});

test('the tables that Spark SQL names are found past its escapes, brackets and comments', () => {
  const naming = [
    "select 'it\\'s' from t",
    'select a[(select 1 from t)]',
    "/* /* */ it's */ table T",
    "select r'\\' from `t`",
  ];
  const others = ['select "t"', "select '\\' t'", '/* /* */ t */ select 1'];
  expect([...naming, ...others].filter((text) => mentions(text, 't', dialect))).toEqual(naming);
});

test('the command gives Spark’s types, its errors and its refusals', async () => {
  const env = { ASSAY_HOME: folderOf({ 'orders.csv': ORDERS }) };
  const sql = (query, ...more) =>
    assay(['sql', 'orders.csv', '--query', query, '--dialect', 'spark', '--json', ...more], { env });
  const query = 'select cast(qty as int) n, null v, interval 1 day i from orders where id = 2';
  expect((await sql(query, '--spark', '3.5')).json()).toMatchObject({
    columns: [{ type: 'int' }, { type: 'void' }, { type: 'interval day' }],
    rows: [[null, null, "INTERVAL '1' DAY"]],
  });
  const failed = await sql(query);
  expect(failed).toMatchObject({
    code: 2,
    stderr: expect.stringMatching(/CAST_INVALID_INPUT.*line 1, column 8.*"n\/k"/s),
  });
  expect(failed.json().failures).toMatchObject([
    { expression: 'cast(qty as int)', rows: 1, tryForm: 'try_cast(qty as int)' },
  ]);
  const refused = await sql('select * from orders tablesample (1 percent)');
  expect(refused).toMatchObject({ code: 2, stderr: expect.stringMatching(/does not support TABLESAMPLE/) });
  const compared = await sql(query, '--compare-versions');
  expect([compared.code, compared.json().verdict]).toEqual([1, 'failsOn4']);
});

test('a result shows times in the session’s zone, and Parquet keeps their instants', async () => {
  const out = join(temporaryFolder(), 'times.parquet');
  const query = "select timestamp'2024-01-01 09:00:00' t, array(t) ts";
  const args = ['--dialect', 'spark', '--zone', 'Asia/Tokyo', '--query', query, '--out', out, '--json'];
  expect((await assay(['sql', temporaryFile('a\n1\n'), ...args])).json().rows[0][0]).toBe('2024-01-01 09:00:00');
  expect((await assay(['rows', out, '--json'])).json().rows).toEqual([
    ['2024-01-01 00:00:00', '["2024-01-01 00:00:00"]'],
  ]);
});
