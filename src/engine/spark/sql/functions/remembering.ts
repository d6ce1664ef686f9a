import type { Context, Expression } from '../expression.ts';
import { at } from '../faults.ts';

const MOST_REMEMBERED = 1000;

/** A pattern may come from a column, so each is compiled when it is first met. */
export function remembering<Made>(make: (text: string) => Made): (text: string) => Made {
  const known = new Map<string, Made>();
  return (text) => {
    let made = known.get(text);
    if (made === undefined) {
      if (known.size === MOST_REMEMBERED) known.clear();
      made = make(text);
      known.set(text, made);
    }
    return made;
  };
}

/**
 * Spark prepares a constant pattern or zone, the second of `args`, as it compiles a query. So a bad one fails even if no
 * row needs it, and no `try_` catches that, but a mistake in the types is found first.
 */
export function prepared(
  context: Context,
  expression: Expression,
  args: Expression[],
  prepare: (text: string) => unknown,
): Expression {
  const fixed = args[1].constant?.value;
  if (typeof fixed !== 'string' || expression.constant) return expression;
  return {
    ...expression,
    evaluate(batch) {
      at(context.site, () => prepare(fixed));
      return expression.evaluate(batch);
    },
  };
}
