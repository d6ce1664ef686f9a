// Turns each condition into work for the job. The Spark tests compare its answers with those of `engine/rules`.

import type { CastRequest } from '../../../api/choices.ts';
import { type Column, isNestedType, isTextType } from '../../../api/column.ts';
import { AssayError } from '../../../api/errors.ts';
import { FORMATS } from '../../../api/formats.ts';
import type { CellTest, Condition, ConditionOf } from '../../../api/rules/condition.ts';
import { columnsOfRule, conditionOf, type Rule } from '../../../api/rules/index.ts';
import type { Spec } from '../../../api/spec.ts';
import { quoted } from '../../../api/text/names.ts';
import { parseBound } from '../../filters/column-filter.ts';
import { asPinned, describeGuesses, isSpellingGiven, otherAsPinned } from '../../rules/as-pinned.ts';
import { asBoundsSuggest, outsideBounds } from '../../rules/cell-tests.ts';
import { integerRange, isFloating, isInteger, MAX_PRECISION, scaleOf } from '../../schema/data-type.ts';
import { parseType, printType } from '../../schema/forms/ddl.ts';
import { Lens } from '../../schema/lens.ts';
import { mergeTypes } from '../../schema/merge-types.ts';
import type { TypedView } from '../../store/typed-view.ts';
import type { ConditionPlan, LossesPlan, PinnedColumnPlan, Plan, SourcePlan } from './plan-types.ts';
import { sparkNames } from './source-plan.ts';
import { inSessionZone, partOf, type WorkPlan } from './work-plan.ts';

/** The table that a join names. `index` is its position among the job's `--with` arguments. */
interface OtherSample {
  view: TypedView;
  source: SourcePlan;
  index: number;
}

interface RulesRequest {
  spec: Spec;
  mismatch: string[];
}

const WIDEST = 10n ** 38n - 1n;

/** The full table may have longer numbers than its sample. Half of the spare digits go on each side of the point. */
function withRoom(column: Column): Column {
  const type = parseType(column.type);
  const used = isInteger(type) ? String(integerRange(type.kind).max).length : type.kind === 'decimal' && type.precision;
  if (column.isTypeChosen || !used) return column;
  return { ...column, type: `decimal(${MAX_PRECISION},${scaleOf(type) + Math.floor((MAX_PRECISION - used) / 2)})` };
}

/** Rounds a bound up (1) or down (-1) to a value of the column, unscaled as the job holds it. 0 allows no rounding. */
function heldBound(column: Column, text: string, direction: -1 | 0 | 1): string | undefined {
  const lens = new Lens(column);
  if (lens.isText) return text;
  const { value, tie } = parseBound(column, lens, text);
  if (isFloating(lens.type)) return String(value);
  if (direction === 0 && tie !== 0) return undefined;
  const nearest = BigInt(value) + BigInt(tie === -direction ? direction : 0);
  return String(nearest > WIDEST ? WIDEST : nearest < -WIDEST ? -WIDEST : nearest);
}

function lossPlan(work: WorkPlan, view: TypedView, request: CastRequest): LossesPlan {
  const { cast, method } = work.addCast(view, request, false);
  const column = view.column(request.column);
  const startsFromText = request.fromText || method !== 'ansi' || column.isRespelt;
  return { cast, test: startsFromText ? null : work.addTest(view, column, { kind: 'failed' }) };
}

function pinnedColumn(
  work: WorkPlan,
  view: TypedView,
  spec: Spec,
  pinned: ConditionOf<'schema'>['columns'][number],
): PinnedColumnPlan {
  const { meta } = view.store;
  const type = printType(parseType(pinned.type));
  const column = view.columns.find(({ name }) => name === pinned.name);
  const source = sparkNames(meta)[column?.source ?? -1] ?? pinned.name;
  const about = { name: pinned.name, type, source, ownType: null, misfits: null, cast: null, test: null };
  if (!column) return about;
  const ownType = meta.types?.[column.source ?? -1];
  // Spark prints nested types with other quoting, so those are judged by the sample.
  if (FORMATS[meta.dialect.format].hasOwnTypes && ownType && !column.isTypeChosen && !isNestedType(type))
    return { ...about, ownType: type };
  if (isTextType(type) || isNestedType(column.type)) return about;
  const spelling =
    isSpellingGiven(spec, column) && !column.isRespelt
      ? {}
      : { pattern: pinned.pattern, decimalMark: pinned.decimalMark, unit: pinned.unit };
  const isSame = column.type === type;
  const misfits = work.addTest(
    view,
    { ...column, ...spelling, type },
    { kind: 'misfit', countsRounding: isSame && !column.isTypeChosen },
  );
  // Reading under a type also rounds and cuts, which a cast from the column's own type shows.
  return {
    ...about,
    misfits,
    ...(!isSame && !column.isRespelt && lossPlan(work, view, { column: column.name, to: type })),
  };
}

