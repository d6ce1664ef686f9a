// The PySpark of derived columns, the grid's rows and joins, which must give what Assay showed.
import { derivedSchema } from '../src/api/derived.ts';
import { rowQuerySchema } from '../src/api/rows.ts';
import { loadFile } from '../src/testing/dataset.ts';
import { temporaryFile } from '../src/testing/files.ts';
import { mainClass } from './compare.ts';
import { byValue, differ } from './differ.ts';

const DDL =
  '`g 1` string, g2 int, x double, f float, price decimal(5,2), day date, at timestamp, ok boolean, big bigint';
const ROWS = [
  'A,124,1.5,0.1,10.50,2024-01-31,2024-01-31 10:00:00,true,9007199254740993',
  'A,7,NaN,2.5,7.00,2024-02-01,2024-02-01 00:00:00,false,7',
  "it's 5%,,-Infinity,Infinity,,,,,",
  ',3,1.0E10,NaN,-0.05,2023-12-31,2024-03-01 23:59:59.5,true,-1',
  'back\\,0,,,3.00,2024-01-31,2024-01-31 00:00:00,false,0',
];

const chain = (name, pairs, otherwise) => ({
  op: 'when',
  name,
  branches: pairs.map(([condition, value]) => ({ condition, value })),
  otherwise,
});
const EVERY_COLUMN = ['g 1', 'g2', 'x', 'f', 'price', 'day', 'at', 'ok', 'big'];
const DERIVED = [
  { op: 'concat', name: 'c', columns: ['g 1', 'g2'] },
  { op: 'concat', name: 'c', columns: EVERY_COLUMN, separator: '", "' },
  { op: 'concat_ws', name: 'c"\n', columns: EVERY_COLUMN, separator: 'g2' },
  chain('c', [
    ["`g 1` = 'A'", "'wide'"],
    ["`g 1` = 'A' and g2 = 124", "'narrow'"],
  ]),
  chain(
    'c',
    [
      ["`g 1` like 'it''s _\\%'", '1'],
      ['not ok or g2 not in (124, 0)', '2.25'],
      ['f = 0.1', 'price'],
    ],
    '9007199254740993',
  ),
  chain(
    'c',
    [
      ['x > 1e9', 'x'],
      ['price >= g2', 'g2'],
      ['price < -0.049', 'f'],
    ],
    '0.5',
  ),
  chain(
    'c',
    [
      ["day between '2024-01-01' and DATE '2024-01-31' and at > day", 'day'],
      ['ok is null', 'true'],
    ],
    'price',
  ),
  chain(
    'c',
    [
      ['big > 9007199254740992', 'at'],
      ['1.5 > big', 'day'],
    ],
    "'2020-01-01'",
  ),
  chain('g2', [
    ['g2 is null', '0'],
    ["`g 1` != 'A'", 'null'],
  ]),
  chain('PRICE', [['ok', '1']]),
  { op: 'finite', name: 'x', column: 'x' },
  { op: 'finite', name: 'c', column: 'f' },
  ...[
    ['a"\\', 'string'],
    ['-7', 'tinyint'],
    ['7', 'bigint'],
    ['1e10', 'double'],
    ['NaN', 'float'],
    ['1.5', 'decimal(9,3)'],
    ['yes', 'boolean'],
    ['2024-01-02', 'timestamp'],
    [null, 'date'],
  ].map(([value, type]) => ({ op: 'constant', name: 'c', value, type })),
  { op: 'sql', name: 'c', expression: "CASE WHEN g2 > 5 THEN upper(`g 1`) || '!' ELSE 'none' END" },
  chain(
    'c',
    [
      ['g2 = 0', '-1'],
      ['length(`g 1`) = 1', '100 div g2'],
    ],
    'year(day)',
  ),
  { op: 'sql', name: 'c', expression: 'price / 3 + g2', dialect: 'spark' },
];

const READ = `df = spark.read.csv(path, header=True, schema=${JSON.stringify(DDL)}, positiveInf="Infinity", negativeInf="-Infinity")`;

function program(id, path, code, { columns }, values) {
  const types = columns.map(({ type }) => type);
  const expected = [columns.map(({ name, type }) => [name, type]), byValue(values, types)];
  return {
    id,
    path,
    settings: {},
    code: `${READ}\n${code}`,
    check: (answer) => answer.error ?? differ(expected, [answer.columns, byValue(answer.rows, types)]),
  };
}

async function derivedPrograms(version) {
  const path = temporaryFile(`${EVERY_COLUMN}\n${ROWS.join('\n')}\n`);
  const programs = [];
  for (const [index, given] of DERIVED.entries()) {
    const derived = derivedSchema.parse(given);
    const data = await loadFile(path, { ddl: DDL, derived: [derived], spark: { version } });
    const { code } = await data.run('derived.preview', { columns: data.readColumns, index: 0, derived });
    programs.push(program(`derived ${index}`, path, code, data, data.values()));
  }
  return programs;
}

