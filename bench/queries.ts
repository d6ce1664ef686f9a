// Spark SQL on a file that is open, against the same text in DuckDB on a table that it has loaded.
// Each is the first query of a new engine, and each side keeps its result: we as a dataset, and DuckDB as a table.
import { execFileSync } from 'node:child_process';
import { join } from 'node:path';
import { withEngine } from './engine.ts';
import {
  checkAgreement,
  type Line,
  mebibytes,
  median,
  rounded,
  type Settings,
  timed,
  WORK,
  watchMemory,
} from './measure.ts';
import { python } from './python.ts';
import { fileOf } from './shapes.ts';

/** Each query, and figures of its result by which the two answers are compared. */
const QUERIES: Record<string, [query: string, figures: string]> = {
  filter: ["SELECT * FROM flights WHERE delay > 300 AND carrier = 'BA'", 'sum(delay), max(booking)'],
  'filter, counted': ["SELECT count(*) n FROM flights WHERE distance > 1000 AND origin < 'M'", 'sum(n)'],
  'group-by with a computed sum': [
    'SELECT carrier, count(*) n, sum(fare * distance) total FROM flights GROUP BY carrier',
    'max(n), max(total)',
  ],
  'join to a small table': [
    `SELECT f.carrier, count(*) n FROM flights f JOIN (SELECT origin, avg(delay) usual FROM flights GROUP BY origin) o
     ON f.origin = o.origin WHERE f.delay > o.usual GROUP BY f.carrier`,
    'sum(n)',
  ],
  'join on a near-unique key': [
    'SELECT count(*) n, sum(a.delay - b.distance) gap FROM flights a JOIN flights b ON a.flight_id = b.flight_id',
    'sum(n), sum(gap)',
  ],
  window: [
    `SELECT * FROM (SELECT origin, fare, rank() OVER (PARTITION BY origin ORDER BY fare DESC) place FROM flights)
     WHERE place <= 3`,
    'sum(fare), sum(place)',
  ],
  'window, every row kept': [
    'SELECT flight_id, sum(delay) OVER (PARTITION BY tail ORDER BY date) so_far FROM flights',
    'sum(so_far)',
  ],
};

async function measureOnce(
  file: string,
  query: string,
  figures: string,
): Promise<Record<'ours' | 'theirs' | 'bytes', number>> {
  const summary = `WITH result AS (${query}) SELECT count(*), ${figures} FROM result`;
  return withEngine(async ({ call, open }) => {
    const id = await open(file);
    const peak = watchMemory();
    const { seconds } = await timed(() => call('sql.run', { id, query, dialect: 'spark' }));
    const bytes = peak();
    const { rows } = await call('sql.head', { id, query: summary, dialect: 'spark', limit: 1 });
    const peer = [join(import.meta.dirname, 'duckdb_query.py'), file, join(WORK, 'peer.duckdb'), query, summary];
    const theirs = JSON.parse(execFileSync(python(), peer, { encoding: 'utf8' }));
    checkAgreement(query, rows[0], theirs.figures);
    return { ours: seconds, theirs: theirs.seconds, bytes };
  });
}

export async function measureQueries({ rows, runs }: Settings): Promise<Record<string, Line>> {
  const file = await fileOf('flights', rows);
  const lines: Record<string, Line> = {};
  for (const [name, [query, figures]] of Object.entries(QUERIES)) {
    const all = [];
    for (let run = 0; run < runs; run++) all.push(await measureOnce(file, query, figures));
    const [ours, theirs] = [median(all.map((each) => each.ours)), median(all.map((each) => each.theirs))];
    const peak = mebibytes(Math.max(...all.map(({ bytes }) => bytes)));
    lines[name] = { Assay: rounded(ours), DuckDB: rounded(theirs), ratio: rounded(ours / theirs), MiB: peak };
  }
  return lines;
}
