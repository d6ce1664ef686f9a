// Dry runs against the same writes made for real, and the suggested code against what it promises.
import { isDeepStrictEqual } from 'node:util';
import { sessionOf } from '../../src/api/spark.ts';
import { parseDdl } from '../../src/engine/schema/forms/ddl.ts';
import { sourceAt } from '../../src/engine/sources/index.ts';
import { prepareQuery } from '../../src/engine/spark/sql/query.ts';
import { tableRows } from '../../src/engine/spark/sql/table.ts';
import { typeName } from '../../src/engine/spark/sql/types.ts';
import { writeQueryResult } from '../../src/engine/spark/sql/write-result.ts';
import { bindConstraint } from '../../src/engine/spark/writing/constraint-checks.ts';
import { constraintsOf } from '../../src/engine/spark/writing/constraints.ts';
import { targetOfDdl } from '../../src/engine/spark/writing/create-table.ts';
import { targetOfLog } from '../../src/engine/spark/writing/logged-target.ts';
import { predictWrite } from '../../src/engine/spark/writing/predict-write.ts';
import { rowProblems } from '../../src/engine/spark/writing/row-problems.ts';
import { safeWrite } from '../../src/engine/spark/writing/safe-code.ts';
import { planWrite } from '../../src/engine/spark/writing/write.ts';
import { loadRowSet } from '../../src/engine/store/row-sets.ts';
import { Store } from '../../src/engine/store/store.ts';
import { TypedView } from '../../src/engine/store/typed-view.ts';
import { loadFile } from '../../src/testing/dataset.ts';
import { folderOf, temporaryFolder } from '../../src/testing/files.ts';
import { isSameKey, tableAfter, valuesOf } from './expected.ts';
import { TABLE_PATH } from './targets.ts';

const UNRECORDED = { error: 'No answer is recorded' };

/** The table that Spark made, as Assay reads it. */
async function openTarget({ files }) {
  const path = folderOf(
    Object.fromEntries(Object.entries(files).map(([name, text]) => [name, Buffer.from(text, 'base64')])),
  );
  const { folder, columns } = await loadFile(path);
  return {
    target: { ...(await targetOfLog(sourceAt(path, path))), name: TABLE_PATH },
    store: new Store(folder),
    columns,
  };
}

/** The source as Assay keeps a Parquet file, whose timestamps are instants. */
async function openSource(query, spark) {
  const prepared = prepareQuery([], query, sessionOf({ ansi: false }));
  const store = new Store((await writeQueryResult(prepared, temporaryFolder(), [], () => {})).folder);
  store.meta.dialect.format = 'parquet';
  const columns = store.meta.names.map((name, source) => ({
    name,
    type: store.meta.types[source],
    source,
    nullMarkers: [],
  }));
  return new TypedView(store, columns, spark);
}

const rowsIn = ({ store }, set) =>
  set ? [...loadRowSet(store, set.id).entries()].flatMap(([row, mark]) => (mark ? row : [])) : [];
const sortedRows = ({ rows }) => rows.map((cells) => JSON.stringify(cells)).sort();
const schemaOf = (ddl) => typeName({ kind: 'struct', fields: parseDdl(ddl.replace(/(var)?char\(\d+\)/g, 'string')) });

/** Delta 3 has only a temporary class for a schema mismatch, which its message starts with. */
const errorOf = ({ error, message }) => /^\[(_LEGACY_ERROR_TEMP_DELTA\w+)\]/.exec(message ?? '')?.[1] ?? error ?? null;

/** Each gives pairs of what we say and what Spark did, by name. */
function compareFailure({ run }, theirs) {
  // A merge meets its rows in the order of a join, which is not predicted, and the dry run says so.
  const isOfRow = ({ examples, error }) => examples && error;
  const isAnyOfRows = run.mode === 'merge' && run.error && isOfRow(run.problems[0]);
  const isListed = isAnyOfRows && run.problems.some((problem) => isOfRow(problem) === theirs.error);
  return { error: [isListed ? theirs.error : run.error, errorOf(theirs)] };
}

function compareSuccess({ run, source, existing, write }, theirs) {
  const values = valuesOf(write, source, existing);
  const [inserted, updated] = [run.inserted, run.updated].map((set) => rowsIn(source, set));
  const [keys, heldKeys] = updated.length > 0 ? values.comparedKeys() : [];
  const matchOf = (at) => updated.find((row) => isSameKey(keys[row], heldKeys[at])) ?? -1;
  const after = tableAfter(write, values, inserted, matchOf);
  const { numOutputRows = 0, numTargetRowsInserted = numOutputRows, numTargetRowsUpdated = 0 } = theirs.metrics ?? {};
  const partitions = new Set(theirs.partitions.map((own) => JSON.stringify(own)));
  const places = write.target.partitionColumns.map((name) => write.row.inner.findIndex(({ path }) => path[0] === name));
  const before = tableAfter(write, values, [], () => -1).rows;
  const kept = new Set(before.map((row) => JSON.stringify(places.map((at) => JSON.parse(row)[at]))));
  const all = new Set([...kept, ...theirs.rows.map((cells) => JSON.stringify(places.map((at) => cells[at])))]);
  return {
    schema: [run.schemaAfter ? schemaOf(run.schemaAfter) : typeName(write.row.field.type), theirs.schema],
    rows: [after.rows, sortedRows(theirs)],
    inserted: [run.inserted.count, Number(numTargetRowsInserted)],
    updated: [run.updatedInTarget?.count ?? 0, Number(numTargetRowsUpdated)],
    unchanged: [
      rowsIn(source, run.unchanged),
      updated.filter((row) => values.before.every((_, at) => matchOf(at) !== row || after.isSame(at))),
    ],
    ...(run.partitions && { 'partitions created': [run.partitions.created, all.size - kept.size] }),
    // A merge also rewrites the other rows of a file that it updates.
    ...(run.partitions && updated.length === 0 && { 'partitions touched': [run.partitions.touched, partitions.size] }),
  };
}

