import type { Table } from '../api/dataset.ts';
import { AssayError, cancelled } from '../api/errors.ts';
import { describePlace } from '../api/rows.ts';
import { withoutRepeats } from '../api/same.ts';
import type { SavedCheck } from '../api/saved-checks.ts';
import type { Spec } from '../api/spec.ts';
import { plural } from '../api/text/counts.ts';
import { writeExport } from '../engine/disk/user-files.ts';
import { asWholeDocument, isAboutEnvelope } from '../engine/workspace/envelope-names.ts';
import type { OpenDataset } from '../engine/workspace/open-dataset.ts';
import type { OpenRequest } from '../engine/workspace/open-request.ts';
import { printSpec } from '../engine/workspace/specs.ts';
import { type CommandContext, labelOf, withContext } from './context.ts';
import type { FileOptions } from './file-options.ts';
import type { Installation } from './installation.ts';
import { stepsToReach } from './nested-paths.ts';
import { warn } from './terminal.ts';

export interface LoadedDataset extends CommandContext {
  id: string;
  label: string;
  table: Table;
  spec: Spec;
}

/** `key` and `column` are names that the command will use, which may be fields of a struct. */
export type DatasetOptions = FileOptions &
  Pick<OpenRequest, 'firstRows'> & {
    key?: string[] | string[][];
    column?: string;
    /** The command cannot work on the records within a JSON document, so they are not guessed. */
    readsDocument?: boolean;
  };

async function warnAbout({ id, label, table, call }: LoadedDataset): Promise<void> {
  for (const note of table.notes) warn(`${label}: ${note}`);
  for (const { message, flag } of table.guesses) warn(`${label}: ${message} ${flag} changes that.`);
  if (table.mismatch) {
    const { match, problems } = table.mismatch;
    const choice = table.dialect.header ? `; --match ${match === 'name' ? 'position' : 'name'} changes that` : '';
    warn(`${label}: the schema does not match the file. ${problems.join(' ')} Matched by ${match}${choice}.`);
  }
  if (table.malformedRows === 0) return;
  const [first] = await call('rows.malformed', { id, limit: 1 });
  const kept = `${plural(table.malformedRows, 'malformed row')} kept`;
  warn(
    `${label}: ${kept}, the first at ${describePlace(first)} (${first.problem}). "assay rows --malformed" lists them.`,
  );
}

/** A message that names no file gets this one's name. */
async function about<Result>(
  file: string,
  { workspace }: CommandContext,
  work: () => Promise<Result>,
): Promise<Result> {
  try {
    return await work();
  } catch (error) {
    const labels = [labelOf(file), ...workspace.state.datasets.filter(({ path }) => path).map(({ name }) => name)];
    const lacksFile =
      error instanceof AssayError && error.code === 'input' && !labels.some((label) => error.message.includes(label));
    throw lacksFile ? new AssayError(`${labelOf(file)}: ${error.message}`, 'input', error.faults) : error;
  }
}

/** Waits for an open dataset to load, and warns of its notes and guesses. */
export async function loaded(context: CommandContext, id: string, label: string): Promise<LoadedDataset> {
  const dataset = context.workspace.dataset(id);
  await dataset.loading;
  const { table, error, spec } = dataset.state;
  if (!table) throw error ? new AssayError(error) : cancelled();
  // A command that asked only for the first rows still reports the count of them all.
  const result = { ...context, id, label, table: { ...table, rowCount: table.totalRows ?? table.rowCount }, spec };
  await warnAbout(result);
  return result;
}

async function loadEvenIfLarge(dataset: OpenDataset): Promise<void> {
  if (dataset.state.isTooLarge) {
    warn(`${dataset.state.error} --partition NAME=VALUE and --load-columns A,B choose a part. Loading it anyway.`);
    dataset.loadAnyway();
    await dataset.loading;
  }
}

/** Loads every row of a table that was opened with `firstRows`. */
export async function loadRest({ workspace, id }: LoadedDataset): Promise<void> {
  const dataset = workspace.dataset(id);
  dataset.request.firstRows = undefined;
  dataset.load();
  await dataset.loading;
  await loadEvenIfLarge(dataset);
}

export function openDataset(context: CommandContext, file: string, options: DatasetOptions): Promise<LoadedDataset> {
  return about(file, context, async () => {
    const request = await context.prepare(file, options);
    const dataset = context.workspace.open({ ...request, checksSize: true, firstRows: options.firstRows });
    await dataset.loading;
    if (dataset.state.isTooWide) {
      const { columns } = request.spec;
      if (!columns) throw new AssayError(`${dataset.state.error} --columns chooses them.`);
      await dataset.changeSpec((old) => ({ ...old, read: { ...old.read, keep: columns } }));
      await dataset.loading;
    }
    await loadEvenIfLarge(dataset);
    const named = [options.key ?? [], options.column ?? []].flat(2);
    const { table, spec } = dataset.state;
    const isForDocument =
      options.readsDocument && spec.read.records === undefined && table?.dialect.records !== undefined;
    if (
      table &&
      (isForDocument ||
        isAboutEnvelope(
          named,
          spec,
          table.dialect,
          table.columns.map(({ name }) => name),
        ))
    ) {
      await dataset.changeSpec(asWholeDocument);
      await dataset.loading;
    }
    const steps =
      request.spec.schema.mode === 'inferred' ? stepsToReach(named, dataset.state.table?.columns ?? []) : [];
    if (steps.length > 0)
      await dataset.changeSpec((old) => ({
        ...old,
        read: { ...old.read, reshape: [...(old.read.reshape ?? []), ...steps] },
      }));
    return loaded(context, dataset.state.id, request.label);
  });
}

/** Loads a file as the options say, and runs a command on it. */
export function withDataset(
  installation: Installation,
  file: string,
  options: DatasetOptions,
  run: (dataset: LoadedDataset) => Promise<unknown>,
): Promise<void> {
  return withContext(installation, async (context) => {
    const { workspace } = context;
    const dataset = await openDataset(context, file, options);
    await about(file, context, async () => {
      await run(dataset);
      // A spec may be saved over the one that it was read from.
      const spared = [...workspace.sources, ...otherInputs(options).filter((path) => path !== options.spec)];
      if (options.saveSpec) writeExport(options.saveSpec, printSpec(workspace.dataset(dataset.id).state.spec), spared);
    });
  });
}

/** With `--save-spec`, a check joins the spec, and so the reports made with it. */
export async function saveCheck(
  { id, spec, call }: LoadedDataset,
  options: FileOptions,
  make: () => SavedCheck | Promise<SavedCheck>,
): Promise<void> {
  if (options.saveSpec)
    await call('spec.update', { id, patch: { checks: withoutRepeats([...spec.checks, await make()]) } });
}

/** The options that may name a file to read. */
const INPUT_OPTIONS = ['spec', 'schema', 'rightSpec', 'rightSchema', 'sample', 'to', 'sparkInput', 'call', 'into'];

/** What a command must not write over, beyond the files that it reads as data. */
export const otherInputs = (options: FileOptions): string[] =>
  Object.entries(options).flatMap(([name, path]) =>
    INPUT_OPTIONS.includes(name) && typeof path === 'string' ? path : [],
  );
