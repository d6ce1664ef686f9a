// Hands a dataset's inspection to Spark, with the dataset as its sample.
import { existsSync } from 'node:fs';
import { basename, join, sep } from 'node:path';
import { z } from 'zod';
import type { Handlers } from '../../api/calls.ts';
import { AssayError, toFailure } from '../../api/errors.ts';
import { baseNameOf } from '../../api/sql-names.ts';
import { isWebUrl, publicUrl } from '../../api/urls.ts';
import { isOnThisMachine, publicAddress } from '../spark/job/address.ts';
import { jobFile } from '../spark/job/job-file.ts';
import type { PlanRequest } from '../spark/job/plan.ts';
import { choosePython, runJob } from '../spark/job/run-job.ts';
import { Setting, writeSettingsFile } from './settings-file.ts';
import type { Workspace } from './workspace.ts';

export interface PreparedJob {
  /** The job's Python source. */
  job: string;
  caveats: string[];
  /** Where the samples of the other files that its rules name are. */
  otherPaths: string[];
}

const settingsSchema = z.object({ python: z.string(), url: z.string() });

const sparkSettings = ({ home }: Workspace): Setting<z.infer<typeof settingsSchema>> =>
  new Setting(home.settings, { file: 'spark', field: 'spark' }, settingsSchema, { python: '', url: '' });

export async function prepareJob(
  workspace: Workspace,
  id: string,
  {
    parts,
    notes = [],
    partitions,
    signal,
  }: Pick<PlanRequest, 'parts'> & Partial<Pick<PlanRequest, 'notes' | 'partitions'>> & { signal?: AbortSignal },
): Promise<PreparedJob> {
  const dataset = workspace.dataset(id);
  const { spec } = dataset.state;
  const { mismatch, guesses } = dataset.table('whole');
  const otherPaths: string[] = [];
  const others: PlanRequest['others'] = [];
  for (const rule of spec.rules) {
    if (!('other' in rule)) continue;
    try {
      const other = workspace.findOther(id, rule.other);
      await workspace.loadedView(other.state.id);
      others.push(other.view('whole', 'read'));
      otherPaths.push(other.state.path);
    } catch (error) {
      others.push(toFailure(error).message);
      otherPaths.push(rule.other.path);
    }
  }
  const request = {
    spec,
    parts,
    others,
    partitions: partitions ?? spec.read.partitions,
    mismatch: mismatch?.problems ?? [],
    notes: [...notes, ...guesses.map(({ message }) => message)],
  };
  const { plan, caveats } = await workspace.runLong(
    id,
    'planSparkJob',
    { request, ...dataset.view('whole', 'read') },
    signal,
  );
  return { job: jobFile(workspace.resources, plan), caveats, otherPaths };
}

/** Listed as a job of the dataset `id`. Gives the JSON that it wrote. */
export function runOnSpark(
  workspace: Workspace,
  id: string,
  run: { url: string; job: string; args: string[] },
  signal?: AbortSignal,
): Promise<string> {
  const python = choosePython(sparkSettings(workspace).value.python);
  return workspace.jobs.track(
    id,
    (options) => runJob({ ...run, python, cache: workspace.home.cache }, options),
    signal,
  );
}

/** Spark takes every path as a pattern. */
const forSpark = (path: string): string =>
  existsSync(path) ? path.replaceAll(sep, '/').replace(/[[\]{}*?]/g, '\\$&') : path;

/** With no `input` of its own, a job reads the samples themselves. */
export function jobArguments(
  { otherPaths }: PreparedJob,
  sample: string,
  input: string | undefined,
  { multiLine, allPartitions }: { multiLine?: boolean; allPartitions?: boolean } = {},
): string[] {
  const others = input === undefined ? otherPaths : [];
  const onWeb = [input ?? sample, ...others].find(isWebUrl);
  if (onWeb)
    throw new AssayError(
      `Spark cannot read ${publicUrl(onWeb)}, or any web address. Name a copy that the cluster can see, such as s3a://bucket/table.`,
    );
  return [
    ...others.map((path) => `--with=${forSpark(path)}`),
    ...(multiLine ? ['--multi-line'] : []),
    ...(allPartitions ? ['--all-partitions'] : []),
    '--',
    input ?? forSpark(sample),
  ];
}

export function sparkJobHandlers(workspace: Workspace): Pick<Handlers, Extract<keyof Handlers, `sparkJob.${string}`>> {
  return {
    'sparkJob.settings': () => ({ ...sparkSettings(workspace).value, usualPython: choosePython() }),
    'sparkJob.setPython'({ python }) {
      // The window may choose a Python, and no other program.
      if (python !== '' && !/^(python|pypy|py)[\d.]*(\.exe)?$/i.test(basename(python)))
        throw new AssayError('Give the path of a Python, such as /opt/venv/bin/python.');
      const settings = sparkSettings(workspace);
      settings.save({ ...settings.value, python });
      return null;
    },
    async 'sparkJob.get'({ id }, signal) {
      const { job, caveats } = await prepareJob(workspace, id, { parts: 'all', signal });
      return { job, caveats };
    },
    async 'sparkJob.run'({ id, url, input, ...switches }, signal) {
      const { name, path } = workspace.dataset(id).state;
      if (input !== undefined && input !== path && isOnThisMachine(url) && !/^(?!file:)[a-z][\w+.-]+:\/\//i.test(input))
        throw new AssayError(
          'To run a Spark on this machine on a file here, open that file. Or give a URL such as s3a://bucket/table.',
        );
      const prepared = await prepareJob(workspace, id, { parts: 'all', signal });
      const report = await runOnSpark(
        workspace,
        id,
        { url, job: prepared.job, args: jobArguments(prepared, path, input, switches) },
        signal,
      );
      const settings = sparkSettings(workspace);
      settings.replace({ ...settings.value, url: publicAddress(url) });
      // It may have taken hours, so it is kept with the settings and not in the cache.
      const stamp = new Date().toISOString().slice(0, 19).replace(/[-:]/g, '').replace('T', '-');
      const file = join(
        workspace.home.settings,
        'reports',
        `${baseNameOf(name)
          .replace(/[^\w.-]/g, '_')
          .slice(0, 80)}-spark-${stamp}.json`,
      );
      writeSettingsFile(file, report);
      return workspace.openFile(file).state.id;
    },
  };
}
