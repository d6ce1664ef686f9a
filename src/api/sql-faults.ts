// Why some Spark SQL gives no answer: one of Spark's errors, or something that Assay does not support.
import { plural } from './text/counts.ts';

const MAX_SHOWN_LENGTH = 80;

export interface SqlFault {
  /** Spark's error class. Null for what Assay does not support. */
  error: string | null;
  /** The cause, which may quote a cell. */
  detail: string;
  /** The whole query or expression, and the positions in it of the part at fault. */
  sql: string;
  place?: { start: number; end: number };
  /** Which of several texts that is, such as "condition 2". */
  subject?: string;
  /** How many rows fail. Absent where the fault is in the text, whatever the rows. */
  count?: number;
  /** Absent where the rows are no longer those of one table, as after grouping. */
  rows?: { setId: string; datasetId?: string; table?: string };
  /** What to put in that place for null instead of the error. */
  tryForm?: string;
}

export const isOnRows = ({ count }: SqlFault): boolean => count !== undefined;

export const expressionOf = ({ sql, place }: SqlFault): string => (place ? sql.slice(place.start, place.end) : '');

export function onOneLine(sql: string): string {
  const line = sql.trim().replace(/\s*\n\s*/g, ' ');
  return line.length > MAX_SHOWN_LENGTH ? `${line.slice(0, MAX_SHOWN_LENGTH)}…` : line;
}

export function positionOf({ sql, place }: SqlFault): { line: number; column: number } | undefined {
  const lines = place && sql.slice(0, place.start).split('\n');
  return lines && { line: lines.length, column: lines[lines.length - 1].length + 1 };
}

export function describePosition(fault: SqlFault): string {
  const position = positionOf(fault);
  return [fault.subject, position && `line ${position.line}, column ${position.column}`].filter(Boolean).join(', ');
}

export const withTryForm = ({ sql, place, tryForm }: SqlFault): string =>
  place && tryForm ? sql.slice(0, place.start) + tryForm + sql.slice(place.end) : sql;

/** It quotes no cell, since it may become a note in a report that leaves out values. */
export function describeRowFault(fault: SqlFault): string {
  const { error, count, rows, tryForm } = fault;
  const counted = count === undefined ? '' : ` on ${plural(count, 'row')}${rows?.table ? ` of ${rows.table}` : ''}`;
  const place = fault.place ? `, in ${onOneLine(expressionOf(fault))} (${describePosition(fault)})` : '';
  return `Spark fails${counted} with ${error}${place}.${tryForm ? ` For null instead, write ${tryForm}.` : ''}`;
}
