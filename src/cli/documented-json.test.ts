// The manual's JSON shapes, read from the page and held against what each command prints. A shape in backquotes is
// either the whole answer, `{a, b: [{c}]}`, or a part of it, `b.c: {d}`. Every object that is spelled out must have
// the fields shown, in some run, and no others.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { assay, ROOT, startServer } from '../testing/command.ts';
import { folderOf } from '../testing/files.ts';
import { createProgram } from './program.ts';

const MANUAL = readFileSync(join(ROOT, 'docs/command-line.md'), 'utf8');
const IDS = Array.from({ length: 200 }, (_, id) => id);

const FILES = {
  'a.csv': 'id,word,n,day\n1,x y,007,2024-01-02\n1,z,40000,2024-01-03\n2,,5,2024-02-01\n3,x\n',
  'b.csv': 'id,word,n,day\n1,x y,007,2024-01-02\n2,w,5,2024-02-01\n4,v,6,2024-02-02\n',
  'near.csv': `id,k\n${IDS.map((id) => `${id || 1},${id}\n`).join('')}`,
  'parts/1.csv': 'id\n1\n',
  'parts/2.csv': 'id\n2\n',
  'a.jsonl': '{"id":1,"x":null}\n{"id":"a"}\n',
  'table.sql': 'CREATE TABLE t (id INT, day INT CHECK (day > 1)) PARTITIONED BY (day)',
  'record.json': '{"id":1,"x":null}',
  'rules.json': '{"version":1,"rules":[{"rule":"unique","key":["id"]}]}',
  'values.jsonl': [
    { value: '1', fn: 'cast', to: 'int' },
    { value: 'x', fn: 'try_cast', to: 'int' },
    { value: 'x', fn: 'cast', to: 'int', ansi: true },
    { value: '1582-10-10', fn: 'cast', from: 'date', to: 'string', timeParserPolicy: 'LEGACY' },
  ]
    .map((question) => `${JSON.stringify(question)}\n`)
    .join(''),
};

/** Between them, a command's runs must show every field that it has. */
const RUNS = {
  rows: ['parts'],
  profile: ['a.csv --by word'],
  schema: ['a.csv --schema id:int', 'record.json --from-record'],
  conform: ['a.jsonl --to id:int'],
  info: ['parts', 'parts --layout'],
  unique: ['a.csv --key id --conflicts'],
  keys: ['near.csv'],
  findings: ['a.csv'],
  'as-spark': ['a.csv', 'a.jsonl', 'a.csv --spark 4 --option encoding=windows-1252'],
  cast: [
    'a.csv --column n --to smallint',
    'a.csv --column day --suggest',
    'a.csv --column day --to date --from-text --pattern yyyy-MM-dd',
    '--values values.jsonl',
  ],
  range: ['a.csv --column day --from 2024-01-01 --to 2024-01-31'],
  diff: ['a.csv b.csv --key id'],
  join: ['a.csv b.csv --on id'],
  'dry-run': ['b.csv --into table.sql --mode insert --query SELECT(id/2),day(day)FROM`b`'],
  group: ['a.csv --by word --sum id --nulls day'],
  words: ['a.csv --column word'],
  find: ['a.csv z'],
  sql: [
    'parts --query VALUES(1)',
    'a.csv --all-text --compare-versions --query SELECT(coalesce(n,0))FROM`a`',
    'a.csv --compare-versions --query SELECT(int(word))FROM`a`',
  ],
  derive: ['a.csv --name d --concat id,word'],
  pin: ['a.csv --unique id --out pinned.json'],
  check: ['a.csv --spec rules.json'],
  export: ['a.csv --out out.csv'],
  report: ['a.csv --out report.md'],
  'spark-job': ['a.csv --out job.py'],
  cache: [''],
  serve: [''],
};

/** The path of every field in a value, such as `.misfits[].rows`. */
function fieldsOf(value, path = ''): string[] {
  if (Array.isArray(value)) return value.flatMap((item) => fieldsOf(item, `${path}[]`));
  if (typeof value !== 'object' || value === null) return [];
  return Object.entries(value).flatMap(([name, inner]) => [`${path}.${name}`, ...fieldsOf(inner, `${path}.${name}`)]);
}

function documentedFields(command): string[] {
  const section = MANUAL.split(/^## /m).find((text) => text.startsWith(`assay ${command}\n`)) ?? '';
  const [, other] = /JSON is as for `([\w-]+)`/.exec(section) ?? [];
  if (other) return documentedFields(other);
  const shapes = section.replace(/```.*?```/gs, '').matchAll(/`(?:([\w.[\]]+):\s)?([[{][^`]*)`/g);
  return [...shapes].flatMap(([, path, shape]) => {
    const json = shape.replace(/\w+/g, '"$&"').replace(/([{,]\s*"\w+")(?=\s*[,}])/g, '$1: 0');
    return fieldsOf(JSON.parse(json), path ? `.${path}` : '');
  });
}

async function answersOf(command, run) {
  const args = [command, ...run.split(' ').filter(Boolean), '--json'];
  if (command === 'serve') {
    const { url: line, stop } = await startServer(args);
    await stop();
    return [JSON.parse(line)];
  }
  const { stdout, stderr, code } = await assay(args, { env: { ASSAY_HOME: folderOf(FILES) } });
  expect(code, stderr).toBeLessThan(2);
  return (args.includes('--values') ? stdout.trim().split('\n') : [stdout]).map((text) => JSON.parse(text));
}

const parentOf = (field) => field.slice(0, field.lastIndexOf('.'));

test.each(Object.entries(RUNS))('assay %s prints the JSON that the manual shows', async (command, runs) => {
  const answers = (await Promise.all(runs.map((run) => answersOf(command, run)))).flat();
  const printed = new Set(answers.flatMap((answer) => fieldsOf(answer)));
  const documented = new Set(documentedFields(command));
  const spelledOut = new Set(['', ...[...documented].map(parentOf)]);
  expect({
    neverPrinted: [...documented.difference(printed)],
    undocumented: [...printed.difference(documented)].filter((field) => spelledOut.has(parentOf(field))),
  }).toEqual({ neverPrinted: [], undocumented: [] });
});

test('every command that prints JSON is run', () => {
  const { commands } = createProgram({ root: ROOT, node: process.execPath });
  const names = commands
    .filter(({ options }) => options.some(({ long }) => long === '--json'))
    .map((each) => each.name());
  expect(Object.keys(RUNS).sort()).toEqual(names.sort());
});
