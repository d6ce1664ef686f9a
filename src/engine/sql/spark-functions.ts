import type { SqlFunction } from '../../api/checks/sql.ts';
import { FAMILIES } from '../spark/sql/functions/index.ts';

/** These are declared as functions, and written as operators or clauses. */
const SYNTAX = /^(\W+|case|and|or|not|in|div)$/;

export const sparkFunctions = (): SqlFunction[] =>
  Object.values(FAMILIES)
    .flat()
    .flatMap(({ names, parameters, summary, isNew }) =>
      names.filter((name) => !SYNTAX.test(name)).map((name) => ({ name, parameters, summary, isNew })),
    );
