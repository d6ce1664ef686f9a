// Our predictions against real Spark:
// npm run test:spark [-- --seed N --only PART,PART --short --record --stale]
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { closeSync, mkdirSync, openSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { parseArgs } from 'node:util';
import { removeTemporaryFiles, temporaryFolder } from '../src/testing/files.ts';
import { compareConversions, comparePrograms } from './compare.ts';
import { conversionCases } from './conversion-cases.ts';
import { deltaFor, pythonFor, run, sparkEnvironment } from './environments.ts';
import { exportPrograms } from './export-programs.ts';
import { checkJobOnDelta } from './job/delta.ts';
import { checkJob } from './job/run.ts';
import { answersTo, programsOfInputs, writeDeltaInputs, writeParquetInputs } from './parquet/run.ts';
import { pipelinePrograms } from './pipeline-programs.ts';
import { programsFor } from './programs.ts';
import { loadRecording, SEED, saveRecording, VERSIONS } from './recording.ts';
import { checkScala, scalaSources } from './schema-programs.ts';
import { compareSql, sqlQuestions, unknownFunctions } from './sql/check.ts';
import { TABLES } from './sql/tables.ts';
import { checkWrites } from './writes/run.ts';

const SHOWN_MISMATCHES = 40;
const RECORDED = ['conversions', 'programs', 'sql', 'writes'];
const { values: flags } = parseArgs({
  options: {
    seed: { type: 'string' },
    only: { type: 'string' },
    short: { type: 'boolean' },
    record: { type: 'boolean' },
    stale: { type: 'boolean' },
  },
});
const parts =
  flags.only?.split(',') ??
  (flags.record ? RECORDED : [...RECORDED, 'parquet', ...(flags.short ? [] : ['delta']), 'job']);
if (!parts.every((part) => [...RECORDED, 'pipeline', 'parquet', 'delta', 'job'].includes(part)))
  throw new Error(
    '--only takes conversions, programs, sql, writes, pipeline, parquet, delta or job, or several with commas between.',
  );
if (flags.record && (flags.seed || flags.short || !parts.every((part) => RECORDED.includes(part))))
  throw new Error('A recording is of conversions, programs, SQL or writes, in full and for the usual seed.');
if (flags.stale && !flags.record) throw new Error('--stale goes with --record.');
const seed = Number(flags.seed ?? SEED);
const folder = join(import.meta.dirname, '../.cache/spark');
const oracle = join(import.meta.dirname, 'oracle');

async function askSpark(version, python, request, script = 'main.py', jars = undefined) {
  const scratch = temporaryFolder();
  writeFileSync(join(scratch, 'request.json'), JSON.stringify(request));
  const log = openSync(join(scratch, 'log'), 'w');
  const env = sparkEnvironment(python, jars);
  const args = [join(oracle, script), join(scratch, 'request.json'), join(scratch, 'answers.json')];
  const [code] = await once(spawn(python, args, { cwd: scratch, env, stdio: ['ignore', log, log] }), 'exit');
  closeSync(log);
  if (code !== 0)
    throw new Error(`Spark ${version} stopped:\n${readFileSync(join(scratch, 'log'), 'utf8').slice(-3000)}`);
  return JSON.parse(readFileSync(join(scratch, 'answers.json'), 'utf8'));
}

/** Some questions, and those of them that Spark has to be asked. Under --stale the recording answers the rest. */
function plan(part, version, questions) {
  const recording = flags.stale && parts.includes(part) ? loadRecording(part, version) : undefined;
  const known = recording?.answersTo(questions) ?? [];
  const isAsked = (question, index) => !known[index] && !question.notPredicted;
  const asked = questions.filter(isAsked);
  const askedAt = recording?.askedAt ?? Date.now();
  /** Takes its own answers off the front of Spark's, records them if told to, and compares them. */
  function settle(fresh, compare) {
    const own = fresh.splice(0, asked.length);
    const answers = questions.map((question, index) => (isAsked(question, index) ? own.shift() : known[index]));
    if (flags.record && parts.includes(part)) saveRecording(part, version, questions, answers, askedAt);
    // An old answer may hold the date of the day that it was given, so it is left to the replay.
    const isNew = (_, index) => !known[index];
    return compare(questions.filter(isNew), answers.filter(isNew), version);
  }
  return { asked, settle };
}

const COUNTS = {
  compared: 'compared',
  comparedInPart: 'compared in part',
  onlyRan: 'only ran',
  beyondCode: 'that no code can mend',
  notPredicted: 'not predicted',
};

async function compareWith(version, python) {
  const hasPrograms = parts.includes('programs');
  const hasPipeline = hasPrograms || parts.includes('pipeline');
  const hasScala = hasPrograms && !flags.stale;
  const conversions = plan('conversions', version, parts.includes('conversions') ? conversionCases(seed) : []);
  const programs = plan(
    'programs',
    version,
    hasPrograms ? await programsFor(seed, version) : hasPipeline ? await pipelinePrograms(version) : [],
  );
  // delta-rs is installed beside the newer Spark only.
  const formats = version === '4' ? ['parquet', 'delta'] : ['parquet'];
  const exports = plan('exports', version, hasPipeline && !flags.stale ? await exportPrograms(formats) : []);
  const answers = await askSpark(version, python, {
    conversions: conversions.asked,
    programs: [...programs.asked, ...exports.asked],
    scala: hasScala ? scalaSources(seed) : [],
  });
  const results = {
    conversions: conversions.settle(answers.conversions, compareConversions),
    programs: programs.settle(answers.programs, comparePrograms),
    exports: exports.settle(answers.programs, comparePrograms),
    'Scala schemas': { compared: answers.scala.length, mismatches: hasScala ? checkScala(seed, answers.scala) : [] },
  };
  return report(version, answers.version, results);
}

async function compareSqlWith(version, python) {
  const { asked, settle } = plan('sql', version, sqlQuestions(seed, flags.short));
  const theirs = await askSpark(version, python, { tables: TABLES, questions: asked }, 'sql_answers.py');
  const { expressions, queries, uncovered } = await settle(theirs.answers, compareSql);
  const mismatches = [
    ...(flags.short || flags.stale ? [] : uncovered.map((name) => `No case covers ${name}.`)),
    ...unknownFunctions(theirs.functions, version).map((name) => `${name} is missing from functions/unsupported.ts.`),
  ];
  const functions = { compared: theirs.functions.length, mismatches };
  return report(version, theirs.version, { 'SQL expressions': expressions, 'SQL queries': queries, functions });
}

async function compareParquet(version, { python, jars }, inputs) {
  const programs = await programsOfInputs(inputs, version);
  const answers = await answersTo(programs, (asked) => askSpark(version, python, asked, 'parquet_reads.py', jars));
  const what = `${inputs.length} ${jars ? `Delta tables, with ${jars}` : 'Parquet files and folders'}`;
  return report(version, version, { [what]: comparePrograms(programs, answers) });
}

function report(version, exactVersion, results) {
  for (const [what, { mismatches, ...counts }] of Object.entries(results)) {
    for (const mismatch of mismatches.slice(0, SHOWN_MISMATCHES)) console.log(`Spark ${version}: ${mismatch}`);
    const figures = Object.entries(counts).map(([name, count]) => `${count} ${COUNTS[name]}`);
    console.log(`Spark ${exactVersion}, ${what}: ${figures.join(', ')}, ${mismatches.length} mismatches`);
  }
  return Object.values(results).every(({ mismatches }) => mismatches.length === 0);
}

mkdirSync(folder, { recursive: true });
const pythons = VERSIONS.map((version) => pythonFor(version, folder));
const tools = pythons.at(-1);
// A cluster on Spark 3.5 may have Python 3.8.
for (const [cwd, target, ...more] of [
  [oracle, 'py310', '../../bench'],
  [join(import.meta.dirname, '../resources/spark-job'), 'py38'],
]) {
  const config = join(oracle, 'pyproject.toml');
  const linted = ['--quiet', '--no-cache', '--config', config, `--target-version=${target}`, '.', ...more];
  run(tools, ['-m', 'ruff', 'check', ...linted], { cwd });
  run(tools, ['-m', 'ruff', 'format', '--check', ...linted], { cwd });
  const cache = `--cache-dir=${join(folder, 'mypy', target)}`;
  run(tools, ['-m', 'mypy', '--no-error-summary', '--config-file', config, cache, '.'], { cwd });
}
const inputs = parts.includes('parquet') && writeParquetInputs(tools, seed, flags.short);
const tables = parts.includes('delta') && writeDeltaInputs(tools, deltaFor('3.5', folder));
const agreed = await Promise.all(
  VERSIONS.map(async (version, index) => {
    const predicts =
      parts.every((part) => ['sql', 'writes', 'parquet', 'delta', 'job'].includes(part)) ||
      (await compareWith(version, pythons[index]));
    const answersSql = !parts.includes('sql') || (await compareSqlWith(version, pythons[index]));
    const predictsWrites =
      !parts.includes('writes') ||
      report(version, version, await checkWrites(version, deltaFor(version, folder), seed, flags));
    const readsParquet = !inputs || (await compareParquet(version, { python: pythons[index] }, inputs));
    const delta = tables && deltaFor(version, folder);
    const readsDelta = !tables || (await compareParquet(version, delta, tables));
    if (tables) await checkJobOnDelta(version, delta, tables, seed, folder);
    return (
      (!parts.includes('job') || (await checkJob(version, pythons[index], seed, folder))) &&
      predicts &&
      answersSql &&
      predictsWrites &&
      readsParquet &&
      readsDelta
    );
  }),
).finally(removeTemporaryFiles);
if (!agreed.every(Boolean)) process.exitCode = 1;