const withNullStructs = (row) =>
  row
    .replace(/\{null(, null)*\}/g, 'null')
    .replace(/\{null(, null)*\}|"null"/g, 'null')
    .replaceAll('"null"', 'null');

/** No code can mend these: the table forbids the write, or needs a value for a column that the source lacks. */
function isBeyondCode({ write }, error) {
  if (/APPEND_ONLY|MANUAL_ENABLEMENT/.test(error)) return true;
  return /CONSTRAINT/.test(error) && constraintsOf(write).some((own) => bindConstraint(own, write).readsKept);
}

/** The code must write, exactly, every row that a dry run of its own write finds nothing wrong with, and count the rest. */
function compareCode({ run, source, existing, write }, theirs) {
  const safe = safeWrite(write);
  const values = valuesOf({ ...safe, mode: 'append' }, source, existing);
  const problems = rowProblems(
    safe,
    source,
    tableRows(source, safe.session),
    new Set(),
    new Uint8Array(source.rowCount).fill(1),
  );
  const spoilt = new Set(
    problems.flatMap(({ rows, message }) => (/null struct/.test(message) ? [] : rowsIn(source, rows))),
  );
  const [keys, heldKeys] = [values.stored, values.before].map(values.keysIn);
  const sound = [...values.stored.keys()].filter((row) => !spoilt.has(row) && !keys[row].includes(null));
  const isMerge = safe.mode === 'merge';
  const written = sound.filter(
    (row) => !isMerge || !sound.some((later) => later > row && isSameKey(keys[row], keys[later])),
  );
  const matches = (row, at) => isMerge && isSameKey(keys[row], heldKeys[at]);
  const inserted = written.filter((row) => !heldKeys.some((_, at) => matches(row, at)));
  const after = tableAfter(safe, values, inserted, (at) => written.find((row) => matches(row, at)) ?? -1);
  const mayFill = run.code.includes('a struct of nulls');
  return {
    "the code's rows": [after.rows, sortedRows(theirs)].map((rows) =>
      mayFill ? rows.map(withNullStructs).sort() : rows,
    ),
    'rows set apart': [source.rowCount - written.length, theirs.setApart],
  };
}

/** `ask` gives Spark's answer to a question, or undefined if none is recorded. */
export async function compareWrites(cases, version, ask) {
  const [writes, code] = [
    { compared: 0, notPredicted: 0, mismatches: [] },
    { compared: 0, notPredicted: 0, beyondCode: 0, mismatches: [] },
  ];
  const tables = new Map();
  for (const { name, options, question } of cases) {
    if (!tables.has(name)) tables.set(name, await openTarget(await ask({ target: question.target })));
    const { target, store, columns } = tables.get(name);
    const spark = sessionOf({ version, ...question.settings });
    const source = await openSource(question.source, spark);
    const existing = new TypedView(store, columns, spark);
    const run = predictWrite(source, target, options, options.mode === 'merge' ? existing : undefined);
    // Without rows or partitions to go by, the statements that made the table must give the same verdict.
    const ddl = question.target.filter((statement) => /^(create|alter)/.test(statement)).join(';');
    const ofDdl =
      ddl && (options.mode !== 'merge' || existing.rowCount === 0)
        ? predictWrite(source, targetOfDdl(ddl), options)
        : run;
    const dry = { run, source, existing, write: planWrite(source, target, options) };
    function tally(counts, pairs) {
      counts.compared++;
      for (const [what, [ours, theirs]] of Object.entries(pairs))
        if (!isDeepStrictEqual(ours, theirs))
          counts.mismatches.push(
            `${name} ${JSON.stringify({ ...options, ...question.settings })} of ${question.source}\n  ${what}: we give ${JSON.stringify(ours)}, and Spark ${JSON.stringify(theirs)}`,
          );
    }
    const [theirs = UNRECORDED, ofCode = UNRECORDED] = [
      await ask(question),
      await ask({ ...question, code: run.code }),
    ];
    if (run.succeeds === null) writes.notPredicted++;
    else
      tally(writes, {
        ...(run.succeeds && !theirs.error ? compareSuccess : compareFailure)(dry, theirs),
        'the error for its DDL': [ofDdl.error, run.error],
      });
    if (run.code.includes("Java's zone")) code.notPredicted++;
    else if (!ofCode.error) tally(code, compareCode(dry, ofCode));
    else if (isBeyondCode(dry, ofCode.error)) code.beyondCode++;
    else tally(code, { "the code's error": [null, `${ofCode.error} ${ofCode.message}`] });
    source.store.close();
  }
  for (const { store } of tables.values()) store.close();
  return { writes, 'suggested writes': code };
}
