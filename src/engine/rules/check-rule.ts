import type { DryRunResult } from '../../api/checks/dry-run.ts';
import { keyVerdict } from '../../api/checks/unique.ts';
import type { Column } from '../../api/column.ts';
import type { Condition, ConditionOf } from '../../api/rules/condition.ts';
import { conditionOf, type Rule } from '../../api/rules/index.ts';
import type { RuleOutcome } from '../../api/rules/results.ts';
import type { Spec } from '../../api/spec.ts';
import { formatShare, plural } from '../../api/text/counts.ts';
import { checkJoin } from '../checks/join/join.ts';
import { keyColumns } from '../checks/unique/check-key.ts';
import { type Decimal, parseDecimal, rescale } from '../schema/decimal.ts';
import { numberRows, sideOf } from '../store/row-groups.ts';
import { countMarks, loadRowSet } from '../store/row-sets.ts';
import type { TypedView } from '../store/typed-view.ts';
import { asPinned, describeGuesses, otherAsPinned } from './as-pinned.ts';
import { markCells } from './cell-tests.ts';
import { failsItsType, markFaults, outcomeOfRows } from './outcome.ts';
import { checkSchema, markLosses } from './type-rules.ts';
import { judgeWrite } from './write-rule.ts';

const PERCENT_PLACES = 12;

export interface RuleRequest {
  rule: Rule;
  spec: Spec;
  readColumns: Column[];
  mismatch: string[];
  /** For a rule on a write. The workspace runs it, since it may have to load the target. */
  write?: DryRunResult;
}

function checkShare(view: TypedView, { column, test, noun, maxPercent }: ConditionOf<'share'>): RuleOutcome {
  const outcome = outcomeOfRows(view, markCells(view, column, test), '');
  const count = outcome.rows?.count ?? 0;
  // The sum is done in whole numbers, so that 7 of 100 is not over 7%.
  const allowed = rescale(parseDecimal(String(maxPercent)) as Decimal, PERCENT_PLACES, 'down') * BigInt(view.rowCount);
  const message = `${plural(count, noun)} in ${plural(view.rowCount, 'row')}: ${formatShare(count, view.rowCount)}.`;
  return BigInt(count) * 10n ** BigInt(PERCENT_PLACES + 2) <= allowed
    ? { passed: true, message }
    : { ...outcome, message };
}

function markMisfits(view: TypedView, columns: Column[]): Uint8Array {
  const rows = new Uint8Array(view.rowCount);
  for (const column of columns) markFaults(view, column, failsItsType, rows);
  return rows;
}

/** A key that fails its type breaks the rule by itself, and is not taken for a repeat of a null. */
function checkUnique(view: TypedView, key: string[]): RuleOutcome {
  const { rowCount } = view;
  const columns = keyColumns(view, key);
  view.expectScans(columns.length + 1);
  const misfits = markMisfits(view, columns);
  const hasNull = new Uint8Array(rowCount);
  const { ids, idCount } = numberRows([sideOf(view, columns)], { hasNull });
  const counts = new Uint32Array(idCount);
  for (let row = 0; row < rowCount; row++) if (!misfits[row]) counts[ids[row]]++;
  const repeats = counts.filter((count) => count > 1);
  const unique = repeats.length === 0;
  const duplicateRows = repeats.reduce((sum, count) => sum + count, 0);
  const totals = { duplicateKeys: repeats.length, duplicateRows, nullKeyRows: countMarks(hasNull) };
  const failed = countMarks(misfits);
  const sentences = [
    (!unique || failed === 0) && keyVerdict({ unique, rowCount, ...totals }),
    failed > 0 && `${plural(failed, 'row')} with a key that fails its type.`,
  ];
  const marks = misfits.map((isMisfit, row) => isMisfit || Number(counts[ids[row]] > 1));
  return { ...outcomeOfRows(view, marks, ''), message: sentences.filter(Boolean).join(' ') };
}

/** As with a foreign key, a null refers to nothing and is no orphan. A key that fails its type is one. */
function checkOrphans(view: TypedView, other: TypedView, join: ConditionOf<'join'>): RuleOutcome {
  const { left } = checkJoin(view, otherAsPinned(view, other, join), join.on);
  const nulls = loadRowSet(view.store, left.nullKeys.id);
  const misfits = markMisfits(
    view,
    join.on.map((pair) => view.column(pair.left)),
  );
  const orphans = loadRowSet(view.store, left.unmatched.id).map((mark, row) => (mark & ~nulls[row]) | misfits[row]);
  return outcomeOfRows(view, orphans, join.fault);
}

export function checkRule(today: TypedView, request: RuleRequest, other?: TypedView): RuleOutcome {
  const { view, guessed } = asPinned(today, request.rule, request.spec);
  const outcome = checkCondition(view, conditionOf(request.rule), request, other);
  return outcome.passed ? outcome : { ...outcome, message: outcome.message + describeGuesses(guessed) };
}

function checkCondition(
  view: TypedView,
  condition: Condition,
  { spec, readColumns, mismatch, write }: RuleRequest,
  other?: TypedView,
): RuleOutcome {
  switch (condition.kind) {
    case 'cells':
      return outcomeOfRows(view, markCells(view, condition.column, condition.test), condition.fault);
    case 'share':
      return checkShare(view, condition);
    case 'key':
      return checkUnique(view, condition.key);
    case 'cast':
      return outcomeOfRows(view, markLosses(view, condition.cast), condition.fault);
    case 'join':
      return checkOrphans(view, other as TypedView, condition);
    case 'schema':
      return checkSchema(view.alongside(readColumns), condition, spec, mismatch);
    case 'write':
      return judgeWrite(view, write as DryRunResult);
    case 'rowCount': {
      const { min = 0, max = Number.POSITIVE_INFINITY } = condition;
      return { passed: view.rowCount >= min && view.rowCount <= max, message: `${plural(view.rowCount, 'row')}.` };
    }
  }
}
