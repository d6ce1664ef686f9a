// Reading a time from text, and printing one, with or without a pattern.
import { quoted } from '../../../../api/text/names.ts';
import { isNumber, isTemporal, type Scalar } from '../../../schema/data-type.ts';
import { wrap } from '../../values/number-casts.ts';
import { timeParser } from '../../values/time-parser.ts';
import { cast, coerce, datumOf } from '../casts.ts';
import { type Expected, exactly, implicit } from '../coercion.ts';
import { divide, multiply } from '../exact.ts';
import { constant, type Expression, type SqlSession, strict } from '../expression.ts';
import { fail, unsupported } from '../faults.ts';
import { refusePattern, timePrinter } from '../time-printer.ts';
import { BIGINT, DATE, type SqlType, STRING, TIMESTAMP, TIMESTAMP_NTZ } from '../types.ts';
import type { Datum } from '../values.ts';
import { type Call, type SparkFunction, scalar } from './define.ts';
import { prepared, remembering } from './remembering.ts';

type Target = typeof DATE | typeof TIMESTAMP | typeof TIMESTAMP_NTZ;

const READABLE: Expected[] = [STRING, DATE, TIMESTAMP, TIMESTAMP_NTZ];

const patternOf = (call: Call): Expression =>
  implicit(call, call.args[1] ?? constant(STRING, 'yyyy-MM-dd HH:mm:ss'), STRING);

/** Each pattern is worked out once. */
function withPattern<Value>(
  call: Call,
  type: SqlType,
  source: Expression,
  compile: (pattern: string) => (value: Value) => Datum,
): Expression {
  const [args, compiled] = [[source, patternOf(call)], remembering(compile)];
  const applied = strict(call, type, args, (value: Value, pattern: string) => compiled(pattern)(value));
  return prepared(call, applied, args, compiled);
}

function readerOf(pattern: string, type: Target, session: SqlSession, fails: boolean): (text: string) => Datum {
  if (pattern === '') unsupported('an empty date pattern');
  if (type === TIMESTAMP_NTZ && /[VzOXxZ]/.test(pattern.replace(/'[^']*'/g, '')))
    unsupported('a time zone in the pattern of to_timestamp_ntz');
  const parse = timeParser(pattern, type, 'functions', session);
  if ('error' in parse) return refusePattern(parse.error, pattern);
  return (text) => {
    const explain = (): string => `${quoted(text)} does not match the pattern ${quoted(pattern)}.`;
    return datumOf(parse(text), explain) ?? (fails ? fail('CANNOT_PARSE_TIMESTAMP', explain()) : null);
  };
}

/** What is already a date or a time needs no pattern, and the clock of a timestamp_ntz is taken to be UTC. */
function readTime(call: Call, type: Target, fails: boolean): Expression {
  const source = implicit(call, call.args[0], READABLE);
  if (!isTemporal(source.type))
    return withPattern(call, type, source, (pattern) => readerOf(pattern, type, call.session, fails));
  // The pattern is not used, but Spark checks its type.
  patternOf(call);
  return { ...(source.type.kind === 'date' ? coerce(call, source, TIMESTAMP) : source), type };
}

const toTime =
  (type: Target) =>
  (call: Call): Expression => {
    const [source, pattern] = call.args;
    const isTry = call.name.startsWith('try_');
    const isSeconds = type === TIMESTAMP && isNumber(source.type);
    if (!pattern)
      return cast(call, isSeconds ? source : implicit(call, source, READABLE), type, isTry ? 'legacy' : undefined);
    if (isSeconds) unsupported(`${call.name} of a number with a pattern; cast the number to a string first`);
    return cast(call, readTime(call, type === DATE ? TIMESTAMP : type, call.session.ansi && !isTry), type);
  };

function unixTimestamp(call: Call): Expression {
  const { now, ansi } = call.session;
  const [source = constant(TIMESTAMP, now), ...rest] = call.args;
  const time = readTime({ ...call, args: [exactly(call, source, READABLE), ...rest] }, TIMESTAMP, ansi);
  return strict(call, BIGINT, [time], (micros: Scalar) => divide(micros, 1e6, 'down'));
}

const fromUnixTime = (call: Call): Expression =>
  withPattern(call, STRING, implicit(call, call.args[0], BIGINT), (pattern) => {
    const print = timePrinter(pattern, call.session);
    return (seconds: Scalar) => print(wrap(multiply(seconds, 1e6), 'bigint'));
  });

export const TIME_TEXT: SparkFunction[] = [
  scalar('date_format(time, pattern)', 'The time as text.', (call) =>
    withPattern(call, STRING, implicit(call, call.args[0], TIMESTAMP), (pattern) => timePrinter(pattern, call.session)),
  ),
  scalar('to_date(str[, pattern])', 'Reads a date.', toTime(DATE)),
  scalar('4:try_to_date(str[, pattern])', 'Reads a date, or gives null.', toTime(DATE)),
  scalar('to_timestamp|to_timestamp_ltz(str[, pattern])', 'Reads a timestamp.', toTime(TIMESTAMP)),
  scalar('try_to_timestamp(str[, pattern])', 'Reads a timestamp, or gives null.', toTime(TIMESTAMP)),
  scalar('to_timestamp_ntz(str[, pattern])', 'Reads a timestamp with no time zone.', toTime(TIMESTAMP_NTZ)),
  scalar('unix_timestamp([str[, pattern]])', 'Reads a time as seconds from 1970, or gives the present.', unixTimestamp),
  scalar('to_unix_timestamp(str[, pattern])', 'Reads a time as seconds from 1970.', unixTimestamp),
  scalar('from_unixtime(seconds[, pattern])', 'Prints seconds from 1970 as a time.', fromUnixTime),
];
