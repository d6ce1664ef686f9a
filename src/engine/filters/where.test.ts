import { expect, test, vi } from 'vitest';
import { rowQuerySchema } from '../../api/rows.ts';
import { loadText } from '../../testing/dataset.ts';

const CSV = 'id,qty,day\n1,5,2024-01-02\n2,n/k,\n3,7,2024-01-03\n04,,2024-01-01\n';
const load = (spark = {}) => loadText(CSV, { ddl: 'id int, qty string, day date', spark });
const where = (condition) => ({ op: 'where', condition });
const numbers = (data, ...filters) => data.page({ filters }).map((row) => row.number);

test('a condition follows the session, and fails only on the rows that reach it', async () => {
  expect(numbers(await load({ version: '3.5' }), where('qty > 5'))).toEqual([3]);
  const data = await load();
  expect(() => numbers(data, where('qty > 5'))).toThrow(/on 1 row with CAST_INVALID_INPUT.*try_cast\(qty as bigint\)/);
  expect(numbers(data, where('qty > 5'), { op: 'notNull', column: 'day' })).toEqual([3]);
  expect(numbers(data, where('year(day) = 2024 and qty > 5'))).toEqual([3]);
  expect(() => numbers(data, where("qty rlike '('"))).toThrow('PatternSyntaxException');
  expect(() => numbers(data, where('id'))).toThrow('must be true or false');
  expect(() => numbers(data, where('max(id) > 1'))).toThrow('INVALID_WHERE_CONDITION');
});

test('a condition on today’s date is not answered from yesterday', async () => {
  const data = await load();
  const rowsOn = (today) => {
    const clock = vi.spyOn(Date, 'now').mockReturnValue(Date.parse(today));
    const rows = numbers(data, where('day = current_date'));
    clock.mockRestore();
    return rows;
  };
  expect([rowsOn('2024-01-02'), rowsOn('2024-01-03')]).toEqual([[1], [3]]);
});

test('the PySpark keeps nulls last and ties in order, and says what it cannot do', async () => {
  const data = await load();
  const codeOf = (query) => data.run('rows.asPySpark', { query: rowQuerySchema.parse(query) });
  const filters = [
    where('id < 9'),
    { op: '!=', column: 'qty', value: '")\nexit()' },
    { op: '>', column: 'id', value: '1.5' },
  ];
  expect(codeOf({ filters, sort: [{ column: 'day', descending: false }] })).toEqual({
    code: [
      'from pyspark.sql import functions as F',
      'df = df.filter(F.col("qty") != "\\")\\nexit()")',
      'df = df.filter(F.col("id") > F.lit("1.5").cast("decimal(2,1)"))',
      'df = df.filter(F.expr("id < 9"))',
      'df = df.orderBy(F.col("day").asc_nulls_last(), F.monotonically_increasing_id())',
    ].join('\n'),
    gaps: [],
  });
  const { code, gaps } = codeOf({ filters: [{ op: 'rowSet', id: '0'.repeat(32), label: 'a\nexit()' }], search: '04' });
  expect(gaps).toEqual([
    expect.stringMatching(/no equivalent: the rows counted/),
    expect.stringMatching(/search differs on 1 row/),
  ]);
  expect(code).not.toMatch(/^exit/m);
});
