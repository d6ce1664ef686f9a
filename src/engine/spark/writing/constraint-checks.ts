// The rows that break a constraint, judged on the values that would be stored.
import type { WriteProblem } from '../../../api/checks/dry-run.ts';
import { valueAt } from '../sql/batch.ts';
import { bind } from '../sql/bind.ts';
import { cellPrinter } from '../sql/cells.ts';
import type { Expression } from '../sql/expression.ts';
import { Fault, unsupported } from '../sql/faults.ts';
import { parseExpression } from '../sql/syntax/parse.ts';
import type { Attribute } from '../sql/types.ts';
import type { Datum } from '../sql/values.ts';
import type { BatchCheck } from './cell-checks.ts';
import type { Constraint } from './constraints.ts';
import { notPredicted } from './features.ts';
import { allFits, type Fit, nameOf } from './fit.ts';
import type { Finding } from './row-findings.ts';
import { allFields } from './table-fields.ts';
import type { Write } from './write.ts';

export interface BoundConstraint extends Constraint {
  /** The columns that it reads, each with the attribute that stands for it in `test`. */
  reads: Map<Fit, Attribute>;
  test: Expression | Fault;
  /** It reads something that the source lacks, and that an update therefore keeps. */
  readsKept: boolean;
}

export function bindConstraint(constraint: Constraint, { row, session, mode }: Write): BoundConstraint {
  const columns = row.inner.map((fit) => ({ fit, name: nameOf(fit), attribute: { type: fit.type } }));
  const reads = new Map<Fit, Attribute>();
  let test: BoundConstraint['test'];
  try {
    const onUse = (used: Attribute): void => {
      for (const { fit, attribute } of columns) if (attribute === used) reads.set(fit, attribute);
    };
    test = bind(parseExpression(constraint.broken, session.version), { session, columns, onUse });
    const fields = [...reads.keys()].flatMap(({ field }) => (field ? allFields(field) : []));
    if (constraint.kind === 'check' && fields.some(({ length }) => length?.kind === 'char'))
      unsupported('how a char is padded');
  } catch (error) {
    if (!(error instanceof Fault)) throw error;
    test = error;
  }
  const { kind, path = [] } = constraint;
  const isRead = (fit: Fit): boolean => kind === 'check' || fit.path.every((name, at) => name === path[at]);
  const readsKept = mode === 'merge' && [...reads.keys()].flatMap(allFits).some((fit) => !fit.source && isRead(fit));
  return { ...constraint, reads, test, readsKept };
}

/** What keeps a constraint from being judged on every row. */
export function unjudged({ test, title, kind, reads, readsKept }: BoundConstraint, updates: boolean): WriteProblem[] {
  if (test instanceof Fault)
    return [
      notPredicted(
        kind,
        test.error === null ? `${test.detail}, which ${title} needs` : `${title}, which it cannot read`,
      ),
    ];
  return updates && readsKept && kind === 'check' && [...reads.keys()].some(({ source }) => source)
    ? [notPredicted(kind, `${title} on updated rows, since it reads both new values and kept ones`)]
    : [];
}

function findingOf({ kind, error, title, path }: Constraint, fault?: Fault): Omit<Finding, 'rank'> {
  const about = { kind, column: path?.join('.') };
  if (!fault) return { ...about, severity: 'error', error, describe: (rows) => `${rows} would break ${title}.` };
  return fault.error === null
    ? {
        ...about,
        severity: 'notPredicted',
        describe: (rows) => `Assay does not predict ${fault.detail}, which ${title} needs in ${rows}.`,
      }
    : { ...about, severity: 'error', error: fault.error, describe: (rows) => `Working out ${title} fails in ${rows}.` };
}

/** A row whose cast fails is left to the check of its cells. */
export function constraintCheck(
  constraint: BoundConstraint,
  { session }: Write,
  { stored, rank, updated }: { stored: (column: Fit) => Expression; rank: number; updated: Uint8Array },
): BatchCheck {
  const { test, reads, readsKept } = constraint;
  const values = [...reads.keys()].map(stored);
  const printers = values.map(({ type }) => cellPrinter(type, session));
  const known = new Map<string | null | undefined, Finding>();
  return (batch, firstRow, findings) => {
    if (test instanceof Fault) return;
    // They are read again for the examples, so no function may take their memory.
    const vectors = values.map((value) => ({ ...value.evaluate(batch), isFleeting: false }));
    const { values: outcomes, codes } = test.evaluate(batch.with([...reads.values()], vectors));
    for (let row = 0; row < batch.size; row++) {
      const outcome = outcomes[codes[row]];
      if (!outcome || (readsKept && updated[firstRow + row])) continue;
      const cells = vectors.map((vector) => valueAt(vector, row));
      if (cells.some((cell) => cell instanceof Fault)) continue;
      const fault = outcome instanceof Fault ? outcome : undefined;
      if (!known.has(fault?.error)) known.set(fault?.error, { ...findingOf(constraint, fault), rank });
      findings.add(known.get(fault?.error) as Finding, firstRow + row, () => {
        const texts = cells.map((cell, at) => printers[at](cell as Datum));
        return { from: texts.length === 1 ? texts[0] : texts.map(String).join(', ') };
      });
    }
  };
}
