// `assay dry-run --mode merge` against `assay diff`, of tomorrow's flights and a Delta table of today's.
import { rmSync } from 'node:fs';
import { join } from 'node:path';
import {
  checkAgreement,
  clearWork,
  LAUNCHER,
  type Line,
  measure,
  mebibytes,
  median,
  type Run,
  rounded,
  type Settings,
  WORK,
} from './measure.ts';
import { fileOf } from './shapes.ts';

const HOME = join(WORK, 'home');
/** Both commands exit 1 when they find something. */
const assay = (...args: string[]): Promise<Run> =>
  measure([process.execPath, LAUNCHER, ...args], { ASSAY_HOME: HOME }, 1);

export async function measureMerge({ rows, runs }: Settings): Promise<Record<string, Line>> {
  const [file, next, table] = [await fileOf('flights', rows), await fileOf('next', rows), join(WORK, 'table')];
  clearWork();
  await assay('export', file, '--delta', '--out', table);
  const lines: Record<string, Line> = {};
  for (const isLoaded of [false, true]) {
    async function afresh(...args: string[]): Promise<Run> {
      rmSync(HOME, { recursive: true, force: true });
      if (isLoaded) for (const input of [next, table]) await assay('profile', input);
      return assay(...args, '--json');
    }
    const pairs: Run[][] = [];
    for (let run = 0; run < runs; run++)
      pairs.push([
        await afresh('dry-run', next, '--into', table, '--mode', 'merge', '--on', 'booking'),
        await afresh('diff', table, next, '--key', 'booking'),
      ]);
    const [merged, compared] = pairs[0].map(({ stdout }) => JSON.parse(stdout));
    checkAgreement('the merge', [merged.inserted, merged.unchanged], [compared.added, compared.unchanged]);
    const [merge, diff] = [0, 1].map((side) => median(pairs.map((pair) => pair[side].seconds)));
    lines[isLoaded ? 'both in the cache' : 'cold'] = {
      merge: rounded(merge),
      diff: rounded(diff),
      ratio: rounded(merge / diff),
      MiB: mebibytes(pairs[0][0].peakBytes),
    };
  }
  clearWork();
  return lines;
}
