import { readFileSync, rmSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect, test } from 'vitest';
import { filesIn, startBucket } from '../testing/bucket.ts';
import { assay } from '../testing/command.ts';
import { folderOf, temporaryFile, temporaryFolder } from '../testing/files.ts';

const SOURCE = 'id,n,note\n1,3.75,a\n2,5,b\n9,1,c\n';
const MERGE = ['--mode', 'merge', '--on', 'id'];

/** The table has the key 1 twice. */
async function tableBeside(source = SOURCE) {
  const folder = folderOf({ 'new.csv': source, 'old.csv': 'id,n,note\n1,1,a\n1,2,a\n2,5,b\n' });
  const table = join(folder, 'orders');
  await assay(['export', join(folder, 'old.csv'), '--delta', '--out', table]);
  return { file: join(folder, 'new.csv'), table };
}

async function dryRun(args, env = {}) {
  const { stdout, stderr, code } = await assay(['dry-run', ...args, '--json'], { env });
  expect(code, stderr).toBeLessThan(2);
  return { ...JSON.parse(stdout), exit: code, stderr };
}

test('a merge counts the rows of the table, exits 1 for a changed value, and writes nothing', async () => {
  const { file, table } = await tableBeside();
  const before = filesIn(table);
  const run = await dryRun([file, '--into', table, ...MERGE]);
  expect(run).toMatchObject({
    succeeds: true,
    inserted: 1,
    updated: 3,
    matched: 2,
    changedCells: 1,
    exit: 1,
    stderr: '',
  });
  expect(filesIn(table)).toEqual(before);
});

test('a merge loads only the columns of the table that the source has', async () => {
  const { file, table } = await tableBeside('id,n\n2,6\n');
  const home = temporaryFolder();
  expect(await dryRun([file, '--into', table, ...MERGE, '--merge-schema'], { ASSAY_HOME: home })).toMatchObject({
    updated: 1,
  });
  const stores = filesIn(home).filter(([name]) => name.endsWith('store.sqlite'));
  expect(stores.map(([, bytes]) => /"names":(\[.*?\])/.exec(bytes.toString('latin1'))[1])).toEqual([
    '["id","n"]',
    '["id","n"]',
  ]);
});

test('an append reads only the log, here and in a bucket', async () => {
  const { file, table } = await tableBeside('id,n,note\n7,7,x\n');
  const bucket = await startBucket();
  for (const [name, bytes] of filesIn(table)) {
    bucket.put(`orders/${name}`, bytes);
    if (name.endsWith('.parquet')) rmSync(join(table, name));
  }
  const safe = { succeeds: true, error: null, inserted: 1, updated: 0, exit: 0 };
  expect(await dryRun([file, '--into', table, '--mode', 'insert'])).toMatchObject(safe);
  expect(await dryRun([file, '--into', 's3://lake/orders', '--mode', 'append'], bucket.env)).toMatchObject(safe);
  const asked = bucket.requests.map(({ method, key, query }) => `${method} ${key || query.get('prefix')}`);
  // The name itself is tried first, in case it is that of an object.
  expect(asked.filter((request) => !request.startsWith('GET orders/_delta_log'))).toEqual(['GET orders']);
});

test('a query is the source, and the start of the code', async () => {
  const into = temporaryFile('CREATE TABLE t (id INT NOT NULL) USING DELTA', 'table.sql');
  const ask = (query) => dryRun([temporaryFile(SOURCE), '--into', into, '--query', query]);
  const run = await ask('SELECT nullif(id, 9) AS id FROM data');
  expect(run).toMatchObject({ succeeds: false, error: 'DELTA_NOT_NULL_CONSTRAINT_VIOLATED', exit: 1 });
  expect(run.code).toContain('df = spark.sql("SELECT nullif(id, 9) AS id FROM data")');
  expect(await ask('SELECT null AS id')).toMatchObject({ succeeds: null, exit: 1 });
});

test.each([
  [['--into', 'id int', '--mode', 'merge'], '--on'],
  [['--into', 'CREATE TABLE t (id int) USING csv'], 'USING DELTA'],
  [['--into', '.'], 'Cannot find a Delta table'],
])('%s is refused', async (args, message) => {
  const given = args.map((arg) => (arg === '.' ? dirname(temporaryFile(SOURCE)) : arg));
  expect(await assay(['dry-run', temporaryFile(SOURCE), ...given])).toMatchObject({
    code: 2,
    stderr: expect.stringContaining(message),
  });
});

test('it is a rule for later files, which the Spark job refuses, and a report can leave out its values', async () => {
  const { file, table } = await tableBeside('id,n,note\n7,7,x\n');
  const [spec, report, job] = ['spec.json', 'report.json', 'job.py'].map((name) => join(temporaryFolder(), name));
  await assay(['dry-run', file, '--into', table, ...MERGE, '--save-spec', spec]);
  expect((await assay(['pin', file, '--out', spec, '--into', table, ...MERGE])).stdout).toContain('The rule holds.');
  const tomorrow = [temporaryFile(SOURCE), '--spec', spec, '--with', table];
  const check = await assay(['check', ...tomorrow, '--json']);
  expect(JSON.parse(check.stdout).results).toMatchObject([{ rule: 'safeWrite', status: 'failed', firstRows: [1] }]);
  await assay(['report', ...tomorrow, '--no-values', '--out', report]);
  const text = readFileSync(report, 'utf8');
  expect(JSON.parse(text).checks).toMatchObject([{ title: 'Dry run: merge into orders on (id)', changedCells: 1 }]);
  expect(text).not.toContain('3.75');
  expect((await assay(['spark-job', file, '--spec', spec, '--out', job])).stderr).toContain('does not dry-run a write');
});
