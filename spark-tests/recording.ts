// Spark's answers for one seed, which `npm test` replays. The questions are not stored: the seed makes them again.
// Each answer is filed under a hash of its question, so one whose code or input has changed is no longer found.
import { readFileSync, writeFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { brotliCompressSync, brotliDecompressSync, gunzipSync } from 'node:zlib';
import { fingerprint } from '../src/engine/disk/fingerprint.ts';
import { filesIn } from '../src/testing/bucket.ts';
import { TABLES } from './sql/tables.ts';

export const SEED = 1;
export const VERSIONS = ['3.5', '4'];

function inputOf(path) {
  const bytes = readFileSync(path);
  // The bytes that gzip writes differ from one system to another.
  const isZipped = bytes[0] === 0x1f && bytes[1] === 0x8b;
  return [basename(path), isZipped, (isZipped ? gunzipSync(bytes) : bytes).toString('base64')];
}

const filesOf = (folder) =>
  filesIn(folder)
    .map(([name, bytes]) => `${name} ${bytes}`)
    .sort();

const TABLES_KEY = fingerprint(TABLES);

const KEYS = {
  conversions: (group) => fingerprint(group),
  writes: (question) => fingerprint(question),
  sql: (question) => fingerprint(question, TABLES_KEY),
  programs: ({ code, settings, isSchemaOnly, path = [], folder }) =>
    fingerprint(code, settings, isSchemaOnly, folder ? filesOf(folder) : [path].flat().map(inputOf)),
};

const pathOf = (part, version) => join(import.meta.dirname, `recordings/${part}-${version}.json.br`);

export function saveRecording(part, version, questions, answers, askedAt) {
  const filed = Object.fromEntries(questions.map((question, index) => [KEYS[part](question), answers[index]]));
  writeFileSync(pathOf(part, version), brotliCompressSync(JSON.stringify({ askedAt, filed })));
}

/** `answersTo` gives an answer for each question, or undefined where none is recorded. */
export function loadRecording(part, version) {
  const { askedAt, filed } = JSON.parse(brotliDecompressSync(readFileSync(pathOf(part, version))));
  return { askedAt, answersTo: (questions) => questions.map((question) => filed[KEYS[part](question)]) };
}
