// Spark SQL against Spark: what to ask, and how its answers compare with ours.
import { FAMILIES, functionNamed } from '../../src/engine/spark/sql/functions/index.ts';
import { isOtherFunction } from '../../src/engine/spark/sql/functions/unsupported.ts';
import { parseExpression, parseQuery } from '../../src/engine/spark/sql/syntax/parse.ts';
import { judgeExpression } from './compare-expressions.ts';
import { judgeQuery, storeTables } from './compare-queries.ts';
import { expressionCases } from './expressions.ts';
import { queryCases } from './queries.ts';

/** The short run asks one question in this many. */
const SHORT_STEP = 25;

export function sqlQuestions(seed, isShort = false) {
  return [...expressionCases(seed), ...queryCases(seed)].filter((_, index) => !isShort || index % SHORT_STEP === 0);
}

function callsIn({ expression, query }, version) {
  const names = [];
  JSON.stringify(query ? parseQuery(query, version) : parseExpression(expression, version), (_, node) => {
    if (node?.kind === 'call') names.push(node.name);
    return node;
  });
  return names;
}

/** `uncovered` are the listed functions with no case in which both sides gave the same values. */
export async function compareSql(questions, answers, version) {
  const stores = await storeTables();
  const [expressions, queries] = [0, 1].map(() => ({ compared: 0, notPredicted: 0, mismatches: [] }));
  const covered = new Set();
  for (const [index, question] of questions.entries()) {
    const theirs = answers[index];
    const tally = question.query ? queries : expressions;
    const verdict = theirs
      ? (question.query ? judgeQuery : judgeExpression)(question, theirs, version, stores)
      : 'no answer is recorded';
    tally[verdict === 'refused' ? 'notPredicted' : 'compared']++;
    if (verdict === 'same' && !theirs.error) for (const name of callsIn(question, version)) covered.add(name);
    else if (verdict !== 'same' && verdict !== 'refused')
      tally.mismatches.push(
        `${question.query ?? question.expression} under ${JSON.stringify(question.settings)}: ${verdict}`,
      );
  }
  for (const store of Object.values(stores)) store.close();
  const listed = Object.values(FAMILIES)
    .flat()
    .filter(({ isNew }) => !isNew || version === '4');
  return { expressions, queries, uncovered: listed.flatMap(({ names }) => names).filter((name) => !covered.has(name)) };
}

/** A function of Spark's that we neither have nor know of would be called misspelt. */
export const unknownFunctions = (names, version) =>
  names.filter(
    (name) => /^(?!(between|cast|when)$)\w+$/.test(name) && !functionNamed(name) && !isOtherFunction(name, version),
  );
