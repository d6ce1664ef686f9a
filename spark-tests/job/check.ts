// node check.ts VERSION PYTHON SEED [JAR]: the exported job's numbers against Assay's own, on one version of Spark.
import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { forkWorker } from '../../src/engine/jobs/fork-worker.ts';
import { createDispatch } from '../../src/engine/workspace/handlers.ts';
import { findHome } from '../../src/engine/workspace/home.ts';
import { Workspace } from '../../src/engine/workspace/workspace.ts';
import { assay, ROOT } from '../../src/testing/command.ts';
import { folderOf, removeTemporaryFiles, temporaryFile, temporaryFolder } from '../../src/testing/files.ts';
import { csvPart, partitionedFolder } from '../part-programs.ts';
import { figuresOf, ruleFigures } from './figures.ts';
import { jobRunner, readJson } from './runner.ts';
import { runInOneSession, sparkEnvironment, sparkSubmit, startConnectServer } from './spark.ts';
import { spoiltTables } from './spoilt.ts';
import { makeRows, specFor, toCsv, writeTables } from './tables.ts';

const [version, python, seed, jar] = process.argv.slice(2);
const env = { ...sparkEnvironment(version, python), ASSAY_HOME: temporaryFolder() };
const folder = temporaryFolder();
const { run, compare, prepare, inOneSession } = jobRunner(version, env);

function ofWidth(width) {
  const rows = makeRows(1).map((row) =>
    Object.fromEntries(Array.from({ length: width }, (_, at) => [`c${at}`, [row.id, row.price, row.day][at % 3]])),
  );
  return prepare(temporaryFile(toCsv(rows)), { version: 1, keys: [['c0']] });
}

async function locally(tables) {
  const nested = temporaryFile(
    '{"id":1,"who":{"name":"a","age":3},"tags":["x","y"]}\n{"id":2,"who":null,"tags":[]}\n',
    'nested.jsonl',
  );
  const reshape = [
    { op: 'flatten', column: 'who' },
    { op: 'explode', column: 'tags' },
  ];
  const { narrow, wide } = await inOneSession('local[2]', {
    'every cast': await prepare(tables.csv, specFor('csv', version, 'all')),
    nested: await prepare(nested, { version: 1, read: { reshape } }),
    subfolders: await prepare(folderOf({ 'a.csv': 'id,n\n1,2\n', 'more/b.csv': 'id,n\n3,4\n' }), { version: 1 }),
    narrow: await ofWidth(3),
    wide: await ofWidth(120),
  });
  console.log(`Spark ${version}: ${narrow.jobs} jobs for 3 columns, and ${wide.jobs} for 120`);
  assert.ok(narrow.jobs > 0 && wide.jobs <= narrow.jobs && wide.jobs <= 25);
}

/** Each rule blames the one stray word of its column, whether or not the job's sample has it. */
async function withStrayWords() {
  const { sound, spoilt, spec, released } = await spoiltTables(run);
  const { job } = await prepare(sound, spec);
  const cases = {
    'a sound sample': { ...(await prepare(spoilt, spec)), job },
    'rules of the first release': await prepare(spoilt, released),
  };
  const answers = await runInOneSession(
    env,
    'local[2]',
    Object.fromEntries(Object.entries(cases).map(([name, each]) => [name, [each.job, spoilt]])),
  );
  for (const [name, { local }] of Object.entries(cases)) {
    const { rules } = answers[name].report;
    compare(`stray words, with ${name}`, local.rules.map(ruleFigures), rules.map(ruleFigures));
    assert.ok(
      rules.length > 20 &&
        rules.every(({ rule, rows, status }) => status === 'failed' && (rule === 'schema' || rows === 1)),
    );
  }
}

/** The job covers the part that Assay shows, or every partition if it is told to. */
async function withPart({ parquet }) {
  const table = partitionedFolder('a.csv', csvPart);
  const partitions = [{ name: 'shop', values: ['007', '{z}', 'a/b', null] }];
  const part = await prepare(table, { version: 1, read: { partitions } });
  const whole = await prepare(table, { version: 1 });
  const narrow = await prepare(parquet, { version: 1, read: { keep: ['price', 'id'] } });
  const jobs = { part: [part.job, table], whole: [part.job, table, 'all_partitions'], narrow: [narrow.job, parquet] };
  const answers = await runInOneSession(env, 'local[1]', jobs);
  for (const [name, { local }] of Object.entries({ part, whole, narrow })) {
    const { report } = answers[name];
    compare(`the ${name} table`, figuresOf(local, false), figuresOf(report, false));
    assert.equal(report.onlyPart?.length, local.onlyPart?.length);
    assert.equal(/only a part/.test(report.notes), name !== 'whole');
  }
}

