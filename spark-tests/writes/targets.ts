// The tables that are written to. Spark makes each once, and every write gets a copy.
export const TABLE_PATH = '/the/table';
const TABLE = `delta.\`${TABLE_PATH}\``;

function table(columns, { clauses = '', rows = undefined, checks = {} } = {}) {
  const statements = [
    `create table ${TABLE} (${columns.join(', ')}) using delta ${clauses}`,
    ...Object.entries(checks).map(([name, text]) => `alter table ${TABLE} add constraint ${name} check (${text})`),
    ...(rows ? [`insert into ${TABLE} values ${rows}`] : []),
  ];
  return { columns, statements };
}

const MAPPED = "'delta.columnMapping.mode' = 'name'";

export const TARGETS = {
  plain: table(['id int', 'n int', 's string'], { rows: "(1, 1, 'a'), (2, 2, 'b'), (2, 3, 'c'), (null, 4, null)" }),
  numbers: table(['id bigint', 'ty tinyint', 'sm smallint', 'f float', 'x double', 'money decimal(5,2)'], {
    rows: '(1, 1, 1, 1, 1, 1), (2, 2, 2, 2, 2, 2)',
  }),
  times: table(['id string', 'd date', 'ts timestamp', 'ntz timestamp_ntz', 'b boolean'], {
    rows: "('1', date'2024-01-31', null, null, true), ('02', null, timestamp'2024-01-31 12:00:00', null, false)",
  }),
  guarded: table(['id int not null', 'n int', 's string not null'], {
    checks: { positive: 'n > 0', short: 'length(s) < n or n < 3' },
    rows: "(1, 1, 'a'), (2, 2, 'b')",
  }),
  lengths: table(['id int', 'code char(3)', 'name varchar(3)'], { rows: "(1, 'abc', 'a')" }),
  nested: table(['id int', 'rec struct<n:int,w:string>', 'items array<struct<n:int,w:string>>', 'm map<string,int>'], {
    rows: "(1, (1, 'a'), array((2, 'b')), map('k', 1))",
  }),
  inner: table(['id int', 'rec struct<n:int not null,w:varchar(3)>', 'tags array<varchar(3)>'], {
    rows: "(1, (1, 'a'), array('a'))",
  }),
  parted: table(['id int', 'd date', 's string'], {
    clauses: 'partitioned by (d, s)',
    rows: "(1, date'2024-01-31', 'a'), (2, date'2024-01-31', null)",
  }),
  mapped: table(['id int', '`full name` string', 'n int'], {
    clauses: `tblproperties (${MAPPED}, 'delta.enableDeletionVectors' = true, 'delta.enableChangeDataFeed' = true)`,
    rows: "(1, 'a', 1), (2, 'b', 2)",
  }),
  appendOnly: table(['id int', 'n int'], { clauses: "tblproperties ('delta.appendOnly' = true)", rows: '(1, 1)' }),
  required: table(['id int', 'rec struct<n:int not null,w:string>']),
  deep: table(
    ['id int', 'ints array<int>', 'm map<int,struct<a:int,b:int>>', 'rec struct<sub:struct<a:int,b:int>,c:int>'],
    {
      rows: '(1, array(1), map(1, (1, 2)), ((1, 2), 3))',
    },
  ),
  byTime: table(['id int', 'ts timestamp', 'money decimal(5,2)'], {
    clauses: 'partitioned by (ts, money)',
    rows: "(1, timestamp'2024-01-31 12:00:00', 1), (2, timestamp'2024-01-31 00:00:00', 2)",
  }),
  old: {
    columns: ['id int', 'n int'],
    statements: [
      `spark.sql("select 1 id, 1 n").withMetadata("n", {"delta.invariants": '{"expression": {"expression": "n < 3"}}'}).write.format("delta").save("${TABLE_PATH}")`,
    ],
  },
  empty: table(['id int', 'n int', 's string']),
};
