import { z } from 'zod';
import { sqlDialectSchema } from './sql-dialects.ts';

/** The name of a column that exists replaces that column. */
const name = z.string().trim().min(1, 'Give the column a name');

export const derivedSchema = z.discriminatedUnion('op', [
  z.strictObject({
    op: z.enum(['concat', 'concat_ws']),
    name,
    columns: z.array(z.string()).min(1),
    separator: z.string().default(''),
  }),
  /** Conditions and values are Spark SQL. */
  z.strictObject({
    op: z.literal('when'),
    name,
    branches: z.array(z.strictObject({ condition: z.string(), value: z.string() })).min(1),
    otherwise: z.string().optional(),
  }),
  z.strictObject({ op: z.literal('finite'), name, column: z.string() }),
  z.strictObject({ op: z.literal('constant'), name, value: z.string().nullable(), type: z.string().default('string') }),
  z.strictObject({ op: z.literal('sql'), name, expression: z.string().min(1), dialect: sqlDialectSchema.optional() }),
]);

export type Derived = z.infer<typeof derivedSchema>;

export const DERIVED_KINDS: Record<Derived['op'], string> = {
  concat: 'concat',
  concat_ws: 'concat_ws',
  when: 'when chain',
  finite: 'NaN and infinities to null',
  constant: 'constant',
  sql: 'SQL expression',
};
