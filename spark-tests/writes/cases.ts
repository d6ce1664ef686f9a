// Seeded writes. A source starts as its target's shape, and is then spoilt in a few ways.
import { identifier, parseDdl, parseType, printType } from '../../src/engine/schema/forms/ddl.ts';
import { dice, words } from '../dice.ts';
import { TABLE_PATH, TARGETS } from './targets.ts';

const COUNT = 150;
const MODES = ['append', 'insert', 'merge'];
const ZONES = ['UTC', 'UTC', 'America/Los_Angeles', 'Asia/Kolkata'];
/** For each type, values that most casts keep, and then those that they may not. */
const VALUES = {
  tinyint: ['1|2|3', '-128|0'],
  smallint: ['1|2|3', '300|-1'],
  int: ['1|2|3|4', '0|-5|40000|16777217'],
  bigint: ['1|2|3', '3000000000|9007199254740993|-1'],
  float: ['1|2|0.1', '2.5|NaN|3.4E38'],
  double: ['1|2|3.7', '0.1|1.005|NaN|1E300|-Infinity|999.999'],
  decimal: ['1|2|2.5', '3.14|999.99|-0.01'],
  string: ['1|2|3', "| 7|2.5|n/k|abcd|ab  |é😀é|02|it's|true|2024-01-31|2024-01-31 12:00:00|3000000000"],
  boolean: ['true|false', 'true'],
  date: ['2024-01-31|2024-02-01', '2021-03-14'],
  timestamp: ['2024-01-31 12:00:00|2024-01-31 00:00:00', '2024-02-01 03:00:00.25'],
  timestamp_ntz: ['2024-01-31 12:00:00|2024-01-31 00:00:00', '2021-03-14 02:30:00'],
};
const NUMBERS = words('tinyint smallint int bigint bigint float double double decimal(7,3) string');
const TIMES = words('date timestamp timestamp_ntz string');
const ANY = [...NUMBERS, ...TIMES, 'boolean'];

function otherType({ pick, oneIn }, { kind }) {
  return parseType(pick(oneIn(6) ? ANY : /^(date|time)/.test(kind) ? TIMES : NUMBERS));
}

function spoilFields(random, fields, { retypes, reshapes }, keeps = 0) {
  const { pick, oneIn, below } = random;
  const spoilt = fields.map(({ name, type }) => ({
    name: oneIn(8) ? name.toUpperCase() : name,
    type: spoilType(random, type, { retypes, reshapes }),
    nullable: true,
  }));
  const way = reshapes && oneIn(keeps ? 1 : 3) ? pick(words('drop add add swap')) : undefined;
  if (way === 'drop' && spoilt.length > 1) spoilt.splice(keeps + below(spoilt.length - keeps), 1);
  if (way === 'add')
    spoilt.push({ name: pick(['more', 'more', 'a b', 'fault', 'x`"y']), type: parseType(pick(ANY)), nullable: true });
  if (way === 'swap') spoilt.push(...spoilt.splice(-2).reverse());
  return spoilt;
}

function spoilType(random, type, ways) {
  if (type.kind === 'struct') return { ...type, fields: spoilFields(random, type.fields, ways) };
  if (type.kind === 'array') return { ...type, element: spoilType(random, type.element, ways) };
  if (type.kind === 'map') return { ...type, value: spoilType(random, type.value, ways) };
  return ways.retypes && random.oneIn(3) ? otherType(random, type) : type;
}

function cellOf(random, type, wildness) {
  const { pick, oneIn, times, below } = random;
  const inner = (own) => cellOf(random, own, wildness);
  if (oneIn(2 * wildness)) return 'null';
  if (type.kind === 'struct') return `struct(${type.fields.map((field) => inner(field.type))})`;
  if (type.kind === 'array') return `array(${times(below(3), () => inner(type.element))})`;
  if (type.kind === 'map') {
    const key = below(3);
    return `map(${type.key.kind === 'string' ? `'${key}'` : key}, ${inner(type.value)})`;
  }
  return `cast("${pick(VALUES[type.kind][Number(oneIn(wildness))].split('|'))}" as ${printType(type)})`;
}

