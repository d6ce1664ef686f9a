// The cells that a write fails on, or silently stores as something else.
import { quoted } from '../../../api/text/names.ts';
import { type Batch, valueAt } from '../sql/batch.ts';
import { cellPrinter } from '../sql/cells.ts';
import { Fault } from '../sql/faults.ts';
import type { TableRows } from '../sql/table.ts';
import { typeName } from '../sql/types.ts';
import type { Datum, Outcome } from '../sql/values.ts';
import { allFits, type Fit, nameOf } from './fit.ts';
import type { Finding, RowFindings } from './row-findings.ts';
import { type Change, converterOf, mayChange, sourceValue } from './stored-values.ts';
import { isPartition, type Write } from './write.ts';

export type BatchCheck = (batch: Batch, firstRow: number, findings: RowFindings) => void;

type Event = Change | 'emptyPartition' | Fault;

const NONE: Finding[] = [];

function findingOf(event: Event, column: Fit): Omit<Finding, 'rank'> {
  const name = quoted(nameOf(column));
  const cast = `The cast to ${typeName(column.type)} for ${name}`;
  const change = (kind: string, describe: Finding['describe']): Omit<Finding, 'rank'> => ({
    kind,
    severity: 'change',
    describe,
  });
  if (event === 'changed') return change('changed', (rows) => `${cast} changes the value in ${rows}.`);
  if (event === 'nulled') return change('nulled', (rows) => `${cast} makes the value null in ${rows}.`);
  if (event === 'filled')
    return change('changed', (rows) => `A null struct in ${name} becomes a struct of nulls in ${rows}.`);
  if (event === 'emptyPartition')
    return change('nulled', (rows) => `${name} is a partition column, so its empty string becomes null in ${rows}.`);
  const { error, detail } = event;
  return error === null
    ? {
        kind: 'castFails',
        severity: 'notPredicted',
        describe: (rows) => `Assay does not predict ${detail}, which ${name} needs in ${rows}.`,
      }
    : { kind: 'castFails', severity: 'error', error, describe: (rows) => `${cast} fails in ${rows}.` };
}

/** Under schema evolution an update sets a struct field by field, so what a null one leaves depends on the table's row. */
function hasDoubtfulNull(fit: Fit, value: Datum, write: Write): boolean {
  if (fit.type.kind !== 'struct' || fit.inner.length === 0) return false;
  if (value === null) return write.session.version === '3.5' || allFits(fit).some(({ source }) => !source);
  return fit.inner.some((own) => own.source && hasDoubtfulNull(own, (value as Datum[])[own.source.place], write));
}

/**
 * Undefined for a column that is stored as it is. Where Delta refuses the column's type, no cast is made, so what one
 * would do is only a warning.
 */
export function cellCheck(
  column: Fit,
  write: Write,
  rows: TableRows,
  isRefused: boolean,
  updated: Uint8Array,
): BatchCheck | undefined {
  const { session, target } = write;
  const name = nameOf(column);
  const isTextPartition = column.type.kind === 'string' && isPartition(column, target);
  const evolves = write.mode === 'merge' && write.mergeSchema && column.type.kind === 'struct' && !!column.field;
  if (!column.source || !(isTextPartition || evolves || mayChange(column, write))) return undefined;
  const source = sourceValue(column, rows);
  const [printSource, printStored] = [source.type, column.type].map((type) => cellPrinter(type, session));
  const known = new Map<string | null, Finding>();
  let events: Finding[] | undefined;
  function note(event: Event): void {
    const key = event instanceof Fault ? event.error : event;
    if (!known.has(key)) {
      const finding = { ...findingOf(event, column), column: name, rank: write.row.inner.indexOf(column) };
      const describe = (count: string): string => `If the source were cast first: ${finding.describe(count)}`;
      known.set(key, isRefused ? { ...finding, severity: 'warning', error: undefined, describe } : finding);
    }
    events = [...(events ?? []), known.get(key) as Finding];
  }
  const doubt = {
    ...findingOf(new Fault(null, 'an update from a null struct under schema evolution'), column),
    column: name,
    rank: 0,
  };
  const convert = converterOf(column, write, note);
  function store(value: Datum): Outcome {
    try {
      const stored = convert(value);
      if (!isTextPartition || stored !== '') return stored;
      note('emptyPartition');
      return null;
    } catch (error) {
      if (!(error instanceof Fault)) throw error;
      events = undefined;
      note(error);
      return error;
    }
  }
  return (batch, firstRow, findings) => {
    const vector = source.evaluate(batch);
    const byCode = vector.values.map((value) => {
      events = undefined;
      store(value as Datum);
      return events && [...new Set<Finding>(events)];
    });
    for (let row = 0; row < batch.size; row++) {
      if (evolves && updated[firstRow + row] && hasDoubtfulNull(column, valueAt(vector, row) as Datum, write))
        findings.add(doubt, firstRow + row, () => ({ from: printSource(valueAt(vector, row) as Datum) }));
      for (const finding of byCode[vector.codes[row]] ?? NONE)
        findings.add(finding, firstRow + row, () => {
          const value = valueAt(vector, row) as Datum;
          const stored = store(value);
          return { from: printSource(value), to: stored instanceof Fault ? undefined : printStored(stored) };
        });
    }
  };
}
