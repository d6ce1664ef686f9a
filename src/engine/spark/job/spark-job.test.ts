// All but Spark itself, on which `npm run test:spark` runs the job.
import { spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { readdirSync, readFileSync } from 'node:fs';
import { createServer } from 'node:net';
import { join } from 'node:path';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { assay, ROOT } from '../../../testing/command.ts';
import { start } from '../../../testing/engine.ts';
import { fakePython, SPARK_REPORT } from '../../../testing/fake-python.ts';
import { temporaryFile, temporaryFolder } from '../../../testing/files.ts';
import { IS_WINDOWS, IS_WINE } from '../../../testing/system.ts';
import { isRunning } from '../../store/cache.ts';
import { joinModules } from './join-modules.ts';

const CSV = 'id,n\n1,5\n2,6\n';
const hasPython = spawnSync('python3', ['-V']).status === 0;

async function exportJob(content, args = [], name = undefined) {
  const out = join(temporaryFolder(), 'job.py');
  const result = await assay(['spark-job', temporaryFile(content, name), '--out', out, '--json', ...args]);
  return { ...result, out };
}

test('the job reads the version of a Delta table that was chosen, and otherwise the latest', async () => {
  const [table, out] = ['table', 'job.py'].map((name) => join(temporaryFolder(), name));
  await assay(['export', temporaryFile(CSV), '--delta', '--out', table]);
  const jobFor = async (...args) =>
    (await assay(['spark-job', table, '--out', out, ...args])) && readFileSync(out, 'utf8');
  expect(await jobFor('--table-version', '0')).toContain('"versionAsOf": "0"');
  expect(await jobFor()).not.toContain('versionAsOf');
});

async function listener() {
  const server = createServer((socket) => socket.destroy()).listen(0, '127.0.0.1');
  await once(server, 'listening');
  onTestFinished(() => void server.close());
  return { server, url: `sc://127.0.0.1:${server.address().port}` };
}

test.skipIf(!hasPython)('names and values reach the job only as data', async () => {
  const name = `a"""\\'''\n\u202e😀\${x}\\`;
  const { out } = await exportJob(`"${name.replaceAll('"', '""')}",b\n1,2\n`, [
    '--escape',
    '"',
    '--header',
    '--null-value',
    '\\"""',
    '--cast',
    'b:int',
  ]);
  const script = `import ast, json, sys
job, source = (ast.parse(open(path, encoding="utf-8").read()) for path in sys.argv[1:])
plan = job.body[-2].value.value
job.body[-2].value.value = "{}"
print(json.dumps([ast.dump(job) == ast.dump(source), json.loads(plan)["source"]["columns"][0]]))`;
  const { stdout } = spawnSync('python3', [
    '-c',
    script,
    out,
    temporaryFile(joinModules(join(ROOT, 'resources/spark-job')), 'job.py'),
  ]);
  expect(JSON.parse(stdout)).toMatchObject([true, { name, reading: { markers: ['\\"""'] } }]);
});

test.each([
  ['title rows', 'Report for May\n\nid,name,n\n1,a,2\n2,b,3\n3,c,4\n', 'a.csv', [], /skips the 2 lines above/],
  ['a ragged row', 'id,n\n1,2\n3\n4,5\n6,7\n', 'a.csv', [], /1 malformed row/],
  ['a lone column', 'id\n1\n2\n', 'a.csv', [], /blank line is a null here/],
  ['a hidden name', CSV, '_a.csv', [], /starts with _/],
  ['a nested column', '{"a":[1]}\n', 'a.jsonl', [], /only the nulls of "a"/],
  ["a JSON number's text", '{"a":1.50}\n', 'a.jsonl', ['--cast', 'a:decimal(3,1)'], /1.50 as 1.5.*"a"/],
])('%s is named before the job runs, and in its report', async (_, content, name, args, message) => {
  const { json, stderr, out } = await exportJob(content, args, name);
  expect(json().caveats.join()).toMatch(message);
  expect(stderr).toMatch(message);
  expect(JSON.parse(/PLAN = r"""(.*)"""/s.exec(readFileSync(out, 'utf8'))[1]).report.notes.join()).toMatch(message);
});

test('a sound file has no caveat, and a wrong key is refused', async () => {
  expect((await exportJob(CSV)).json().caveats).toEqual([]);
  expect(await exportJob(CSV, ['--key', 'nope'])).toMatchObject({ code: 2, stderr: expect.stringContaining('"nope"') });
});

describe('running', () => {
  const profile = (url, python) =>
    assay(['profile', temporaryFile(CSV), '--spark-url', url], { env: { PYSPARK_PYTHON: python } });

  test('no Python', async () => {
    expect(await profile('local', join(temporaryFolder(), 'python'))).toMatchObject({
      code: 2,
      stderr: expect.stringMatching(/Cannot run .*python.*PYSPARK_PYTHON/),
    });
  });

  test.skipIf(!hasPython)('no PySpark', async () => {
    const folder = temporaryFolder();
    spawnSync('python3', ['-m', 'venv', '--without-pip', folder]);
    expect((await profile('local', join(folder, IS_WINDOWS ? 'Scripts/python' : 'bin/python'))).stderr).toMatch(
      /has no PySpark.*pip install "pyspark"/,
    );
  });

  test('no cluster, or no address', async () => {
    const { server, url } = await listener();
    await once(server.close(), 'close');
    expect((await profile(`${url}/;token=secret123`, fakePython())).stderr).toBe(
      `assay: Cannot reach Spark at ${url} (ECONNREFUSED). Check the host and port, that the cluster is running, and any VPN or tunnel.\n`,
    );
    expect((await profile('host;token=secret123', fakePython())).stderr).toMatch(
      /^assay: That is no address of Spark[^;]*$/,
    );
  });

  test('a token reaches Python, and no message, argument or file', async () => {
    const url = `${(await listener()).url}/;token=secret%2B123`;
    const failing = fakePython(
      `console.error('assay: error: no secret+123 at', process.env.ASSAY_SPARK_URL, process.argv.join().includes('secret'))`,
    );
    expect((await profile(url, failing)).stderr).toMatch(/The Spark job failed: no … at sc:\/\/127.0.0.1:\d+ false\./);

    const { open, call, home, workspace } = start();
    await call('sparkJob.setPython', { python: fakePython() });
    const { id } = await open(temporaryFile(CSV));
    await workspace.dataset(await call('sparkJob.run', { id, url })).loading;
    const files = readdirSync(home.settings, { recursive: true }).filter((name) => name.endsWith('.json'));
    expect(files.filter((name) => /^(spark.json|reports)/.test(name))).toHaveLength(2);
    expect(files.filter((name) => readFileSync(join(home.settings, name), 'utf8').includes('secret'))).toEqual([]);
  });

  /** Cancels a job once it names a process as its step, and gives that process. */
  async function cancel(body) {
    const { open, call, workspace } = start();
    await call('sparkJob.setPython', { python: fakePython(body) });
    const { id } = await open(temporaryFile(CSV));
    let pid;
    workspace.subscribe(({ jobs = [] }) => {
      if (!/^\d/.test(jobs[0]?.label)) return;
      pid = Number.parseInt(jobs[0].label, 10);
      void call('job.cancel', { jobId: jobs[0].id });
    });
    await expect(call('sparkJob.run', { id, url: 'local' })).rejects.toMatchObject({ code: 'cancelled' });
    return pid;
  }

  // With nothing to reap it, an orphan stays listed as a zombie.
  const hasEnded = (pid) => !isRunning(pid) || /Z/.test(spawnSync('ps', ['-o', 'stat=', '-p', pid]).stdout);

  test('Cancel closes the input of a job, and lets it stop by itself', async () => {
    const farewell = temporaryFile('');
    await cancel(`process.stdin.resume().on('end', () => fs.writeFileSync(${JSON.stringify(farewell)}, process.argv[3]));
      console.error('assay: step:', process.pid);`);
    expect(readFileSync(farewell, 'utf8')).toBe('--stop-with-input');
  });

  test('Cancel ends a job that will not stop by itself', async () => {
    expect(hasEnded(await cancel(`setInterval(() => {}, 1000); console.error('assay: step:', process.pid);`))).toBe(
      true,
    );
  });

  test('Cancel ends what the job started', async ({ skip }) => {
    skip(IS_WINE, "Wine 8's taskkill cannot end a tree");
    // On Windows, Node takes its children with it unless they are detached. Python does not.
    const pid = await cancel(`const options = { detached: ${IS_WINDOWS} };
      const child = require('node:child_process').spawn(process.execPath, ['-e', 'setTimeout(() => {}, 600_000)'], options);
      console.error('assay: step:', child.pid);`);
    await vi.waitUntil(() => hasEnded(pid), 10_000);
  });

  test('the window can choose only a Python, and no other file of this machine', async () => {
    const { open, call } = start();
    const { id } = await open(temporaryFile(CSV));
    await expect(call('sparkJob.setPython', { python: '/bin/sh' })).rejects.toThrow(/path of a Python/);
    for (const input of [temporaryFile(CSV), `file://${temporaryFile(CSV)}`])
      await expect(call('sparkJob.run', { id, url: 'local[*]', input })).rejects.toThrow(/open that file/);
  });
});

test('a report opens whole, unless it is damaged or newer', async () => {
  const { open } = start();
  const text = readFileSync(SPARK_REPORT, 'utf8');
  const { columns, keys, casts, computedOn } = JSON.parse(text);
  expect((await open(SPARK_REPORT)).report).toMatchObject({ columns, keys, casts, computedOn });
  const errorOf = async (changed) => (await open(temporaryFile(changed, 'report.json'))).error;
  expect(await errorOf(text.slice(0, 500))).toMatch(/cut short/);
  expect(await errorOf(text.replace('"version": 1', '"version": 7'))).toMatch(/version 7/);
  expect(await errorOf(text.replace('"nulls": 0', '"nulls": "none"'))).toMatch(/columns.0.nulls/);

  const out = join(temporaryFolder(), 'local.json');
  await assay(['report', temporaryFile(CSV), '--key', 'id', '--cast', 'n:date', '--no-values', '--out', out]);
  expect((await open(out)).report).toMatchObject({ rowCount: 2, keys: [{ unique: true }], casts: [{ to: 'date' }] });
});
