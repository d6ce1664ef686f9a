// The further files of a command: a join's right side, and those that a spec names.
import { basename } from 'node:path';
import type { Command } from 'commander';
import { withoutRepeats } from '../api/same.ts';
import { emptySpec } from '../api/spec.ts';
import type { OtherFile } from '../api/table-choices.ts';
import { admit, labelFor, nameFor } from '../engine/sources/access.ts';
import { pathOfOther } from '../engine/workspace/other-files.ts';
import { repeatable } from './arguments.ts';
import type { FileOptions } from './file-options.ts';
import { warn } from './terminal.ts';
import type { LoadedDataset } from './with-dataset.ts';

/** The options that say nothing of one file's columns, and so can hold for all of them. */
export const optionsForOthers = (options: FileOptions): FileOptions => ({
  ...options,
  spec: options.spec === false ? false : undefined,
  schema: undefined,
  match: undefined,
  columns: undefined,
  reshape: undefined,
  sheet: undefined,
  entry: undefined,
  tableVersion: undefined,
  partition: undefined,
  loadColumns: undefined,
});

export const withOtherFiles = (command: Command): Command =>
  command.option('--with <file>', 'where a file that the spec names is today; may be repeated', repeatable(String));

/** Each is loaded when its rows are needed. One that cannot be read is the error of the check that needs it. Gives those not used. */
export function openNamedFiles(
  { workspace }: LoadedDataset,
  file: string,
  named: OtherFile[],
  given: string[] = [],
): string[] {
  const isOnlyOne = given.length === 1 && new Set(named.map(({ path }) => path)).size === 1;
  const used = withoutRepeats(named).map((other) => {
    const path =
      given.find((each) => isOnlyOne || nameFor(each) === basename(other.path)) ?? pathOfOther(admit(file), other);
    if (path === undefined) {
      warn(`The spec names ${other.path}, and a spec cannot lead to or from a URL. Say where it is with --with.`);
      return undefined;
    }
    const spec = { ...emptySpec(), ...other.choices };
    workspace.open({
      path: admit(path),
      name: nameFor(path),
      label: labelFor(path),
      spec,
      showsHead: false,
      standsFor: other,
      isDeferred: true,
    });
    return path;
  });
  return given.filter((path) => !used.includes(path));
}
