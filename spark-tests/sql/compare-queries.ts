// Our answer to a query, on real stores, in the form of Spark's, and how the two differ.
import { sessionOf } from '../../src/api/spark.ts';
import { casterOf } from '../../src/engine/spark/sql/casts.ts';
import { Fault } from '../../src/engine/spark/sql/faults.ts';
import { prepareQuery } from '../../src/engine/spark/sql/query.ts';
import { STRING, typeName } from '../../src/engine/spark/sql/types.ts';
import { bytesOf } from '../../src/engine/spark/sql/values.ts';
import { writeQueryResult } from '../../src/engine/spark/sql/write-result.ts';
import { Store } from '../../src/engine/store/store.ts';
import { TypedView } from '../../src/engine/store/typed-view.ts';
import { temporaryFolder } from '../../src/testing/files.ts';
import { isNear, isSameError, ofFault } from './compare-expressions.ts';
import { TABLES } from './tables.ts';

/** Each table as Assay keeps a Parquet file, whose timestamps are instants. Close the stores afterwards. */
export async function storeTables() {
  const stores = {};
  for (const [name, text] of Object.entries(TABLES)) {
    const query = prepareQuery([], text, sessionOf({ ansi: false }));
    stores[name] = new Store((await writeQueryResult(query, temporaryFolder(), [], () => {})).folder);
    stores[name].meta.dialect.format = 'parquet';
  }
  return stores;
}

export function ourQuery({ query: text, settings }, version, stores) {
  const spark = sessionOf({ version, ...settings });
  const tables = Object.entries(stores).map(([name, store]) => {
    const { names, types } = store.meta;
    const columns = names.map((own, source) => ({ name: own, type: types[source], source, nullMarkers: [] }));
    return { name, view: new TypedView(store, columns, spark) };
  });
  try {
    const { columns, session, failures, batches } = prepareQuery(tables, text, spark);
    const printers = columns.map(({ type }) =>
      type.kind === 'binary'
        ? (value) => bytesOf(value).toString('hex').toUpperCase()
        : casterOf(type, STRING, session),
    );
    const rows = [...batches()].flatMap((vectors) =>
      Array.from(vectors[0].codes, (_, row) =>
        vectors.map(({ values, codes }, at) => (values[codes[row]] === null ? null : printers[at](values[codes[row]]))),
      ),
    );
    const faults = failures.all.map(({ fault }) => fault);
    if (faults.length > 0) return ofFault(faults.find(({ error }) => error === null) ?? faults[0]);
    return { names: columns.map(({ name }) => name), types: columns.map(({ type }) => typeName(type)), rows };
  } catch (error) {
    if (error instanceof Fault) return ofFault(error);
    throw new Error(`${text} on Spark ${version}`, { cause: error });
  }
}

/** Gives `refused`, `same`, or a sentence on the first difference. A query that ends in ORDER BY must leave no ties. */
export function judgeQuery(question, theirs, version, stores) {
  const ours = ourQuery(question, version, stores);
  if (ours.refused) return 'refused';
  const says = (a, b) => `we give ${JSON.stringify(a)}, and Spark ${JSON.stringify(b)}`;
  if (ours.error || theirs.error)
    return isSameError(ours.error, theirs.error)
      ? 'same'
      : says(ours.error ?? ours.types, theirs.error ?? theirs.types);
  if (String(ours.types) !== String(theirs.types)) return says(ours.types, theirs.types);
  // The name that Spark makes up for an expression is not promised.
  if (theirs.names.some((name, at) => /^\w+$/.test(name) && name !== ours.names[at]))
    return says(ours.names, theirs.names);
  if (ours.rows.length !== theirs.rows.length) return says(`${ours.rows.length} rows`, theirs.rows.length);
  const isOrdered = /order by ([^()]|\([^()]*\))*$/.test(question.query);
  const [own, others] = [ours, theirs].map(({ rows }) =>
    isOrdered ? rows : rows.toSorted((a, b) => (JSON.stringify(a) < JSON.stringify(b) ? -1 : 1)),
  );
  const isSame = (cell, other, at) => cell === other || (ours.types[at] === 'double' && isNear(cell, other));
  const row = own.findIndex((cells, index) => !cells.every((cell, at) => isSame(cell, others[index][at], at)));
  return row < 0 ? 'same' : `in row ${row + 1} ${says(own[row], others[row])}`;
}
