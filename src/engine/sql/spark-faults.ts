// Turns the faults of Spark SQL into errors that can leave the worker, with the rows behind each count.
import { AssayError } from '../../api/errors.ts';
import { describeRowFault, type SqlFault } from '../../api/sql-faults.ts';
import { describeFault, tryForm } from '../spark/sql/describe.ts';
import type { Failures } from '../spark/sql/failures.ts';
import { Fault } from '../spark/sql/faults.ts';
import type { SparkVersion } from '../spark/values/conversion.ts';
import { saveRowSet } from '../store/row-sets.ts';
import type { TypedView } from '../store/typed-view.ts';

export interface SparkTable {
  id: string;
  name: string;
  view: TypedView;
}

/** A query or an expression. `subject` says which, where there are several. */
export interface Written {
  sql: string;
  version: SparkVersion;
  subject?: string;
}

export function sqlFault(fault: Fault, { sql, version, subject }: Written): SqlFault {
  const { error, detail, site } = fault;
  const place = site && { start: site.start, end: site.end };
  return { error, detail, sql, place, subject, tryForm: error === null ? undefined : tryForm(fault, sql, version) };
}

/** For a fault that is in the text, whatever the rows. */
export function faultError(fault: Fault, written: Written): AssayError {
  const message = `${written.subject ? `In ${written.subject}: ` : ''}${describeFault(fault, written.sql)}`;
  return new AssayError(message, 'input', [sqlFault(fault, written)]);
}

/** The same fault with more to say. */
export const withAdvice = ({ error, detail, site }: Fault, advice: string): Fault =>
  new Fault(error, `${detail} ${advice}`, site);

export function explaining<Result>(written: Written, work: () => Result): Result {
  try {
    return work();
  } catch (error) {
    throw error instanceof Fault ? faultError(error, written) : error;
  }
}

/** Throws if any of them is not supported, since the other counts may then be wrong too. */
export function countedFaults(
  { all }: Failures,
  written: Written,
  tables: (Partial<SparkTable> & Pick<SparkTable, 'view'>)[],
): SqlFault[] {
  const refused = all.find(({ fault }) => fault.error === null);
  if (refused) throw faultError(refused.fault, written);
  return all.map(({ fault, count, table, rows }) => {
    // What reads no column fails whatever the rows are.
    if (!rows && !fault.site?.inputs?.length) return sqlFault(fault, written);
    if (table === undefined || !rows) return { ...sqlFault(fault, written), count };
    const { id: datasetId, name, view } = tables[table];
    const saved = saveRowSet(view.store, rows);
    return { ...sqlFault(fault, written), count: saved.count, rows: { setId: saved.id, datasetId, table: name } };
  });
}

export function throwIfAny(faults: SqlFault[]): void {
  if (faults.length > 0) throw new AssayError(describeRowFault(faults[0]), 'input', faults);
}
