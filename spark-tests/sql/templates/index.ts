// Each family has `templates`, under the kind of value that they give, and may have `choices`.
import * as collections from './collections.ts';
import * as dates from './dates.ts';
import * as formats from './formats.ts';
import * as hashes from './hashes.ts';
import * as intervals from './intervals.ts';
import * as json from './json.ts';
import * as numbers from './numbers.ts';
import * as operators from './operators.ts';
import * as patterns from './patterns.ts';
import * as strings from './strings.ts';

export const FAMILIES = { operators, strings, formats, patterns, hashes, json, dates, intervals, numbers, collections };
