import type { Progress } from '../../../api/jobs.ts';
import { sessionOf } from '../../../api/spark.ts';
import type { SqlFault } from '../../../api/sql-faults.ts';
import { VERSION_NAMES, type VersionComparison, type Versions } from '../../../api/sql-versions.ts';
import { Fault } from '../../spark/sql/faults.ts';
import type { SparkQuery } from '../../spark/sql/query.ts';
import { typeName } from '../../spark/sql/types.ts';
import type { QueryRequest } from '../run-query.ts';
import { countedFaults, faultError, type SparkTable, sqlFault, type Written } from '../spark-faults.ts';
import { failedCellNotes, prepareOn } from '../spark-query.ts';
import { onBoth, resultChanges } from './result-changes.ts';
import { type Digest, ResultStream } from './result-stream.ts';

const VERSIONS = { before: '3.5', after: '4' } as const;

/** Spark's error is an answer here. What is not supported leaves nothing to compare. */
function orFault<Result>(written: Written, work: () => Result): Result | Fault {
  try {
    return work();
  } catch (error) {
    if (error instanceof Fault && error.error !== null) return error;
    throw error instanceof Fault ? faultError(error, written) : error;
  }
}

const unlessFault = <Result>(result: Result | Fault): Result | undefined =>
  result instanceof Fault ? undefined : result;

function changedTypes({ before, after }: Versions<SparkQuery | undefined>): VersionComparison['changedTypes'] {
  if (!before || !after) return [];
  const types = {
    before: before.columns.map(({ type }) => typeName(type)),
    after: after.columns.map(({ type }) => typeName(type)),
  };
  return (before.columns.length > after.columns.length ? before : after).columns
    .map(({ name }, index) => ({ column: name, ...onBoth((side) => types[side].at(index) ?? null) }))
    .filter((column) => column.before !== column.after);
}

function verdictOf({
  faults,
  changedTypes,
  changes,
}: Omit<VersionComparison, 'verdict'>): VersionComparison['verdict'] {
  if (!changes)
    return faults.after.length === 0 ? 'failsOn3.5' : faults.before.length === 0 ? 'failsOn4' : 'failsOnBoth';
  const { changedRows, onlyIn } = changes;
  return changedTypes.length + changedRows + onlyIn.before.count + onlyIn.after.count > 0 ? 'changes' : 'same';
}

export function compareVersions(
  tables: SparkTable[],
  request: Omit<QueryRequest, 'into'>,
  zone: string,
  report: (progress: Progress) => void,
): VersionComparison {
  const written = onBoth((side) => ({ sql: request.text, version: VERSIONS[side] }));
  // Both runs get one instant, or current_timestamp would count as a change.
  const now = Date.now() * 1000;
  const prepared = onBoth((side) =>
    orFault(written[side], () => prepareOn(tables, request, { ...sessionOf({ version: VERSIONS[side], zone }), now })),
  );
  // A slip that both versions refuse says nothing about either.
  if (
    prepared.before instanceof Fault &&
    prepared.after instanceof Fault &&
    prepared.before.error === prepared.after.error
  )
    throw faultError(prepared.after, written.after);
  const queries = onBoth((side) => unlessFault(prepared[side]));

  const { before, after } = onBoth((side): { faults: SqlFault[]; stream?: ResultStream; digest?: Digest } => {
    const query = prepared[side];
    if (query instanceof Fault) return { faults: [sqlFault(query, written[side])] };
    const stream = new ResultStream(query, queries[side === 'before' ? 'after' : 'before'], (rows) =>
      report({ label: `Running on ${VERSION_NAMES[side]}`, fraction: 0, isOpenEnded: true, rows }),
    );
    const digest = stream.digest();
    const faults = countedFaults(query.failures, written[side], tables);
    return faults.length > 0 ? { faults } : { faults, stream, digest };
  });

  const shown = queries.after ?? queries.before;
  const columns = shown?.columns.map(({ name }) => name) ?? [];
  const found = {
    zone,
    faults: { before: before.faults, after: after.faults },
    columns,
    changedTypes: changedTypes(queries),
    changes:
      before.stream && before.digest && after.stream && after.digest
        ? resultChanges(
            { before: before.stream, after: after.stream },
            { before: before.digest, after: after.digest },
            columns,
          )
        : null,
    notes: shown ? failedCellNotes(tables, shown) : [],
  };
  return { verdict: verdictOf(found), ...found };
}