function schemaPlan(
  work: WorkPlan,
  view: TypedView,
  { columns, delimiter }: ConditionOf<'schema'>,
  spec: Spec,
  mismatch: string[],
): ConditionPlan {
  const { dialect } = view.store.meta;
  const pinned = new Map(columns.map(({ name, type }) => [name, parseType(type)]));
  const nestedProblems = view.columns.flatMap(({ name, type }) => {
    const wanted = pinned.get(name);
    const differs =
      wanted &&
      [type, printType(wanted)].some(isNestedType) &&
      printType(mergeTypes(wanted, parseType(type))) !== printType(wanted);
    return differs ? `${quoted(name)} is ${type}, not ${printType(wanted)}.` : [];
  });
  const hasOtherDelimiter =
    dialect.format === 'csv' && view.columns.length > 1 && (delimiter ?? dialect.delimiter) !== dialect.delimiter;
  return {
    kind: 'schema',
    problems: [
      ...mismatch,
      ...(hasOtherDelimiter ? [`The delimiter is ${quoted(dialect.delimiter)}, not ${quoted(delimiter ?? '')}.`] : []),
      ...nestedProblems,
    ],
    unpinned: view.columns.flatMap(({ name, source }) =>
      pinned.has(name) || source === null ? [] : { name, source: sparkNames(view.store.meta)[source] },
    ),
    columns: columns.map((column) => pinnedColumn(work, view, spec, column)),
  };
}

/** A value of another type than the column's is left out, since no cell can equal it. */
const heldValues = (column: Column, texts: string[]): string[] =>
  (isTextType(column.type) ? [] : texts).flatMap((text) => {
    try {
      return heldBound(column, text, 0) ?? [];
    } catch (error) {
      if (error instanceof AssayError) return [];
      throw error;
    }
  });

function addCellTest(work: WorkPlan, view: TypedView, name: string, test: CellTest): number {
  const column = withRoom(view.column(name));
  switch (test.kind) {
    case 'null':
      return work.addTest(view, column, test);
    case 'outside': {
      const suggested = asBoundsSuggest(view, name, test);
      // This refuses bounds that no value could meet.
      outsideBounds(suggested, test);
      const roomy = withRoom(suggested);
      const held = (bound: string | undefined, direction: -1 | 1): string | null =>
        bound === undefined ? null : (heldBound(roomy, bound, direction) ?? null);
      return work.addTest(view, roomy, { kind: 'outside', min: held(test.min, 1), max: held(test.max, -1) });
    }
    case 'other':
      return work.addTest(view, column, { kind: 'other', texts: test.values, values: heldValues(column, test.values) });
  }
}

function conditionPlan(
  work: WorkPlan,
  view: TypedView,
  condition: Condition,
  { spec, mismatch }: RulesRequest,
  other?: OtherSample,
): ConditionPlan {
  switch (condition.kind) {
    case 'cells': {
      const { column, test, fault } = condition;
      return { kind: 'rows', fault, cast: null, test: addCellTest(work, view, column, test) };
    }
    case 'share': {
      const { column, test, noun, maxPercent } = condition;
      return { kind: 'share', noun, maxPercent, test: addCellTest(work, view, column, test) };
    }
    case 'key':
      return { kind: 'key', key: work.addKey(view.alongside(view.columns.map(withRoom)), condition.key, false) };
    case 'cast':
      return { kind: 'rows', fault: condition.fault, ...lossPlan(work, view, condition.cast) };
    case 'join': {
      const { view: sample, source, index } = other as OtherSample;
      const right = otherAsPinned(view, sample, condition);
      return {
        kind: 'join',
        fault: condition.fault,
        other: index,
        path: condition.other.path,
        source,
        left: condition.on.map((pair) => ({ ...inSessionZone(view, view.column(pair.left)), isStrict: true })),
        right: condition.on.map((pair) => ({ ...inSessionZone(right, right.column(pair.right)), isStrict: false })),
      };
    }
    case 'rowCount':
      return { kind: 'rowCount', min: condition.min ?? null, max: condition.max ?? null };
    case 'write':
      throw new AssayError('The job does not dry-run a write. Only "assay check" on this machine does.');
    case 'schema':
      return schemaPlan(work, view, condition, spec, mismatch);
  }
}

export function rulePlan(
  work: WorkPlan,
  today: TypedView,
  rule: Rule,
  request: RulesRequest,
  other?: OtherSample,
): Pick<Plan['rules'][number], 'places' | 'doubt' | 'condition'> {
  const { view, guessed } = asPinned(today, rule, request.spec);
  return {
    places: columnsOfRule(rule).map((name) => partOf(view, view.column(name)).place),
    doubt: describeGuesses(guessed),
    condition: conditionPlan(work, view, conditionOf(rule), request, other),
  };
}