function sourceOf(random, columns, mode) {
  const { pick, oneIn, times, below } = random;
  const fields = parseDdl(columns.join(', ').replace(/(var)?char\(\d+\)/g, 'string'));
  const ways = { retypes: oneIn(mode === 'append' ? 3 : 1) && !oneIn(5), reshapes: below(5) < 2 };
  const spoilt = spoilFields(random, fields, ways, 1);
  const wildness = pick([2, 4, 8]);
  const keys = oneIn(3) ? times(4, () => pick([1, 2, 5, 6, 'null'])) : [5, 1, 6, 2].slice(oneIn(2) ? 0 : 1);
  const rows = keys.map((key) =>
    spoilt.map(({ name, type }) => {
      const isKey = /^id$/i.test(name) && !/^(date|time|bool)/.test(type.kind);
      return `cast(${isKey ? key : cellOf(random, type, wildness)} as ${printType(type)}) as ${identifier(name)}`;
    }),
  );
  return rows.map((cells) => `select ${cells.join(', ')}`).join(' union all ');
}

/** The write as a user would spell it. */
function codeOf({ mode, on, mergeSchema }) {
  const option = mergeSchema ? '.option("mergeSchema", True)' : '';
  if (mode === 'append') return `df.write.format("delta").mode("append")${option}.save("${TABLE_PATH}")`;
  if (mode === 'insert') return `df.write${option}.insertInto("delta.\`${TABLE_PATH}\`")`;
  const condition = on.map((key) => `t.${key} = s.${key}`).join(' and ');
  const clauses = `.whenMatchedUpdateAll().whenNotMatchedInsertAll()${mergeSchema ? '.withSchemaEvolution()' : ''}`;
  return `from delta.tables import DeltaTable\nDeltaTable.forPath(spark, "${TABLE_PATH}").alias("t").merge(df.alias("s"), "${condition}")${clauses}.execute()`;
}

function writeCase(name, mode, mergeSchema, source, settings = {}, on = ['id']) {
  const options = { mode, mergeSchema, on: mode === 'merge' ? on : [] };
  return { name, options, question: { target: TARGETS[name].statements, source, settings, code: codeOf(options) } };
}

/** What chance seldom comes to: a table, the writes with `+` for mergeSchema, and the source. */
const CHOSEN = [
  ['plain', 'append merge', "5 id, 1 n, 'a' s, 2 extra"],
  ['plain', 'append+', "5 id, timestamp_ntz'2024-01-01' z"],
  ['plain', 'merge', "3.7 id, 1 n, 'a' s union all select 3.2, 2, 'b' union all select 1, 1, 'a'"],
  ['numbers', 'append append+ merge+', '5L id, 300 ty, 1Y sm'],
  ['lengths', 'insert', "5 id, 'a' code, 'ab   ' name"],
  ['guarded', 'append', "5 id, 's' s"],
  ['guarded', 'append', '5 id, 1 n where false'],
  ['parted', 'append', "date'2024-01-01' d, '' s"],
  ['parted', 'append', "5 id, '' s"],
  ['mapped', 'append+', '5 id, 1 `a b`'],
  ['nested', 'merge+', "1 id, named_struct('n', 1) rec, array(named_struct('n', 2, 'w', 'b', 'z', int(null))) items"],
  ['inner', 'append', "5 id, if(false, named_struct('n', 3, 'w', 'a'), null) rec, array('abcd') tags"],
  ['required', 'merge', "5 id, named_struct('n', 3, 'w', 'a') rec"],
];

export function writeCases(seed) {
  const names = Object.keys(TARGETS);
  const seeded = Array.from({ length: COUNT }, (_, index) => {
    const random = dice(seed * 7919 + index * 104_729);
    const name = names[Math.floor(index / MODES.length) % names.length];
    const mode = MODES[index % MODES.length];
    const source = sourceOf(random, TARGETS[name].columns, mode);
    const settings = { ...(random.oneIn(2) && { ansi: random.oneIn(2) }), zone: random.pick(ZONES) };
    const on = name === 'plain' && / as n\b/i.test(source) && random.oneIn(2) ? ['id', 'n'] : ['id'];
    return writeCase(name, mode, random.oneIn(mode === 'insert' ? 8 : 2), source, settings, on);
  });
  const chosen = CHOSEN.flatMap(([name, writes, source]) =>
    words(writes).map((write) => writeCase(name, write.replace('+', ''), write.endsWith('+'), `select ${source}`)),
  );
  return [...seeded, ...chosen];
}
