import { type Command, Option } from 'commander';
import { heading, paragraph } from '../../api/blocks.ts';
import { AssayError, toFailure } from '../../api/errors.ts';
import { dialectField, type SqlDialect } from '../../api/sql-dialects.ts';
import { tableNameOf } from '../../api/sql-names.ts';
import { changeBlocks, SIDES, summarizeVersions, VERSION_NAMES, VERSION_VERDICTS } from '../../api/sql-versions.ts';
import { fileCommand } from '../file-options.ts';
import type { Installation } from '../installation.ts';
import { optionsForOthers } from '../other-files.ts';
import { type OutputOptions, outputFormat, withOutputOptions, writeIfAsked } from '../output-file.ts';
import { type PageOptions, printRows, withPageOptions } from '../print-rows.ts';
import { dialectOption, withSparkOptions } from '../spark-options.ts';
import { faultJson, faultLines } from '../sql-faults.ts';
import { answer } from '../terminal.ts';
import { type LoadedDataset, loaded, openDataset, saveCheck, withDataset } from '../with-dataset.ts';

const TEXT_LIMIT = 50;

interface SqlOptions extends OutputOptions, PageOptions {
  query: string;
  dialect?: SqlDialect;
  compareVersions?: boolean;
}

async function printResult(dataset: LoadedDataset, options: SqlOptions): Promise<void> {
  const { id, call, workspace } = dataset;
  const { query, dialect } = options;
  const result = await loaded(dataset, await call('sql.run', { id, query, dialect }), 'the query');
  await writeIfAsked(dataset, options, async () => result.id);
  const { sparkTypes } = workspace.dataset(result.id).state;
  const columns = result.table.columns.map((column, index) => ({
    ...column,
    type: sparkTypes?.[index] ?? column.type,
  }));
  const everyRow = options.json && options.out === undefined;
  await printRows(
    { ...result, table: { ...result.table, columns } },
    { ...options, limit: options.limit ?? (everyRow ? result.table.rowCount : TEXT_LIMIT) },
  );
}

async function printComparison({ id, call }: LoadedDataset, { query, json }: SqlOptions): Promise<void> {
  const comparison = await call('sql.compareVersions', { id, query });
  const { faults, ...rest } = comparison;
  const failures = { before: faults.before.map(faultJson), after: faults.after.map(faultJson) };
  await answer(json, { ...rest, failures }, [
    paragraph(VERSION_VERDICTS[comparison.verdict]),
    paragraph(summarizeVersions(comparison)),
    ...SIDES.filter((side) => faults[side].length > 0).flatMap((side) => [
      heading(3, `On ${VERSION_NAMES[side]}`),
      { kind: 'code' as const, text: faultLines(faults[side]).join('\n') },
    ]),
    ...changeBlocks(comparison, (text) => [heading(3, text)]),
  ]);
  if (comparison.verdict !== 'same') process.exitCode = 1;
}

export function addSqlCommand(program: Command, installation: Installation): void {
  const command = fileCommand(program, 'sql', 'run a query; each file is a table of its name', '<files...>');
  const comparing = new Option(
    '--compare-versions',
    'show what fails or changes between Spark 3.5 and 4; exits 1 if any does',
  );
  withPageOptions(withOutputOptions(withSparkOptions(command), 'the result'), `${TEXT_LIMIT}, or all with --json`)
    .requiredOption('--query <sql>', 'one SELECT')
    .addOption(dialectOption('the query'))
    .addOption(comparing.conflicts(['spark', 'ansi', 'timeParserPolicy', 'out']))
    .action(([file, ...others]: string[], options: SqlOptions) => {
      const { query, compareVersions, dialect = compareVersions ? 'spark' : 'sqlite' } = options;
      if (compareVersions && dialect !== 'spark')
        throw new AssayError('--compare-versions runs Spark SQL. Give --dialect spark.');
      outputFormat(options);
      return withDataset(installation, file, options, async (dataset) => {
        for (const other of others) await openDataset(dataset, other, optionsForOthers(options));
        try {
          await (compareVersions ? printComparison : printResult)(dataset, options);
        } catch (error) {
          const { faults } = toFailure(error);
          if (faults && options.json) await answer(true, { failures: faults.map(faultJson) }, []);
          throw error;
        }
        const table = tableNameOf(dataset.workspace.dataset(dataset.id).state);
        await saveCheck(dataset, options, () => ({ check: 'sql', query, table, ...dialectField(dialect) }));
      });
    });
}
