import { extname, resolve } from 'node:path';
import type { Command } from 'commander';
import { reportFormatSchema } from '../../api/calls.ts';
import { AssayError } from '../../api/errors.ts';
import { filesNamedBy } from '../../api/write-request.ts';
import { writeExport } from '../../engine/disk/user-files.ts';
import { type FileOptions, fileCommand } from '../file-options.ts';
import type { Installation } from '../installation.ts';
import { addListedChecks, type ListedChecks, withListedChecks } from '../listed-checks.ts';
import { openNamedFiles, optionsForOthers, withOtherFiles } from '../other-files.ts';
import { withSparkOptions } from '../spark-options.ts';
import { answer } from '../terminal.ts';
import { openDataset, otherInputs, withDataset } from '../with-dataset.ts';

interface ReportOptions extends FileOptions, ListedChecks {
  out: string;
  values: boolean;
  with?: string[];
}

export function addReportCommand(program: Command, installation: Installation): void {
  withListedChecks(
    withOtherFiles(
      withSparkOptions(
        fileCommand(program, 'report', "write a report of the findings, the profile, and the spec's checks and rules"),
      ),
    ),
  )
    .requiredOption('--out <path>', 'a .html, .md or .json file')
    .option('--no-values', 'leave out cell values, for sharing')
    .action((file: string, options: ReportOptions) => {
      const { out, values } = options;
      const format = reportFormatSchema.safeParse(extname(out).slice(1).toLowerCase()).data;
      if (!format)
        throw new AssayError(
          `Cannot tell what to write to ${out}. End its name in .html, .md or .json.${/\.pdf$/i.test(out) ? ' Only the desktop app writes PDF.' : ''}`,
        );
      return withDataset(installation, file, options, async (dataset) => {
        const { id, spec, call, workspace } = dataset;
        const named = filesNamedBy([...spec.checks, ...spec.rules]);
        // The rest are there for the spec's queries.
        for (const other of openNamedFiles(dataset, file, named, options.with))
          await openDataset(dataset, other, optionsForOthers(options));
        await addListedChecks(dataset, options);
        writeExport(out, await call('report.render', { id, format, values }), [
          ...workspace.sources,
          ...otherInputs(options),
        ]);
        await answer(options.json, { out: resolve(out), format }, [{ kind: 'paragraph', text: `Wrote ${out}` }]);
      });
    });
}
