import type { SqlFault } from './sql-faults.ts';

/**
 * `input`: the user can mend it; `tooWide`: by choosing columns; `tooLarge`: by choosing a part, or by insisting.
 * `cancelled`: the user stopped it. `cacheLost`: loading the file again mends it. `internal`: a fault in Assay.
 */
export type ErrorCode = 'input' | 'tooWide' | 'tooLarge' | 'cancelled' | 'cacheLost' | 'internal';

/** An error in the form that crosses a process or HTTP boundary. */
export interface Failure {
  code: ErrorCode;
  message: string;
  /** Where Spark SQL is the cause: all that is wrong with it, with Spark's first error first. */
  faults?: SqlFault[];
}

export type Outcome<T> = { value: T } | { failure: Failure };

export class AssayError extends Error {
  readonly code: ErrorCode;
  readonly faults: SqlFault[] | undefined;

  constructor(message: string, code: ErrorCode = 'input', faults?: SqlFault[]) {
    super(message);
    this.code = code;
    this.faults = faults;
  }
}

export const cancelled = (): AssayError => new AssayError('Cancelled.', 'cancelled');

export function toFailure(error: unknown): Failure {
  if (error instanceof AssayError)
    return { code: error.code, message: error.message, ...(error.faults && { faults: error.faults }) };
  return { code: 'internal', message: error instanceof Error ? error.message : String(error) };
}

export async function settle<T>(work: () => T | Promise<T>): Promise<Outcome<T>> {
  try {
    return { value: await work() };
  } catch (error) {
    return { failure: toFailure(error) };
  }
}

export function unwrap<T>(outcome: Outcome<T>): T {
  if ('failure' in outcome) throw new AssayError(outcome.failure.message, outcome.failure.code, outcome.failure.faults);
  return outcome.value;
}
