import { expect, test } from 'vitest';
import { loadText } from '../../../testing/dataset.ts';

const CSV = 'id,code,amount\n1,007,1.5\n2,5,2.5\n3,010,0.5\n4,,3.5\n';

async function compare(text, content = CSV) {
  const data = await loadText(content, { ddl: 'id int, code string, amount string' });
  return data.run('compareVersions', { text, tables: [{ id: '1', name: 't', ...data.view }], allNames: ['t'] });
}

const UNCHANGED = { changedRows: 0, changedValues: [], onlyIn: { before: { count: 0 }, after: { count: 0 } } };

test('neither the order of rows nor the clock is a change', async () => {
  // As text 5 comes last, and as a number it comes second.
  const comparison = await compare('select id, now() from t order by coalesce(code, 0)');
  expect(comparison).toMatchObject({ verdict: 'same', changedTypes: [], changes: UNCHANGED });
});

test('another type with the same values changes no value', async () => {
  expect(await compare("select id + '1' n, array(id + '1') a from t")).toMatchObject({
    verdict: 'changes',
    changedTypes: [
      { column: 'n', before: 'double', after: 'bigint' },
      { column: 'a', before: 'array<double>', after: 'array<bigint>' },
    ],
    changes: UNCHANGED,
  });
});

test('changed values are paired by the other columns, wherever their rows go', async () => {
  const { changes } = await compare('select id, coalesce(code, 0) c from t order by c desc');
  expect(changes).toMatchObject({ ...UNCHANGED, changedRows: 2, changedValues: [{ column: 'c', count: 2 }] });
  expect(changes.changedValues[0].examples).toEqual([
    { row: 1, before: '010', after: '10' },
    { row: 2, before: '007', after: '7' },
  ]);
});

test('rows that come or go are counted over many batches', async () => {
  const rows = Array.from({ length: 70_000 }, (_, id) => `${id},${id % 30_000 ? id : `0${id}`},\n`);
  const { changes } = await compare(
    "select id from t where string(coalesce(code, 0)) like '0%'  or id % 2 = 1",
    `id,code,amount\n${rows.join('')}`,
  );
  expect(changes).toMatchObject({
    rowCounts: { before: 35_003, after: 35_001 },
    onlyIn: { before: { count: 2, examples: [['30000'], ['60000']] }, after: { count: 0 } },
  });
});

test('what fails is told by version, and a slip or a refusal is no comparison', async () => {
  expect(await compare('select id from t where amount > 1')).toMatchObject({
    verdict: 'failsOn4',
    faults: { before: [], after: [{ error: 'CAST_INVALID_INPUT', count: 4 }] },
    changes: null,
  });
  expect(await compare('select id::string from t')).toMatchObject({ verdict: 'failsOn3.5' });
  expect(await compare('select raise_error(code) from t')).toMatchObject({ verdict: 'failsOnBoth' });
  await expect(compare('select nope from t')).rejects.toThrow('UNRESOLVED_COLUMN');
  await expect(compare('select * from t tablesample (1 rows)')).rejects.toThrow('does not support');
});