/** A kind that the Python does not know must never pass. */
async function withUnknownKinds() {
  const rules = [
    { rule: 'notNull', column: 'n' },
    { rule: 'losslessCast', column: 'n', to: 'tinyint' },
  ];
  const { job, table } = await prepare(temporaryFile('id,n\n1,5\n'), { version: 1, rules });
  const replacing = (kind) => [
    temporaryFile(readFileSync(job, 'utf8').replaceAll(`"kind": "${kind}"`, '"kind": "new"'), 'job.py'),
    table,
  ];
  const jobs = { condition: replacing('rows'), test: replacing('null'), method: replacing('cast') };
  const { condition, test, method } = await runInOneSession(env, 'local[1]', jobs);
  assert.deepEqual(
    condition.report.rules.map(({ status }) => status),
    ['error', 'error'],
  );
  assert.match(test.report.error, /does not know this test: "new"/);
  assert.match(method.report.error, /does not know this method: "new"/);
}

/** The sample is sound, and the full table has a ragged row, a stray word and a new column. */
async function submitted() {
  const { job } = await prepare(temporaryFile('id,n\n1,5\n2,6\n'), {
    version: 1,
    rules: [{ rule: 'notNull', column: 'n' }],
  });
  const out = join(temporaryFolder(), 'report.json');
  const full = temporaryFile('n,more,id\n5,x,1\nsix,x,2\n7,x\n');
  const { code } = await sparkSubmit(env, ['--master', 'local[1]', job, full, '--out', out]).ended;
  const { columns, notes, rules } = readJson(out);
  assert.deepEqual(
    [code, columns.map(({ max }) => max), rules[0].message],
    [1, ['2', '7'], '1 row with a null, or a value that fails its type.'],
  );
  assert.match(notes.join('\n'), /1 malformed row.*\nNot in the sample.*"more".*\n"n" is int in the sample.* in 1 row/);
}

/** Cancel ends the job's process, and the server then takes the next job. */
async function cancelled(url, table) {
  const engine = new Workspace({
    home: findHome(env),
    root: ROOT,
    host: 'served',
    startWorker: forkWorker(join(ROOT, 'out/main/worker.cjs')),
  });
  Object.assign(process.env, env);
  const dataset = engine.openFile(table);
  await dataset.loading;
  engine.subscribe(({ jobs = [] }) => jobs[0]?.label === 'Profiling on Spark' && engine.jobs.cancel(jobs[0].id));
  await assert.rejects(createDispatch(engine)('sparkJob.run', { id: dataset.state.id, url }), { code: 'cancelled' });
  await engine.shutDown();
}

async function throughConnect({ csv, jsonl, parquet }) {
  const server = await startConnectServer(env, folder, jar);
  const onSpark = ['--spark-url', `${server.url}/;user_id=tester`, '--json'];
  const profileOf = async ({ local, specPath, keepsOrder }, what, ...input) => {
    const report = (await run(['profile', ...input, '--spec', specPath, ...onSpark])).json();
    compare(
      `${what} through Connect`,
      figuresOf({ ...local, keys: [], casts: [], rules: [] }, keepsOrder),
      figuresOf(report, keepsOrder),
    );
  };
  try {
    // These two are named by paths that only the server can see.
    await profileOf(jsonl, 'jsonl', basename(jsonl.table));
    await profileOf(parquet, 'parquet', basename(parquet.table));
    await profileOf(csv, 'csv', csv.table, '--spark-input', basename(csv.table));
    await cancelled(server.url, csv.table);
    const { results } = (await run(['check', csv.table, '--spec', csv.specPath, ...onSpark], 1)).json();
    compare('rules through Connect', csv.local.rules.map(ruleFigures), results.map(ruleFigures));
    assert.match(
      (await run(['profile', 'nowhere.csv', ...onSpark], 2)).stderr,
      /Spark job failed.*nowhere.csv.*a path that the cluster can see/,
    );
  } finally {
    await server.stop();
  }
}

try {
  const tables = await writeTables(folder, Number(seed), run);
  const cases = {};
  for (const [format, table] of Object.entries(tables))
    cases[format] = await prepare(table, specFor(format, version, 'few'));
  await withStrayWords();
  await withUnknownKinds();
  await withPart(tables);
  await locally(tables);
  assert.equal((await inOneSession('local-cluster[2,1,1024]', cases)).parquet.executors, 2);
  await submitted();
  const withoutJava = await assay(['profile', tables.csv, '--spark-url', 'local'], {
    env: { ...env, JAVA_HOME: temporaryFolder() },
  });
  assert.match(withoutJava.stderr, /Spark needs Java/);
  if (jar === 'none')
    console.log(`Spark ${version}: Connect is NOT tested, since its server could not be kept to loopback.`);
  else await throughConnect(cases);
} finally {
  removeTemporaryFiles();
}
