// Whatever the text, the engine gives an answer or a `Fault`. ASSAY_FUZZ_RUNS and ASSAY_FUZZ_SEED try other cases.
import { afterAll, expect, test } from 'vitest';
import { ourExpression } from '../../../../spark-tests/sql/compare-expressions.ts';
import { ourQuery, storeTables } from '../../../../spark-tests/sql/compare-queries.ts';
import { damagedTexts } from '../../../../spark-tests/sql/damage.ts';
import { expressionCases } from '../../../../spark-tests/sql/expressions.ts';
import { queryCases } from '../../../../spark-tests/sql/queries.ts';

const RUNS = Number(process.env.ASSAY_FUZZ_RUNS ?? 100);
const SEED = Number(process.env.ASSAY_FUZZ_SEED ?? 1);

const stores = await storeTables();
afterAll(() => {
  for (const store of Object.values(stores)) store.close();
});

const askQuery = (query, version, settings) => ourQuery({ query, settings }, version, stores);
const askExpression = (expression, version, settings) => ourExpression({ expression, settings }, version);

/** One text for each exception that is no `Fault`. */
function crashes(texts: string[], ask): string[] {
  const found = new Map<string, string>();
  for (const [index, text] of texts.entries())
    try {
      ask(text, index % 2 ? '4' : '3.5', { ansi: index % 4 < 2 });
    } catch ({ cause }) {
      const place = cause.stack.split('\n', 2).join();
      found.set(place, `${text.slice(0, 300)}: ${place}`);
    }
  return [...found.values()];
}

test('damaged queries', () => {
  const valid = queryCases(SEED).map(({ query }) => query);
  expect(crashes(damagedTexts(valid, SEED, RUNS * 30), askQuery)).toEqual([]);
});

test('damaged expressions', () => {
  const valid = expressionCases(SEED).map(({ expression }) => expression);
  expect(crashes(damagedTexts(valid, SEED, RUNS * 60), askExpression)).toEqual([]);
});

test.each([
  ['(', '1', ')'],
  ['(select ', '1', ')'],
  ['- ', '1', ''],
  ['not ', 'true', ''],
  ['array(', '1', ')'],
  ['case when true then ', '1', ' end'],
  ['case - ', '1', ''],
  ['', '1', ' + 1'],
  ['', '1', ', 1'],
  ['', '1', ' union all select 1'],
  ['/*', '1', '*/'],
  ['9', '', ''],
  ["'a' ", '', ''],
])('%s%s%s, many times over', (before, middle, after) => {
  const texts = [40, 3000].map((count) => `select ${before.repeat(count)}${middle}${after.repeat(count)}`);
  expect(crashes(texts, askQuery)).toEqual([]);
});

test('a cast that fails inside a subquery is charged to the outer row', () => {
  const query = 'select * from shops s where exists (select 1 from sales where kind = s.shop)';
  expect(askQuery(query, '4', { ansi: true })).toEqual({ error: 'CAST_INVALID_INPUT' });
});
