import { quoted } from '../../../../api/text/names.ts';
import type { SparkVersion } from '../../values/conversion.ts';
import { fail, unsupported } from '../faults.ts';
import { AGGREGATES } from './aggregates.ts';
import { ARITHMETIC } from './arithmetic.ts';
import { ARRAYS } from './arrays.ts';
import { COMPARISONS } from './comparisons.ts';
import { CONDITIONALS } from './conditionals.ts';
import { DATES } from './dates.ts';
import type { SparkFunction } from './define.ts';
import { ENCODINGS } from './encodings.ts';
import { FORMATS } from './formats.ts';
import { GENERATORS } from './generators.ts';
import { HASHES } from './hashes.ts';
import { JSON_FUNCTIONS } from './json.ts';
import { LAMBDAS } from './lambdas.ts';
import { MAPS } from './maps.ts';
import { NUMBERS } from './numbers.ts';
import { ORDERED_AGGREGATES } from './ordered-aggregates.ts';
import { PATTERNS } from './patterns.ts';
import { STATISTICS } from './statistics.ts';
import { STRING_SEARCHES } from './string-searches.ts';
import { STRINGS } from './strings.ts';
import { isOtherFunction } from './unsupported.ts';
import { WINDOWS } from './windows.ts';

/** Under the headings of the reference page. */
export const FAMILIES: Record<string, SparkFunction[]> = {
  Operators: [...ARITHMETIC, ...COMPARISONS],
  Conditions: CONDITIONALS,
  Numbers: NUMBERS,
  Strings: [...STRINGS, ...STRING_SEARCHES],
  'Formats and encodings': [...FORMATS, ...ENCODINGS],
  Patterns: PATTERNS,
  'Dates and intervals': DATES,
  Arrays: ARRAYS,
  'Maps and structs': MAPS,
  Lambdas: LAMBDAS,
  Hashes: HASHES,
  JSON: JSON_FUNCTIONS,
  Aggregates: [...AGGREGATES, ...STATISTICS, ...ORDERED_AGGREGATES],
  Windows: WINDOWS,
  Generators: GENERATORS,
};

const BY_NAME = new Map(
  Object.values(FAMILIES)
    .flat()
    .flatMap((each) => each.names.map((name) => [name, each] as const)),
);

const ADVICE = new Map([
  ['approx_count_distinct', '; count(DISTINCT …) gives the exact count'],
  ...['approx_percentile', 'percentile_approx'].map((name) => [name, '; percentile gives the exact value'] as const),
]);

export const functionNamed = (name: string): SparkFunction | undefined => BY_NAME.get(name);

export function findFunction(name: string, version: SparkVersion): SparkFunction {
  const found = BY_NAME.get(name);
  if (found && !(found.isNew && version === '3.5')) return found;
  if (!found && isOtherFunction(name, version)) unsupported(`the function ${name}${ADVICE.get(name) ?? ''}`);
  return fail('UNRESOLVED_ROUTINE', `Spark ${version} has no function ${quoted(name)}.`);
}
