import { extname } from 'node:path';
import type { Command } from 'commander';
import { AssayError } from '../../api/errors.ts';
import { rowSetsAsCounts } from '../../api/rows.ts';
import { type RulesCheck, ruleBlocks } from '../../api/rules/results.ts';
import { describePart } from '../../api/table-part.ts';
import { filesNamedBy } from '../../api/write-request.ts';
import { writeExport } from '../../engine/disk/user-files.ts';
import { toJunit } from '../../engine/reports/junit.ts';
import { repeatable } from '../arguments.ts';
import { fileCommand } from '../file-options.ts';
import type { Installation } from '../installation.ts';
import { type ClusterOptions, withClusterOptions, withSparkReport } from '../on-spark.ts';
import { openNamedFiles, withOtherFiles } from '../other-files.ts';
import { partsRead } from '../parts-read.ts';
import { withSparkOptions } from '../spark-options.ts';
import { answer } from '../terminal.ts';
import { otherInputs, withDataset } from '../with-dataset.ts';

const WRITERS = new Map<string, (label: string, check: RulesCheck) => string>([
  ['.xml', (label, { results }) => toJunit(label, results, partsRead().onlyPart?.map(describePart))],
  ['.json', (_, check) => `${JSON.stringify({ ...check, ...partsRead() }, rowSetsAsCounts, 2)}\n`],
]);

export function refuseUncheckedRules({ results }: RulesCheck): void {
  const unchecked = results.find(({ status }) => status === 'error');
  if (unchecked) throw new AssayError(`Cannot check the rule "${unchecked.description}". ${unchecked.message}`);
}

export function addCheckCommand(program: Command, installation: Installation): void {
  withClusterOptions(
    withOtherFiles(withSparkOptions(fileCommand(program, 'check', "run the spec's rules; exits 1 if one fails"))),
  )
    .option('--out <path>', 'also write the results, as JUnit .xml or as .json; may be repeated', repeatable(String))
    .action((file: string, options: ClusterOptions & { out?: string[] }) => {
      const outputs = (options.out ?? []).map((path) => {
        const print = WRITERS.get(extname(path).toLowerCase());
        if (!print) throw new AssayError(`Cannot tell what to write to ${path}. End its name in .xml or .json.`);
        return { path, print };
      });
      async function conclude(label: string, check: RulesCheck, sources: string[]): Promise<void> {
        for (const { path, print } of outputs)
          writeExport(path, print(label, check), [...sources, ...otherInputs(options)]);
        await answer(options.json, check, ruleBlocks(check.results));
        refuseUncheckedRules(check);
        if (!check.passed) process.exitCode = 1;
      }
      if (options.sparkUrl) {
        return withSparkReport(
          installation,
          file,
          options,
          'rules',
          ({ rules: results, source, computedOn, notes }, sources) => {
            const check = { passed: results.every(({ passed }) => passed), results, computedOn, notes };
            return conclude(source.name, check, sources);
          },
        );
      }
      return withDataset(installation, file, options, async (dataset) => {
        const { id, label, spec, call, workspace } = dataset;
        const [unused] = openNamedFiles(dataset, file, filesNamedBy(spec.rules), options.with);
        if (unused)
          throw new AssayError(
            `No rule names a file like ${unused}. Give --with a file of the name that the spec has.`,
          );
        await conclude(label, await call('rules.check', { id }), workspace.sources);
      });
    });
}
