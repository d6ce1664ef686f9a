// `sequence` of dates and times.
import { MICROS_PER_DAY } from '../../../schema/calendar.ts';
import { isTemporal, type Scalar } from '../../../schema/data-type.ts';
import { mismatch, typeNames, unify } from '../coercion.ts';
import { add, divide, multiply, remainder, subtract } from '../exact.ts';
import { type Expression, strict } from '../expression.ts';
import { fail, unsupported } from '../faults.ts';
import { arrayOf, isInterval } from '../types.ts';
import { addMicros, addMonthsToTime, midnightOf, wallClock, zoneFor } from '../wall-clock.ts';
import type { Call } from './define.ts';

const SHORTEST_MONTH = 28 * MICROS_PER_DAY;

/** Undefined leaves it to the numbers. `bounded` refuses too great a length. */
export function timeSequence(call: Call, bounded: (length: Scalar) => number): Expression | undefined {
  const [first, last, step] = call.args;
  if (!isTemporal(first.type) && !isTemporal(last.type)) return undefined;
  if (step && !isInterval(step.type)) {
    if (!isTemporal(first.type) || step.type.kind === 'void') unsupported(`sequence of ${typeNames(call.args)}`);
    mismatch('The step of a sequence of dates or times is an interval.');
  }
  const ends = unify(call, [first, last]);
  const [{ type }] = ends;
  if (!isTemporal(type)) mismatch(`sequence cannot take ${typeNames(call.args)}.`);
  const [isDate, isInMonths] = [type.kind === 'date', step?.type.kind === 'yearMonth'];
  const zone = zoneFor(type, call.session);
  // Spark 4 has its own exception, but not for a step that it checks while folding constants.
  const badStep = (detail: string, isFolded = false): never =>
    fail(
      `${call.session.version === '4' && !isFolded ? 'org.apache.spark.Spark' : 'java.lang.'}IllegalArgumentException`,
      detail,
    );
  const isConstant = call.args.every((arg) => arg.constant);

  function between(start: Scalar, stop: Scalar, size: Scalar = (start <= stop ? 1 : -1) * MICROS_PER_DAY): Scalar[] {
    const rest = remainder(size, MICROS_PER_DAY);
    const days = subtract(size, rest);
    if (isDate && (isInMonths ? size : days) === 0) badStep('The step of a sequence of dates is a day or more.');
    if (start === stop) return [start];
    if (size === 0 || size > 0 !== start < stop) badStep('The step does not lead to the end.', isConstant);
    const [from, to] = [start, stop].map((end) => (isDate ? midnightOf(end as number, zone) : end));
    bounded(divide(subtract(to, from), isInMonths ? multiply(size, SHORTEST_MONTH) : size, 'down'));
    // Each is counted from the start, so the 31st comes back after a shorter month.
    const timeAt = (index: number): Scalar =>
      isInMonths
        ? addMonthsToTime(from, Number(size) * index, zone)
        : add(addMicros(from, multiply(days, index), zone), multiply(rest, index));
    const items: Scalar[] = [];
    for (let time = from; size > 0 ? time <= to : time >= to; time = timeAt(items.length))
      items.push(isDate ? wallClock(time, zone).days : time);
    return items;
  }
  return strict(call, arrayOf(type), step ? [...ends, step] : ends, between);
}
