// Exports a job for a table, runs it, and compares its report with Assay's own. A difference sets the exit code.
import assert from 'node:assert/strict';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { assay } from '../../src/testing/command.ts';
import { temporaryFolder } from '../../src/testing/files.ts';
import { differences, figuresOf } from './figures.ts';
import { runInOneSession } from './spark.ts';

export const readJson = (path) => JSON.parse(readFileSync(path, 'utf8'));

export function jobRunner(version, env) {
  async function run(args, expectedCode = 0) {
    const result = await assay(args, { env });
    assert.equal(result.code, expectedCode, `assay ${args.join(' ')}\n${result.stderr}`);
    return result;
  }

  function compare(what, ours, theirs) {
    const found = [...differences(ours, theirs)];
    for (const line of found.slice(0, 20)) console.log(`Spark ${version}, ${what}: ${line}`);
    const figures = JSON.stringify(ours).match(/":-?\d/g).length;
    console.log(`Spark ${version}, ${what}: ${figures} counts compared, ${found.length} differences`);
    if (found.length > 0) process.exitCode = 1;
  }

  async function prepare(table, spec) {
    const own = temporaryFolder();
    const [specPath, job, report] = ['spec.json', 'job.py', 'report.json'].map((name) => join(own, name));
    writeFileSync(specPath, JSON.stringify(spec));
    await run(['report', table, '--spec', specPath, '--out', report]);
    await run(['spark-job', table, '--spec', specPath, '--out', job]);
    return { table, specPath, job, local: readJson(report), keepsOrder: /\.\w+$/.test(table) };
  }

  async function inOneSession(master, cases) {
    const answers = await runInOneSession(
      env,
      master,
      Object.fromEntries(Object.entries(cases).map(([name, { job, table }]) => [name, [job, table]])),
    );
    for (const [name, { local, keepsOrder }] of Object.entries(cases)) {
      assert.ifError(answers[name].report.error);
      compare(`${name} on ${master}`, figuresOf(local, keepsOrder), figuresOf(answers[name].report, keepsOrder));
      assert.ok(answers[name].keepsSettings);
    }
    return answers;
  }

  return { run, compare, prepare, inOneSession };
}
