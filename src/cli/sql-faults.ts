// What the commands print of Spark SQL that fails.
import { describeRowFault, expressionOf, positionOf, type SqlFault } from '../api/sql-faults.ts';

export const faultJson = (fault: SqlFault): object => ({
  error: fault.error,
  detail: fault.detail,
  expression: expressionOf(fault) || null,
  line: positionOf(fault)?.line ?? null,
  column: positionOf(fault)?.column ?? null,
  table: fault.rows?.table ?? null,
  rows: fault.count ?? null,
  tryForm: fault.tryForm ?? null,
});

export const faultLines = (faults: SqlFault[]): string[] =>
  faults.flatMap((fault) => [describeRowFault(fault), `  ${fault.detail}`]).filter((line) => line.trim() !== '');
