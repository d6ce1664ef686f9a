// Keeps one Spark with Delta at work, since the code that it is asked to run depends on the tables that it has made.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { closeSync, openSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import { temporaryFolder } from '../../src/testing/files.ts';
import { sparkEnvironment } from '../environments.ts';
import { loadRecording, saveRecording } from '../recording.ts';
import { writeCases } from './cases.ts';
import { compareWrites } from './check.ts';

/** Making a table takes as long as several writes, so the short run keeps to one that has constraints. */
const SHORT = { table: 'guarded', writes: 4 };

function startSpark({ python, jars }) {
  const cwd = temporaryFolder();
  const log = openSync(join(cwd, 'log'), 'w');
  const script = join(import.meta.dirname, '../oracle/writes.py');
  const child = spawn(python, [script], { cwd, env: sparkEnvironment(python, jars), stdio: ['pipe', 'pipe', log] });
  closeSync(log);
  const exited = once(child, 'exit');
  const lines = createInterface({ input: child.stdout })[Symbol.asyncIterator]();
  // If Spark has stopped, the missing answer says why.
  child.stdin.on('error', () => {});
  return {
    async ask(question) {
      child.stdin.write(`${JSON.stringify(question)}\n`);
      const { value, done } = await lines.next();
      if (done) throw new Error(`Spark stopped:\n${readFileSync(join(cwd, 'log'), 'utf8').slice(-3000)}`);
      return JSON.parse(value);
    },
    stop: () => child.stdin.end() && exited,
  };
}

export async function checkWrites(version, delta, seed, { short, record, stale }) {
  const all = writeCases(seed);
  const cases = short ? all.filter(({ name }) => name === SHORT.table).slice(0, SHORT.writes) : all;
  const recording = stale ? loadRecording('writes', version) : undefined;
  const spark = startSpark(delta);
  const asked = new Map();
  try {
    const results = await compareWrites(cases, version, async (question) => {
      asked.set(question, recording?.answersTo([question])[0] ?? (await spark.ask(question)));
      return asked.get(question);
    });
    if (record) saveRecording('writes', version, [...asked.keys()], [...asked.values()], Date.now());
    return results;
  } finally {
    await spark.stop();
  }
}
