// Seeded, typed expressions, made by filling in templates.
// In a template, `$kind` is a column, a literal or another template of that kind, and now and then of the wrong kind,
// to try the casts that Spark adds. `$kind!` is never of the wrong kind. `#name` is one of a family's own `choices`.
import { fingerprint } from '../../src/engine/disk/fingerprint.ts';
import { dice } from '../dice.ts';
import { FAMILIES } from './templates/index.ts';

const PER_TEMPLATE = 10;
const NESTED_PER_TEMPLATE = 3;
const ZONES = ['UTC', 'UTC', 'America/Los_Angeles', 'Asia/Kolkata'];

const list = (text) => text.split('; ');

/** For each kind, its columns and its literals. */
const LEAVES = {
  int: ['ty; sm; i; j; big', '0; 1; -1; 2; 7; 100; 2147483647; 3000000000; 5Y; 9S; 4L'],
  decimal: ['money; wide; whole', '1.5; 0.001; -2.50; 100.0; 12345678901234567890.123; 3BD'],
  double: ['x; y; f', '2.5D; 1E3; -0.5D; 0D; 1.5F'],
  string: ['s; u; digits', "'abc'; ''; 'a'; '5'; ' b '; 'é😀'; '2.5'"],
  boolean: ['b; c', 'true; false'],
  date: ['d; e', "date '2024-02-29'; date '1999-12-31'; stamp"],
  timestamp: ['ts; ts; ntz', "timestamp '2021-03-14 01:30:00'; timestamp_ntz '2024-01-31 10:00:00.5'; stamp"],
  binary: ['bin', "x'4142'; x''"],
  array: ['ints; words; reals', "array(1, 2); array('a', 'b'); array(2.5, null); array()"],
  map: ['m', "map('a', 5); map(1, 'one', 2, 'two')"],
  struct: ['rec', "named_struct('n', 1, 'w', 'a')"],
};
const GROUPS = {
  number: ['int', 'int', 'decimal', 'double'],
  time: ['date', 'timestamp'],
  scalar: ['int', 'decimal', 'double', 'string', 'string', 'boolean', 'date', 'timestamp'],
  any: [...Object.keys(LEAVES), 'int', 'string'],
};
const CHOICES = {
  /** For counts and positions, where a large number would only use up memory. */
  small: list('j; j; 0; 1; 2; 3; -1; -2; 5; 20; null'),
};

const ALL = Object.values(FAMILIES).flatMap(({ templates, choices }) =>
  Object.entries(templates).flatMap(([kind, texts]) => texts.map((text) => ({ kind, text, choices }))),
);

function fill({ text, choices }, random, depth) {
  const { pick, oneIn } = random;
  return text.replace(/\$([a-z]+)(!?)|#([a-zA-Z]+)/g, (all, wanted, isExact, name) => {
    if (name) return fill({ text: pick(choices?.[name] ?? CHOICES[name]), choices }, random, depth);
    if (!(wanted in LEAVES || wanted in GROUPS)) return all;
    if (!isExact && oneIn(30)) return 'null';
    const asked = !isExact && oneIn(9) ? 'any' : wanted;
    const kind = asked in GROUPS ? pick(GROUPS[asked]) : asked;
    const inner = ALL.filter((each) => each.kind === kind || (each.kind === 'number' && GROUPS.number.includes(kind)));
    if (depth > 0 && inner.length > 0 && !oneIn(3)) return `(${fill(pick(inner), random, depth - 1)})`;
    return pick(list(LEAVES[kind][oneIn(4) ? 1 : 0]));
  });
}

export const seedOf = (...parts) => Number.parseInt(fingerprint(...parts).slice(0, 7), 16);

export const settingsFrom = ({ oneIn, pick }) => ({ ansi: oneIn(2), zone: pick(ZONES) });

/** Each template has its own seed, so a change to one leaves most of the recording good. */
export function expressionCases(seed, families = Object.keys(FAMILIES)) {
  const own = ALL.filter(({ kind, text }) => families.some((name) => FAMILIES[name].templates[kind]?.includes(text)));
  const cases = own.flatMap((template) => {
    const random = dice(seedOf(seed, template.text));
    return random.times(PER_TEMPLATE + NESTED_PER_TEMPLATE, (index) => ({
      settings: settingsFrom(random),
      expression: fill(template, random, index < PER_TEMPLATE ? 0 : 1 + (index % 2)),
    }));
  });
  return [...new Map(cases.map((each) => [JSON.stringify(each), each])).values()];
}
