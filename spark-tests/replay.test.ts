import { afterEach, beforeAll, describe, expect, test, vi } from 'vitest';
import { temporaryFile } from '../src/testing/files.ts';
import { compareConversions, comparePrograms } from './compare.ts';
import { conversionCases } from './conversion-cases.ts';
import { holds } from './differ.ts';
import { programsFor } from './programs.ts';
import { loadRecording, SEED, VERSIONS } from './recording.ts';
import { compareSql, sqlQuestions } from './sql/check.ts';
import { writeCases } from './writes/cases.ts';
import { compareWrites } from './writes/check.ts';
import { wrongAnswers } from './wrong-answers.ts';

afterEach(() => vi.useRealTimers());

// A time with no date takes today's, and a two-digit year depends on this one.
const goBackTo = ({ askedAt }) => vi.useFakeTimers({ toFake: ['Date'], now: askedAt });

test.each(VERSIONS)('the recorded conversions of Spark %s agree with ours', (version) => {
  const recording = loadRecording('conversions', version);
  goBackTo(recording);
  const groups = conversionCases(SEED);
  const { mismatches, compared, notPredicted } = compareConversions(groups, recording.answersTo(groups), version);
  expect(mismatches).toEqual([]);
  expect(compared).toBeGreaterThan(20_000);
  expect(notPredicted).toBeLessThan(compared / 50);
});

test.each(VERSIONS)('the recorded SQL of Spark %s agrees with ours, and covers every function', async (version) => {
  const recording = loadRecording('sql', version);
  goBackTo(recording);
  const questions = sqlQuestions(SEED);
  const { expressions, queries, uncovered } = await compareSql(questions, recording.answersTo(questions), version);
  expect([...expressions.mismatches, ...queries.mismatches, ...uncovered]).toEqual([]);
  expect(expressions.compared).toBeGreaterThan(5000);
  expect(queries.compared).toBeGreaterThan(300);
  expect(expressions.notPredicted).toBeLessThan(expressions.compared / 50);
  expect(queries.notPredicted).toBeLessThan(queries.compared / 50);
});

test.each(VERSIONS)(
  'the recorded writes of Spark %s agree with their dry runs, and the suggested code works',
  async (version) => {
    const { answersTo } = loadRecording('writes', version);
    const results = await compareWrites(writeCases(SEED), version, (question) => answersTo([question])[0]);
    for (const { mismatches, compared } of Object.values(results)) {
      expect(mismatches).toEqual([]);
      expect(compared).toBeGreaterThanOrEqual(150);
    }
  },
  120_000,
);

describe.each(VERSIONS)('the recorded programs of Spark %s', (version) => {
  const recording = loadRecording('programs', version);
  let programs;
  let answers;
  beforeAll(async () => {
    goBackTo(recording);
    programs = await programsFor(SEED, version);
    answers = recording.answersTo(programs);
  }, 600_000);

  test('agree on every file, fix, range and schema', () => {
    const { mismatches, compared, onlyRan, notPredicted } = comparePrograms(programs, answers);
    expect(mismatches).toEqual([]);
    expect(onlyRan + notPredicted).toBeLessThan(compared / 10);
  });

  test('are compared by checks that refuse a wrong answer', () => {
    const accepted = programs.flatMap(({ id, check, isPartial }, index) => {
      if (!check || !answers[index]) return [];
      const { all, some } = wrongAnswers(answers[index], isPartial);
      return [
        ...Object.entries(all).filter(([, wrong]) => !wrong.every(check)),
        ...Object.entries(some).filter(([, wrong]) => !wrong.some(check)),
      ].map(([what]) => `${id}: ${what}`);
    });
    expect(accepted).toEqual([]);
  });

  test('are stale once the code, the settings or the file changes', () => {
    const [first] = programs;
    const changes = [{ code: `${first.code}\n` }, { settings: { ansi: true } }, { path: temporaryFile('a\n1\n') }];
    const changed = changes.map((change) => ({ ...first, ...change }));
    expect(comparePrograms(changed, recording.answersTo(changed)).mismatches).toEqual(
      changes.map(() => expect.stringContaining('No answer is recorded')),
    );
  });
});

test.each([
  ['int', 'bigint', true],
  ['bigint', 'int', false],
  ['int', 'double', false],
  ['int', 'string', false],
  ['decimal(2,1)', 'decimal(18,4)', true],
  ['decimal(5,1)', 'decimal(5,2)', false],
  ['decimal(5,2)', 'decimal(9,1)', false],
  ['struct<`a b`:array<int>>', 'struct<a b:array<bigint>>', true],
  ['struct<a:int>', 'struct<b:int>', false],
])('a generated call may read %s as %s: %s', (ours, theirs, isAllowed) => {
  expect(holds(ours, theirs)).toBe(isAllowed);
});
