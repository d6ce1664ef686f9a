import { beforeAll, describe, expect, test } from 'vitest';
import { derivedSchema } from '../../api/derived.ts';
import { loadFile, loadText } from '../../testing/dataset.ts';
import { ddl, randomRows, startDuckDb } from '../../testing/duckdb.ts';

const CSV = 'g1,g2,x\nA,124,1.5\nA,7,NaN\nB,,-Infinity\n,3,\n';
const chain = (name, pairs, otherwise) => ({
  op: 'when',
  name,
  branches: pairs.map(([condition, value]) => ({ condition, value })),
  otherwise,
});

async function derive(given, content = CSV) {
  const derived = derivedSchema.parse(given);
  const data = await loadText(content, { derived: [derived] });
  const preview = await data.run('derived.preview', { columns: data.readColumns, index: 0, derived });
  const place = data.columns.findIndex(({ name }) => name === derived.name);
  const counts = Object.fromEntries(preview.counts.map(({ label, rows }) => [label, data.rowsOf(rows)]));
  return { ...preview, counts, place, values: data.values().map((row) => row[place]) };
}

test('a null wipes out concat, and concat_ws skips it', async () => {
  const strict = await derive({ op: 'concat', name: 'c', columns: ['g1', 'g2'], separator: '-' });
  expect(strict).toMatchObject({
    values: ['A-124', 'A-7', null, null],
    counts: { 'Wiped out by a null': [3, 4] },
    outputs: ['concat', 'concat_ws'],
  });
  expect(strict.examples[2]).toEqual({ row: 3, inputs: ['B', null], outputs: [null, 'B'] });
  expect(strict.code).toContain('F.concat(F.col("g1"), F.lit("-"), F.col("g2").cast("string"))');
  const skipping = await derive({ op: 'concat_ws', name: 'c', columns: ['g1', 'g2'] });
  expect([skipping.values, skipping.warnings]).toEqual([['A124', 'A7', 'B', '3'], []]);
});

test('a separator that is a column is warned of', async () => {
  expect((await derive({ op: 'concat_ws', name: 'c', columns: ['g2'], separator: 'G1' })).warnings[0]).toMatch(
    /"G1" is the name of a column/,
  );
});

test('a when chain counts each branch, and warns of one that is shadowed', async () => {
  const wrong = await derive(
    chain('c', [
      ["g1 = 'A'", "'wide'"],
      ["g1 = 'A' and g2 = 124", "'narrow'"],
    ]),
  );
  expect(wrong).toMatchObject({
    values: ['wide', 'wide', null, null],
    counts: { 'Branch 1': [1, 2], 'Branch 2': [], Otherwise: [3, 4] },
  });
  expect(wrong.warnings).toEqual([
    expect.stringMatching(/Branch 2 can never be reached: branch 1 comes first, and takes the 1 row/),
  ]);
  const right = await derive(
    chain(
      'c',
      [
        ["g1 = 'A' and g2 = 124", "'narrow'"],
        ["g1 = 'A'", "'wide'"],
      ],
      'g1',
    ),
  );
  expect([right.values, right.warnings]).toEqual([['narrow', 'wide', 'B', null], []]);
  expect(
    (
      await derive(
        chain('c', [
          ['g2 > 5', '1'],
          ['g2 > 100', '2'],
        ]),
      )
    ).warnings[0],
  ).toMatch(/Branch 2 gets no row: branch 1/);
});

test('updating a column keeps its place, its type and its other values', async () => {
  const updated = await derive(chain('g2', [['g2 is null', '0']]));
  expect(updated).toMatchObject({ place: 1, type: 'int', replaces: true, values: ['124', '7', '0', '3'] });
  expect(updated.code).toContain('F.when(F.expr("g2 is null"), F.lit(0))\n    .otherwise(F.col("g2"))');
  expect(await derive(chain('g2', [['g2 = 7', '0.25']]))).toMatchObject({
    type: 'decimal(12,2)',
    values: ['124.00', '0.25', null, '3.00'],
  });
});

test('a chain takes any expression, and only the rows that reach one can fail it', async () => {
  const branches = [
    ['g2 = 7', '+0'],
    ['10 / (g2 - 7) > 0', 'g2 div (g2 - 3)'],
    ['x = null', '1'],
  ];
  expect(await derive(chain('c', branches, 'length(g1)'))).toMatchObject({
    type: 'bigint',
    values: ['1', '0', '1', null],
    warnings: [expect.stringMatching(/Branch 3 compares with null/)],
  });
  const times = await derive(chain('at', [['at is null', "'2020-01-01'"]]), 'id,at\n1,2024-01-31 10:00:00\n2,\n');
  expect(times).toMatchObject({ type: 'timestamp', values: ['2024-01-31 10:00:00', '2020-01-01 00:00:00'] });
});

test('a chain still takes a column whose bare name is a keyword', async () => {
  const { values, code } = await derive(chain('c', [["from = 'Oslo'", 'case']]), 'from,case\nOslo,1\nRome,2\n');
  expect([values, code]).toEqual([['1', null], expect.stringContaining(`F.expr("from = 'Oslo'")`)]);
});

test('an expression in Spark SQL has Spark’s values and type', async () => {
  const spark = (expression) => derive({ op: 'sql', name: 'c', expression, dialect: 'spark' });
  expect(await spark('g2 / 2')).toMatchObject({ type: 'double', values: ['62.0', '3.5', null, '1.5'], warnings: [] });
  expect(await spark('array(rank() over (order by g2))')).toMatchObject({
    type: 'array<int>',
    values: ['[4]', '[3]', '[1]', '[2]'],
  });
});

