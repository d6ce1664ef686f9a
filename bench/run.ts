// npm run bench [-- --rows N --runs N --large-runs N --only PART,...]: Assay and its peers in turn, on generated files.
import { availableParallelism, cpus, totalmem } from 'node:os';
import { parseArgs } from 'node:util';
import { buildIfStale } from '../scripts/checkout.js';
import { formatBytes } from '../src/api/text/counts.ts';
import { measureAtOnce } from './at-once.ts';
import { measureColdOpen } from './cold-open.ts';
import { measureExports } from './exports.ts';
import { secondsToFirstRows, WAYS } from './first-rows.ts';
import { type Line, median, rounded, type Settings } from './measure.ts';
import { measureMerge } from './merge.ts';
import { measureOperations } from './operations.ts';
import { measurePredictions } from './predictions.ts';
import { measureQueries } from './queries.ts';
import { measureResponsiveness } from './responsiveness.ts';
import { fileOf } from './shapes.ts';

const COLD_SHAPES = [
  ...(['orders', 'snappy', 'zstd', 'partitioned', 'nested', 'nested-jsonl', 'large-parquet', 'vega'] as const),
  ...(['flights', 'text', 'wide', 'jsonl', 'parquet', 'large'] as const),
];
const PARTS = [
  ...COLD_SHAPES,
  'at-once',
  'predictions',
  'operations',
  'queries',
  'merge',
  'exports',
  'responsiveness',
  'first-rows',
];

const { values } = parseArgs({
  options: {
    rows: { type: 'string', default: '3000000' },
    runs: { type: 'string', default: '3' },
    'large-runs': { type: 'string', default: '1' },
    only: { type: 'string', default: PARTS.join() },
  },
});
const settings: Settings = {
  rows: Number(values.rows),
  runs: Number(values.runs),
  largeRuns: Number(values['large-runs']),
};
const wanted = values.only.split(',');
if (!wanted.every((part) => PARTS.includes(part))) throw new Error(`--only takes any of ${PARTS.join(', ')}.`);

function show(title: string, lines: Record<string, Line>): void {
  console.log(`\n${title}`);
  console.table(JSON.parse(JSON.stringify(lines)));
}

async function measureFirstRows(way: (typeof WAYS)[number]): Promise<Record<string, Line>> {
  const seconds = { small: [] as number[], flights: [] as number[], large: [] as number[] };
  for (let run = 0; run < settings.runs; run++) {
    for (const shape of ['small', 'flights', 'large'] as const)
      seconds[shape].push(await secondsToFirstRows(await fileOf(shape, settings.rows), way));
  }
  const lineOf = (list: number[]): Line => ({
    seconds: rounded(median(list)),
    '× small': rounded(median(list) / median(seconds.small)),
  });
  return Object.fromEntries(Object.entries(seconds).map(([shape, list]) => [shape, lineOf(list)]));
}

buildIfStale();
console.log(
  `${availableParallelism()} cores of ${cpus()[0].model}, ${formatBytes(totalmem())}; medians of ${settings.runs} runs`,
);
// First, while this process is small: its own memory counts as the host's.
if (wanted.includes('responsiveness')) show('On the large file', await measureResponsiveness(settings));
const cold: Record<string, Line> = {};
for (const shape of COLD_SHAPES) if (wanted.includes(shape)) cold[shape] = await measureColdOpen(shape, settings);
if (Object.keys(cold).length > 0) show('Cold open and exact profile, in seconds. The answers agree.', cold);
for (const [large, usual] of Object.entries({ large: 'flights', 'large-parquet': 'snappy' })) {
  const growth = Number(cold[large]?.Assay) / Number(cold[usual]?.Assay);
  if (growth) console.log(`Ten times the rows of ${usual} take ${rounded(growth)} times as long.`);
}
if (wanted.includes('at-once')) show('From footers alone, in seconds and as ratios', await measureAtOnce(settings));
if (wanted.includes('predictions'))
  show('Predictions on a loaded CSV, against its cold profile', await measurePredictions(settings));
if (wanted.includes('operations'))
  show(
    'On the flights file, in seconds, against DuckDB unless said. The answers agree.',
    await measureOperations(settings),
  );
if (wanted.includes('queries'))
  show('Spark SQL on the flights file, in seconds. The answers agree.', await measureQueries(settings));
if (wanted.includes('merge'))
  show(
    'A dry run of a merge, against a diff of the same tables, in seconds. The counts agree.',
    await measureMerge(settings),
  );
if (wanted.includes('exports')) show('Exports, in seconds. The rows agree.', await measureExports(settings));
if (wanted.includes('first-rows'))
  for (const way of WAYS) show(`From opening a file to its first rows, ${way}`, await measureFirstRows(way));
