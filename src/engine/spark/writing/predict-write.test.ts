// What real Spark cannot confirm: the wording, the rows behind each problem, and what is left unpredicted.
import { expect, test } from 'vitest';
import { loadText } from '../../../testing/dataset.ts';
import { Store } from '../../store/store.ts';
import { TypedView } from '../../store/typed-view.ts';
import { targetOfDdl } from './create-table.ts';
import { predictWrite, targetColumnsNeeded } from './predict-write.ts';

async function dryRun(csv, ddl, table, mode, { change = {}, ...options } = {}) {
  const data = await loadText(csv, { ddl, read: { header: true } });
  const store = new Store(data.folder);
  try {
    const target = { ...targetOfDdl(`create table t ${table}`), ...change };
    const view = new TypedView(store, data.columns, data.spark);
    const run = predictWrite(view, target, { mode, on: ['id'], mergeSchema: false, ...options });
    return {
      ...run,
      found: run.problems.map(({ kind, severity, rows }) => [kind, severity, rows && data.rowsOf(rows)]),
    };
  } finally {
    store.close();
  }
}

test('a merge that succeeds still names what it changes, drops and doubles', async () => {
  const run = await dryRun('id,n,note\n1,3.7,a\n1,2,b\n', 'id int, n double, note string', '(id int, n int)', 'merge');
  expect(run).toMatchObject({ succeeds: true, error: null, changedCells: 1 });
  expect(run.found).toEqual([
    ['columns', 'change', undefined],
    ['repeatedNew', 'change', [1, 2]],
    ['changed', 'change', [1]],
  ]);
  expect(run.problems[2].examples).toEqual([{ row: 1, from: '3.7', to: '3' }]);
  expect(run.columns.map(({ fate }) => fate)).toEqual(['same', 'cast', 'dropped']);
});

test('every cause of a failure is listed, with the one that stops Spark first', async () => {
  const table = '(id int not null, n int, s varchar(2), constraint positive check (n > 0))';
  const run = await dryRun('id,n,s\n1,1,abc\n,1,a\n3,x,a\n4,,a\n', 'id int, n string, s string', table, 'insert');
  expect(run).toMatchObject({ succeeds: false, error: 'DELTA_EXCEED_CHAR_VARCHAR_LIMIT' });
  expect(run.found).toEqual([
    ['length', 'error', [1]],
    ['notNull', 'error', [2]],
    ['castFails', 'error', [3]],
    ['check', 'error', [4]],
  ]);
});

test('an append that is refused for a type says what a cast would do, and changes nothing', async () => {
  const run = await dryRun('id\n1.5\n', 'id double', '(id int)', 'append');
  expect(run).toMatchObject({ error: 'DELTA_FAILED_TO_MERGE_FIELDS', changedCells: 0, columns: [{ fate: 'refused' }] });
  expect(run.found[1]).toEqual(['changed', 'warning', [1]]);
});

test('a swap under insertInto is a warning, and the code undoes it', async () => {
  const run = await dryRun('b,a\n1,2\n', 'b int, a int', '(a int, b int)', 'insert');
  expect(run.succeeds).toBe(true);
  expect(run.problems[0].message).toBe('insertInto goes by position, so "b" is written into "a".');
  expect(run.code).toContain('df.select(\n    "a",\n    "b",\n)');
});

test('the schema afterwards keeps lengths and NOT NULL', async () => {
  const run = await dryRun(
    'id,s,z\n1,a,2\n',
    'id int, s string, z int',
    '(id smallint not null, s char(2))',
    'append',
    { mergeSchema: true },
  );
  expect(run.schemaAfter).toBe('id int not null,\ns char(2),\nz int');
  expect(run.columns.map(({ fate }) => fate)).toEqual(['widened', 'same', 'added']);
});

test.each([
  ['(id int, n int generated always as (id + 1))', {}, 'the generated column "n"'],
  ['(id int, n bigint generated always as identity)', {}, 'the identity column "n"'],
  ['(id int, n int not null default 1)', {}, 'the default of "n"'],
  ['(id int, n variant)', {}, 'variant'],
  ['(id int)', { writerFeatures: ['clustering'] }, 'the table feature "clustering"'],
  ['(id int)', { configuration: { 'delta.enableTypeWidening': 'true' } }, '"delta.enableTypeWidening"'],
  ['(id int)', { configuration: { 'delta.constraints.odd': 'id >' } }, 'CHECK odd'],
])('%s with %j is not predicted', async (table, change, name) => {
  const run = await dryRun('id\n1\n', 'id int', table, 'append', { change });
  expect(run).toMatchObject({ succeeds: null, error: null });
  expect(run.problems[0]).toMatchObject({ severity: 'notPredicted', message: expect.stringContaining(name) });
  expect(run.problems.filter(({ severity }) => severity === 'error')).toEqual([]);
});

test('a harmless feature is named as such', async () => {
  const run = await dryRun('id\n1\n', 'id int', '(id int)', 'append', { change: { writerFeatures: ['rowTracking'] } });
  expect(run).toMatchObject({
    succeeds: true,
    notes: expect.arrayContaining([expect.stringContaining('"rowTracking"')]),
  });
});

test('a name stays text in the code', async () => {
  const change = { name: '")\nboom("' };
  const run = await dryRun('id,"x\nboom()"\n1,2\n', 'id int, `x\nboom()` int', '(id int)', 'merge', { change });
  expect(run.code).not.toMatch(/^boom/m);
});

test('a merge loads only the columns that the source has, and needs its key on both sides', async () => {
  const target = targetOfDdl('create table t (id int, n int, s string)');
  const options = { mode: 'merge' as const, on: ['id'], mergeSchema: true };
  expect(targetColumnsNeeded([{ name: 'ID' }, { name: 's' }, { name: 'z' }], target, options)).toEqual(['id', 's']);
  await expect(dryRun('n\n1\n', 'n int', '(id int, n int)', 'merge')).rejects.toThrow('The source has no column "id"');
});