test('NaN and the infinities become null; a constant; an expression', async () => {
  expect(await derive({ op: 'finite', name: 'x', column: 'x' })).toMatchObject({
    values: ['1.5', null, null, null],
    counts: { NaN: [2], Infinite: [3] },
  });
  expect(await derive({ op: 'constant', name: 'c', value: '2024-01-02', type: 'date' })).toMatchObject({
    type: 'date',
    values: Array(4).fill('2024-01-02'),
  });
  expect((await derive({ op: 'constant', name: 'c', value: '' })).values).toEqual(Array(4).fill(''));
  const halves = await derive({ op: 'sql', name: 'c', expression: 'g2 / 2 -- half' });
  expect(halves).toMatchObject({
    type: 'bigint',
    values: ['62', '3', null, '1'],
    warnings: [expect.stringMatching(/Spark to 3.5/), expect.stringMatching(/F.expr may give others/)],
  });
  const commented = await derive({ op: 'sql', name: 'c', expression: `g2 /* it's like "g1" */ || '/'` });
  expect(commented.warnings).toHaveLength(1);
  expect((await derive({ op: 'sql', name: 'c', expression: 'row_number() OVER (ORDER BY g2 DESC)' })).values).toEqual([
    '1',
    '2',
    '4',
    '3',
  ]);
});

test.each([
  [chain('c', [['g1 = A', '1']]), /condition 1.*no column "A".*write it in 'quotes'/],
  [chain('c', [['g1 = 5', '1']]), /on 3 rows with CAST_INVALID_INPUT, in g1 \(condition 1/],
  [chain('c', [['g2', '1']]), /must be true or false/],
  [chain('c', [['true', 'array(1)']], '1'), /DATATYPE_MISMATCH/],
  [{ op: 'sql', name: 'c', expression: '1 / (g2 - 7)', dialect: 'spark' }, /1 row with DIVIDE_BY_ZERO.*try_divide/],
  [chain('c', [["g1 = 'A' g2", '1']]), /condition 1.*line 1, column 10/],
  [{ op: 'finite', name: 'c', column: 'g2' }, /Only a float or a double/],
  [{ op: 'constant', name: 'c', value: 'x', type: 'int' }, /not a value of type int/],
  [{ op: 'sql', name: 'c', expression: 'sum(g2)' }, /one value for each row/],
  [{ op: 'sql', name: 'c', expression: 'nope + 1' }, /no such column: nope/],
])('%j is refused', (derived, message) => expect(derive(derived)).rejects.toThrow(message));

test('one that cannot be made is left out with its reason, and the rest build on each other', async () => {
  const derived = [
    { op: 'concat', name: 'a', columns: ['gone'] },
    { op: 'concat_ws', name: 'b', columns: ['g1', 'g2'] },
    { op: 'sql', name: 'c', expression: 'length(b)' },
  ];
  const data = await loadText(CSV, { derived: derived.map((each) => derivedSchema.parse(each)) });
  expect(data.problems).toEqual([expect.stringMatching(/"a" could not be made.*"gone"/), null, null]);
  expect(data.run('profile.get').columns.at(-1)).toMatchObject({ name: 'c', min: '1', max: '4', distinct: 3 });
  expect(data.values({ sort: [{ column: 'c', descending: false }] }).map((row) => row[3])).toEqual([
    'B',
    '3',
    'A7',
    'A124',
  ]);
});

describe('against DuckDB', () => {
  let duckDb;
  let path;
  beforeAll(async () => {
    duckDb = await startDuckDb();
    ({ path } = await duckDb.load('t', randomRows(9, 70_000)));
  });

  const BRANCHES = [
    ["not (small > 0 or flag) and word like 'a_%'", 'price'],
    ["day between '1969-12-01' and DATE '1970-02-01' and small not in (1, -2, 3)", '-1'],
    ['price >= small and 100.25 < ratio', 'small'],
    ["wide is null or seen < '2023-11-16 12:00:00' and flag <> true", 'null'],
  ];

  test.each([
    [
      chain('d', BRANCHES, '0.5'),
      `CASE ${BRANCHES.map(([condition, value]) => `WHEN ${condition} THEN ${value}`).join(' ')} ELSE 0.5 END`,
    ],
    [
      { op: 'concat_ws', columns: ['word', 'id', 'price', 'day', 'flag'], separator: '|' },
      "concat_ws('|', word, id, price, day, flag)",
    ],
    [{ op: 'concat', columns: ['wide', 'seen'], separator: ' ' }, "wide || ' ' || seen"],
    [
      { op: 'sql', expression: 'count(id) over (partition by small)', dialect: 'spark' },
      'count(id) over (partition by small)',
    ],
    [{ op: 'sql', expression: 'coalesce(id, 0) + small' }, 'coalesce(id, 0) + small'],
  ])('%#: %j', async (derived, expression) => {
    const data = await loadFile(path, { ddl, derived: [derivedSchema.parse({ name: 'd', ...derived })] });
    expect(data.problems).toEqual([null]);
    const ours = data.page({}, { only: ['d'] }).map((row) => row.cells[0]);
    expect(JSON.stringify(ours)).toBe(
      JSON.stringify((await duckDb.ask(`SELECT (${expression})::text FROM t ORDER BY rowid`)).flat()),
    );
  });
});
