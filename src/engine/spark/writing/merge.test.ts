// A merge of several segments into several, against DuckDB's counts.
import { expect, test } from 'vitest';
import { ddl, names, randomRows, startDuckDb } from '../../../testing/duckdb.ts';
import { Store } from '../../store/store.ts';
import { TypedView } from '../../store/typed-view.ts';
import { targetOfDdl } from './create-table.ts';
import { predictWrite } from './predict-write.ts';

test('the rows of a merge and its partitions are counted as DuckDB counts them', async () => {
  const duckDb = await startDuckDb();
  const held = randomRows(1, 67_000);
  const sides = [
    await duckDb.load('s', [...held.slice(0, 9000), ...randomRows(2, 58_000)]),
    await duckDb.load('t', held),
  ];
  const [source, existing] = sides.map(
    ({ folder, columns, spark }) => new TypedView(new Store(folder), columns, spark),
  );
  const target = {
    ...targetOfDdl(`create table t (${ddl}) partitioned by (day, small)`),
    partitions: [
      ['1970-01-01', '3'],
      ['1970-01-02', null],
    ],
  };
  const result = predictWrite(source, target, { mode: 'merge', on: ['id'], mergeSchema: false }, existing);
  for (const { store } of [source, existing]) store.close();

  const count = (from) => duckDb.one(`select count(*) from ${from}`);
  const rowsOf = (kind) => result.problems.find((problem) => problem.kind === kind).rows.count;
  const isMatched = 'exists (select 1 from t where t.id = s.id)';
  const repeats = 'id in (select id from s group by id having count(*) > 1)';
  const differs = names.map((name) => `t.${name} is distinct from s.${name}`).join(' or ');
  const partitions = '(select distinct day, small from s)';
  expect([
    ...[result.updated, result.inserted, result.unchanged, result.updatedInTarget].map((rows) => rows.count),
    ...['repeatedMatch', 'repeatedNew', 'nullKey', 'partitions'].map(rowsOf),
    result.partitions.touched,
    result.partitions.touched - result.partitions.created,
  ]).toEqual([
    await count(`s where ${isMatched}`),
    await count(`s where not ${isMatched}`),
    await count(`s where ${isMatched} and not exists (select 1 from t where t.id = s.id and (${differs}))`),
    await count('t semi join s using (id)'),
    await count(`s where ${isMatched} and ${repeats}`),
    await count(`s where not ${isMatched} and ${repeats}`),
    await count('s where id is null'),
    await count('s'),
    await count(partitions),
    await count(`${partitions} where day = '1970-01-01' and small = 3 or day = '1970-01-02' and small is null`),
  ]);
  expect(result.unchanged.count).toBeGreaterThan(1000);
});
