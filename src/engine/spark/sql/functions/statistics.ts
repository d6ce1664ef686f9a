// Spread, correlation and percentiles.
import { coerce } from '../casts.ts';
import { implicit, mismatch, requireOrder } from '../coercion.ts';
import { fail, unsupported } from '../faults.ts';
import { arrayOf, DOUBLE } from '../types.ts';
import { type Datum, keyOf } from '../values.ts';
import { gathering } from './aggregates.ts';
import { type Aggregate, aggregate, argumentsAs, type Call, fixedValue, type SparkFunction } from './define.ts';

/** Running means, and sums of the products of distances from them, by Welford's method. */
interface Moments {
  count: number;
  meanX: number;
  meanY: number;
  xx: number;
  yy: number;
  xy: number;
}

const fromMoments =
  (result: (moments: Moments, call: Call) => Datum) =>
  (call: Call): Aggregate<Moments> => ({
    type: DOUBLE,
    args: argumentsAs(call, [DOUBLE]),
    start: () => ({ count: 0, meanX: 0, meanY: 0, xx: 0, yy: 0, xy: 0 }),
    add(state, x: number, y = 0) {
      const [dx, dy] = [x - state.meanX, y - state.meanY];
      state.count++;
      state.meanX += dx / state.count;
      state.meanY += dy / state.count;
      state.xx += call.args.length === 1 ? dx * (dx - dx / state.count) : dx * (x - state.meanX);
      state.yy += dy * (y - state.meanY);
      state.xy += dx * (y - state.meanY);
      return state;
    },
    finish: (state) => (state.count === 0 ? null : result(state, call)),
  });

/** `lost` is 1 for a sample, which needs two rows. */
const spread = (
  part: 'xx' | 'xy',
  lost: number,
  then: (value: number) => number = Number,
): ((call: Call) => Aggregate<Moments>) =>
  fromMoments((moments) => (moments.count > lost ? then(moments[part] / (moments.count - lost)) : null));

function correlation({ count, xx, yy, xy }: Moments, { session }: Call): Datum {
  if (count === 1) return null;
  if (xx * yy !== 0) return xy / Math.sqrt(xx * yy);
  return session.ansi && session.version === '3.5' ? fail('DIVIDE_BY_ZERO', 'One of the two never varies.') : null;
}

export function between(sorted: Float64Array, share: number): number {
  const place = (sorted.length - 1) * share;
  const [low, high] = [Math.floor(place), Math.ceil(place)];
  return sorted[low] === sorted[high] ? sorted[low] : (high - place) * sorted[low] + (place - low) * sorted[high];
}

function percentile(call: Call): Aggregate<Datum[]> {
  const [given, wanted, frequency] = call.args;
  if (frequency) unsupported('percentile with a frequency');
  const value = implicit(call, given, ['number', 'yearMonth', 'dayTime']);
  if (/yearMonth|dayTime/.test(value.type.kind)) unsupported('a percentile of intervals');
  const isList = wanted?.type.kind === 'array';
  const asked = wanted ? fixedValue(implicit(call, wanted, isList ? arrayOf(DOUBLE) : DOUBLE), 'The percentage') : 0.5;
  const shares = [asked].flat() as number[];
  if (shares.length === 0 || (isList && shares.some((share) => share === null)))
    unsupported('this list of percentages');
  if (!shares.every((share) => share !== null && share >= 0 && share <= 1)) mismatch('A percentage runs from 0 to 1.');
  return gathering(isList ? arrayOf(DOUBLE) : DOUBLE, [coerce(call, value, DOUBLE)], (values: number[]) => {
    const sorted = new Float64Array(values).sort();
    const results = shares.map((share) => between(sorted, share));
    return values.length === 0 ? null : isList ? results : results[0];
  });
}

function mode({ args }: Call): Aggregate<Map<Datum, { value: Datum; count: number }>> {
  if (args.length > 1) unsupported('mode with a second argument');
  requireOrder(args[0].type);
  return {
    type: args[0].type,
    args,
    start: () => new Map(),
    add: (counts, value: Datum) =>
      counts.set(keyOf(value), { value, count: (counts.get(keyOf(value))?.count ?? 0) + 1 }),
    finish(counts) {
      const [first, second] = [...counts.values()].sort((a, b) => b.count - a.count);
      return second && first.count === second.count
        ? unsupported('mode where values tie, since Spark may give either')
        : (first?.value ?? null);
    },
  };
}

export const STATISTICS: SparkFunction[] = [
  aggregate('stddev|stddev_samp|std(expr)', 'The standard deviation of a sample.', spread('xx', 1, Math.sqrt)),
  aggregate('stddev_pop(expr)', 'The standard deviation of a population.', spread('xx', 0, Math.sqrt)),
  aggregate('variance|var_samp(expr)', 'The variance of a sample.', spread('xx', 1)),
  aggregate('var_pop(expr)', 'The variance of a population.', spread('xx', 0)),
  aggregate('covar_samp(a, b)', 'The covariance of a sample.', spread('xy', 1)),
  aggregate('covar_pop(a, b)', 'The covariance of a population.', spread('xy', 0)),
  aggregate('corr(a, b)', "Pearson's correlation.", fromMoments(correlation)),
  aggregate(
    'percentile(expr, percentage[, frequency])',
    'The exact percentile, for a share from 0 to 1 or an array of them. A frequency is refused.',
    percentile,
  ),
  aggregate('median(expr)', 'The exact median.', percentile),
  aggregate('mode(expr[, deterministic])', 'The most frequent value. A tie is refused.', mode),
];
