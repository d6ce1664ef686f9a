// A write as a call, a saved check and a rule all name it.
import { z } from 'zod';
import { nameOfOther, type OtherFile, otherFileSchema } from './table-choices.ts';

export const writeModeSchema = z.enum(['append', 'insert', 'merge']);

const pastedTableSchema = z.strictObject({ ddl: z.string() });

export const writeRequestSchema = z.strictObject({
  into: z.union([pastedTableSchema, otherFileSchema]),
  mode: writeModeSchema,
  on: z.array(z.string()).default([]),
  mergeSchema: z.boolean().default(false),
  /** Spark SQL whose result is written in place of the dataset. */
  query: z.string().min(1).optional(),
  /** A further name for the dataset in the query, since tomorrow's file may have another. */
  table: z.string().min(1).optional(),
});

export type WriteRequest = z.infer<typeof writeRequestSchema>;

const TABLE_NAME = /\btable\s+(?:if\s+not\s+exists\s+)?((?:`[^`]*`|[\w.])+)\s*\(/i;

export const nameOfTarget = (into: WriteRequest['into']): string =>
  'ddl' in into ? (TABLE_NAME.exec(into.ddl)?.[1] ?? 'the pasted table') : nameOfOther(into);

/** Such as "merge into orders on (id)". The query is not quoted, since it may hold values. */
export function describeWrite(
  { mode, on, mergeSchema, query }: Pick<WriteRequest, 'mode' | 'on' | 'mergeSchema' | 'query'>,
  target: string,
): string {
  const verb = `${mode}${query ? ' of a query’s result' : ''} ${mode === 'append' ? 'to' : 'into'}`;
  return `${verb} ${target}${mode === 'merge' ? ` on (${on.join(', ')})` : ''}${mergeSchema ? ' under mergeSchema' : ''}`;
}

/** The further files that some checks and rules name. */
export const filesNamedBy = (items: (object | { other: OtherFile } | Pick<WriteRequest, 'into'>)[]): OtherFile[] =>
  items.flatMap((item) => ('other' in item ? item.other : 'into' in item && 'path' in item.into ? item.into : []));