const by = (column, descending = false) => ({ column, descending });
const GRID_QUERIES = [
  { sort: [by('ok'), by('x', true)] },
  { filters: [{ op: 'where', condition: "g2 < 100 or `g 1` like '%\\%'" }], sort: [by('g 1', true)] },
  {
    filters: [
      { op: '>', column: 'g2', value: '0.5' },
      { op: 'between', column: 'price', from: '-0.051', to: '10.5', toExclusive: true },
      { op: '<', column: 'big', value: '1e20' },
    ],
  },
  {
    filters: [
      { op: '>=', column: 'at', value: '2024-01-31' },
      { op: '!=', column: 'f', value: '0.1' },
      { op: '=', column: 'ok', value: 'true' },
    ],
  },
  {
    filters: [
      { op: 'endsWith', column: 'g 1', value: 'K\\' },
      { op: 'isNull', column: 'x' },
    ],
  },
  { filters: [{ op: 'missing', column: 'x', kind: 'infinite' }], search: "IT'S" },
  { filters: [{ op: 'key', key: ['ok'], part: 'firstOfRepeated' }], sort: [by('day', true)] },
];

async function gridPrograms(version) {
  const path = temporaryFile(`${EVERY_COLUMN}\n${ROWS.join('\n')}\n`);
  const data = await loadFile(path, { ddl: DDL, spark: { version } });
  return GRID_QUERIES.map((query, index) => {
    const { code } = data.run('rows.asPySpark', { query: rowQuerySchema.parse(query) });
    return program(`grid ${index}`, path, code, data, data.values(query));
  });
}

const JOINS = [
  ['string', ['007', '7', ' 8 ', '', '3000000000'], 'int', ['7', '8', '8', '']],
  ['string', ['7.5', '7.0', 'x'], 'int', ['7']],
  ['string', ['1.50', '0.1', '1e0'], 'decimal(5,2)', ['1.5', '0.10', '1']],
  ['string', ['0.1', '2'], 'float', ['0.1', '2']],
  ['string', ['2024-1-2', '2024-01-03 10:00:00'], 'date', ['2024-01-02', '2024-01-03']],
  ['string', ['yes', 'false'], 'boolean', ['true', 'true']],
  ['date', ['2024-01-02', '2024-01-03'], 'timestamp', ['2024-01-02 00:00:00', '2024-01-03 10:00:00']],
  ['int', ['1', '16777217'], 'float', ['1', '16777216']],
  ['bigint', ['9007199254740993', '2'], 'double', ['9007199254740992', '2.5']],
  ['float', ['0.1', '0.5', 'NaN'], 'double', ['0.1', '0.5', 'NaN']],
  ['int', ['1', '2'], 'decimal(4,1)', ['1.0', '2.1']],
];

async function joinPrograms(version) {
  const programs = [];
  for (const [index, [leftType, leftKeys, rightType, rightKeys]] of JOINS.entries()) {
    for (const ansi of [false, true]) {
      const sides = [
        ['a', leftType, leftKeys],
        [index % 2 ? 'a' : 'b.c', rightType, rightKeys],
      ].map(([name, type, keys]) => ({
        name,
        ddl: `n int, \`${name}\` ${type}`,
        path: temporaryFile(`n,${name}\n${keys.map((key, row) => `${row},${key}`).join('\n')}\n`),
      }));
      const [left, right] = await Promise.all(
        sides.map(({ path, ddl }) => loadFile(path, { ddl, spark: { version, ansi } })),
      );
      const check = left.run('join.check', { other: right.view, on: [{ left: sides[0].name, right: sides[1].name }] });
      const read = (side) => `spark.read.csv(path[${side}], header=True, schema=${JSON.stringify(sides[side].ddl)})`;
      // A key that has one name on both sides is kept once, and comes first.
      const isShared = sides[0].name === sides[1].name;
      const [leftColumns, rightColumns] = [left, right].map((data) =>
        data.columns.map(({ name, type }) => [name, type]),
      );
      const columns = isShared ? [...leftColumns.toReversed(), rightColumns[0]] : [...leftColumns, ...rightColumns];
      const leftRows = leftKeys.map((_, row) => String(row));
      const ours =
        ansi && check.left.uncastable.count > 0
          ? 'CAST_INVALID_INPUT'
          : [check.rowCounts.left, check.left.unmatched.count, check.duplicatedColumns, columns, leftRows];
      const theirs = ({ rows, columns }) => [
        rows.length,
        rows.filter((row) => row[2] === null).length,
        columns.map(([name]) => name).filter((name, place, all) => all.indexOf(name) < place),
        columns,
        [...new Set(rows.map((row) => row[isShared ? 1 : 0]))].sort(),
      ];
      programs.push({
        id: `join ${index} ${ansi}`,
        path: sides.map(({ path }) => path),
        settings: { ansi },
        // Assay counts the rows of a join, and does not make them.
        isPartial: typeof ours !== 'string',
        code: `df = ${read(0)}\nother = ${read(1)}\n${check.code}`,
        check: (answer) => differ(ours, answer.error ? mainClass(answer.error) : theirs(answer)),
      });
    }
  }
  return programs;
}

export const pipelinePrograms = async (version) => [
  ...(await derivedPrograms(version)),
  ...(await gridPrograms(version)),
  ...(await joinPrograms(version)),
];
