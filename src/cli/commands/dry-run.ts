import { type Command, Option } from 'commander';
import { dryRunBlocks, outcomeOf } from '../../api/dry-run-blocks.ts';
import { nameList } from '../arguments.ts';
import { type FileOptions, fileCommand } from '../file-options.ts';
import type { Installation } from '../installation.ts';
import { withSparkOptions } from '../spark-options.ts';
import { answer } from '../terminal.ts';
import { saveCheck, withDataset } from '../with-dataset.ts';
import { checkWriteFlags, type WriteFlags, withWriteOptions, writeRequestOf } from '../write-options.ts';

export function addDryRunCommand(program: Command, installation: Installation): void {
  const command = fileCommand(program, 'dry-run', 'predict a write into a Delta table; exits 1 unless it is safe');
  const into = new Option('--into <table|ddl>', 'a Delta table, or a CREATE TABLE as text or in a file');
  withWriteOptions(withSparkOptions(command), into.makeOptionMandatory())
    .option('--on <a,b>', 'the key of a merge', nameList)
    .action((file: string, options: FileOptions & WriteFlags & { into: string; on?: string[] }) => {
      checkWriteFlags(options, options.on);
      return withDataset(installation, file, options, async (dataset) => {
        const request = await writeRequestOf(dataset, options, options.on);
        const result = await dataset.call('dryRun.run', { id: dataset.id, ...request });
        const { updated, updatedInTarget, targetId: _, ...rest } = result;
        if (outcomeOf(result) !== 'safe') process.exitCode = 1;
        // Delta's own metrics count the rows of the table.
        await answer(
          options.json,
          { ...rest, updated: updatedInTarget ?? updated, matched: updated },
          dryRunBlocks(result),
        );
        await saveCheck(dataset, options, () => ({ check: 'dryRun', ...request }));
      });
    });
}
