// What a rule can require. `engine/rules` checks each kind here, and `engine/spark/job` plans each kind for Spark.
import { z } from 'zod';
import type { JoinKey } from '../checks/join.ts';
import { type CastRequest, decimalMarkSchema } from '../choices.ts';
import type { OtherFile } from '../table-choices.ts';

export const spellingSchema = z.strictObject({
  pattern: z.string().min(1).optional(),
  decimalMark: decimalMarkSchema.optional(),
  unit: z.string().optional(),
});

/** How a column was read on the day that a rule was pinned. */
export type PinnedType = { type: string } & z.infer<typeof spellingSchema>;

/** What makes a cell faulty. A cell that fails its type is faulty under every test. */
export type CellTest =
  | { kind: 'null' }
  /** The value is NaN, or beyond a bound. The bounds are text, so that no digit is lost. */
  | { kind: 'outside'; min?: string; max?: string }
  /** The value is none of these. */
  | { kind: 'other'; values: string[] };

export type ColumnCondition =
  /** No cell is faulty. `fault` ends the message "3 rows with …". */
  | { kind: 'cells'; column: string; test: CellTest; fault: string }
  /** At most this share of cells is faulty. `noun` names one in the message "3 nulls in 10 rows". */
  | { kind: 'share'; column: string; test: CellTest; noun: string; maxPercent: number }
  | { kind: 'key'; key: string[] }
  | { kind: 'cast'; cast: CastRequest; fault: string }
  /** Every key is in the other file, which the rule must keep in its own field `other`. */
  | { kind: 'join'; other: OtherFile; on: JoinKey; fault: string };

export type TableCondition =
  | { kind: 'rowCount'; min?: number; max?: number }
  /** A dry run of the rule's write finds no fault. */
  | { kind: 'write' }
  | { kind: 'schema'; columns: ({ name: string } & PinnedType)[]; delimiter?: string };

export type Condition = ColumnCondition | TableCondition;
export type ConditionOf<Kind extends Condition['kind']> = Extract<Condition, { kind: Kind }>;

/** The columns of the checked file that a condition names. */
export function columnsOf(condition: Condition): string[] {
  switch (condition.kind) {
    case 'cells':
    case 'share':
      return [condition.column];
    case 'key':
      return condition.key;
    case 'cast':
      return [condition.cast.column];
    case 'join':
      return condition.on.map(({ left }) => left);
    case 'rowCount':
    case 'write':
    case 'schema':
      return [];
  }
}

export const cellTestOf = (condition: Condition): CellTest | undefined =>
  'test' in condition ? condition.test : undefined;
