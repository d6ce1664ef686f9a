import type { Derived } from '../../api/derived.ts';
import { expressionCode } from '../spark/code.ts';
import { type Batch, gather, valueAt } from '../spark/sql/batch.ts';
import { storedType } from '../spark/sql/cells.ts';
import { evaluateOn, RowExpressions, rowsOf } from '../sql/row-expressions.ts';
import { explaining } from '../sql/spark-faults.ts';
import { heldAsTextNotes } from '../sql/spark-query.ts';
import type { TypedView } from '../store/typed-view.ts';
import type { Derivation, Texts } from './derivation.ts';
import { withKeywordsQuoted } from './keyword-names.ts';
import { vectorPrinter } from './spark-expression.ts';
import { chainValue, columnNamed, resultType } from './when-values.ts';
import { branchWarnings } from './when-warnings.ts';

export function planWhen(view: TypedView, { name, branches, otherwise }: Extract<Derived, { op: 'when' }>): Derivation {
  const expressions = new RowExpressions(view);
  const { session } = expressions;
  const conditions = branches.map(({ condition }, index) =>
    expressions.condition(withKeywordsQuoted(view, condition), `condition ${index + 1}`),
  );
  const updated = columnNamed(view, name);
  const fallback = otherwise?.trim() ? otherwise : updated && `\`${updated.name.replaceAll('`', '``')}\``;
  const given = [
    ...branches.map(({ value }, index) => expressions.value(withKeywordsQuoted(view, value), `value ${index + 1}`)),
    expressions.value(withKeywordsQuoted(view, fallback ?? 'null'), 'the otherwise value'),
  ];
  const type = resultType(given, session);
  const values = given.map((value) => chainValue(view, value, type, session));
  const tallies = values.map((_, index) => ({
    label: index < branches.length ? `Branch ${index + 1}` : 'Otherwise',
    marks: new Uint8Array(view.rowCount),
  }));
  const takenBy = branches.map(() => branches.map(() => 0));

  /** The branch that takes each row. A condition is also tried on rows that are taken, but cannot fail on those. */
  function takersOf(batch: Batch): Uint32Array {
    const takers = new Uint32Array(batch.size).fill(branches.length);
    for (const [branch, { written, expression, failures }] of conditions.entries()) {
      const truths = explaining(written, () => expression.evaluate(batch));
      if (truths.mayFail) {
        const open = rowsOf(batch, (row) => takers[row] > branch);
        failures.sound(gather(truths, open), batch.pick(open), expression.inputs);
      }
      for (let row = 0; row < batch.size; row++) {
        if (valueAt(truths, row) !== 1) continue;
        takers[row] = Math.min(takers[row], branch);
        takenBy[branch][takers[row]]++;
      }
    }
    return takers;
  }

  function* segments(): Generator<Texts[]> {
    const print = vectorPrinter(type, session);
    for (const [batch, firstRow] of expressions.batches()) {
      const takers = takersOf(batch);
      const texts: Texts = new Array(batch.size);
      for (const [branch, value] of values.entries()) {
        const rows = rowsOf(batch, (row) => takers[row] === branch);
        if (rows.length === 0) continue;
        for (const [at, text] of print(evaluateOn(value, batch, rows)).entries()) {
          texts[rows[at]] = text;
          tallies[branch].marks[firstRow + rows[at]] = 1;
        }
      }
      yield [texts];
    }
  }

  const steps = [
    ...conditions.map(({ written }, index) => `when(${expressionCode(written.sql)}, ${values[index].code})`),
    ...(fallback ? [`otherwise(${values[branches.length].code})`] : []),
  ];
  return {
    inputs: expressions.inputs,
    outputs: [name],
    tallies,
    segments,
    finish: () => ({
      type: storedType(type),
      expression: steps.length === 1 ? `F.${steps[0]}` : `(\n    F.${steps.join('\n    .')}\n)`,
      warnings: [
        ...branchWarnings(
          conditions.map(({ node }) => node),
          takenBy,
        ),
        ...heldAsTextNotes([{ name, type }]),
      ],
    }),
  };
}
