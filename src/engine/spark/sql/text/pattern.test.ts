import { describe, expect, it } from 'vitest';
import { sessionOf } from '../../../../api/spark.ts';
import { Batch, flat } from '../batch.ts';
import { bind } from '../bind.ts';
import { sqlSession } from '../session.ts';
import { parseExpression } from '../syntax/parse.ts';
import { STRING } from '../types.ts';

const attribute = { type: STRING };
const scope = { session: sqlSession(sessionOf({})), columns: [{ name: 's', attribute }] };

function over(expression: string): (...texts: string[]) => unknown[] {
  const typed = bind(parseExpression(expression, '4'), scope);
  return (...texts) => typed.evaluate(Batch.of(texts.length, [attribute], [flat(texts)])).values;
}

const refusal = (words: string): unknown =>
  expect.objectContaining({ error: null, detail: expect.stringContaining(words) });

describe('what a pattern may cost', () => {
  it('refuses a match that would not end, and every batch after it', () => {
    const run = over("s rlike '(a+)+$'");
    expect(run('aa', 'b')).toEqual([1, 0]);
    expect(() => run(`${'a'.repeat(60)}!`)).toThrow(refusal('takes this long'));
    expect(() => run('aa')).toThrow(refusal('takes this long'));
  }, 60_000);

  it('answers LIKE with many wildcards on a long text', () => {
    expect(over(`s like '${'%a'.repeat(40)}%b'`)('a'.repeat(100_000))).toEqual([0]);
  });

  it("refuses a repeated group where Java's stack may overflow", () => {
    expect(over("s rlike '^(a|b)*$'")('ab', 'a'.repeat(5000))).toEqual([1, refusal('stack')]);
  });

  it.each(['repeat(s, 2000000000)', 'lpad(s, 2000000000)', "regexp_replace(repeat(s, 9999), '', repeat(s, 9999))"])(
    'refuses the size of %s',
    (expression) => expect(over(expression)('a')).toEqual([refusal('ten million')]),
  );
});

describe('a bad constant pattern', () => {
  it.each([
    ["s rlike '('", 'java.util.regex.PatternSyntaxException'],
    ["s like r'a\\b'", 'INVALID_FORMAT.ESC_IN_THE_MIDDLE'],
  ])('fails %s even on a null, as Spark does over files', (expression, error) => {
    expect(() => over(expression)(null as never)).toThrow(expect.objectContaining({ error }));
  });
});
