// Everything that a job is to do, as data for the Python in `resources/spark-job`.
import type { TablePart } from '../../../api/dataset.ts';
import { AssayError } from '../../../api/errors.ts';
import { columnsOfRule, describeRule } from '../../../api/rules/index.ts';
import type { Spec } from '../../../api/spec.ts';
import { describePart } from '../../../api/table-part.ts';
import { listed } from '../../../api/text/names.ts';
import type { ViewRequest } from '../../jobs/on-view.ts';
import { REPORT_VERSION } from '../../reports/report.ts';
import { printSchema } from '../../schema/forms/forms.ts';
import type { TypedView } from '../../store/typed-view.ts';
import type { Plan } from './plan-types.ts';
import { rulePlan } from './rule-plans.ts';
import { planSource } from './source-plan.ts';
import { WorkPlan } from './work-plan.ts';

export interface PlanRequest {
  spec: Spec;
  parts: 'all' | 'profile' | 'rules';
  /** How the spec's schema differs from the sample's header. */
  mismatch: string[];
  /** For each rule that names another file: its sample, or why there is none. */
  others: (ViewRequest | string)[];
  notes: string[];
  /** The partitions for Spark to read. */
  partitions: Spec['read']['partitions'];
}

export interface JobPlan {
  /** JSON. */
  plan: string;
  /** Where Spark's numbers may not be Assay's. */
  caveats: string[];
}

/** Gives the result, or the message of an error that the user can mend. */
async function unlessRefused<Result>(make: () => Result | Promise<Result>): Promise<Result | string> {
  try {
    return await make();
  } catch (error) {
    if (error instanceof AssayError && error.code === 'input') return error.message;
    throw error;
  }
}

function extentOf(tables: TablePart[]): Plan['chosenPart'] {
  const onlyPart = tables.filter(({ partitions, columns }) => partitions || columns);
  return { notes: onlyPart.map(describePart), ...(onlyPart.length > 0 && { onlyPart }) };
}

/** `view` has the sample's columns as they are read. */
export async function planJob(
  view: TypedView,
  request: PlanRequest,
  open: (other: ViewRequest) => TypedView,
): Promise<JobPlan> {
  const { spec, parts, others, partitions } = request;
  const wantedRules = parts === 'profile' ? [] : spec.rules;
  const { source, caveats } = await planSource(view, {
    casts: parts === 'all' ? spec.casts : [],
    rules: wantedRules,
    partitions,
    version: spec.read.version,
  });
  const derived = spec.derived.map(({ name }) => name);
  // If a derived column replaces one of the file's, the job would check the wrong values.
  const refuseDerived = (names: string[]): void => {
    const own = names.find((name) => derived.some((other) => other.toLowerCase() === name.toLowerCase()));
    if (own) throw new AssayError(`${listed([own])} is derived, and the job derives no column.`);
  };
  if (derived.length > 0) caveats.push(`Derived columns are left out, with their checks: ${listed(derived)}.`);
  const work = new WorkPlan();
  const checks = [
    ...spec.keys.map((key) => ({ names: key, add: () => void work.addKey(view, key, true) })),
    ...spec.casts.map((cast) => ({ names: [cast.column], add: () => void work.addCast(view, cast, true) })),
  ];
  for (const { names, add } of parts === 'all' ? checks : []) {
    const refusal = await unlessRefused(() => {
      refuseDerived(names);
      add();
    });
    if (typeof refusal === 'string') caveats.push(`A check is left out. ${refusal}`);
  }
  const rules: Plan['rules'] = [];
  const tables: TablePart[] = [
    { name: 'the input', partitions, columns: source.lacksColumns ? spec.read.keep : undefined },
  ];
  let otherCount = 0;
  for (const rule of wantedRules) {
    const index = 'other' in rule ? otherCount++ : -1;
    const plan = await unlessRefused(async () => {
      refuseDerived(columnsOfRule(rule));
      const sample = others[index];
      if (typeof sample === 'string') throw new AssayError(sample);
      if (!sample) return rulePlan(work, view, rule, request);
      const other = open(sample);
      const { path, choices } = (rule as Extract<typeof rule, { other: unknown }>).other;
      const own = await planSource(other, { casts: [], rules: [], ...choices.read });
      tables.push({ name: path, partitions: choices.read.partitions });
      caveats.push(...own.caveats.map((caveat) => `In the other file: ${caveat}`));
      return rulePlan(work, view, rule, request, { view: other, source: own.source, index });
    });
    rules.push({
      rule: rule.rule,
      description: describeRule(rule),
      ...(typeof plan === 'string' ? { places: [], doubt: '', condition: { kind: 'refused', error: plan } } : plan),
    });
    if (typeof plan === 'string') caveats.push(`The rule "${describeRule(rule)}" cannot be checked. ${plan}`);
  }
  const report = {
    kind: 'assay-report',
    version: REPORT_VERSION,
    hasValues: true,
    source: {
      bytes: 0,
      dialect: {
        ...view.store.meta.dialect,
        files: undefined,
        allFiles: undefined,
        chosenBy: undefined,
        version: undefined,
      },
    },
    notes: [...request.notes, ...caveats],
    blankLines: 0,
    schema: printSchema(view.columns, 'ddl'),
    session: view.spark,
    findings: [],
    notPredicted: ['Not predicted: how Spark reads the input. A job on Spark gathers no findings.'],
    derived: [],
    checks: [],
    malformed: [],
  };
  const plan: Plan = {
    hasProfile: parts !== 'rules',
    source,
    ...work,
    rules,
    report,
    chosenPart: extentOf(tables),
    allPartitions: extentOf(tables.map(({ name, columns }) => ({ name, columns }))),
  };
  return { plan: JSON.stringify(plan, null, 1), caveats };
}
