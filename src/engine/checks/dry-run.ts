// What joins the prediction of a write to datasets and to queries.
import type { DryRun, WriteOptions, WriteProblem } from '../../api/checks/dry-run.ts';
import type { Dataset } from '../../api/dataset.ts';
import { quoted } from '../../api/text/names.ts';
import { literal, script } from '../spark/code.ts';
import { predictWrite } from '../spark/writing/predict-write.ts';
import type { WriteTarget } from '../spark/writing/target.ts';
import type { TypedView } from '../store/typed-view.ts';

export interface DryRunRequest extends Pick<Dataset, 'sparkTypes'> {
  target: WriteTarget;
  options: WriteOptions;
  /** The Spark SQL that made the source, and the tables that it names. */
  query?: { text: string; tables: string[] };
}

/** A result holds a void or an interval as text, which Spark would write by other rules. */
function typesHeldAsText({ columns }: TypedView, sparkTypes: string[] = []): WriteProblem[] {
  return columns.flatMap(({ name, source }) => {
    const type = sparkTypes[source ?? -1] ?? '';
    if (!/(^|[<,:])(void|interval [a-z ]+)($|[>,])/.test(type)) return [];
    const message = `${quoted(name)} is ${type} in the query. Cast it to the type that the table has.`;
    return { kind: 'type', severity: 'notPredicted', column: name, message };
  });
}

function fromQuery(code: string, { text, tables }: NonNullable<DryRunRequest['query']>): string {
  return script(
    tables.length === 1 && `df.createOrReplaceTempView(${literal(tables[0])})`,
    tables.length > 1 && `# The query needs a view for each of ${tables.map(literal).join(', ')}.`,
    `df = spark.sql(${literal(text.trim())})`,
    code,
  );
}

export function dryRun(
  view: TypedView,
  { target, options, query, sparkTypes }: DryRunRequest,
  existing?: TypedView,
): DryRun {
  const run = predictWrite(view, target, options, existing);
  const code = query && run.code ? fromQuery(run.code, query) : run.code;
  const unknown = typesHeldAsText(view, sparkTypes);
  return { ...run, code, ...(unknown.length > 0 && { succeeds: null, error: null, problems: unknown }) };
}
