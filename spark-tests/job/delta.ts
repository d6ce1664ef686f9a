// The exported job on Delta tables: those that Spark and delta-rs wrote, and one that `assay export` did.
import { basename, join } from 'node:path';
import { temporaryFile, temporaryFolder } from '../../src/testing/files.ts';
import { jobRunner } from './runner.ts';
import { sparkEnvironment } from './spark.ts';
import { makeRows, specFor, toCsv } from './tables.ts';

const TABLES = ['spark-partitioned', 'spark-mapped', 'spark-deletions', 'spark-evolved', 'spark-empty', 'rs-plain'];

export async function checkJobOnDelta(version, { python, jars }, tables, seed, cache) {
  const settings = {
    'spark.jars.packages': jars,
    'spark.jars.ivy': join(cache, 'ivy'),
    'spark.jars.ivySettings': join(import.meta.dirname, '../oracle/ivy.xml'),
    'spark.sql.extensions': 'io.delta.sql.DeltaSparkSessionExtension',
    'spark.sql.catalog.spark_catalog': 'org.apache.spark.sql.delta.catalog.DeltaCatalog',
    'spark.databricks.delta.snapshotPartitions': 1,
  };
  const env = { ...sparkEnvironment(version, python, settings), ASSAY_HOME: temporaryFolder() };
  const { run, prepare, inOneSession } = jobRunner(version, env);
  const named = (name) => tables.find((path) => basename(path) === name);
  const spec = { version: 1, keys: [['id']], rules: [{ rule: 'notNull', column: 'id' }], spark: { version } };
  const cases = {};
  for (const name of TABLES) cases[name] = await prepare(named(name), spec);
  cases['an older version'] = await prepare(named('spark-deletions'), { ...spec, read: { version: 0 } });
  const partitions = [{ name: 'day', values: ['2024-01-31', null] }];
  cases['some partitions'] = await prepare(named('spark-partitioned'), { ...spec, read: { partitions } });

  const exported = join(temporaryFolder(), 'table');
  const rows = makeRows(seed).map((row) =>
    Object.fromEntries(Object.entries(row).filter(([name]) => /^\w+$/.test(name))),
  );
  await run(['export', temporaryFile(toCsv(rows)), '--out', exported, '--delta', '--partition-by', 'flag']);
  cases['an export'] = await prepare(exported, { ...specFor('parquet', version, 'few'), rules: spec.rules });
  await inOneSession('local[1]', cases);
}
