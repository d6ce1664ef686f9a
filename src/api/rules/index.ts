// What a file must satisfy for `assay check` to pass.
import { z } from 'zod';
import { allowedValues } from './allowed-values.ts';
import { type Condition, columnsOf } from './condition.ts';
import { losslessCast } from './lossless-cast.ts';
import { noOrphans } from './no-orphans.ts';
import { notNull } from './not-null.ts';
import { nullShare } from './null-share.ts';
import { range } from './range.ts';
import { rowCount } from './row-count.ts';
import type { RuleKind } from './rule.ts';
import { safeWrite } from './safe-write.ts';
import { schema } from './schema.ts';
import { unique } from './unique.ts';

/** Every kind of rule. The spec's `rules`, the options of `assay pin` and the window's form are made from this. */
const KINDS = [schema, notNull, nullShare, unique, losslessCast, range, allowedValues, noOrphans, rowCount, safeWrite];

type KindSchema = (typeof KINDS)[number]['schema'];
export type Rule = z.infer<KindSchema>;

export const RULE_KINDS = new Map(KINDS.map((kind) => [kind.schema.shape.rule.value, kind as RuleKind<Rule>]));

const names = [...RULE_KINDS.keys()];

export const ruleSchema = z.discriminatedUnion(
  'rule',
  KINDS.map((kind) => kind.schema) as [KindSchema, ...KindSchema[]],
  `The rules are ${names.slice(0, -1).join(', ')} and ${names.at(-1)}`,
);

export const kindOf = ({ rule }: Pick<Rule, 'rule'>): RuleKind<Rule> => RULE_KINDS.get(rule) as RuleKind<Rule>;
export const describeRule = (rule: Rule, hasValues = true): string => kindOf(rule).describe(rule, hasValues);
export const conditionOf = (rule: Rule): Condition => kindOf(rule).condition(rule);
export const columnsOfRule = (rule: Rule): string[] => columnsOf(conditionOf(rule));
