import { z } from 'zod';
import { describeWrite, nameOfTarget, writeRequestSchema } from '../write-request.ts';
import { ruleKind } from './rule.ts';

/** Its options are in `cli/write-options.ts`, because only a host may open the table. */
export const safeWrite = ruleKind(writeRequestSchema.extend({ rule: z.literal('safeWrite') }), {
  describe: (rule) => `The ${describeWrite(rule, nameOfTarget(rule.into))} succeeds and changes no value`,
  condition: () => ({ kind: 'write' as const }),
  subject: ({ into, query }) => [nameOfTarget(into), query],
  // The key names columns of both tables, and a rename applies to only one.
  followRename: (rule) => rule,
});
