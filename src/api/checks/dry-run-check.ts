import { z } from 'zod';
import { call, id } from '../call.ts';
import { dryRunBlocks } from '../dry-run-blocks.ts';
import { describeWrite, nameOfTarget, writeRequestSchema } from '../write-request.ts';
import { type Check, savedForm } from './check.ts';
import type { DryRunResult } from './dry-run.ts';

const { shape } = writeRequestSchema;

const calls = {
  /** The target may also be an open dataset, which need not be loaded. */
  'dryRun.run': call<DryRunResult>()({ id, ...shape, into: z.union([shape.into, z.strictObject({ id })]) }),
};

export const dryRun = {
  calls,
  commands: { dryRun: { label: 'Dry-run a write', place: ['Check', 0], needs: 'all' } },
  saved: savedForm(calls, z.strictObject({ check: z.literal('dryRun'), ...shape }), {
    describe: (saved) => `Dry run: ${describeWrite(saved, nameOfTarget(saved.into))}`,
    // The key names columns of both tables, and a rename applies to only one.
    followRename: (saved) => saved,
    run: async (saved, ask): Promise<DryRunResult> => ({ ...(await ask('dryRun.run', saved)), targetId: undefined }),
    blocks: dryRunBlocks,
    // A query may quote values, and the code starts from it.
    withoutValues: (result) => ({
      ...result,
      problems: result.problems.map(({ examples: _, ...problem }) => problem),
      partitions: result.partitions && { ...result.partitions, examples: [] },
      ...(result.query && { query: '…', code: '' }),
    }),
  }),
} satisfies Check;
