import type { Node, Span } from './syntax/tree.ts';
import type { Attribute, SqlType } from './types.ts';

/** Where in a query something went wrong. */
export interface Site extends Span {
  node?: Node;
  /** The node's value was being cast to this, though the query does not say so. */
  castTo?: SqlType;
  /** The columns that the failing expression reads. */
  inputs?: Attribute[];
}

/**
 * One of Spark's errors, or something that Assay does not predict. While rows are worked on, a fault is a value: it
 * stands in for a cell, and stops the query only if that cell is used. It is no `Error`, since a stack trace for each
 * of a million bad rows would take too long.
 */
export class Fault {
  /** Spark's error class, or the Java exception's where Spark has none. Null for what is not supported. */
  readonly error: string | null;
  /** A sentence. For what is not supported it is a noun phrase, such as "TABLESAMPLE". */
  readonly detail: string;
  site: Site | undefined;

  constructor(error: string | null, detail: string, site?: Site) {
    this.error = error;
    this.detail = detail;
    this.site = site;
  }
}

/** What Spark 3.5 throws for the mistakes that it has no class for. */
export const PARSE_EXCEPTION = 'org.apache.spark.sql.catalyst.parser.ParseException';

export const ANALYSIS_EXCEPTION = 'org.apache.spark.sql.AnalysisException';
export const RUNTIME_EXCEPTION = 'org.apache.spark.SparkRuntimeException';

/** The error of a mistake that has a class only from Spark 4 on. */
export const sinceFour = (version: string, error: string, exception: string): string =>
  version === '4' ? error : exception;

export function fail(error: string, detail = '', site?: Site): never {
  throw new Fault(error, detail, site);
}

export function unsupported(what: string, site?: Site): never {
  throw new Fault(null, what, site);
}

/** Gives a place to any fault that has none yet. */
export function at<Result>(site: Site, work: () => Result): Result {
  try {
    return work();
  } catch (error) {
    if (error instanceof Fault) error.site ??= site;
    throw error;
  }
}
