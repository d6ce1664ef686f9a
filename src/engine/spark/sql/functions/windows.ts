// Functions that need a window.
import { exactly, implicit, mismatch } from '../coercion.ts';
import { constant, type Expression } from '../expression.ts';
import { unsupported } from '../faults.ts';
import { DOUBLE, INT, type SqlType, VOID } from '../types.ts';
import { type Call, fixedValue, type Partition, type SparkFunction, type WindowFunction, windowed } from './define.ts';

const ranking = (type: SqlType, over: WindowFunction['over']) => (): WindowFunction => ({ type, args: [], over });

function ranks({ isTied }: Partition): (place: number) => number {
  let rank = 0;
  return (place) => {
    if (!isTied(place)) rank = place + 1;
    return rank;
  };
}

function denseRanks({ isTied }: Partition): (place: number) => number {
  let rank = 0;
  return (place) => (isTied(place) ? rank : ++rank);
}

function percentRanks(partition: Partition): (place: number) => number {
  const rankAt = ranks(partition);
  return (place) => (rankAt(place) - 1) / Math.max(1, partition.size - 1);
}

function positiveCount(call: Call, arg: Expression): number {
  const count = fixedValue(exactly(call, arg, INT), 'The count');
  if (count === null) unsupported('a count that is null');
  return (count as number) > 0 ? (count as number) : mismatch('The count must be above 0.');
}

/** Where the rows do not share out evenly, the first buckets have one more. */
function ntile(call: Call): WindowFunction {
  const buckets = call.args[0] ? positiveCount(call, call.args[0]) : 1;
  return ranking(INT, ({ size }) => {
    const [rows, larger] = [Math.floor(size / buckets), size % buckets];
    return (place) => 1 + Math.floor(place < larger * (rows + 1) ? place / (rows + 1) : (place - larger) / rows);
  })();
}

/** The places that count, and for each place how many of those lie before it. */
function counted({ size, argument }: Partition): { places: number[]; before: Uint32Array } {
  const places: number[] = [];
  const before = new Uint32Array(size + 1);
  for (let place = 0; place < size; place++)
    before[place + 1] = argument(0, place) === null ? places.length : places.push(place);
  return { places, before };
}

const shifted =
  (direction: number) =>
  (call: Call): WindowFunction => {
    const [value, given = constant(INT, 1), otherwise = constant(VOID, null)] = call.args;
    const count = fixedValue(implicit(call, given, INT), 'The offset') ?? unsupported('an offset that is null');
    const offset = direction * (count as number);
    if (value.type.kind === 'void') unsupported(`${call.name} of a bare NULL`);
    return {
      type: value.type,
      args: [value, implicit(call, otherwise, value.type)],
      over(partition) {
        const { size, argument } = partition;
        const at = (target: number | undefined, place: number): ReturnType<Partition['argument']> =>
          target !== undefined && target >= 0 && target < size ? argument(0, target) : argument(1, place);
        if (!call.node.ignoresNulls || offset === 0) return (place) => at(place + offset, place);
        const { places, before } = counted(partition);
        return (place) => at(places[offset < 0 ? before[place] + offset : before[place + 1] + offset - 1], place);
      },
    };
  };

function nthValue(call: Call): WindowFunction {
  const nth = positiveCount(call, implicit(call, call.args[1], INT));
  return {
    type: call.args[0].type,
    args: [call.args[0]],
    takesFrame: true,
    over(partition) {
      const present = call.node.ignoresNulls ? counted(partition) : undefined;
      return (place) => {
        const { from, to } = partition.frame(place);
        const target = present ? present.places[present.before[from] + nth - 1] : from + nth - 1;
        return target < to ? partition.argument(0, target) : null;
      };
    },
  };
}

export const WINDOWS: SparkFunction[] = [
  windowed(
    'row_number()',
    'The place of the row, from 1.',
    ranking(INT, () => (place) => place + 1),
  ),
  windowed('rank()', 'The place of the first row that ties with it.', ranking(INT, ranks)),
  windowed('dense_rank()', 'The rank, with no gaps after ties.', ranking(INT, denseRanks)),
  windowed('percent_rank()', 'The rank, from 0 to 1.', ranking(DOUBLE, percentRanks)),
  windowed(
    'cume_dist()',
    'The share of rows up to it and its ties.',
    ranking(
      DOUBLE,
      ({ frame, size }) =>
        (place) =>
          frame(place).to / size,
    ),
  ),
  windowed('ntile([buckets])', 'Which of so many equal runs it is in.', ntile),
  windowed('lag(expr[, offset, default])', 'The value some rows before.', shifted(-1)),
  windowed('lead(expr[, offset, default])', 'The value some rows after.', shifted(1)),
  windowed('nth_value(expr, n)', "The value in the frame's row `n`.", nthValue),
];
