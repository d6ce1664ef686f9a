// A regular expression can take longer than anyone would wait, and only the timeout of a script can stop one.
import { createContext, Script } from 'node:vm';
import { unsupported } from '../faults.ts';

const FIRST_MILLIS = 3000;
const MILLIS_PER_VALUE = 0.01;
const MILLIS_PER_CHARACTER = 0.0001;

const script = new Script('work()');
const sandbox = createContext({});

/** Runs `work`, which matches `count` times among `texts`. Setting a timeout starts a thread, so give it many texts at once. */
export type TimeLimit = <Result>(count: number, texts: unknown[], work: () => Result) => Result;

/** All uses of one limit share an allowance, which grows with the text. Once that has run out, each is refused. */
export function timeLimit(): TimeLimit {
  let allowance = FIRST_MILLIS;
  const refuse = (): never => unsupported('a pattern that takes this long to match');
  return (count, texts, work) => {
    if (allowance <= 0) refuse();
    allowance += count * MILLIS_PER_VALUE;
    for (const text of texts) if (typeof text === 'string') allowance += text.length * MILLIS_PER_CHARACTER;
    sandbox.work = () => {
      const start = performance.now();
      const result = work();
      allowance -= performance.now() - start;
      return result;
    };
    try {
      return script.runInContext(sandbox, { timeout: Math.ceil(allowance) });
    } catch (error) {
      // The others are a pattern that fills the matcher's stack, and one too large to compile.
      const isSpent =
        Object(error).code === 'ERR_SCRIPT_EXECUTION_TIMEOUT' ||
        error instanceof RangeError ||
        error instanceof SyntaxError;
      if (!isSpent) throw error;
      allowance = 0;
      return refuse();
    } finally {
      sandbox.work = undefined;
    }
  };
}
